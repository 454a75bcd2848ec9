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

func (m *model) claim(block int, id, of, key, text string) *claim {
	return &claim{entry: entry{name: id, text: text, where: m.places[block], block: block}, of: of, key: key}
}

// doubtSubject marks a claim that comes after another system, which it may be about.
func (m *model) doubtSubject(c *claim, models []*model) {
	for i, other := range slices.Backward(models) {
		start := other.system[0].block
		isVariant := len(other.states) >= max(len(m.states)-1, 3) && other.weight() > 0
		if start > m.system[0].block && start <= c.block && isVariant {
			c.check("this follows system %d; is it about the one drafted?", i+1)
			return
		}
	}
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
		if m.knows(name) || m.isSetInScenario(name) {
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
			e.where, e.block = m.places[st.block], st.block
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
	claims := slices.Concat(m.r0Values(), m.equilibria(infected), m.endemicEntries(infected), m.indices())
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
		c := m.claim(at.block, "r0", "R0", "is", at.text)
		m.place(c, at.column, len(values))
		if at.doubt != "" {
			c.check("%s", at.doubt)
		}
		claims = append(claims, c)
	}
	return claims
}

// place says which values a printed number was computed at. One of several that no scenario stands
// beside is disabled: a paper must not be accused on our guess.
func (m *model) place(c *claim, column string, rivals int) {
	i := slices.IndexFunc(m.scenarios, func(s *scenario) bool { return s.block <= c.block && c.block <= s.lastBlock && s.column == column })
	switch {
	case i >= 0 && len(m.scenarios[i].r0) <= 1:
		c.scenario = m.scenarios[i].name
	case rivals > 1 || len(m.scenarios) > 0:
		c.disabled = true
		c.check("at which values?")
	default:
		c.check("is this at the values above?")
	}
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
		c := m.claim(at.block, id, "sensitivity("+at.name+")", "is", at.index)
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
