package sbml

import (
	"math"
	"math/rand/v2"
	"slices"

	"epirepro/internal/expr"
	"epirepro/internal/model"
)

// addDynamics writes a reaction for each flow, and a rate rule for each state that has none.
func (x *exporter) addDynamics() {
	reacts := map[int]bool{}
	for _, f := range x.exactFlows() {
		end := func(name string, state int) *element {
			reacts[state] = true
			if state == model.Outside {
				return nil
			}
			return list(name, tag("speciesReference", "species", x.ids[x.Name(state)], "stoichiometry", "1", "constant", "true"))
		}
		var modifiers []*element
		for _, i := range x.Uses(f.Rate).States {
			if i != f.From && i != f.To {
				modifiers = append(modifiers, tag("modifierSpeciesReference", "species", x.ids[x.Name(i)]))
			}
		}
		x.reactions = append(x.reactions, tag("reaction", "id", x.newID(x.flowName(f)), "reversible", "false").with(
			end("listOfReactants", f.From), end("listOfProducts", f.To), list("listOfModifiers", modifiers...), tag("kineticLaw").with(x.math(f.Rate))))
	}
	for i, equation := range x.Equations() {
		if !reacts[i] {
			x.addRule("rateRule", x.Name(i), equation)
		}
	}
}

func (x *exporter) flowName(f model.Flow) string {
	switch {
	case f.From == model.Outside:
		return "into_" + x.Name(f.To)
	case f.To == model.Outside:
		return "out_of_" + x.Name(f.From)
	}
	return x.Name(f.From) + "_to_" + x.Name(f.To)
}

func hasCorner(n *expr.Node) bool {
	return n.Op == expr.Call && slices.Contains([]string{"if", "min", "max", "abs", "sign", "floor", "ceil", "mod"}, n.Name)
}

// trialSizes run from shares to nations, so that each power of the states dominates at one of them.
var trialSizes = []float64{1e-3, 1, 1e3, 1e9}

// flowRounding is the share of a state's flows that rounding can leave over in a sum of thousands.
const flowRounding = 1e-11

// exactFlows returns the flows if they are sure to add up to the equations, or else nil. Flows are
// matched by their values at a few points, which proves nothing of a function with a corner or a jump,
// and does not tell a past value from the present one.
func (x *exporter) exactFlows() []model.Flow {
	smooth := true
	x.Walk(func(n *expr.Node) {
		if n.IsCondition() || n.IsLag() || hasCorner(n) {
			smooth = false
		}
	}, x.Equations()...)
	if !smooth {
		return nil
	}
	flows, nodes := x.Flows(), x.Equations()
	for _, f := range flows {
		nodes = append(nodes, f.Rate)
	}
	program, random := x.Function(nodes...), rand.New(rand.NewPCG(1, 1))
	for _, scale := range trialSizes {
		state := make([]float64, x.N)
		for i := range state {
			state[i] = scale * random.Float64()
		}
		values := model.Evaluate(program, x.Values, scale*random.Float64(), state)
		residual, gross := values[:x.N], make([]float64, x.N)
		for k, f := range flows {
			for state, sign := range map[int]float64{f.From: 1, f.To: -1} {
				if rate := values[x.N+k]; state != model.Outside {
					residual[state], gross[state] = residual[state]+sign*rate, gross[state]+math.Abs(rate)
				}
			}
		}
		for i, r := range residual {
			if math.Abs(r) > flowRounding*gross[i] {
				return nil
			}
		}
	}
	return flows
}
