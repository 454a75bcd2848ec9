package quantity

import (
	"math"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/runs"
	"epirepro/internal/spec"
)

// Arithmetic is an expression of other quantities and of parameters.
var Arithmetic = &Kind{Form: spec.Form{Names: []string{spec.ArithmeticKind}}, Read: readArithmetic}

// readArithmetic gives one reading for each equilibrium that its terms may be taken at.
func readArithmetic(c *analysis.Case, q *spec.Quantity, until float64) (readings []Reading, err error) {
	terms, count := make([][]Reading, len(q.Terms)), 1
	for k, term := range q.Terms {
		terms[k], err = Read(c, term, until)
		if err != nil {
			return nil, err
		}
		count = max(count, len(terms[k]))
	}
	for choice := range count {
		chosen := make([]Reading, len(terms))
		for k, term := range terms {
			chosen[k] = term[min(choice, len(term)-1)]
		}
		readings = append(readings, combine(c, q, chosen))
	}
	return readings, nil
}

// combine evaluates the expression. Its error is the sum of the changes that each term's error makes.
func combine(c *analysis.Case, q *spec.Quantity, terms []Reading) Reading {
	var place Reading // where its states are taken
	for k, term := range q.Terms {
		if term.IsEntry() {
			place = terms[k]
		}
	}
	moved := func(which int) analysis.Local {
		subject := q.WithTerms(func(k int) float64 {
			if k == which {
				return terms[k].Real() + terms[k].Noise[0]
			}
			return terms[k].Real()
		})
		return c.Linearize(c.Function(subject), place.X)
	}
	exact := moved(-1)
	noise := algebraNoise * exact.Gross
	for k := range terms {
		noise += math.Abs(moved(k).Value - exact.Value)
	}
	return Reading{Values: []complex128{complex(exact.Value, 0)}, Noise: []float64{noise}, X: place.X, At: place.At}
}

// In is a quantity in another scenario.
var In = &Kind{
	Form: spec.Form{
		Names: []string{"in"}, Example: "in(treated, peak(I))",
		Arguments: []spec.Argument{spec.ScenarioArgument, spec.QuantityArgument}, Required: 2,
	},
	Phrase: "%2 in scenario %1",
	Read: func(c *analysis.Case, q *spec.Quantity, until float64) ([]Reading, error) {
		other := inScenario(c, q.Scenario)
		readings, err := Read(other, q.Of, until)
		if other != c {
			c.Spend(runs.Steps(other))
		}
		return readings, err
	},
}

// inScenario returns another scenario's case. A change that a sample, an explanation or the claim
// has made to the paper's table reaches it too, unless it has its own value.
func inScenario(c *analysis.Case, s *spec.Scenario) *analysis.Case {
	listed := c.Scenario.Listed()
	if s == listed {
		return c
	}
	m, table := c.Sibling(s), c.Sibling(listed).Values
	var changed []int
	var values []float64
	for i, p := range listed.Parameters {
		j := s.Parameter(p.Name)
		isShared := j >= 0 && !s.Parameters[j].Own && !m.IsDerived(j) && (!p.Own || c.Scenario.Parameters[i].Held)
		if isShared && c.P[i] != table[i] {
			changed, values = append(changed, j), append(values, c.P[i])
		}
	}
	p := slices.Clone(m.Values)
	m.SetAll(p, changed, values)
	other := m.At(p)
	other.Thorough = c.Thorough
	return other
}
