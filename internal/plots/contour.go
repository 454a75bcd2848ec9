package plots

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"epirepro/figures"
	"epirepro/internal/analysis"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/analysis/generation"
	"epirepro/internal/quantity"
	"epirepro/internal/spec"
)

// The points along each side of a map, and the cost of each in Newton steps.
const (
	leastSide, mostSide = 7, 41
	costlySide          = 13 // where each point needs a periodic R0, or a run or a spectrum with a memory

	r0Effort          = 2
	equilibriumEffort = 100
	runEffort         = 2000
)

// clearlyBelowOne keeps rounding at the threshold from passing for growth below it.
const clearlyBelowOne = 1 - 1e-6

// A survey counts what is found over the points of a map.
type survey struct {
	points, failed int
	cause          error // of the last failure
	below, above   int   // where R0 < 1, and where R0 > 1
	growing        int   // where R0 < 1 and yet a little infection grows
	least, most    float64
}

func (d *Drawing) contour(p spec.Panel, models Models) ([]figures.Panel, error) {
	scenario := p.Scenarios[0]
	m := models[scenario]
	both := []int{scenario.Parameter(p.Over[0].Parameter), scenario.Parameter(p.Over[1].Parameter)}
	field, found := computeField(m, p, both)
	if found.failed == found.points {
		return nil, found.cause
	}
	if found.failed > 0 {
		d.warnf("%d of %d points have no value and are grey: %v.", found.failed, found.points, found.cause)
	}
	if found.growing > 0 {
		d.warnf("R0 = 1 is not drawn, as it is no boundary of control here: infection grows at %d of the %d points where R0 < 1.", found.growing, found.below)
	} else if found.below > 0 && found.above > 0 {
		field.LevelLabel = r0Label + " = 1"
	}
	panel := figures.Panel{X: parameterAxis(scenario, p.Over[0].Parameter), Y: parameterAxis(scenario, p.Over[1].Parameter), Field: field}
	for _, s := range alongside(m, models, both...) {
		x, y := models[s].Values[both[0]], models[s].Values[both[1]]
		if covers(p.Over[0], x) && covers(p.Over[1], y) {
			panel.Series = append(panel.Series, figures.Series{
				Label: "scenarios", Name: s.Name, Note: figures.Literal(s.Name),
				X: []float64{x}, Y: []float64{y}, Colour: black, Style: figures.Rings,
			})
		}
	}
	d.Caption = fmt.Sprintf("Over these values of %s and %s, %s runs from %s to %s.", p.Over[0].Parameter, p.Over[1].Parameter, p.Of.Text, brief(found.least), brief(found.most))
	if field.LevelLabel != "" {
		d.Caption += fmt.Sprintf(" R0 < 1 on %s%% of the map.", brief(math.Round(100*float64(found.below)/float64(found.points))))
	}
	return []figures.Panel{panel}, nil
}

// covers reports whether v is in the range of a sweep from low to high.
func covers(sweep spec.Sweep, v float64) bool { return sweep.Values[0] <= v && v <= sweep.Values[1] }

// computeField evaluates the panel's quantity, and R0, on a grid over two parameters.
func computeField(m *analysis.Model, p spec.Panel, both []int) (*figures.Field, survey) {
	effort := equilibriumEffort
	if p.Of.NeedsRun() {
		effort = runEffort
	} else if p.Of.Kind == quantity.R0 {
		effort = r0Effort
	}
	side := int(math.Sqrt(float64(m.Afford(effort, leastSide*leastSide, mostSide*mostSide))))
	if m.IsPeriodic() || !m.IsOrdinary() && effort > r0Effort {
		side = min(side, costlySide)
	}
	if m.IsOptimised() && p.Of.NeedsRun() { // each point is a search for the best controls
		side = leastSide
	}
	axis := func(k int) []float64 {
		return floats.Span(make([]float64, side), p.Over[k].Values[0], p.Over[k].Values[1])
	}
	field := &figures.Field{Label: quantityLabel(p.Of), Name: p.Of.Text, X: axis(0), Y: axis(1), Level: 1}

	c, at := m.At(m.Values), slices.Clone(m.Values)
	found, doubtful := survey{least: math.Inf(1), most: math.Inf(-1)}, mayNotBeThreshold(c)
	for _, y := range field.Y {
		values, r0s := make([]float64, side), make([]float64, side)
		for k, x := range field.X {
			m.SetAll(at, both, []float64{x, y})
			c.Move(at)
			var err error
			values[k], err = quantity.Scalar(c, p.Of)
			r0s[k], _ = generation.R0(c)
			found.add(values[k], r0s[k], err)
			if doubtful && r0s[k] < clearlyBelowOne && equilibria.InvasionRate(c) > 0 {
				found.growing++
			}
		}
		field.Z, field.Threshold = append(field.Z, values), append(field.Threshold, r0s)
	}
	return field, found
}

func (s *survey) add(value, r0 float64, err error) {
	s.points++
	if err != nil {
		s.failed, s.cause = s.failed+1, err
	} else {
		s.least, s.most = min(s.least, value), max(s.most, value)
	}
	if r0 < 1 {
		s.below++
	} else if r0 > 1 {
		s.above++
	}
}

// mayNotBeThreshold reports whether the model fails a hypothesis of the theorem that makes R0 = 1
// the threshold of infection (van den Driessche and Watmough, 2002).
func mayNotBeThreshold(c *analysis.Case) bool {
	g, err := generation.Of(c)
	return err == nil && (g.Flaw != "" || equilibria.Feeders(c) != nil)
}
