package plots

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"epirepro/figures"
	"epirepro/internal/analysis"
	"epirepro/internal/printed"
	"epirepro/internal/spec"
)

// What one trajectory figure can tell apart.
const (
	maxStates        = 12 // beyond these, the default is the totals of the infected and the others
	maxColumns       = 20
	maxStateColours  = 9  // up to here, a state keeps its colour from figure to figure
	maxNamesOnAxis   = 6  // or terms of a sum
	maxLegendText    = 40 // characters of a scenario's description that can stand for its name
	maxSplitsBySize  = 3
	flatBesideOthers = 25 // a curve this many times lower than another looks like 0
	// logDepth is the most that a logarithmic axis spans: a decay to nothing would flatten everything else.
	logDepth = 1e-12
)

func listRuns(p spec.Panel, models Models, columns []spec.Expr) []*run {
	var runs []*run
	for _, s := range p.Scenarios {
		m := models[s]
		base := run{Model: m, p: m.Values, start: m.Initial(m.Values), columns: m.Along(nodes(columns)...)}
		if len(p.Scenarios) > 1 {
			base.label, base.name = figures.Literal(s.Name), s.Name
			if drawable(s.About) && len(s.About) <= maxLegendText {
				base.label = figures.Literal(s.About)
			}
		}
		if p.Vary == nil {
			runs = append(runs, &base)
		}
		for _, sweep := range p.Vary {
			for _, v := range sweep.Values {
				r := base
				r.p = m.With(m.Values, s.Parameter(sweep.Parameter), v)
				r.start = m.Initial(r.p)
				r.label = strings.TrimPrefix(base.label+", "+symbol(sweep.Parameter)+" = "+number(v), ", ")
				r.name = strings.TrimSpace(base.name + " " + sweep.Parameter + "=" + printed.Format(v, exactDigits))
				runs = append(runs, &r)
			}
		}
	}
	return runs
}

// defaultColumns returns the states, or the totals of a large model.
func defaultColumns(m *analysis.Model) []spec.Expr {
	if m.Spec.Indexed.Indices != nil {
		return familyTotals(m)
	}
	if m.N <= maxStates || m.Infected == nil {
		return states(m, func(int) bool { return true })
	}
	columns := []spec.Expr{allInfected(m)}
	if others := states(m, func(i int) bool { return !m.IsInfected(i) }); others != nil {
		columns = append(columns, total("all others", others))
	}
	return columns
}

func (d *Drawing) trajectory(p spec.Panel, models Models) ([]figures.Panel, error) {
	m := models[p.Scenarios[0]]
	columns := withTotals(m.Spec, p.Columns, maxGroupCurves)
	if columns == nil {
		columns = defaultColumns(m)
	}
	if len(columns) > maxColumns {
		d.warnf("Only the first %d of %d states are drawn; choose some with `states`.", maxColumns, len(columns))
		columns = columns[:maxColumns]
	}
	runs := listRuns(p, models, columns)
	times, err := d.solve(runs, p.Until, p.LogTime)
	if err != nil {
		return nil, err
	}
	if d.Caption == "" {
		d.Caption = trajectoryCaption(p, columns, runs, times)
	}
	x := timeAxis(m.Spec)
	x.Log = p.LogTime
	var panels []figures.Panel
	for _, group := range groupColumns(runs, p.Log) {
		panel := figures.Panel{X: x, Y: figures.Axis{Label: axisLabel(m.Spec, columns, group), Log: p.Log}}
		for _, j := range group {
			e, colour := columns[j], colourOf(m, columns, j)
			for k, r := range runs {
				s := figures.Series{Label: column(m.Spec, e), Name: strings.TrimSpace(e.Text + " " + r.name), X: times, Y: r.values[j], Colour: colour}
				if len(runs) > 1 {
					s.Label, s.Colour = r.label, k
				}
				panel.Series = append(panel.Series, s)
			}
			if len(runs) > 1 {
				colour = black
			}
			panel.Rules = append(panel.Rules, d.printedLevels(p, m, e, colour)...)
		}
		d.limitLogAxis(&panel)
		panels = append(panels, panel)
	}
	return panels, nil
}

func timeAxis(s *spec.Spec) figures.Axis {
	x := figures.Axis{Label: "time", Name: "time"}
	if drawable(s.TimeUnit) {
		x.Label += " (" + figures.Literal(s.TimeUnit) + ")"
	}
	return x
}

// colourOf returns the colour of column j: that of its state, if all the columns are states.
func colourOf(m *analysis.Model, columns []spec.Expr, j int) int {
	if m.N > maxStateColours || slices.ContainsFunc(columns, func(e spec.Expr) bool { return m.Spec.State(e.Text) < 0 }) {
		return j
	}
	return m.Spec.State(columns[j].Text)
}

func axisLabel(s *spec.Spec, columns []spec.Expr, group []int) string {
	if len(group) == 1 {
		return column(s, columns[group[0]])
	}
	if len(group) > maxNamesOnAxis {
		return "size of each state"
	}
	var names []string
	for _, j := range group {
		names = append(names, shortFormula(columns[j]))
	}
	return strings.Join(names, ", ")
}

// limitLogAxis cuts a logarithmic axis off at logDepth, and says so.
func (d *Drawing) limitLogAxis(panel *figures.Panel) {
	if !panel.Y.Log {
		return
	}
	top, bottom := 0.0, math.Inf(1)
	for _, s := range panel.Series {
		for _, v := range s.Y {
			if v > 0 {
				top, bottom = max(top, v), min(bottom, v)
			}
		}
	}
	if floor := logDepth * top; bottom < floor {
		panel.Y.Min, panel.Y.Max = floor, math.NaN()
		d.warnf("The logarithmic axis stops at %s, and a curve goes lower.", printed.Format(floor, 1))
	}
}

// groupColumns shares the columns among panels. With several runs each has its own; with one,
// a column starts a new panel where it would be a flat line beside the others.
func groupColumns(runs []*run, log bool) [][]int {
	values := runs[0].values
	order, heights := make([]int, len(values)), make([]float64, len(values))
	for j, column := range values {
		order[j] = j
		for _, v := range column {
			if !math.IsNaN(v) && !math.IsInf(v, 0) {
				heights[j] = max(heights[j], math.Abs(v))
			}
		}
	}
	if len(runs) > 1 {
		return slices.Collect(slices.Chunk(order, 1))
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(heights[j], heights[i]) })
	var groups [][]int
	for !log && len(groups) < maxSplitsBySize {
		flat := slices.IndexFunc(order, func(j int) bool { return heights[j] > 0 && heights[j] < heights[order[0]]/flatBesideOthers })
		if flat < 0 {
			break
		}
		// Cut at the widest gap in height, up to the first column that would be flat.
		gapBefore := func(k int) float64 { return heights[order[k-1]] / heights[order[k]] }
		cut := 1
		for k := 2; k <= flat; k++ {
			if gapBefore(k) > gapBefore(cut) {
				cut = k
			}
		}
		groups, order = append(groups, order[:cut]), order[cut:]
	}
	groups = append(groups, order)
	for _, group := range groups {
		slices.Sort(group)
	}
	return groups
}
