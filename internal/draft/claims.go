package draft

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// reproductionNames are papers' names for the number that a spec calls R0. The later ones are mostly
// those of a model with vaccines or treatment.
var reproductionNames = strings.Fields("R_0 R_o R_c R_C R_e R_E R_eff R_v R_V R_vac")

// reproductionNumbers lists those that the paper has a statement about.
func (m *model) reproductionNumbers() []string {
	return slices.DeleteFunc(slices.Clone(reproductionNames), func(name string) bool { return m.isState(name) || m.about[name] == nil })
}

// A claim is something that the paper prints and a report can judge. Its name is its id.
type claim struct {
	entry
	of, key  string // key is "is" or "formula"
	scenario string
	disabled bool // it is written as a comment, since it would not build or may be of other values
}

// resolve reports whether a formula's names all have a meaning, and defines those that are shorthand,
// such as k_1 = γ + μ.
func (m *model) resolve(e *entry, depth int) (ok bool) {
	const deepest = 4
	defined := len(m.definitions)
	defer func() {
		if !ok {
			m.definitions = m.definitions[:defined]
		}
	}()
	for _, name := range e.uses {
		isSet := slices.ContainsFunc(m.scenarios, func(s *scenario) bool { return find(s.parameters, name) != nil })
		if m.knows(name) || isSet {
			continue
		}
		if depth == deepest || len(m.definitions) >= maxNames || m.unresolved[name] {
			return false
		}
		m.unresolved[name] = true // also while it is being resolved, which ends a cycle
		d := m.definition(name, func(d *entry) bool { return !slices.ContainsFunc(d.uses, m.isState) && m.resolve(d, depth+1) })
		if d == nil {
			return false
		}
		delete(m.unresolved, name)
		d.checks = slices.DeleteFunc(d.checks, func(check string) bool { return strings.HasPrefix(check, definedFar) })
		m.definitions = append(m.definitions, d)
	}
	return true
}

// afterSystem lists the statements about a name that follow the system.
func (m *model) afterSystem(name string) []*statement {
	return slices.DeleteFunc(slices.Clone(m.about[name]), func(st *statement) bool { return st.block < m.system[0].block })
}

var spectralRadius = regexp.MustCompile(`\bF\*V|^rho\b`)

// publishedR0 finds the paper's first closed form of R0 after the system.
func (m *model) publishedR0() *claim {
	var unusable *claim
	for _, st := range m.afterSystem(m.r0) {
		formulas := m.formulasFor(m.r0, st)
		slices.Reverse(formulas) // the last side of a chain is the most explicit
		for _, e := range formulas {
			if len(e.uses) < 2 || spectralRadius.MatchString(e.text) || m.isParameter(m.r0) {
				continue
			}
			e.where = m.places[st.block]
			if names := m.reproductionNumbers(); len(names) > 1 || m.r0 != reproductionNames[0] {
				e.check("this is the paper's %s; which of %s is the threshold of this system?", m.r0, strings.Join(names, ", "))
			}
			if m.resolve(e, 0) {
				return &claim{entry: *e}
			}
			if unusable == nil {
				e.check("not in the system: %s", strings.Join(slices.DeleteFunc(slices.Clone(e.uses), m.knows), ", "))
				unusable = &claim{entry: *e, disabled: true}
			}
		}
	}
	return unusable
}

func (m *model) isR0Value(at mention) bool {
	return at.name == m.r0 && !at.initial && at.text != "" && at.text != "1" && at.text != "0" &&
		at.block >= m.system[0].block && !m.startsState(at, "R") && !m.isParameter(m.r0)
}

// claims collects the printed values of R0, the equilibria and the sensitivity indices.
func (m *model) claims(infected []string) []*claim {
	claims := slices.Concat(m.r0Values(), m.equilibria(infected), m.endemicEntries(), m.indices())
	counts := map[string]int{}
	for _, c := range claims {
		counts[c.name]++
		if counts[c.name] > 1 {
			c.name = fmt.Sprint(c.name, "-", counts[c.name])
		}
	}
	return claims
}

