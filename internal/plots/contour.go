package plots

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"epirepro/figures"
	"epirepro/internal/analysis/generation"
	"epirepro/internal/quantity"
	"epirepro/internal/spec"
)

func (d *Drawing) contour(p spec.Panel, models Models) ([]figures.Panel, error) {
	scenario := p.Scenarios[0]
	m := models[scenario]
	effort := 2
	if p.Of.NeedsRun() {
		effort = 2000
	} else if p.Of.Kind != quantity.R0 {
		effort = 100
	}
	side := int(math.Sqrt(float64(m.Afford(effort, 7*7, 41*41))))
	axis := func(k int) []float64 {
		return floats.Span(make([]float64, side), p.Over[k].Values[0], p.Over[k].Values[1])
	}
	field := &figures.Field{Label: quantityLabel(p.Of), Name: p.Of.Text, X: axis(0), Y: axis(1), Level: 1}
	both := []int{scenario.Parameter(p.Over[0].Parameter), scenario.Parameter(p.Over[1].Parameter)}
	c, at := m.At(m.Values), append([]float64(nil), m.Values...)
	var cause error
	failed, below, above := 0, false, false
	for _, y := range field.Y {
		values, thresholds := make([]float64, side), make([]float64, side)
		for k, x := range field.X {
			m.SetAll(at, both, []float64{x, y})
			c.Move(at)
			var err error
			if values[k], err = quantity.Scalar(c, p.Of); err != nil {
				failed, cause = failed+1, err
			}
			thresholds[k], _ = generation.R0(c)
			below, above = below || thresholds[k] < 1, above || thresholds[k] > 1
		}
		field.Z, field.Threshold = append(field.Z, values), append(field.Threshold, thresholds)
	}
	if failed == side*side {
		return nil, cause
	} else if failed > 0 {
		d.warnf("%d of %d points have no value and are grey: %v.", failed, side*side, cause)
	}
	if below && above {
		field.LevelLabel = r0Label + " = 1"
	}
	panel := figures.Panel{X: parameterAxis(scenario, p.Over[0].Parameter), Y: parameterAxis(scenario, p.Over[1].Parameter), Field: field}
	for _, s := range alongside(m, models, both...) {
		x, y := models[s].Values[both[0]], models[s].Values[both[1]]
		if field.X[0] <= x && x <= field.X[side-1] && field.Y[0] <= y && y <= field.Y[side-1] {
			panel.Series = append(panel.Series, figures.Series{Label: "the paper's scenarios", Name: s.Name, X: []float64{x}, Y: []float64{y}, Colour: -1, Style: figures.Rings, Note: figures.Literal(s.Name)})
		}
	}
	d.Caption = fmt.Sprintf("%s over %s and %s.", p.Of.Text, p.Over[0].Parameter, p.Over[1].Parameter)
	return []figures.Panel{panel}, nil
}
