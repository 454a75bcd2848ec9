package formula

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// maxRun bounds the symbols written with no space between them, as splitting takes quadratic time.
const maxRun = 200

func keepInName(r rune) rune {
	if unicode.IsLetter(r) || unicode.IsDigit(r) {
		return r
	}
	return -1
}

// lookup lists the declared names that the symbols may spell. An exact spelling is the only one.
func (p *parser) lookup(symbols []symbol) []string {
	text := written(symbols)
	if p.names.Open {
		text = p.newName(symbols)
	}
	if exact := norm.NFKC.String(text); p.kinds[exact] != unlisted {
		return []string{exact}
	}
	if p.names.Open {
		return nil
	}
	return p.byKey[key(text)]
}

// newName is the name for symbols that are not declared. A user's own spelling is kept.
func (p *parser) newName(symbols []symbol) string {
	if !p.names.Open {
		return norm.NFKC.String(written(symbols))
	}
	symbols = slices.Clone(symbols)
	symbols[len(symbols)-1].bare = false
	return spell(written(symbols), p.names.Apart)
}

// resolve splits a run into names. It also returns the last one's exponent, if it has one.
func (p *parser) resolve(symbols []symbol) (names []string, exponent []token) {
	last := symbols[len(symbols)-1]
	if len(symbols) > maxRun {
		p.fail(symbols[0].pos, "more than %d letters in a row", maxRun)
	}
	labelled, mayBeLabel := asLabel(symbols)
	if p.names.Open {
		if mayBeLabel && p.isLabel(symbols, labelled) {
			return p.splitOpen(labelled), nil
		}
		return p.splitOpen(symbols), last.raised
	}
	readings := p.splits(symbols)
	if mayBeLabel {
		withLabel := p.splits(labelled)
		if len(withLabel) == 1 && !p.isExponent(readings, last.raised) {
			return withLabel[0], nil
		}
		if len(withLabel) == 1 && last.raised[0].kind != numberToken {
			p.ambiguous(last.pos, strings.Join(withLabel[0], "*"), strings.Join(readings[0], "*")+"^"+scriptText(last.raised))
		}
	}
	switch word := p.newName(symbols); len(readings) {
	case 0:
		panic(&Error{Pos: symbols[0].pos, Message: "unknown name " + word, Unknown: word})
	case 2:
		p.ambiguous(symbols[0].pos, strings.Join(readings[0], "*"), strings.Join(readings[1], "*"))
	}
	return readings[0], last.raised
}

// isExponent reports whether a superscript makes sense as a power of one of the readings.
func (p *parser) isExponent(readings [][]string, raised []token) bool {
	text := scriptText(raised)
	return len(readings) > 0 && text != "0" && (raised[0].kind == numberToken || p.byKey[key(text)] != nil)
}

// splits returns at most two ways to cut the symbols into declared names.
func (p *parser) splits(symbols []symbol) [][]string {
	whole := p.lookup(symbols)
	if len(whole) == 1 && spell(whole[0], nil) == spell(p.newName(symbols), nil) {
		return [][]string{whole}
	}
	symbols = letterByLetter(symbols)
	from := make([][][]string, len(symbols)+1) // from[i] holds the readings of symbols[i:]
	from[len(symbols)] = [][]string{nil}
	for i := len(symbols) - 1; i >= 0; i-- {
		for j := min(len(symbols), i+p.longest); j > i; j-- {
			for _, name := range p.lookup(symbols[i:j]) {
				if p.kinds[name] == function && j < len(symbols) {
					continue
				}
				for _, rest := range from[j] {
					from[i] = append(from[i], append([]string{name}, rest...))
				}
			}
		}
		from[i] = from[i][:min(2, len(from[i]))]
	}
	if len(from[0]) == 1 && isMisspelling(symbols, from[0][0]) {
		return nil
	}
	return from[0]
}

// isMisspelling reports whether a product is more likely a name that was not declared: beta is not
// b*eta, and gama is not g*a*m*a, since a paper would write a square.
func isMisspelling(symbols []symbol, factors []string) bool {
	stem, _, _ := strings.Cut(written(symbols), "_")
	distinct := slices.Compact(slices.Sorted(slices.Values(factors)))
	cutsGreekWord := isGreekWord[stem] && len(factors) > 1 && !strings.HasPrefix(key(factors[0]), key(stem))
	return cutsGreekWord || len(distinct) < len(factors)
}

