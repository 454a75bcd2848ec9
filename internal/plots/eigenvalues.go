package plots

import (
	"fmt"
	"math"
	"slices"

	"epirepro/figures"
	"epirepro/internal/analysis"
	"epirepro/internal/analysis/stability"
	"epirepro/internal/quantity"
	"epirepro/internal/result"
	"epirepro/internal/spec"
)

// maxStrips is the most rows of eigenvalues that fit a printed page.
const maxStrips = 12

// Eigenvalues draws their real parts, in a row for each feasible equilibrium. What the paper
// prints has a row of its own, under that of the same kind of equilibrium.
func Eigenvalues(s *spec.Spec, scenarios []result.Scenario) (*Drawing, error) {
	d := &Drawing{}
	chart := figures.Strips{X: figures.Axis{Label: "real part", Name: "real"}, Y: figures.Axis{Name: "imaginary"}}
	drawn, unstable := 0, 0
	for k, scenario := range scenarios {
		if scenario.Ours && repeatsEarlier(scenarios[:k], scenario) {
			continue
		}
		prefix := ""
		if scenario.Ours {
			prefix = scenario.Name + " (ours), "
		} else if len(scenarios) > 1 {
			prefix = scenario.Name + ", "
		}
		for _, kind := range []string{analysis.DiseaseFree, analysis.Endemic, analysis.Unclassified} {
			found := false
			for _, e := range scenario.Equilibria {
				if e.Kind != kind || !e.Feasible || len(e.Eigenvalues) == 0 {
					continue
				}
				chart.Rows = append(chart.Rows, computedStrip(prefix+kind, e))
				found = true
				drawn++
				if e.Stability == stability.Unstable {
					unstable++
				}
			}
			chart.Rows = append(chart.Rows, printedStrips(s, s.Scenarios[k], prefix, kind, found)...)
		}
	}
	if chart.Rows == nil {
		return nil, ErrNothing
	}
	if len(chart.Rows) > maxStrips {
		d.warnf("Only the first %d of %d rows are drawn.", maxStrips, len(chart.Rows))
		chart.Rows = chart.Rows[:maxStrips]
	}
	d.Figure = chart
	d.Caption = fmt.Sprintf("The real parts of the eigenvalues, on an axis that is logarithmic on each side of 0. Unstable equilibria: %d of %d.", unstable, drawn)
	if s.Order.Node != nil {
		d.Caption += " Below order 1, a complex pair to the right of 0 can still be stable."
	}
	return d, nil
}

// repeatsEarlier reports whether a scenario has just the equilibria of an earlier one.
func repeatsEarlier(earlier []result.Scenario, s result.Scenario) bool {
	sameSpectrum := func(a, b result.Equilibrium) bool { return slices.Equal(a.Eigenvalues, b.Eigenvalues) }
	return slices.ContainsFunc(earlier, func(other result.Scenario) bool {
		return slices.EqualFunc(other.Equilibria, s.Equilibria, sameSpectrum)
	})
}

func computedStrip(name string, e result.Equilibrium) figures.Strip {
	counted := figures.Series{Label: "recomputed", Name: name, Style: figures.Dots}
	excluded := figures.Series{Label: "no bearing on stability", Name: name + ", no bearing on stability", Colour: black, Style: figures.Rings}
	for i, z := range e.Eigenvalues {
		s := &counted
		if i < len(e.Excluded) && e.Excluded[i] != "" {
			s = &excluded
		}
		s.X, s.Y = append(s.X, float64(z[0])), append(s.Y, float64(z[1]))
	}
	series := slices.DeleteFunc([]figures.Series{counted, excluded}, func(s figures.Series) bool { return s.X == nil })
	return figures.Strip{Title: figures.Literal(name+": "+e.Stability) + leading(counted), Series: series}
}

// printedStrips returns a row for each list of eigenvalues that the paper prints for a kind of equilibrium.
func printedStrips(s *spec.Spec, scenario *spec.Scenario, prefix, kind string, exists bool) (rows []figures.Strip) {
	kinds := map[string]string{spec.DFE: analysis.DiseaseFree, spec.Endemic: analysis.Endemic}
	for _, c := range s.Claims {
		if c.Of.Kind != quantity.Eigenvalues || c.Scenario != scenario || kinds[c.Of.Point] != kind || c.Ours {
			continue
		}
		printed := figures.Series{Label: "printed", Name: prefix + kind + ", printed", Colour: orange, Style: figures.Crosses}
		for _, v := range c.Is {
			if !v.Omitted && v.Relation == "" {
				printed.X, printed.Y = append(printed.X, v.Re.Value), append(printed.Y, v.Im.Value)
			}
		}
		if printed.X == nil {
			continue
		}
		title := figures.Literal(prefix+kind+", as printed") + leading(printed)
		if !exists {
			title += "; no such equilibrium was found"
		}
		rows = append(rows, figures.Strip{Title: title, Series: []figures.Series{printed}})
	}
	return rows
}

// leading writes the eigenvalue with the largest real part, with its sign.
func leading(s figures.Series) string {
	if s.X == nil {
		return ""
	}
	i := max(0, slices.Index(s.X, slices.Max(s.X)))
	text := typeset(s.X[i], briefDigits)
	if s.X[i] > 0 {
		text = "+" + text
	}
	if s.Y[i] != 0 {
		text += " ± " + typeset(math.Abs(s.Y[i]), briefDigits) + "$i$"
	}
	return ", leading " + text
}
