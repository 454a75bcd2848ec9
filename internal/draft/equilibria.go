package draft

import (
	"regexp"
	"slices"
	"strings"
)

var equilibriumName = regexp.MustCompile(`_(?:star|0|bar|hat)$`)

// atStates rewrites a formula for an equilibrium in the spec's names: S^* is S, and R_0 is R0.
func (m *model) atStates(e *entry) bool {
	names := map[string]string{m.r0: "R0"}
	for _, state := range m.states {
		names[state+"_star"] = state
		names[state+"_star_star"] = state
	}
	e.text = renamed(e.text, names)
	e.uses = slices.DeleteFunc(e.uses, func(name string) bool { return names[name] != "" })
	return m.resolve(e, 0)
}

// equilibria reads the tuples that have an entry for each state, as E_0 = (Λ/μ, 0, 0).
func (m *model) equilibria(infected []string) (claims []*claim) {
	const most = 8
	for _, st := range m.statements {
		isStart := aboutStart.MatchString(st.before) || strings.Contains(st.sides[0], "(0)")
		if st.block < m.system[0].block || isStart || len(claims) == most {
			continue
		}
		if c := m.equilibrium(st, infected); c != nil && !slices.ContainsFunc(claims, c.repeats) {
			claims = append(claims, c)
		}
	}
	for _, c := range claims {
		rivals := len(slices.DeleteFunc(slices.Clone(claims), func(other *claim) bool { return other.of != c.of || other.key != c.key }))
		if c.key == "is" {
			m.place(c, "", rivals)
		}
	}
	return claims
}

var namesPoint = regexp.MustCompile(`^(?:[EePQXx]|epsilon|xi|DFE|EE)(?:_|$)`)

func (m *model) equilibrium(st *statement, infected []string) *claim {
	printed := tuple(st.sides[len(st.sides)-1])
	if len(printed) != len(m.states) {
		return nil
	}
	// If the paper lists the states, it may have them in another order.
	order := m.states
	left := tuple(st.sides[len(st.sides)-2])
	if len(left) == len(printed) {
		order = nil
		for _, text := range left {
			order = append(order, equilibriumName.ReplaceAllString(m.subject(text).name, ""))
		}
	}
	isPoint := namesPoint.MatchString(m.subject(strings.Trim(st.sides[0], "() ")).name) || left != nil
	if !isPoint || !all(m.states, func(state string) bool { return slices.Contains(order, state) }) {
		return nil
	}
	c := m.claim(st.block, "", "dfe", "is", "")
	var entries []string
	for _, state := range m.states {
		side := printed[slices.Index(order, state)]
		e := &entry{text: m.amount(side).text}
		if e.text == "" {
			var err error
			e, err = m.read(state, side)
			if err != nil || !m.atStates(e) || e.text == state {
				return nil
			}
			c.key = "formula"
		}
		if slices.Contains(infected, state) && valueOf(e.text) != 0 {
			c.of = "endemic"
		}
		entries = append(entries, scalar(e.text))
		c.checks = append(c.checks, e.checks...)
	}
	if all(entries, func(text string) bool { return text == "0" }) {
		return nil
	}
	c.name, c.text = c.of, "["+strings.Join(entries, ", ")+"]"
	return c
}

// endemicEntries reads the closed forms of single states, as S^* = (γ + μ)/β.
func (m *model) endemicEntries(infected []string) (claims []*claim) {
	star := "_star"
	if slices.ContainsFunc(m.states, func(state string) bool { return m.about[state+"_star_star"] != nil }) {
		star = "_star_star" // then one star marks the state without disease
	}
	// A star may mark any equilibrium. It is the endemic one where an infected state has a formula.
	var blocks []int
	for _, state := range infected {
		for _, st := range m.afterSystem(state + star) {
			if m.formulasFor(state+star, st) != nil {
				blocks = append(blocks, st.block)
			}
		}
	}
	const farthest = 6 // blocks
	for _, state := range m.states {
		for _, st := range m.afterSystem(state + star) {
			formulas := m.formulasFor(state+star, st)
			isBeside := slices.ContainsFunc(blocks, func(block int) bool { return max(block-st.block, st.block-block) <= farthest })
			if len(formulas) == 0 || !isBeside || !m.atStates(formulas[len(formulas)-1]) {
				continue
			}
			c := m.claim(st.block, "endemic-"+state, "endemic."+state, "formula", scalar(formulas[len(formulas)-1].text))
			c.checks = formulas[len(formulas)-1].checks
			claims = append(claims, c)
			break
		}
	}
	return claims
}

// repeats reports whether a claim is one already made, or a second closed form of the same point.
func (c *claim) repeats(other *claim) bool {
	return other.text == c.text || other.of == c.of && other.key == "formula" && c.key == "formula"
}
