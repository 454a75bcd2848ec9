package analysis

import (
	"fmt"
	"slices"

	"epirepro/internal/spec"
	"epirepro/internal/uncertainty"
)

// Ranged returns the parameters that have a range.
func (m *Model) Ranged() []int {
	var ranged []int
	for i, p := range m.Scenario.Parameters {
		if p.Range != nil {
			ranged = append(ranged, i)
		}
	}
	return ranged
}

// Problem poses the study of a quantity over the parameters that have a range.
func (m *Model) Problem(q *spec.Quantity, samples int) uncertainty.Problem {
	ranged := m.Ranged()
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
			return c.Scalar(q)
		}
	}
	return problem
}
