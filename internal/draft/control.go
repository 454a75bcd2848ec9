package draft

import (
	"regexp"
	"slices"
	"strings"

	"epirepro/internal/expr"
)

// A control is the paper's problem of optimal control.
type control struct {
	until, objective *entry
	controls         []*entry // with their bounds
}

var (
	integral   = regexp.MustCompile(`(?s)(?:\\int|∫)\s*(?:\\limits)?\s*_\s*(?:\{(?:[^{}]|\{[^{}]*\})*\}|\w)\s*\^\s*(\{(?:[^{}]|\{[^{}]*\})*\}|\\[a-zA-Z]+|\w)(.*?)(?:\\[,;! ]|\s)*(?:\\(?:mathrm|text|rm)\s*)?\{?\s*d\}?\s*\{?t\}?\s*$`)
	beforeCost = regexp.MustCompile(`^\s*(?:\\(?:min|max)(?:\\limits)?\s*(?:_\s*(?:\{(?:[^{}]|\{[^{}]*\})*\}|\w))?)?\s*$`)
	maximising = regexp.MustCompile(`(?i)\\max|maximi[sz]`)
	minimising = regexp.MustCompile(`(?i)\\min|minimi[sz]`)
)

// control finds a cost J = ∫ ... dt that holds parameters of the system which vary in time or are called u.
func (m *model) control() *control {
	for _, st := range m.statements {
		side := st.sides[len(st.sides)-1]
		at := integral.FindStringSubmatchIndex(side)
		if at == nil {
			continue
		}
		cost, err := m.read("minimise", side[at[4]:at[5]])
		if err != nil {
			continue
		}
		if node, err := expr.Parse(cost.text); err == nil && strings.HasPrefix(cost.text, "(") {
			cost.text = node.String() // without the brackets round it
		}
		c := &control{objective: cost, until: m.horizon(side[at[2]:at[3]])}
		for _, name := range cost.uses {
			if _, ofTime := m.calls[name]; m.isParameter(name) && (ofTime || name[0] == 'u') {
				c.controls = append(c.controls, m.bounds(name))
			}
		}
		if c.controls == nil {
			continue
		}
		if outside := side[:at[0]]; !beforeCost.MatchString(outside) {
			cost.check("%s stands before the integral, and is left out", shorten(outside, longestQuote))
		}
		context := ""
		for _, block := range m.Blocks[max(0, st.block-1):min(len(m.Blocks), st.block+4)] {
			context += block.Text + " "
		}
		if maximising.MatchString(context) && !minimising.MatchString(context) {
			cost.name = "maximise"
		}
		if maximising.MatchString(context) == minimising.MatchString(context) {
			cost.check("is this minimised or maximised?")
		}
		return c
	}
	return nil
}

// horizon reads the upper limit of the cost's integral.
func (m *model) horizon(limit string) *entry {
	e := &entry{name: "until", text: unknown}
	if a := m.amount(limit); a.text != "" {
		e.text = a.text
		return e
	}
	name := m.subject(limit).name
	var mentions []mention
	for _, st := range m.about[name] {
		mentions = append(mentions, mention{amount: m.amount(st.sides[len(st.sides)-1] + " " + st.after), block: st.block})
	}
	if values := distinctValues(mentions); len(values) == 1 && !m.isState(name) {
		e.text = values[0].text
	} else {
		e.check("the paper's %s", shorten(braces.Replace(limit), longestQuote))
	}
	return e
}

var doubleBound = regexp.MustCompile(`([\d.]+)\s*(?:\\leq?(?:slant)?|[≤⩽<])([^<≤⩽=]{1,60}?)(?:\\leq?(?:slant)?|[≤⩽<])\s*([\d.]*\d)`)

// bounds finds 0 ≤ u ≤ 1 for a control, which the paper may state for all u_i at once.
func (m *model) bounds(name string) *entry {
	stem, _, _ := strings.Cut(name, "_")
	for _, block := range m.Blocks {
		for _, match := range doubleBound.FindAllStringSubmatch(block.Text, -1) {
			names := func(s subject) bool { return s.name == name || s.name == stem+"_i" || s.name == stem+"_j" }
			if slices.ContainsFunc(m.symbolsOf(strings.TrimSpace(match[2])), names) && isRange(match[1], match[3]) {
				return &entry{name: name, low: match[1], high: match[3]}
			}
		}
	}
	return &entry{name: name, text: unknown, checks: []string{"give [lowest, highest]"}}
}

// addControl finds the problem of control, and declares the weights in its cost.
func (m *model) addControl() *control {
	c := m.control()
	if c == nil {
		return nil
	}
	known := len(m.parameters)
	m.declare(c.objective.uses)
	m.mentions = m.allMentions()
	for _, e := range m.parameters[known:] {
		m.settle(e, m.mentionsOf(e.name))
	}
	for _, u := range c.controls {
		if e := find(m.parameters, u.name); e.text == unknown {
			e.checks = []string{"a control; give its level where it is not optimised, usually 0"}
		}
	}
	return c
}
