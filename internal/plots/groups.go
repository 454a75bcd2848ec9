package plots

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"epirepro/figures"
	"epirepro/internal/analysis"
	"epirepro/internal/expr"
	"epirepro/internal/model"
	"epirepro/internal/result"
	"epirepro/internal/spec"
	"epirepro/internal/spec/indexed"
)

const (
	maxGroupCurves = 8   // more groups than this cannot be told apart by colour
	maxHeatMaps    = 6   // in one figure
	heatMapSteps   = 200 // in time: a few pixels each
)

const totalPrefix = "total "

// familyTotals returns the states of an indexed model with each family as one total.
func familyTotals(m *analysis.Model) []spec.Expr {
	return withTotals(m.Spec, states(m, func(int) bool { return true }), 0)
}

// withTotals puts a total in the place of each whole family of more than so many entries.
func withTotals(s *spec.Spec, columns []spec.Expr, most int) (short []spec.Expr) {
	for len(columns) > 0 {
		column, n := columns[0], 1
		if f := leadingFamily(s, columns); f != nil && len(f.Entries) > most {
			n = len(f.Entries)
			column = spec.Expr{Node: expr.Add(nodes(columns[:n])...), Text: totalPrefix + f.Name, Generated: true}
		}
		short, columns = append(short, column), columns[n:]
	}
	return short
}

// totalLabel names a column that withTotals made.
func totalLabel(s *spec.Spec, e spec.Expr) string {
	name := strings.TrimPrefix(e.Text, totalPrefix)
	if i := s.State(s.Indexed.Family(name).Entries[0]); i >= 0 && drawable(s.States[i].Label) {
		return totalPrefix + symbol(name) + ", " + figures.Literal(s.States[i].Label)
	}
	return totalPrefix + symbol(name)
}

// leadingFamily returns the family whose entries, all and in order, the columns start with.
func leadingFamily(s *spec.Spec, columns []spec.Expr) *indexed.Family {
	f := s.Indexed.FamilyOf(columns[0].Name)
	if f == nil || len(columns) < len(f.Entries) {
		return nil
	}
	isEntry := func(e spec.Expr, entry string) bool { return e.Op == expr.Name && e.Name == entry }
	if !slices.EqualFunc(columns[:len(f.Entries)], f.Entries, isEntry) {
		return nil
	}
	return f
}

// largeFamilies returns the families that a panel shows, or nil if it shows anything else.
func largeFamilies(s *spec.Spec, p spec.Panel) (families []*indexed.Family) {
	for rest := p.Columns; len(rest) > 0; {
		f := leadingFamily(s, rest)
		if f == nil || len(f.Entries) <= maxGroupCurves {
			return nil
		}
		families, rest = append(families, f), rest[len(f.Entries):]
	}
	return families
}

// wantsHeatMaps reports a trajectory that shows nothing but every entry of large families.
func wantsHeatMaps(f *spec.Figure, s *spec.Spec) bool {
	return f.Kind == spec.Trajectory && !slices.ContainsFunc(f.Panels, func(p spec.Panel) bool { return largeFamilies(s, p) == nil })
}

// heatMaps draws each family of each run by group and time.
func (d *Drawing) heatMaps(f *spec.Figure, s *spec.Spec, models Models) error {
	var maps []figures.HeatMap
	var names []string
	for _, p := range f.Panels {
		if p.LogTime || p.Marks != nil {
			d.warnf("A heat map has no logarithmic time and no marks.")
		}
		times := model.Grid(p.Until, heatMapSteps)
		for _, r := range listRuns(p, models, p.Columns) {
			if len(maps) > maxHeatMaps {
				break
			}
			if r.start == nil {
				return model.ErrNoInitial
			}
			if err := r.sample(times); err != nil {
				d.warnf("A run stops early, and the rest is grey: %v.", err)
			}
			values := r.values
			for _, family := range largeFamilies(s, p) {
				m := courseMap(family, values[:len(family.Entries)], p.Log)
				m.X, m.Times = timeAxis(s), times
				m.Title = strings.Trim(figures.Literal(p.Title)+": "+r.label, ": ")
				m.Z.Name = strings.TrimSpace(m.Z.Name + " " + r.name)
				maps, values = append(maps, m), values[len(family.Entries):]
				if !slices.Contains(names, family.Name) {
					names = append(names, family.Name)
				}
			}
		}
	}
	d.setHeatMaps(maps)
	d.Caption = "The course of " + strings.Join(names, ", ") + " in each group."
	return nil
}

func (d *Drawing) setHeatMaps(maps []figures.HeatMap) {
	if len(maps) > maxHeatMaps {
		d.warnf("Only the first %d heat maps are drawn.", maxHeatMaps)
		maps = maps[:maxHeatMaps]
	}
	d.Figure = figures.HeatMaps{Maps: maps}
}

func courseMap(f *indexed.Family, values [][]float64, log bool) figures.HeatMap {
	subscripts := strings.Join(f.Subscripts(), ", ")
	m := figures.HeatMap{
		Y: figures.Axis{Label: "group " + figures.Literal(subscripts), Name: subscripts},
		Z: figures.Axis{Label: symbol(f.Generic()), Name: f.Name}, Values: values,
	}
	for _, entry := range f.Entries {
		_, labels := expr.SplitEntry(entry)
		m.Rows = append(m.Rows, strings.Join(labels, ", "))
	}
	if log {
		m.Z.Label, m.Z.Name = "log$_{10}$ "+m.Z.Label, "log10 "+m.Z.Name
		takeLogarithms(values)
	}
	return m
}

// takeLogarithms replaces each value by its logarithm, down to logDepth of the largest.
func takeLogarithms(values [][]float64) {
	top := 0.0
	for _, v := range slices.Concat(values...) {
		if v > top {
			top = v
		}
	}
	for _, row := range values {
		for k, v := range row {
			row[k] = math.Log10(max(v, logDepth*top))
		}
	}
}

// MatrixIndices draws the sensitivity indices of R0 to the entries of each matrix of parameters.
func MatrixIndices(s *spec.Spec, scenarios []result.Scenario) (*Drawing, error) {
	var maps []figures.HeatMap
	var sums []string
	for k, scenario := range scenarios {
		for _, f := range s.Indexed.Families {
			indices, sum := matrixIndices(f, s.Scenarios[k], scenario.Sensitivity)
			if indices == nil || len(maps) > maxHeatMaps {
				continue
			}
			row, column := f.Subscripts()[0], f.Subscripts()[1]
			m := figures.HeatMap{
				X: figures.Axis{Label: "column " + symbol(column), Name: column}, Columns: f.Axes[1].Labels,
				Y: figures.Axis{Label: "row " + symbol(row), Name: row}, Rows: f.Axes[0].Labels,
				Z: figures.Axis{Label: "index to " + symbol(f.Generic()), Name: f.Name}, Values: indices,
			}
			if len(scenarios) > 1 {
				m.Title, m.Z.Name = figures.Literal(scenario.Name), f.Name+" "+scenario.Name
			}
			maps = append(maps, m)
			if k == 0 {
				sums = append(sums, fmt.Sprintf(" Those of %s add up to %.3g, the index to a factor on the whole matrix.", f.Name, sum))
			}
		}
	}
	if maps == nil {
		return nil, ErrNothing
	}
	d := &Drawing{Caption: "Normalised sensitivity indices of R0 to each entry of a matrix." + strings.Join(sums, "")}
	d.setHeatMaps(maps)
	return d, nil
}

// matrixIndices returns the indices of a family by row, or nil if it is no matrix that R0 depends on.
func matrixIndices(f *indexed.Family, s *spec.Scenario, all result.Table[result.Number]) (rows [][]float64, sum float64) {
	if len(f.Axes) != 2 || len(all) != len(s.Parameters) {
		return nil, 0
	}
	indices := make([]float64, len(f.Entries))
	for k, entry := range f.Entries {
		if i := s.Parameter(entry); i >= 0 {
			indices[k] = float64(all[i].Value)
		}
		sum += indices[k]
	}
	if cmp.Or(indices...) == 0 || math.IsNaN(sum) {
		return nil, 0
	}
	const rounding = 1e-9 // indices are of order 1, and those of a migration matrix cancel
	if math.Abs(sum) < rounding {
		sum = 0
	}
	return slices.Collect(slices.Chunk(indices, f.Axes[1].Size())), sum
}
