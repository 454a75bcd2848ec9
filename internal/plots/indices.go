package plots

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"epirepro/figures"
	"epirepro/internal/quantity"
	"epirepro/internal/result"
	"epirepro/internal/spec"
)

const (
	// sameIndex is the difference below which two bars would look alike: about a pixel.
	sameIndex = 2e-3
	// maxBarsInRow is the most groups of scenarios that one chart tells apart.
	maxBarsInRow = 4
	// maxNamed is the most scenarios that an entry of the legend names.
	maxNamed = 3
)

// Indices charts the sensitivity indices of R0, beside any that the paper prints.
func Indices(s *spec.Spec, scenarios []result.Scenario) (*Drawing, error) {
	d := &Drawing{}
	groups := groupByIndices(scenarios)
	if len(groups) > maxBarsInRow {
		d.warnf("Only the first %d of %d different scenarios are drawn.", maxBarsInRow, len(groups))
		groups = groups[:maxBarsInRow]
	}
	names, sizes := largestIndices(groups)
	bars := labelledBars("sensitivity index of "+r0Label, names, d.largestFirst(sizes))
	if bars.Names == nil {
		return nil, ErrNothing
	}
	for _, group := range groups {
		bars.Groups = append(bars.Groups, indexBars(group, bars.Names, len(groups) > 1))
		bars.Groups = append(bars.Groups, printedValues(s, bars.Names, func(c *spec.Claim) bool {
			inGroup := slices.ContainsFunc(group, func(member result.Scenario) bool { return c.Scenario == scenarioNamed(s, member.Name) })
			return c.Of.Kind == quantity.Sensitivity && c.Of.Of.Kind == quantity.R0 && inGroup
		})...)
	}
	d.Figure = unlabelled(bars)
	d.Caption = "Normalised sensitivity indices of R0: the percentage by which it moves when a parameter rises by 1%."
	if leading := bars.Groups[0].Values[0]; !math.IsNaN(leading) && len(groups) == 1 {
		d.Caption += fmt.Sprintf(" None is larger in size than that of %s, %s.", bars.Names[0], brief(leading))
	} else {
		d.Caption += " The largest in size is that of " + bars.Names[0] + "."
	}
	return d, nil
}

func scenarioNamed(s *spec.Spec, name string) *spec.Scenario {
	scenario, _ := s.Scenario(name)
	return scenario
}

// groupByIndices gathers the paper's scenarios that have the same indices, and so share a bar.
func groupByIndices(scenarios []result.Scenario) (groups [][]result.Scenario) {
	alike := func(a, b result.Named[result.Number]) bool {
		return a.Name == b.Name && math.Abs(float64(a.Value-b.Value)) < sameIndex
	}
	for _, s := range scenarios {
		if s.Ours || len(s.Sensitivity) == 0 {
			continue
		}
		k := slices.IndexFunc(groups, func(group []result.Scenario) bool {
			return slices.EqualFunc(group[0].Sensitivity, s.Sensitivity, alike)
		})
		if k < 0 {
			k, groups = len(groups), append(groups, nil)
		}
		groups[k] = append(groups[k], s)
	}
	return groups
}

// largestIndices returns each parameter, with the largest size of its index in any group.
func largestIndices(groups [][]result.Scenario) (names []string, sizes []float64) {
	places := map[string]int{}
	for _, group := range groups {
		for _, index := range group[0].Sensitivity {
			k, known := places[index.Name]
			if !known {
				k, names, sizes = len(names), append(names, index.Name), append(sizes, 0)
				places[index.Name] = k
			}
			sizes[k] = max(sizes[k], math.Abs(float64(index.Value)))
		}
	}
	return names, sizes
}

func indexBars(group []result.Scenario, parameters []string, named bool) figures.BarGroup {
	bars := figures.BarGroup{Label: "computed", Name: "computed"}
	if named {
		var names []string
		for _, s := range group[:min(len(group), maxNamed)] {
			names = append(names, s.Name)
		}
		bars.Name = strings.Join(names, ", ")
		bars.Label = figures.Literal(bars.Name)
	}
	for _, name := range parameters {
		index, ok := group[0].Sensitivity.Get(name)
		if !ok {
			index = result.None
		}
		bars.Values = append(bars.Values, float64(index))
	}
	return bars
}
