package formula

import (
	"regexp"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

type tokenKind int

const (
	endToken     tokenKind = iota
	letterToken            // one letter; a Greek command is spelled out
	wordToken              // letters set as one word, as in \mathrm{exp}
	proseToken             // text between formulas, as in \text{ for all }
	numberToken            // digits as printed
	markToken              // an operator, a bracket or a stray character
	commandToken           // any other TeX command, without its backslash
	accentToken            // a combining accent, which follows its letter
)

// The marks that only lay a formula out.
const (
	rowEnd    = `\\`
	lineEnd   = "\n"
	wideSpace = `\quad`
	column    = "&"
)

type token struct {
	kind     tokenKind
	text     string
	pos, end int
	spaced   bool // a space comes before it
}

func (t token) is(mark string) bool { return t.kind == markToken && t.text == mark }

func (t token) isCommand(name string) bool { return t.kind == commandToken && t.text == name }

func (t token) isLayout() bool {
	return t.is(rowEnd) || t.is(lineEnd) || t.is(wideSpace) || t.is(column)
}

type scanner struct {
	source []rune
	at     int
	start  int // of the token being read
	spaced bool
	tokens []token
}

// scan cuts text into tokens. It never fails: what it does not know is left for the parser to refuse.
func scan(text string) []token {
	s := &scanner{source: []rune(text)}
	for s.at < len(s.source) {
		s.start = s.at
		s.next()
	}
	return s.tokens
}

func (s *scanner) emit(kind tokenKind, text string) {
	t := token{kind, text, s.start, s.at, s.spaced}
	s.tokens = append(s.tokens, t)
	s.spaced = t.isLayout()
}

// lookahead is how far a pattern may reach: further than any number, length or word in a font.
const lookahead = 80

// take consumes a match of an anchored pattern, and returns it with its groups.
func (s *scanner) take(pattern *regexp.Regexp) []string {
	match := pattern.FindStringSubmatch(string(s.source[s.at:min(s.at+lookahead, len(s.source))]))
	if match != nil {
		s.at += len([]rune(match[0]))
	}
	return match
}

const (
	superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿᵃᵇᶜᵈᵉʰⁱᵏᵐᵖʳˢᵗᵛᵅ"
	subscripts   = "₀₁₂₃₄₅₆₇₈₉ₐₑₒₓₕₖₗₘₙₚₛₜᵢⱼᵣᵤᵥᵦᵧᵨᵩ"
)

var (
	numberPattern = regexp.MustCompile(`^(?:\d+(?:(?:\.|\{,\}|\{\.\})\d+)*|\.\d+)(?:[eE][-+−–]?\d+)?`)
	digitsPattern = regexp.MustCompile(`^\d+`)
	commandName   = regexp.MustCompile(`^\\(?:([a-zA-Z]+)|(?s:(.)))`)
	oneWord       = regexp.MustCompile(`^\s*\{\s*([a-zA-Z]{2,})\s*\}`)
	plainText     = regexp.MustCompile(`^\s*\{([^{}\\$]*)\}`)
	twoLetters    = regexp.MustCompile(`[a-zA-Z]{2}`)
	noDelimiter   = regexp.MustCompile(`^\s*\.`)
	rowSpacing    = regexp.MustCompile(`^\*?\s*\[\s*-?[\d.]+\s*[a-z]{2}\s*\]`)
	length        = regexp.MustCompile(`^\s*-?[\d.]+\s*[a-z]{2}`)
	argument      = regexp.MustCompile(`^\*?\s*\{(?:[^{}]|\{[^{}]*\})*\}`)
	columnLayout  = regexp.MustCompile(`^\s*(?:\[[tbc]\])?\s*\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}`)
	basicBraces   = strings.NewReplacer("{", "", "}", "", "−", "-", "–", "-")
)

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

func (s *scanner) next() {
	r := s.source[s.at]
	switch {
	case r == '\\':
		s.command()
	case r == '\n':
		s.at++
		s.emit(markToken, lineEnd)
	case unicode.IsSpace(r) || r == '~' || r == '$' || r == '\u2062':
		s.at++
		s.spaced = true
	case unicode.Is(unicode.Cf, r):
		s.at++
	case strings.ContainsRune(superscripts, r):
		s.script("^", superscripts)
	case strings.ContainsRune(subscripts, r):
		s.script("_", subscripts)
	case isDigit(r) || r == '.' && s.at+1 < len(s.source) && isDigit(s.source[s.at+1]):
		s.number()
	case combiningAccents[r] != "":
		s.at++
		s.emit(accentToken, combiningAccents[r])
	case marks[string(r)] == "" && (unicode.IsLetter(r) || unicode.IsMark(r) || greekWords[r] != ""):
		s.at++
		s.letter(r)
	default:
		s.mark()
	}
}

func (s *scanner) number() {
	// In S_1e2 and x_2.5, the subscript is the first digits alone.
	pattern := numberPattern
	if n := len(s.tokens); n > 0 && s.tokens[n-1].is("_") && isDigit(s.source[s.at]) {
		pattern = digitsPattern
	}
	s.emit(numberToken, basicBraces.Replace(s.take(pattern)[0]))
}

// letter emits a letter in its basic form: an italic 𝛽 is β, and Ṡ is S with a dot.
func (s *scanner) letter(r rune) {
	if greekWords[r] != "" {
		s.emit(letterToken, string(r))
		return
	}
	parts := []rune(norm.NFKD.String(string(r)))
	if len(parts) == 2 && combiningAccents[parts[1]] != "" {
		s.emit(letterToken, string(parts[0]))
		s.emit(accentToken, combiningAccents[parts[1]])
		return
	}
	s.emit(letterToken, norm.NFKC.String(string(r)))
}

func (s *scanner) mark() {
	pair := string(s.source[s.at:min(s.at+2, len(s.source))])
	isStars := pair == "**" && s.at > 0 && strings.ContainsRune("^{", s.source[s.at-1])
	text := string(s.source[s.at])
	if marks[pair] != "" && !isStars {
		text = pair
	}
	s.at += len([]rune(text))
	if marks[text] != "" {
		text = marks[text]
	}
	s.emit(markToken, text)
}

// script emits a run of raised or lowered characters as TeX would have it.
func (s *scanner) script(mark, characters string) {
	for s.at < len(s.source) && strings.ContainsRune(characters, s.source[s.at]) {
		s.at++
	}
	s.emit(markToken, mark)
	s.emit(markToken, "{")
	for _, t := range scan(norm.NFKC.String(string(s.source[s.start:s.at]))) {
		s.emit(t.kind, t.text)
	}
	s.emit(markToken, "}")
}
