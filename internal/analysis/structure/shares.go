package structure

import (
	"math"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/expr"
)

// shareNoise is how far rounding can take a share such as 1 - p1 - p2 from 0, relative to its terms.
const shareNoise = 1e-12

// shares holds the factors and flows that a scenario keeps non-negative, such as 1 - p.
type shares struct {
	program *expr.Program
	nodes   []*expr.Node
	usedUp  []bool // a flow that is exactly used up, as by p1 + p2 = 1
}

var modelShares = analysis.NewShared[*shares]()

func sharesOf(m *analysis.Model) *shares { return modelShares.Get(m, findShares) }

func findShares(m *analysis.Model) *shares {
	s, factors := &shares{}, m.Shares()
	nodes := slices.Concat(factors, m.Balances())
	values, gross := atProbe(m, m.Function(nodes...), m.Values)
	for k, v := range values {
		if v >= -shareNoise*gross[k] {
			isFlow := k >= len(factors)
			s.nodes = append(s.nodes, nodes[k])
			s.usedUp = append(s.usedUp, isFlow && v <= shareNoise*gross[k] && gross[k] > 0)
		}
	}
	s.program = m.Function(s.nodes...)
	return s
}

func atProbe(m *analysis.Model, f *expr.Program, p []float64) (values, gross []float64) {
	if f.Outputs() == 0 {
		return nil, nil
	}
	machine, room := f.Machine(p), make([]float64, 2*f.Outputs())
	defer machine.Release()
	values, gross = room[:f.Outputs()], room[f.Outputs():]
	machine.Run(0, m.Probe, values)
	machine.Gross(gross)
	return values, gross
}

// IsUsedUp reports a flow that is what remains of another, when nothing does.
func IsUsedUp(m *analysis.Model, rate *expr.Node) bool {
	s := sharesOf(m)
	k := slices.Index(s.nodes, rate)
	return k >= 0 && s.usedUp[k]
}

// Admissible reports whether the scenario's shares are still non-negative at p, and whether its
// delays, order and period still make sense.
func Admissible(m *analysis.Model, p []float64) bool {
	values, gross := atProbe(m, sharesOf(m).program, p)
	for k, v := range values {
		if nonNegative := v >= -shareNoise*gross[k]; !nonNegative {
			return false
		}
	}
	return m.KeepsKind(p)
}

// KeepsBalance reports whether what balances in the scenario balances here too: its conserved
// totals, and its shares that add up to 1. Births and deaths that are equal in a table are still
// two parameters.
func KeepsBalance(c *analysis.Case) bool {
	s := sharesOf(c.Model)
	values, gross := atProbe(c.Model, s.program, c.P)
	for k, usedUp := range s.usedUp {
		if usedUp && math.Abs(values[k]) > shareNoise*gross[k] {
			return false
		}
	}
	if c.TimeDependent {
		return !c.IsPeriodic() || c.Repeats(c.P)
	}
	here, own := Of(c), Own(c.Model)
	return len(here.Whole.Laws) >= len(own.Whole.Laws) && len(here.Free.Laws) >= len(own.Free.Laws)
}