func (m *model) r0Values() (claims []*claim) {
	values := distinctValues(m.mentionsWhere(m.isR0Value))
	for _, at := range values {
		c := &claim{entry: entry{name: "r0", text: at.text, where: m.places[at.block]}, of: "R0", key: "is"}
		m.place(c, at.block, at.column, len(values))
		claims = append(claims, c)
	}
	return claims
}

// place says which values a printed number was computed at. One of several that no scenario stands
// beside is disabled: a paper must not be accused on our guess.
func (m *model) place(c *claim, block int, column string, rivals int) {
	i := slices.IndexFunc(m.scenarios, func(s *scenario) bool { return s.block <= block && block <= s.lastBlock && s.column == column })
	switch {
	case i >= 0 && len(m.scenarios[i].r0) <= 1:
		c.scenario = m.scenarios[i].name
	case rivals > 1 || len(m.scenarios) > 0:
		c.disabled = true
		c.check("at which values?")
	}
}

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
	var blocks []int
	for _, st := range m.statements {
		isStart := aboutStart.MatchString(st.before) || strings.Contains(st.sides[0], "(0)")
		if st.block < m.system[0].block || isStart || len(claims) == most {
			continue
		}
		c := m.equilibrium(st, infected)
		if c != nil && !slices.ContainsFunc(claims, func(seen *claim) bool {
			return seen.text == c.text || seen.of == c.of && seen.key == "formula" && c.key == "formula"
		}) {
			claims, blocks = append(claims, c), append(blocks, st.block)
		}
	}
	for i, c := range claims {
		rivals := len(slices.DeleteFunc(slices.Clone(claims), func(other *claim) bool { return other.of != c.of || other.key != c.key }))
		if c.key == "is" {
			m.place(c, blocks[i], "", rivals)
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
	c := &claim{entry: entry{where: m.places[st.block]}, of: "dfe", key: "is"}
	var entries []string
	for _, state := range m.states {
		side := printed[slices.Index(order, state)]
		e := &entry{text: m.amount(side).text}
		if e.text == "" {
			var err error
			if e, err = m.read(state, side); err != nil || !m.atStates(e) || e.text == state {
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
func (m *model) endemicEntries() (claims []*claim) {
	for _, state := range m.states {
		name := state + "_star"
		if len(m.about[name+"_star"]) > 0 { // then one star marks the state without disease
			name += "_star"
		}
		for _, st := range m.afterSystem(name) {
			formulas := m.formulasFor(name, st)
			if len(formulas) == 0 || !m.atStates(formulas[len(formulas)-1]) {
				continue
			}
			c := &claim{entry: *formulas[len(formulas)-1], of: "endemic." + state, key: "formula"}
			c.name, c.text, c.where = "endemic-"+state, scalar(c.text), m.places[st.block]
			if !slices.ContainsFunc(m.states, func(other string) bool { return other != state && len(m.about[other+name[len(state):]]) > 0 }) || len(c.uses) < 3 {
				c.check("is this at the endemic equilibrium?")
			}
			claims = append(claims, c)
			break
		}
	}
	return claims
}

var aboutR0 = regexp.MustCompile(`(?i)R\W{0,3}_?\W{0,3}[0₀]|basic reproducti`)

// indices reads the first table of sensitivity indices.
func (m *model) indices() (claims []*claim) {
	indices := m.mentionsWhere(func(at mention) bool {
		return at.index != "" && !at.reciprocal && m.isWanted(at.name) && !m.isState(at.name)
	})
	for _, at := range indices {
		id := "sensitivity-" + at.name
		isRepeat := slices.ContainsFunc(claims, func(c *claim) bool { return c.name == id })
		if at.block != indices[0].block || isRepeat || at.name == m.r0 || find(m.definitions, at.name) != nil {
			continue
		}
		c := &claim{entry: entry{name: id, text: at.index, where: m.places[at.block]}, of: "sensitivity(" + at.name + ")", key: "is"}
		if len(claims) == 0 && !aboutR0.MatchString(allText(m.Blocks[at.block])) {
			c.check("are the indices%s those of R0?", in(c.where))
		}
		if len(claims) == 0 && len(m.scenarios) > 0 {
			c.check("the indices are judged in the first scenario, %s", m.scenarios[0].name)
		}
		claims = append(claims, c)
	}
	return claims
}
