package draft

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"epirepro/internal/formula"
)

// unknown is written for what the paper does not give.
const unknown = "?"

// An entry is one line of the spec.
type entry struct {
	name, text         string
	about, unit, where string
	low, high          string // the printed range
	checks             []string
	uses               []string // the names in text
	block              int      // of a definition or a claim
	near               bool     // a definition stands beside the system
}

func (e *entry) check(format string, args ...any) {
	if text := fmt.Sprintf(format, args...); !slices.Contains(e.checks, text) {
		e.checks = append(e.checks, text)
	}
}

// A model is one system, with all that the paper says of its names.
type model struct {
	*paper
	system      system
	nextSystem  int // the block where another starts
	states      []string
	time, r0    string // the paper's names
	reader      *formula.Reader
	calls       map[string][]string // the arguments with which names are written
	equations   []*entry
	definitions []*entry
	parameters  []*entry
	initial     []*entry
	scenarios   []*scenario
	mentions    []mention
	unresolved  map[string]bool // names in claims for which no definition was found
}

func (p *paper) model(s system, nextSystem int) *model {
	m := &model{
		paper: p, system: s, nextSystem: nextSystem, states: s.states(), time: cmp.Or(s[0].Time, "t"),
		calls: map[string][]string{}, unresolved: map[string]bool{},
	}
	m.r0 = append(m.reproductionNumbers(), reproductionNames[0])[0]
	names := formula.Names{Open: true, States: m.states, Constants: m.listedNames(), Time: m.time, Apart: p.apart}
	names.Powers = append(m.exponents(formula.NewReader(names)), s[0].Order)
	m.reader = formula.NewReader(names)
	for _, r := range s {
		m.equations = append(m.equations, m.equation(r))
	}
	for _, e := range m.equations {
		m.declare(e.uses)
	}
	if soleName.MatchString(s[0].Order) {
		m.declare([]string{s[0].Order})
	}
	m.findValues()
	return m
}

var raisedName = regexp.MustCompile(`([\pL\w]+)\^(\pL[\pL\w]*)`)

// exponents lists the names to which the system raises a state. Then the n of K^n + I^n is no label.
func (m *model) exponents(reader *formula.Reader) (names []string) {
	for _, r := range m.system {
		reading, _ := reader.Read(r.sides[len(r.sides)-1])
		for _, match := range raisedName.FindAllStringSubmatch(reading.Text, -1) {
			if m.isState(match[1]) && !m.isState(match[2]) {
				names = append(names, match[2])
			}
		}
	}
	return names
}

// listedNames are the symbols that the paper's tables list, or that it gives a number. They tell a name
// of several letters from a product, and a raised label from a power.
func (m *model) listedNames() (names []string) {
	for _, block := range m.Blocks {
		for _, row := range block.Rows {
			for _, cell := range row[:min(len(row), 2)] {
				names = append(names, m.subject(cell).name)
			}
		}
	}
	for _, st := range m.statements {
		if startsNumber.MatchString(st.sides[len(st.sides)-1]) {
			names = append(names, m.subject(st.sides[0]).name)
		}
	}
	const longestName = 24
	return slices.DeleteFunc(names, func(name string) bool {
		endsInState := slices.ContainsFunc(m.states, func(state string) bool {
			stem, found := strings.CutSuffix(name, state)
			return found && !strings.Contains(stem, "_")
		})
		return name == "" || endsInState || utf8.RuneCountInString(name) > longestName || functionName.MatchString(name)
	})
}

var (
	functionName = regexp.MustCompile(`^(?:min|max|exp|log|ln|sign)$`)
	nameInText   = regexp.MustCompile(`[\pL\w.]+`)
	isCondition  = regexp.MustCompile(`[<>=]`)
	hasRelation  = regexp.MustCompile(`^\s*\\text\s*\{\w+\}\s*$|[<>≤≥∈∀]|\\(?:[lg]eq?|in|forall|[lg]eqslant)\b|^\s*\(?[\d.]+[a-z]?\)?\s*$`)
)

// renamed replaces whole names in a formula of the plain syntax.
func renamed(text string, names map[string]string) string {
	return nameInText.ReplaceAllStringFunc(text, func(name string) string { return cmp.Or(names[name], name) })
}

