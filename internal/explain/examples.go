package explain

import (
	"math"
	"slices"

	"epirepro/internal/analysis/generation"
	"epirepro/internal/audit"
	"epirepro/internal/expr"
	"epirepro/internal/model"
	"epirepro/internal/quantity"
	"epirepro/internal/spec"
)

const (
	sameValue      = 1e-7 // the relative difference that a verdict allows a formula
	fewestExamples = 10   // that count as evidence
)

// The examples are the points at which an edited formula is tried.
type examples struct {
	claim   *spec.Claim
	points  []audit.Example
	symbols []*expr.Node
	index   map[string]int
	values  [][]float64 // of the symbols, at each example

	// others holds, for each example, the quantity under other conventions for R0.
	others      [][]float64
	conventions int
}

func (r *repairer) newExamples(c *spec.Claim) *examples {
	m := r.Case(c.Scenario)
	b := &examples{claim: c, points: r.Examples(c), index: map[string]int{}}
	builtIn := []string{"R0", "t", "pi", "π"}
	names := slices.Clone(builtIn)
	for _, p := range c.Scenario.Parameters {
		names = append(names, p.Name)
	}
	for _, s := range r.Spec.States {
		names = append(names, s.Name)
	}
	for _, d := range c.Scenario.Define {
		names = append(names, d.Name)
	}
	for _, number := range r.Spec.Numbers {
		names = append(names, number.Name)
	}
	var all []*expr.Node
	for k, name := range names {
		b.index[name], all = k, append(all, expr.Variable(name))
		// A state in place of a parameter would only restate the answer.
		if k >= len(builtIn) && (m.Uses(all[k]).States == nil || c.Of.Kind == quantity.Jacobian || c.Of.OverStates()) {
			b.symbols = append(b.symbols, all[k])
		}
	}
	if c.Of.Kind != quantity.R0 {
		b.symbols = append(b.symbols, all[0])
	}
	program := m.Function(all...)
	for _, x := range b.points {
		b.values = append(b.values, model.Evaluate(program, x.Inputs, c.Of.Time, x.Comparison.X))
		var others []float64
		if c.Of.Kind == quantity.R0 {
			for _, other := range generation.Conventions(x.Case) {
				others = append(others, other.Value)
			}
		} else if audit.AboutR0(c.Of) && generation.Hosts(m.Model) == 2 {
			others = []float64{2 * real(x.Comparison.Values[0])}
		}
		b.others, b.conventions = append(b.others, others), max(b.conventions, len(others))
	}
	return b
}

// holds reports whether a tree gives entry i at every example, in any one convention. It starts from
// the last, since the first is the scenario, where round numbers coincide.
func (b *examples) holds(n *expr.Node, i int) bool {
	tested, direct, others := 0, true, slices.Repeat([]bool{true}, b.conventions)
	for k, x := range slices.Backward(b.points) {
		v := n.Evaluate(func(name string) float64 { return b.values[k][b.index[name]] })
		targets, noise := []complex128{x.Comparison.Pairs[i].Computed}, x.Comparison.Noise[i]
		if quantity.KindOf(b.claim.Of).Unordered {
			if math.IsNaN(v) { // a complex pair
				continue
			}
			for _, p := range x.Comparison.Pairs {
				if p.Grade != audit.Exact {
					targets = append(targets, p.Computed)
				}
			}
		}
		matches := func(z complex128) bool { return math.Abs(v-real(z)) <= noise+sameValue*math.Abs(real(z)) }
		direct = direct && slices.ContainsFunc(targets, matches)
		for c, value := range b.others[k] {
			others[c] = others[c] && matches(complex(value, 0))
		}
		if !direct && !slices.Contains(others, true) {
			return false
		}
		tested++
	}
	return tested >= fewestExamples
}
