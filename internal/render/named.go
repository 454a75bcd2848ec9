package render

import (
	"strings"

	"epirepro/internal/quantity"
)

// NumberTable gives the named reproduction numbers in each scenario.
func (p *page) NumberTable() markdown {
	t := newTable("Number", "Scenario", "Infected states", "Taken at", "Recomputed", "By the paper's formula", "Why it is missing")
	for _, s := range p.Scenarios {
		for _, n := range s.Reproduction {
			t.add(p.prose(n.Name), when(p.Several(), escape(s.Name)), p.prose(strings.Join(n.Infected, ", ")),
				p.prose(quantity.InWords(n.At)), n.Value, n.Published, p.prose(n.Cause))
		}
	}
	if len(*t) == 1 {
		return ""
	}
	return t.shortened("numbers")
}
