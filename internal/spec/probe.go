package spec

import (
	"math"

	"epirepro/internal/expr"
	"epirepro/internal/printed"
)

// valuesAt gives each name its value at a time, with small and unrelated values for the states.
// The scope must be free of errors.
func (c *scope) valuesAt(t float64) func(name string) float64 {
	known := map[string]float64{}
	var value func(string) float64
	value = func(name string) float64 {
		v, ok := known[name]
		switch kind := c.kinds[name]; {
		case ok:
		case kind == stateName:
			v = 1 / (float64(len(c.states)) * (math.E + float64(c.State(name))))
		case kind != 0:
			v = c.values[name].Evaluate(value)
		case name == "t":
			v = t
		default:
			v = math.Pi
		}
		known[name] = v
		return v
	}
	return value
}

// blame returns where the value of n is written: at its parameter if it is one, else at the given place.
func (c *scope) blame(n *expr.Node, otherwise Pos) Pos {
	if n.Op == expr.Name && c.kinds[n.Name] == parameterName {
		return c.values[n.Name].At
	}
	return otherwise
}

func (l *loader) inScenario(s *Scenario) string {
	if len(l.Scenarios) == 1 {
		return ""
	}
	return " in scenario " + s.Name
}

func shown(v float64) string { return printed.Format(v, 6) }

func isFinite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }
