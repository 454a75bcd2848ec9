package plots

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"epirepro/internal/expr"
	"epirepro/internal/printed"
	"epirepro/internal/spec"
)

// Significant digits.
const (
	briefDigits = 3 // of a result in a caption
	labelDigits = 5
	exactDigits = 12 // of a value in a column's name
)

// maxQuoted is the most runs or points whose values a caption gives one by one.
const maxQuoted = 4

// brief writes a result for a caption.
func brief(v float64) string { return printed.Format(v, briefDigits) }

// inWords joins "a, b and c".
func inWords(items []string) string {
	if last := len(items) - 1; last > 0 {
		return strings.Join(items[:last], ", ") + " and " + items[last]
	}
	return strings.Join(items, "")
}

// trajectoryCaption says what is drawn, and what becomes of the first infected column, or else the first.
func trajectoryCaption(p spec.Panel, columns []spec.Expr, runs []*run, times []float64) string {
	caption := "The course of " + texts(columns)
	var varied []string
	for _, sweep := range p.Vary {
		varied = append(varied, sweep.Parameter)
	}
	if varied != nil {
		caption += " for several values of " + inWords(varied)
	}
	if len(p.Scenarios) == 1 && p.Scenarios[0].Name != "base" {
		caption += ", in scenario " + p.Scenarios[0].Name
	}
	m := runs[0].Model
	j := max(0, slices.IndexFunc(columns, func(e spec.Expr) bool {
		if e.Generated && e.Op == expr.Sum {
			return slices.Contains(m.Infected, m.Spec.State(e.Args[0].Name))
		}
		return slices.Contains(m.Infected, m.Spec.State(e.Text))
	}))
	name := columns[j].Text
	if columns[j].Generated {
		name = "The " + name
	}
	return caption + "." + outcome(name, j, runs, times)
}

// outcome says where column j ends, and for one run where it peaks. It is "" if a run stopped early.
func outcome(name string, j int, runs []*run, times []float64) string {
	last := len(times) - 1
	var ends []float64
	var quoted []string
	for _, r := range runs {
		end := r.values[j][last]
		if math.IsNaN(end) || math.IsInf(end, 0) {
			return ""
		}
		ends, quoted = append(ends, end), append(quoted, brief(end)+" ("+r.name+")")
	}
	until := printed.Format(times[last], labelDigits)
	if len(runs) > maxQuoted {
		return fmt.Sprintf(" At time %s, %s is from %s to %s.", until, name, brief(slices.Min(ends)), brief(slices.Max(ends)))
	}
	if len(runs) > 1 {
		return fmt.Sprintf(" At time %s, %s is %s.", until, name, inWords(quoted))
	}
	values := runs[0].values[j]
	top := floats.MaxIdx(values)
	if rises := values[top]-max(values[0], ends[0]) > visibleChange*math.Abs(values[top]); rises {
		return fmt.Sprintf(" %s peaks at %s near time %s, and is %s at time %s.", name, brief(values[top]), printed.Format(times[top], 2), brief(ends[0]), until)
	}
	return fmt.Sprintf(" %s goes from %s to %s by time %s.", name, brief(values[0]), brief(ends[0]), until)
}
