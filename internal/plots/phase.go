package plots

import (
	"fmt"
	"slices"

	"epirepro/figures"
	"epirepro/internal/analysis"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/analysis/regime"
	"epirepro/internal/analysis/stability"
	"epirepro/internal/model"
	"epirepro/internal/spec"
)

func (d *Drawing) phase(p spec.Panel, models Models) ([]figures.Panel, error) {
	m := models[p.Scenarios[0]]
	c, columns := m.Own(), m.Function(nodes(p.Columns)...)
	panel := figures.Panel{
		X: figures.Axis{Label: column(m.Spec, p.Columns[0]), Name: p.Columns[0].Text},
		Y: figures.Axis{Label: column(m.Spec, p.Columns[1]), Name: p.Columns[1].Text},
	}
	for k, start := range starts(p, c) {
		r := &run{Model: m, p: m.Values, start: start, name: fmt.Sprint("start ", k+1), columns: columns}
		if _, err := d.solve([]*run{r}, p.Until, false); err != nil {
			return nil, err
		}
		s := figures.Series{Label: "from other starts", Name: r.name, X: r.values[0], Y: r.values[1], Style: figures.Solid, Arrows: true}
		if slices.Equal(start, m.Initial(m.Values)) {
			s.Label, s.Colour = "from the initial state", 1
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
	for _, e := range found {
		linear, err := e.Stability()
		if err != nil || !e.Feasible() {
			continue
		}
		at, label := model.Evaluate(columns, m.Values, 0, e.State()), e.Kind+", "+linear.Verdict
		if e.Kind == analysis.Unclassified {
			label = linear.Verdict + " equilibrium"
		}
		s := figures.Series{Label: label, Name: label, X: at[:1], Y: at[1:], Colour: -1, Style: figures.Rings}
		if linear.Verdict == stability.Stable {
			s.Style = figures.Dots
		}
		panel.Series = append(panel.Series, s)
	}
	d.Caption = fmt.Sprintf("Runs in the plane of %s and %s, with the equilibria.", p.Columns[0].Text, p.Columns[1].Text)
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
		list = spread(c, p, c.Afford(2000, 1, 7))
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
	for range 12 * count {
		if x := region.Draw(false, nil); x != nil {
			at := model.Evaluate(columns, c.P, 0, x)
			pool, places, size = append(pool, x), append(places, at), [2]float64{max(size[0], at[0]), max(size[1], at[1])}
		}
	}
	nearest := slices.Repeat([]float64{9}, len(pool))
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
