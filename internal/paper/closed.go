package paper

import (
	"epirepro/internal/analysis"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/audit"
	"epirepro/internal/closed"
	"epirepro/internal/result"
)

// addExactResults gives each scenario its closed forms, and says whether its equilibria are all there are.
func addExactResults(r *result.Report, a *audit.Audit) {
	var derived []*closed.Model
	for i, scenario := range a.Spec.Scenarios {
		c, d := a.Case(scenario), &r.Scenarios[i]
		incomplete := equilibria.Certify(c)
		d.EquilibriaComplete, d.IncompleteCause = incomplete == nil, cause(incomplete)
		if c.Infected == nil {
			continue
		}
		m, err := formsOf(c, derived)
		if err != nil {
			d.R0FormulaCause = err.Error()
			continue
		}
		derived = append(derived, m)
		d.ClosedForm = m.Describe()
		d.R0Formula, err = m.R0Formula()
		d.R0FormulaCause = cause(err)
	}
}

// formsOf returns the model of an earlier scenario if only the values differ, and else derives one.
func formsOf(c *analysis.Case, earlier []*closed.Model) (*closed.Model, error) {
	for _, m := range earlier {
		if m.Describes(c) {
			return m, nil
		}
	}
	return closed.Printable(c)
}

// countProofs counts the formulas and theorems, and those that are settled exactly.
func countProofs(s *result.Summary, claims []result.Claim) {
	for _, c := range claims {
		if c.Ours || c.Basis != result.Samples && c.Samples == 0 && c.When == "" {
			continue
		}
		s.General++
		switch {
		case c.Basis != result.Proof:
		case c.Verdict == result.Diverges:
			s.Refuted++
		default:
			s.Proved++
		}
	}
}
