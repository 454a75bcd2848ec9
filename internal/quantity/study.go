package quantity

import (
	"errors"
	"fmt"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/spec"
	"epirepro/internal/uncertainty"
)

// PRCC is a partial rank correlation in the spec's uncertainty study. It has no value at one choice
// of the parameters, so the audit reads it from the study.
var PRCC = &Kind{
	Form: spec.Form{
		Names: []string{"prcc"}, Example: "prcc(beta)", Arguments: inParameter, Required: 1,
		Statistic: true, Check: needsStudy,
	},
	Phrase: "the PRCC of %1",
}

func needsStudy(s *spec.Spec, _ *spec.Quantity) error {
	if s.Uncertainty == nil {
		return errors.New("a PRCC needs an `uncertainty` section, which says what is sampled")
	}
	return nil
}

// Ranged returns the parameters that have a range.
func Ranged(m *analysis.Model) (ranged []int) {
	for i, p := range m.Scenario.Parameters {
		if p.Range != nil {
			ranged = append(ranged, i)
		}
	}
	return ranged
}

// Study poses the sampling of a quantity over the parameters that have a range.
func Study(m *analysis.Model, q *spec.Quantity, samples int) uncertainty.Problem {
	ranged := Ranged(m)
	problem := uncertainty.Problem{Samples: samples, Seed: 1}
	for _, i := range ranged {
		ends := m.Scenario.Parameters[i].Range
		problem.Ranges = append(problem.Ranges, uncertainty.Range{Low: ends[0], High: ends[1]})
	}
	problem.NewModel = func() func([]float64) (float64, error) {
		c, p := m.At(m.Values), slices.Clone(m.Values)
		return func(x []float64) (_ float64, err error) {
			defer func() { // on a worker's goroutine, a fault would end every paper's build
				if fault := recover(); fault != nil {
					err = fmt.Errorf("the sample failed inside report, which is a bug in it (%v)", fault)
				}
			}()
			m.SetAll(p, ranged, x)
			c.Move(p)
			return Scalar(c, q)
		}
	}
	return problem
}
