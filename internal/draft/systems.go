package draft

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"epirepro/internal/formula"
	"epirepro/internal/manuscript"
)

// A rate is a statement whose first side is a derivative.
type rate struct {
	formula.Rate
	*statement
	mentions []string // the names on its right
}

// A system is differential equations that belong together.
type system []rate

func (s system) states() []string {
	states := make([]string, len(s))
	for i, r := range s {
		states[i] = r.State
	}
	return states
}

func (s system) has(state string) bool {
	return slices.ContainsFunc(s, func(r rate) bool { return r.State == state })
}

func (s system) mentionsStateOf(other system) bool {
	states := other.states()
	return slices.ContainsFunc(s, func(r rate) bool {
		return slices.ContainsFunc(r.mentions, func(name string) bool { return slices.Contains(states, name) })
	})
}

// rate reads a statement as a differential equation. One that equals a constant is a condition.
func (p *paper) rate(st *statement) (r rate, ok bool) {
	r.statement = st
	r.Rate, ok = p.symbols.Derivative(st.sides[0])
	if !ok {
		return r, false
	}
	readable := false
	for _, side := range st.sides[1:] {
		reading, err := p.symbols.Read(side)
		if isCondition.MatchString(reading.Text) { // a bound, as on a Lyapunov function
			return r, false
		}
		readable = readable || err == nil
		r.mentions = append(r.mentions, reading.Names...)
	}
	isAtRest := readable && (len(r.mentions) == 0 && !st.displayed || strings.TrimSpace(st.sides[len(st.sides)-1]) == "0" && len(st.sides) > 2)
	return r, !isAtRest && (readable || st.displayed)
}

// systems groups the paper's differential equations, in the order of the text.
func (p *paper) systems() (systems []system, err error) {
	runs := p.runs()
	if len(slices.Concat(runs...)) > maxRates {
		return nil, fmt.Errorf("the paper has more than the limit of %d differential equations", maxRates)
	}
	for _, part := range runs {
		if n := len(systems); n > 0 && p.belongsTo(systems[n-1], part) {
			systems[n-1] = append(systems[n-1], part...)
		} else {
			systems = append(systems, part)
		}
	}
	systems = slices.DeleteFunc(systems, func(s system) bool {
		return !slices.ContainsFunc(s, func(r rate) bool { return len(r.mentions) > 0 })
	})
	// A lone equation beside larger systems is a step of some proof.
	if slices.ContainsFunc(systems, func(s system) bool { return len(s) > 1 }) {
		systems = slices.DeleteFunc(systems, func(s system) bool { return len(s) == 1 })
	}
	return systems, nil
}

// runs groups the equations that follow one another with no text between them, and no state twice.
func (p *paper) runs() (runs []system) {
	for _, st := range p.statements {
		r, ok := p.rate(st)
		if !ok {
			continue
		}
		n := len(runs)
		if n > 0 && len(runs[n-1]) <= maxRates && !runs[n-1].has(r.State) && p.between(runs[n-1], r).words == 0 {
			runs[n-1] = append(runs[n-1], r)
		} else {
			runs = append(runs, system{r})
		}
	}
	return runs
}

type distance struct{ words, headings int }

// between measures the text from the end of a system to a later equation.
func (p *paper) between(s system, r rate) (d distance) {
	const farthest = 40 // blocks
	from := s[len(s)-1].block + 1
	if r.block-from > farthest {
		return distance{words: 1 << 20, headings: farthest}
	}
	for _, block := range p.Blocks[min(from, r.block):r.block] {
		if block.Kind == manuscript.Heading {
			d.headings++
		}
		if block.Kind != manuscript.Formula {
			d.words += strings.Count(block.Text, " ") + 1
		}
	}
	if !r.displayed && from <= r.block && len(p.Blocks[r.block].Text) > 3*len(r.sides[0]+r.sides[1]) {
		d.words++
	}
	return d
}

// belongsTo reports whether a part, which text sets apart from a system, is more of that system.
func (p *paper) belongsTo(s, part system) bool {
	const (
		fewWords   = 12  // "and for the mosquitoes"
		paragraphs = 400 // words that introduce one more equation
	)
	if slices.ContainsFunc(part.states(), s.has) || s[0].Order != part[0].Order {
		return false
	}
	if len(part) == 1 && p.isTotal(part[0], s) || len(s) == 1 && len(part) > 2 && p.isTotal(s[0], part) {
		return false
	}
	if slices.ContainsFunc(s, func(r rate) bool { return slices.Contains(r.mentions, part[0].State+"_prime") }) { // μ' is a name
		return false
	}
	d := p.between(s, part[0])
	needsPart := s.mentionsStateOf(part) || p.definitionsMention(s, part)
	oneAtATime := len(s) == 1 || p.between(s[:len(s)-1], s[len(s)-1]).words > 0
	switch {
	case p.isNumberedOn(s, part) && (needsPart || part.mentionsStateOf(s) || part[0].mentions == nil):
		return true
	case len(s) == 1 && len(part) > 2 && !part.mentionsStateOf(s) && !p.definitionsMention(part, s):
		return false
	case needsPart:
		return d.headings <= 2
	case !part.mentionsStateOf(s):
		return len(s) == 1 && d.headings == 0 && d.words <= paragraphs && p.definitionsMention(part, s)
	}
	return d.headings == 0 && (d.words <= fewWords && len(part) > 1 && sharesSuffix(part) || oneAtATime && d.words <= paragraphs)
}

// isNumberedOn reports whether each equation has a number of its own, and the part's come next. Then even
// a page break, with its figures, does not end the system.
func (p *paper) isNumberedOn(s, part system) bool {
	number := func(r rate) (section string, n int) {
		text := p.Blocks[r.block].Number
		cut := strings.LastIndex(text, ".") + 1
		n, _ = strconv.Atoi(text[cut:])
		return text[:cut], n
	}
	_, first := number(s[0])
	section, last := number(s[len(s)-1])
	nextSection, next := number(part[0])
	return first > 0 && last-first == len(s)-1 && section == nextSection && next == last+1
}

// sharesSuffix reports whether the states are of one population, as S_v and I_v are.
func sharesSuffix(s system) bool {
	_, suffix, found := strings.Cut(s[0].State, "_")
	return found && !slices.ContainsFunc(s, func(r rate) bool { return !strings.HasSuffix(r.State, "_"+suffix) })
}

// definitionsMention reports whether a name in s, such as a force of infection, is defined by states of part.
func (p *paper) definitionsMention(s, part system) bool {
	states := s.states()
	for _, r := range s {
		for _, name := range r.mentions {
			if list := p.about[name]; len(list) > 0 && !slices.Contains(states, name) {
				reading, _ := p.symbols.Read(list[0].sides[len(list[0].sides)-1])
				if slices.ContainsFunc(reading.Names, part.has) {
					return true
				}
			}
		}
	}
	return false
}

var sumOfNames = regexp.MustCompile(`^[\pL\w]+(?: \+ [\pL\w]+)+$`)

// isTotal reports whether an equation is that of the whole population, and so follows from the system.
func (p *paper) isTotal(r rate, s system) bool {
	for _, st := range p.about[r.State] {
		for _, side := range st.sides {
			if reading, _ := p.symbols.Read(side); sumOfNames.MatchString(reading.Text) && slices.ContainsFunc(reading.Names, s.has) {
				return true
			}
		}
	}
	return strings.HasPrefix(r.State, "N") && len(s) > 1
}
