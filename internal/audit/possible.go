package audit

import (
	"fmt"
	"slices"

	"epirepro/internal/result"
)

// judgePossible judges a claim that something can happen. An example of it is a counterexample to
// its opposite, so the search for counterexamples finds it. Finding none shows nothing.
func (t *test) judgePossible(j *Judgement) {
	e := t.opposite().gather()
	j.Samples, j.Basis = e.held, result.Samples
	if e.failure == nil {
		cause := fmt.Errorf("no example was found at the %d points tested, which does not show that there is none", e.held)
		if e.held == 0 && e.cause != nil {
			cause = e.cause
		}
		j.undecided(cause)
		return
	}
	t.recordExample(j, *e.failure)
}

// recordExample gives the verdict on a claim that can happen, as it does in a failed trial of its opposite.
func (t *test) recordExample(j *Judgement, r trial) {
	if !slices.Contains(t.scenarios(), r.at) {
		r = t.opposite().simplify(r, false)
	}
	t.record(j, r)
	t.agree(j, r.comparison)
	j.Samples, j.Basis = j.Samples+1, result.Computed
	j.Message = "It can happen, as " + t.place(r) + ". " + j.Message
	for i, p := range r.at.Scenario.Parameters {
		j.Example.Add(p.Name, result.Number(r.at.P[i]))
	}
}

// opposite returns the test of the negated claim.
func (t *test) opposite() *test {
	opposite := *t
	opposite.negated = true
	return &opposite
}

// opposite returns the outcome of the negated claim.
func (o outcome) opposite() outcome {
	switch o {
	case holds:
		return fails
	case fails:
		return holds
	}
	return o
}