// letterByLetter cuts up the words, since \mathit{SI} is as often a product as a name.
func letterByLetter(symbols []symbol) []symbol {
	var letters []symbol
	for _, s := range symbols {
		for s.isWord && len(s.base) > 1 {
			letters = append(letters, symbol{base: s.base[:1], pos: s.pos})
			s.base = s.base[1:]
		}
		letters = append(letters, s)
	}
	return letters
}

// longestWord is the length of varepsilon, the longest of the words that need no declaration.
const longestWord = 10

// splitOpen cuts symbols into the longest known names and Greek words, and else into single symbols.
func (p *parser) splitOpen(symbols []symbol) (names []string) {
	for len(symbols) > 0 {
		n := min(len(symbols), max(p.longest, longestWord))
		if len(symbols) > 1 && symbols[0].subscript == "" && isExtreme(symbols[1:]) && !p.peek().opens() { // Kmax
			return append(names, p.newName(symbols[:1])+"_"+written(symbols[1:]))
		}
		for n > 1 && !p.isKnown(symbols[:n], n == len(symbols)) && !p.spellsGreek(symbols[:n]) {
			n--
		}
		if s := symbols[0]; n == 1 && s.isWord && p.lookup(symbols[:1]) == nil && p.isProductOfKnown(s) {
			names = append(names, p.splitOpen(letterByLetter(symbols[:1]))...)
		} else {
			names = append(names, p.newName(symbols[:n]))
		}
		symbols = symbols[n:]
	}
	return names
}

func isExtreme(symbols []symbol) bool {
	return len(symbols) == len("max") && (written(symbols) == "max" || written(symbols) == "min")
}

// isKnown reports whether letters spell a listed name. They spell a function only before a bracket.
func (p *parser) isKnown(symbols []symbol, endsRun bool) bool {
	found := p.lookup(symbols)
	return found != nil && (p.kinds[found[0]] != function || endsRun && p.peek().opens())
}

// spellsGreek reports whether letters spell a word such as beta. Of the shortest, pi, xi and nu are as often products.
func (p *parser) spellsGreek(symbols []symbol) bool {
	word := written(symbols[:len(symbols)-1]) + symbols[len(symbols)-1].base
	return isGreekWord[word] && (len(word) > 2 || word == "mu" && p.lookup(symbols[1:]) == nil)
}

// isProductOfKnown reports whether a word ends in a state, as SI and dS do, or is all known names.
func (p *parser) isProductOfKnown(word symbol) bool {
	letters := letterByLetter([]symbol{word})
	const mostFactors = 4
	if len(letters) > mostFactors || isGreekWord[word.base] {
		return false
	}
	isUnknown := func(s symbol) bool { return p.lookup([]symbol{s}) == nil }
	return p.kinds[p.newName(letters[len(letters)-1:])] == state || !slices.ContainsFunc(letters, isUnknown)
}

var labelWords = set("max min tot total in out eff crit new old")

// isLabel decides, with open names, whether a superscript belongs to the name, as in V^S.
func (p *parser) isLabel(symbols, labelled []symbol) bool {
	names, withLabel := p.splitOpen(symbols), p.splitOpen(labelled)
	base, name := names[len(names)-1], withLabel[len(withLabel)-1]
	raised := symbols[len(symbols)-1].raised
	text := spell(scriptText(raised), p.names.Apart)
	switch {
	case slices.Contains(p.names.Powers, text) || p.kinds[base] == function:
		return false
	case p.kinds[name] != unlisted || text == "0" || raised[0].is("(") || labelWords[text]:
		return true
	case raised[0].kind == numberToken || base == "e":
		return false
	case p.kinds[base] == state:
		return false
	case p.kinds[base] != unlisted && p.kinds[text] == constant:
		return false
	}
	p.doubt(fmt.Sprintf("%s^%s is read as the name %s, not as a power", base, text, name))
	return true
}
