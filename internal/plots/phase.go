package plots

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"epirepro/figures"
	"epirepro/internal/analysis"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/analysis/regime"
	"epirepro/internal/analysis/stability"
	"epirepro/internal/model"
	"epirepro/internal/spec"
)

const (
	maxStarts          = 7 // more runs would tangle
	candidatesPerStart = 12
)

func (d *Drawing) phase(p spec.Panel, models Models) ([]figures.Panel, error) {
	m := models[p.Scenarios[0]]
	c, columns := m.Own(), m.Function(nodes(p.Columns)...)
	along := m.Along(nodes(p.Columns)...)
	panel := figures.Panel{
		X: figures.Axis{Label: column(m.Spec, p.Columns[0]), Name: p.Columns[0].Text},
		Y: figures.Axis{Label: column(m.Spec, p.Columns[1]), Name: p.Columns[1].Text},
	}
	for k, start := range starts(p, c) {
		r := &run{Model: m, p: m.Values, start: start, name: fmt.Sprint("start ", k+1), columns: along}
		if _, err := d.solve([]*run{r}, p.Until, false); err != nil {
			return nil, err
		}
		s := figures.Series{Label: "from other starts", Name: r.name, X: r.values[0], Y: r.values[1], Style: figures.Solid, Arrows: true}
		if slices.Equal(start, m.Initial(m.Values)) {
			s.Label, s.Colour = "from the initial state", orange
		}
		panel.Series = append(panel.Series, s)
	}
	if panel.Series == nil {
		return nil, model.ErrNoInitial
	}
	found, err := equilibria.All(c)
	if err != nil {
		d.warnf("No equilibria are marked: %v.", err)
	}
	var marked []string
	for _, e := range found {
		linear, err := e.Stability()
		if err != nil || !e.Feasible() {
			continue
		}
		at, label := model.Evaluate(columns, m.Values, 0, e.State()), e.Kind+", "+linear.Verdict
		if e.Kind == analysis.Unclassified {
			label = linear.Verdict + " equilibrium"
		}
		s := figures.Series{Label: label, Name: label, X: at[:1], Y: at[1:], Colour: black, Style: figures.Rings}
		if linear.Verdict == stability.Stable {
			s.Style = figures.Dots
		}
		panel.Series = append(panel.Series, s)
		marked = append(marked, fmt.Sprintf("(%s, %s) is %s", brief(at[0]), brief(at[1]), linear.Verdict))
	}
	d.Caption = fmt.Sprintf("Runs in the plane of %s and %s, with the equilibria.", p.Columns[0].Text, p.Columns[1].Text)
	if len(marked) > 0 && len(marked) <= maxQuoted {
		d.Caption = strings.TrimSuffix(d.Caption, ".") + ": " + inWords(marked) + "."
	}
	return []figures.Panel{panel}, nil
}

// starts returns the panel's starting states, or else seeded feasible ones that lie well apart in
// the plane. The initial state comes last, to be drawn on top.
func starts(p spec.Panel, c *analysis.Case) (list [][]float64) {
	initial := c.Initial(c.P)
	for _, given := range p.Starts {
		x := make([]float64, c.N)
		copy(x, initial)
		for _, d := range given {
			x[c.Spec.State(d.Name)] = model.Evaluate(c.Function(d.Node), c.P, 0, nil)[0]
		}
		list = append(list, x)
	}
	if p.Starts == nil {
		list = spread(c, p, c.Afford(runEffort, 1, maxStarts))
	}
	if initial != nil {
		list = append(list, initial)
	}
	return list
}

// spread picks, from many feasible states, each next one farthest from those already picked.
func spread(c *analysis.Case, p spec.Panel, count int) (picked [][]float64) {
	region, columns := regime.NewRegion(c, 0), c.Function(nodes(p.Columns)...)
	var pool, places [][]float64
	size := [2]float64{}
	for range candidatesPerStart * count {
		if x := region.Draw(false, nil); x != nil {
			at := model.Evaluate(columns, c.P, 0, x)
			pool, places = append(pool, x), append(places, at)
			size = [2]float64{max(size[0], at[0]), max(size[1], at[1])}
		}
	}
	nearest := slices.Repeat([]float64{math.MaxFloat64}, len(pool))
	for range min(count, len(pool)) {
		next := max(0, slices.Index(nearest, slices.Max(nearest)))
		picked = append(picked, pool[next])
		for k, at := range places {
			dx, dy := (at[0]-places[next][0])/size[0], (at[1]-places[next][1])/size[1]
			nearest[k] = min(nearest[k], dx*dx+dy*dy)
		}
	}
	return picked
}
