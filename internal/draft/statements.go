package draft

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"epirepro/internal/formula"
	"epirepro/internal/manuscript"
)

// A statement is an equation, or a chain of them, wherever it stands.
type statement struct {
	sides     []string
	block     int
	displayed bool
	piecewise bool   // its right side is the first of several cases
	before    string // the words that lead up to it
	after     string // what follows its last side, such as a unit or the rest of a list
	stray     string // displayed text after it that is no equation
}

// A subject is what a side names, if it is a single name.
type subject struct {
	name       string
	reciprocal bool     // 1/name
	initial    bool     // name(0)
	arguments  []string // name(S, I)
}

var (
	atZero       = regexp.MustCompile(`\s*(?:\\left)?\(\s*(?:\{?0\}?|\{?t\}?_\{?0\}?|t₀|t\s*=\s*0)\s*(?:\\right)?\)\s*$`)
	reciprocalOf = regexp.MustCompile(`^1/([\pL\w]+)$|^([\pL\w]+)\^\(-1\)$`)
	soleName     = regexp.MustCompile(`^\pL[\pL\w]*$`)
)

// subject reads a side as a name.
func (p *paper) subject(side string) subject {
	const longest = 120 // a symbol with all its fonts
	if len(side) > longest {
		return subject{}
	}
	s, known := p.subjects[side]
	if !known {
		s = p.readSubject(strings.TrimSpace(strings.ReplaceAll(side, "$", "")))
		p.subjects[side] = s
	}
	return s
}

func (p *paper) readSubject(side string) subject {
	stem := atZero.ReplaceAllString(side, "")
	if name, ok := p.symbols.Name(stem); ok {
		return subject{name: name, initial: stem != side}
	}
	reading, err := p.symbols.Read(side)
	if err != nil {
		return subject{}
	}
	if match := reciprocalOf.FindStringSubmatch(reading.Text); match != nil && len(reading.Names) == 1 {
		return subject{name: match[1] + match[2], reciprocal: true}
	}
	if soleName.MatchString(reading.Text) {
		return subject{name: reading.Text, arguments: reading.Calls[reading.Text]}
	}
	return subject{}
}

// gather collects the statements of a block.
func (p *paper) gather(block int) error {
	b := p.Blocks[block]
	if b.Kind == manuscript.Formula {
		p.addStatements(stretch{math: withoutConcentrations(b.Text)}, block, true)
	} else {
		for _, text := range append([][]string{{b.Text}}, b.Rows...) {
			for _, s := range stretches(strings.Join(text, " ¦ ")) {
				p.addStatements(s, block, false)
			}
		}
	}
	if len(p.statements) > maxStatements || p.mathBytes > maxMathBytes {
		return fmt.Errorf("the paper has more than the limit of %d equations, or of %d bytes in them", maxStatements, maxMathBytes)
	}
	return nil
}

var (
	startsCases = regexp.MustCompile(`\\begin|\\\{`)
	equates     = regexp.MustCompile(`[=≈≃≡≔≜]|\\(?:approx|simeq|equiv|coloneqq|triangleq)`)
)

func (p *paper) addStatements(s stretch, block int, displayed bool) {
	if len(s.math) > maxFormula {
		p.Gaps = slices.Compact(append(p.Gaps, fmt.Sprintf("a formula longer than the limit of %d bytes was not read", maxFormula)))
		return
	}
	if !equates.MatchString(s.math) || p.mathBytes > maxMathBytes {
		return
	}
	p.mathBytes += len(s.math)
	source := []rune(s.math)
	found := formula.Statements(s.math, false)
	for i, f := range found {
		if len(f.Sides) < 2 || len(f.Sides) > maxSides || len(p.statements) > maxStatements {
			continue
		}
		st := &statement{block: block, displayed: displayed, before: s.before, after: s.after}
		for _, side := range f.Sides {
			st.sides = append(st.sides, side.Text)
		}
		if i+1 < len(found) {
			st.after = ""
			if next := found[i+1].Sides; len(next) == 1 {
				st.stray = next[0].Text
				st.after = ", " + st.stray
			}
		}
		if left, right := f.Sides[0], f.Sides[1]; left.Pos < right.Pos {
			gap := source[min(right.Pos, left.Pos+len([]rune(left.Text))):right.Pos]
			st.piecewise = startsCases.MatchString(string(gap)) && (f.Qualified || strings.ContainsAny(right.Text, "<>"))
		}
		p.record(st)
		p.recordEntries(st)
	}
}

func (p *paper) record(st *statement) {
	p.statements = append(p.statements, st)
	for _, side := range st.sides {
		name := p.subject(side).name
		if list := p.about[name]; name != "" && (len(list) == 0 || list[len(list)-1] != st) {
			p.about[name] = append(list, st)
		}
	}
}

// recordEntries reads (a, b) = (1, 2) as a = 1 and b = 2.
func (p *paper) recordEntries(st *statement) {
	names, values := tuple(st.sides[0]), tuple(st.sides[len(st.sides)-1])
	if len(names) != len(values) {
		return
	}
	for i := range names {
		p.record(&statement{sides: []string{names[i], values[i]}, block: st.block, displayed: st.displayed, before: st.before})
	}
}

var (
	bracketSize = regexp.MustCompile(`\\(?:left|right|[bB]igg?[lr]?)\b|\\[,;!]`)
	enclosed    = regexp.MustCompile(`(?s)^\s*(?:[(\[]|\\\{)(.*)(?:[)\]]|\\\})\s*(?:\^\{?(?:T|\\top)\}?)?\s*$`)
)

// tuple returns the entries of (a, b, c), or nil if the side is no tuple.
func tuple(side string) (entries []string) {
	if !strings.ContainsAny(side, ",;") {
		return nil
	}
	match := enclosed.FindStringSubmatch(bracketSize.ReplaceAllString(side, " "))
	if match == nil {
		return nil
	}
	inside, separator := match[1], ','
	if strings.Contains(inside, ";") { // then a comma is a decimal mark
		separator = ';'
	}
	depth, start := 0, 0
	for i, r := range inside {
		switch {
		case strings.ContainsRune("([{", r):
			depth++
		case strings.ContainsRune(")]}", r):
			depth--
		case r == separator && depth == 0:
			entries = append(entries, inside[start:i])
			start = i + 1
		}
		if depth < 0 {
			return nil
		}
	}
	if entries == nil {
		return nil
	}
	return append(entries, inside[start:])
}

var concentration = regexp.MustCompile(`(?:\\left)?\[\s*(?:\\(?:mathrm|text|mathit)\s*)?\{?([A-Z][A-Za-z]{1,7})\}?\s*(?:\\right)?\]`)

// withoutConcentrations writes [IFN], a concentration or a count of pairs, as the one name IFN.
func withoutConcentrations(tex string) string {
	if !hasRate.MatchString(tex) {
		return tex
	}
	return concentration.ReplaceAllString(tex, ` \mathrm{$1}`)
}
