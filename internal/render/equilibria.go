package render

import (
	"reflect"
	"slices"
	"strings"

	"epirepro/internal/result"
)

// An equilibrium is a result.Equilibrium on its page.
type equilibrium struct {
	*result.Equilibrium
	Scenario markdown // or several; "" if the spec has only one
	Name     markdown // its kind, numbered if the scenario has several of that kind

	page *page
}

// equilibria lists those of all the scenarios. One that several have in common comes once.
func (p *page) equilibria() []equilibrium {
	var all []equilibrium
	for i := range p.Scenarios {
		s := &p.Scenarios[i]
		total, seen := map[string]int{}, map[string]int{}
		for _, e := range s.Equilibria {
			total[e.Kind]++
		}
		for j := range s.Equilibria {
			e := &s.Equilibria[j]
			seen[e.Kind]++
			name := escape(e.Kind) + when(total[e.Kind] > 1, "\u00a0"+show(seen[e.Kind]))
			name += when(e.Names != nil, " ("+p.prose(strings.Join(e.Names, ", "))+")")
			same := slices.IndexFunc(all, func(f equilibrium) bool { return f.Name == name && reflect.DeepEqual(f.Equilibrium, e) })
			if same >= 0 {
				all[same].Scenario += ", " + p.nameOf(s)
			} else {
				all = append(all, equilibrium{e, p.nameOf(s), name, p})
			}
		}
	}
	return all
}

// NoEquilibria says why a scenario's search failed, or that it found nothing.
func (p *page) NoEquilibria() []remark {
	return p.remarks(func(s *result.Scenario) string {
		if s.EquilibriaCause == "" && len(s.Equilibria) == 0 {
			return "the search found no non-negative equilibrium"
		}
		return s.EquilibriaCause
	})
}

// EquilibriumTable has the state of each equilibrium, turned whichever way is narrower.
func (p *page) EquilibriumTable() markdown {
	all, states := p.Equilibria, p.Model.Equations
	if len(all) == 0 {
		return ""
	}
	upright := len(states) > maxColumns || len(states) > max(5, len(all))
	shown := all
	if upright {
		shown = all[:min(len(all), maxColumns)]
	}
	t := newTable("Equilibrium")
	for _, state := range states {
		t.extend(symbol(state.Name))
	}
	for _, e := range shown {
		t.add(join(": ", e.Scenario, e.Name) + when(!e.Feasible, ", outside the constraints") + when(e.Continuum, ", one of a continuum"))
		for i := range states {
			value := missing
			if i < len(e.State) {
				value = show(e.State[i].Value)
			}
			t.extend(value)
		}
	}
	if !upright {
		return t.shortened("equilibria")
	}
	(*t)[0][0] = "State"
	return join("\n\n", t.transposed().shortened("states"), more(len(all)-len(shown), "equilibria"))
}

// Counters reports whether some state never rests, because it only counts.
func (p *page) Counters() bool {
	return slices.ContainsFunc(p.Equilibria, func(e equilibrium) bool {
		return slices.ContainsFunc(e.State, func(x result.Named[result.Number]) bool { return !x.Value.Exists() })
	})
}

// StabilityTable has each equilibrium's stability, and the eigenvalues that decide it.
func (p *page) StabilityTable() markdown {
	t := newTable("Equilibrium", "Stability", "Eigenvalues")
	for _, e := range p.Equilibria {
		t.add(join(": ", e.Scenario, e.Name), join(": ", escape(e.Stability), p.prose(e.StabilityCause)), e.spectrum())
	}
	return t.shortened("equilibria")
}

// spectrum lists the eigenvalues that count, a conjugate pair as one, and then the others by reason.
func (e equilibrium) spectrum() markdown {
	reasons, byReason := []string{""}, map[string][]markdown{}
	for i := 0; i < len(e.Eigenvalues); i++ {
		z, reason := e.Eigenvalues[i], e.excluded(i)
		pair := z[1] != 0 && i+1 < len(e.Eigenvalues) && e.Eigenvalues[i+1] == result.Complex{z[0], -z[1]} && e.excluded(i+1) == reason
		if pair {
			i++
		}
		if !slices.Contains(reasons, reason) {
			reasons = append(reasons, reason)
		}
		byReason[reason] = append(byReason[reason], eigenvalue(z, pair))
	}
	return join("<br>", each(reasons, func(reason string) markdown {
		list := byReason[reason]
		if len(list) > maxListed {
			list = append(list[:maxListed/2], when(e.LeadingOnly, "and more")+when(!e.LeadingOnly, "and the rest")+" in [results.json](results.json)")
		}
		if e.LeadingOnly {
			return join(", ", list...) + " (only the leading ones are listed)"
		}
		if reason == "" {
			return join(", ", list...)
		}
		return "<small>Excluded: " + join(", ", list...) + " (" + e.page.prose(reason) + ")</small>"
	})...)
}

func (e equilibrium) excluded(i int) string {
	if i < len(e.Excluded) {
		return e.Excluded[i]
	}
	return ""
}

// Linearised lists the first equilibria that have a characteristic polynomial.
func (p *page) Linearised() []equilibrium {
	some := slices.DeleteFunc(slices.Clone(p.Equilibria), func(e equilibrium) bool { return len(e.Charpoly) == 0 })
	return some[:min(len(some), maxListed)]
}

// Determinants writes the Hurwitz determinants.
func (e equilibrium) Determinants() markdown {
	parts := make([]markdown, len(e.Hurwitz))
	for i, d := range e.Hurwitz {
		parts[i] = symbol("Δ"+string(show(i+1))) + "\u00a0=\u00a0" + number(d, 4)
	}
	return join(", ", parts...)
}

// Sensitive lists the first equilibria that have indices to show.
func (p *page) Sensitive() []equilibrium {
	some := slices.DeleteFunc(slices.Clone(p.Equilibria), func(e equilibrium) bool {
		return !slices.ContainsFunc(e.Sensitivity, func(state result.Named[result.Table[result.Number]]) bool {
			return slices.ContainsFunc(state.Value, func(x result.Named[result.Number]) bool { return x.Value.Exists() && x.Value != 0 })
		})
	})
	return some[:min(len(some), maxColumns)]
}

// IndexTable has the sensitivity of each state to each parameter.
func (e equilibrium) IndexTable() markdown {
	var columns []column
	for _, state := range e.Sensitivity {
		columns = append(columns, column{symbol(state.Name), state.Value})
	}
	return byParameter(columns, 4, true)
}
