package quantity

import (
	"math"
	"slices"
	"sync"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/runs"
	"epirepro/internal/expr"
	"epirepro/internal/model"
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

// combine evaluates the expression. Its error is the sum of the changes that each part's error makes.
func combine(c *analysis.Case, q *spec.Quantity, terms []Reading) Reading {
	var place Reading // where its states are taken
	for k, term := range q.Terms {
		if term.IsEntry() {
			place = terms[k]
		}
	}
	values := map[string]float64{}
	parts := partsOf(c.Model, q)
	for k, v := range model.Evaluate(parts.program, c.P, 0, place.X) {
		values[parts.names[k]] = v
	}
	for k, term := range terms {
		values[spec.TermName(k)] = term.Real()
	}
	evaluate := func() float64 { return q.Subject.Evaluate(func(name string) float64 { return values[name] }) }
	exact, noise := evaluate(), 0.0
	for _, name := range parts.names {
		value, step := values[name], algebraNoise*math.Abs(values[name])
		if k, isTerm := parts.terms[name]; isTerm {
			step = terms[k].Noise[0]
		}
		values[name] = value + step
		noise += math.Abs(evaluate() - exact)
		values[name] = value
	}
	estimated := slices.ContainsFunc(terms, func(r Reading) bool { return r.Estimated })
	return Reading{Values: []complex128{complex(exact, 0)}, Noise: []float64{noise}, Estimated: estimated, X: place.X, At: place.At}
}

// parts are the names in an expression, with a program for those that are the model's.
type parts struct {
	names   []string
	terms   map[string]int
	program *expr.Program
}

var compiledParts = analysis.NewShared[*sync.Map]() // *expr.Node to its parts

func partsOf(m *analysis.Model, q *spec.Quantity) *parts {
	known := compiledParts.Get(m, func(*analysis.Model) *sync.Map { return &sync.Map{} })
	if p, ok := known.Load(q.Subject); ok {
		return p.(*parts)
	}
	p := &parts{names: q.Subject.Names(), terms: map[string]int{}}
	for k := range q.Terms {
		p.terms[spec.TermName(k)] = k
	}
	var nodes []*expr.Node
	for _, name := range p.names {
		nodes = append(nodes, expr.Variable(name))
	}
	p.program = m.Function(nodes...)
	known.Store(q.Subject, p)
	return p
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