// read turns a side into an entry.
func (m *model) read(name, side string) (*entry, error) {
	reading, err := m.reader.Read(side)
	if err != nil {
		return nil, err
	}
	if isCondition.MatchString(reading.Text) {
		return nil, &formula.Error{Message: "it holds a condition"}
	}
	for function, arguments := range reading.Calls {
		if _, seen := m.calls[function]; !seen {
			m.calls[function] = arguments
		}
	}
	e := &entry{name: name, text: reading.Text, uses: reading.Names, checks: reading.Doubts}
	if m.time != "t" {
		e.text = renamed(e.text, map[string]string{m.time: "t"})
	}
	return e, nil
}

const longestQuote = 160

// equation reads a right side. Of a chain such as x' = f(x) = a - b x, it takes the fullest.
func (m *model) equation(r rate) *entry {
	var best *entry
	var failure error
	for _, side := range r.sides[1:] {
		e, err := m.read(r.State, side)
		if err != nil {
			failure = err
		} else if best == nil || len(e.uses) > len(best.uses) {
			best = e
		}
	}
	switch word := plainWord(r.sides[len(r.sides)-1]); {
	case best == nil:
		best = &entry{name: r.State, text: unknown}
		best.check("not read (%v): %s", failure, shorten(r.sides[len(r.sides)-1], longestQuote))
	case word != "" && !strings.Contains(best.text, word):
		best.check("%s is read as a product of its letters", word)
	case r.piecewise:
		best.check("this is only the first of several cases")
	case r.displayed && strings.ContainsFunc(r.stray, unicode.IsLetter) && !hasRelation.MatchString(r.stray):
		best.check("the paper goes on with %s, which is left out", shorten(r.stray, longestQuote))
	}
	return best
}

func find(entries []*entry, name string) *entry {
	if i := slices.IndexFunc(entries, func(e *entry) bool { return e.name == name }); i >= 0 {
		return entries[i]
	}
	return nil
}

func (m *model) isState(name string) bool { return slices.Contains(m.states, name) }

func (m *model) isParameter(name string) bool { return find(m.parameters, name) != nil }

// knows reports whether a name already has a meaning.
func (m *model) knows(name string) bool {
	return name == m.time || m.isState(name) || m.isParameter(name) || find(m.definitions, name) != nil
}

// declare makes each new name a definition, if the paper gives one that varies, or else a parameter.
func (m *model) declare(names []string) {
	for _, name := range names {
		if m.knows(name) || name == "pi" && m.isCircleConstant() || len(m.parameters)+len(m.definitions) >= maxNames {
			continue
		}
		if e := m.definition(name, m.varies); e != nil {
			m.definitions = append(m.definitions, e)
			m.declare(e.uses)
		} else {
			m.parameters = append(m.parameters, &entry{name: name, text: unknown})
		}
	}
}

var (
	piAlone    = regexp.MustCompile(`\bpi\b`)
	piOfCircle = regexp.MustCompile(`\b2\*pi\b|(?:sin|cos)\([^()]*\bpi\b`)
)

// isCircleConstant tells 3.14 from the rate that many papers call π.
func (m *model) isCircleConstant() bool {
	return !slices.ContainsFunc(slices.Concat(m.equations, m.definitions), func(e *entry) bool {
		return piAlone.MatchString(piOfCircle.ReplaceAllString(e.text, ""))
	})
}

// in words a place, which may be unknown.
func in(where string) string {
	if where == "" {
		return ""
	}
	return " (" + where + ")"
}

var holdsDerivative = regexp.MustCompile(`[d∂]\W{0,12}t\b|\\dot\b|\\partial`)

// unreadLeftSides lists those in the system's displays that hold a derivative and more, as ε dS/dt.
func (m *model) unreadLeftSides() (sides []string) {
	for _, st := range m.statements {
		isBeside := st.displayed && m.system[0].block <= st.block && st.block <= m.system[len(m.system)-1].block
		if !isBeside || !holdsDerivative.MatchString(st.sides[0]) {
			continue
		}
		if _, isRead := m.symbols.Derivative(st.sides[0]); !isRead {
			sides = append(sides, st.sides[0])
		}
	}
	return sides
}
