package audit

import "epirepro/internal/result"

// describeSetting copies the values that a claim sets for itself.
func describeSetting(j *Judgement) {
	j.Possible = j.Source.Possible
	for _, d := range j.Source.Scenario.Set {
		j.Setting.Add(d.Name, d.Text)
	}
}

// addStart completes a counterexample with the state from which a run refutes the claim.
func (t *test) addStart(j *Judgement) {
	if j.Verdict != result.Diverges || j.Comparison == nil || j.Comparison.Start == nil {
		return
	}
	if j.Counterexample == nil {
		for i, p := range t.Scenario.Parameters {
			j.Counterexample.Add(p.Name, result.Number(t.own.P[i]))
		}
	}
	for i, v := range j.Comparison.Start {
		j.Counterexample.Add(t.own.Name(i), result.Number(v))
	}
}
