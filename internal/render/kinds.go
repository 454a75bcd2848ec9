package render

import (
	"slices"
	"strings"
	"unicode"

	"epirepro/internal/expr"
	"epirepro/internal/printed"
	"epirepro/internal/result"
	"epirepro/internal/spec"
)

// timing says when a change happens.
func (p *page) timing(c result.Change) markdown {
	if c.When == "" {
		return "from time " + p.prose(c.At)
	}
	words := markdown("each time ")
	if c.Once {
		words = "the first time "
	}
	words += p.prose(c.When) + " turns true" + when(c.NotAtStart, " after the start")
	if c.After != "" {
		words += ", after a wait of " + p.prose(c.After)
	}
	return words
}

// Derivative names the model's fractional derivative.
func (p *page) Derivative() string { return spec.DerivativeName(p.Model.Derivative) }

// Delayed reports whether the equations read the past.
func (p *page) Delayed() bool {
	found := false
	for _, e := range slices.Concat(p.Model.Equations, p.Model.Define) {
		if namesTime(e.Value) { // which saves parsing a large model again
			expression(e.Value).Walk(func(n *expr.Node) { found = found || n.IsLag() })
		}
	}
	return found
}

func namesTime(source string) bool {
	for word := range strings.FieldsFuncSeq(source, func(r rune) bool { return !unicode.IsLetter(r) }) {
		if word == "t" {
			return true
		}
	}
	return false
}

// Seasonal reports whether some scenario has a periodic R0.
func (p *page) Seasonal() bool {
	return slices.ContainsFunc(p.Scenarios, func(s result.Scenario) bool { return s.Seasons != nil })
}

// Histories says what the states were before time 0.
func (p *page) Histories() []remark {
	return p.remarks(func(s *result.Scenario) string {
		var given []string
		for _, e := range s.History {
			given = append(given, e.Name+" = "+e.Value)
		}
		switch {
		case len(s.Initial) == 0:
			return ""
		case given == nil:
			return "each state has its initial value"
		case len(given) == len(s.Initial):
			return strings.Join(given, ", ")
		}
		return strings.Join(given, ", ") + ", and each other state has its initial value"
	})
}

// SeasonTable sets each periodic R0 beside the averaged one, with the stability of the cycle.
func (p *page) SeasonTable() markdown {
	t := newTable("Scenario", "R₀", "Averaged R₀", "Largest multiplier", "Disease-free cycle")
	for i := range p.Scenarios {
		s := &p.Scenarios[i]
		if seasons := s.Seasons; seasons != nil {
			t.add(p.nameOf(s), apart(s.R0, 1, shownDigits), apart(seasons.R0Averaged, 1, shownDigits), multiplier(seasons), join(": ", escape(seasons.Stability), p.prose(seasons.Cause)))
		}
	}
	return t.shortened("scenarios")
}

// multiplier writes one that is out of the range of numbers by its logarithm.
func multiplier(s *result.Seasons) markdown {
	if len(s.Exponents) > 0 && (!s.Multiplier.Exists() || s.Multiplier == 0) {
		return "exp(" + number(s.Exponents[0][0]*s.Period, 4) + ")"
	}
	return apart(s.Multiplier, 1, 4)
}

// Misaveraged says what the averaged R0 gets wrong, where it and R0 lie on opposite sides of 1.
func (p *page) Misaveraged() []remark {
	return p.remarks(func(s *result.Scenario) string {
		switch {
		case s.Seasons == nil:
		case s.R0 < 1 && s.Seasons.R0Averaged > 1:
			return "it says that a little infection would spread, and with the seasons it dies out"
		case s.R0 > 1 && s.Seasons.R0Averaged < 1:
			return "it says that a little infection would die out, and with the seasons it spreads"
		}
		return ""
	})
}

// Cycles gives the range of each state that is not 0 along the disease-free cycle.
func (p *page) Cycles() []remark {
	return p.remarks(func(s *result.Scenario) string {
		if s.Seasons == nil {
			return ""
		}
		var parts []string
		for k, high := range s.Seasons.High {
			from, to := printed.Format(float64(s.Seasons.Low[k].Value), 3), printed.Format(float64(high.Value), 3)
			switch {
			case len(parts) == maxListed:
				return strings.Join(parts, ", ") + ", and the rest are in results.json"
			case from != to:
				parts = append(parts, high.Name+" runs from "+from+" to "+to)
			case high.Value != 0:
				parts = append(parts, high.Name+" stays at "+to)
			}
		}
		return strings.Join(parts, ", ")
	})
}

// SwitchTable has each critical delay or order.
func (p *page) SwitchTable() markdown {
	t := newTable("Scenario", "Parameter", "Critical value")
	var rows [][3]markdown
	for i := range p.Scenarios {
		for _, e := range p.Scenarios[i].Switches {
			row := [3]markdown{p.nameOf(&p.Scenarios[i]), symbol(e.Name), "none was found"}
			if e.Value.Exists() {
				row[2] = show(e.Value)
			}
			if k := slices.IndexFunc(rows, func(other [3]markdown) bool { return other[1] == row[1] && other[2] == row[2] }); k >= 0 {
				rows[k][0] += ", " + row[0]
			} else {
				rows = append(rows, row)
			}
		}
	}
	for _, row := range rows {
		t.add(row[0], row[1], row[2])
	}
	return t.shortened("scenarios")
}
