package figures

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/image/font/sfnt"
	unorm "golang.org/x/text/unicode/norm"
)

// Literal escapes text so that a label shows it as it is.
func Literal(s string) string { return escaper.Replace(s) }

var escaper = strings.NewReplacer(`\`, `\\`, `$`, `\$`, `{`, `\{`, `}`, `\}`, `_`, `\_`, `^`, `\^`)

const (
	escapable    = `$\{}_^`
	subscripts   = "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐₑₒₓₔₕₖₗₘₙₚₛₜᵢⱼᵣᵤᵥᵦᵧᵨᵩᵪ"
	superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻᴬᴮᴰᴱᴳᴴᴵᴶᴷᴸᴹᴺᴼᴾᴿᵀᵁⱽᵂᵝᵞᵟᶿᵠᵡ"
	replacement  = '□'
	maxRunes     = 2000 // far more than any label has room for
)

// A script is a size of text and the height of its baseline.
type script struct {
	size, rise length
	depth      int
}

func (s script) shifted(up bool) script {
	rise := s.rise - 0.2*s.size
	if up {
		rise = s.rise + 0.38*s.size
	}
	if s.depth >= 3 { // deeper scripts could not be read
		return script{s.size, s.rise, s.depth + 1}
	}
	return script{s.size * []length{0.72, 0.8, 0.9}[s.depth], rise, s.depth + 1}
}

// A char is a character placed on an endless line.
type char struct {
	script
	r        rune
	font     *sfnt.Font
	x, right length
}

// A setter reads markup from left to right and places its characters.
type setter struct {
	rest  []rune
	maths bool
	chars []char
	x     length
}

// set places the characters of a label. Markup that is not well formed is shown as typed.
func set(markup string, size length) []char {
	s := setter{rest: []rune(unorm.NFC.String(markup))}
	s.rest = s.rest[:min(len(s.rest), maxRunes)]
	s.chars = make([]char, 0, len(s.rest))
	s.group(script{size: size})
	return s.chars
}

// group sets characters up to the brace that closes the script.
func (s *setter) group(in script) {
	for len(s.rest) > 0 {
		if s.atScript() {
			s.scripts(in)
			continue
		}
		r := s.rest[0]
		s.rest = s.rest[1:]
		switch {
		case r == '\\' && len(s.rest) > 0 && strings.ContainsRune(escapable, s.rest[0]):
			s.add(s.rest[0], in)
			s.rest = s.rest[1:]
		case r == '$' && (s.maths || slices.Contains(s.rest, '$')):
			s.maths = !s.maths
		case r == '}' && in.depth > 0:
			return
		default:
			s.add(r, in)
		}
	}
}

func (s *setter) atScript() bool {
	return s.maths && len(s.rest) > 1 && (s.rest[0] == '_' || s.rest[0] == '^') && s.rest[1] == '{'
}

// scripts sets a subscript or a superscript, or one above the other.
func (s *setter) scripts(base script) {
	start, end := s.x, s.x
	leaning := s.pastInk()
	for previous := rune(0); s.atScript(); {
		kind := s.rest[0]
		if kind == previous {
			start, leaning = end, end
		}
		s.rest, s.x, previous = s.rest[2:], start, kind
		if kind == '^' {
			s.x = leaning
		}
		s.group(base.shifted(kind == '^'))
		end = max(end, s.x)
	}
	s.x = end + 0.04*base.size
}

// pastInk is where the next character starts if it must clear a leaning one.
func (s *setter) pastInk() length {
	if len(s.chars) == 0 {
		return s.x
	}
	return max(s.x, s.chars[len(s.chars)-1].right)
}

func (s *setter) add(r rune, in script) {
	font := upright()
	switch {
	case unicode.IsSpace(r) && r != '\u00a0':
		r = ' '
	case unicode.IsControl(r) || unicode.Is(unicode.Cf, r):
		r = replacement
	case r > unicode.MaxASCII && strings.ContainsRune(subscripts+superscripts, r):
		// Shift them all, since the font has only some and they would not match.
		s.substitute(r, in.shifted(strings.ContainsRune(superscripts, r)))
		return
	case (r == '*' || r == '∗') && in.rise > 0:
		// The font's asterisk is already small and raised.
		r, in.rise, in.size = '*', in.rise-0.4*in.size, 1.6*in.size
	case s.maths && (unicode.Is(unicode.Latin, r) || unicode.IsLower(r)):
		font = italic()
		in.size *= 1.14 // to the same x-height as the upright font
	}
	g := glyphFor(font, r)
	if g.missing {
		s.substitute(r, in)
		return
	}
	if n := len(s.chars); n > 0 && font == upright() && s.chars[n-1].rise == in.rise && g.advance > 0 {
		s.x = s.pastInk()
	}
	right := s.x + max(g.advance, g.ink.Max.X)*in.size
	s.chars = append(s.chars, char{in, r, font, s.x, right})
	s.x += g.advance * in.size
}

// substitute sets the plain form of r, such as R for ℛ, or else a replacement.
func (s *setter) substitute(r rune, in script) {
	plain := unorm.NFKC.String(string(r))
	if plain == string(r) {
		plain = string(replacement)
	}
	for _, r := range plain {
		s.add(r, in)
	}
}
