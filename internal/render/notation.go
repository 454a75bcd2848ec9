package render

import (
	"math"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"epirepro/internal/expr"
	"epirepro/internal/printed"
	"epirepro/internal/result"
)

const (
	shownDigits = 6
	missing     = markdown("—")
)

var (
	raised  = strings.NewReplacer("+", "", "-", "⁻", "0", "⁰", "1", "¹", "2", "²", "3", "³", "4", "⁴", "5", "⁵", "6", "⁶", "7", "⁷", "8", "⁸", "9", "⁹")
	lowered = strings.NewReplacer("0", "₀", "1", "₁", "2", "₂", "3", "₃", "4", "₄", "5", "₅", "6", "₆", "7", "₇", "8", "₈", "9", "₉")
)

// number writes x to at most so many significant digits, with a real minus sign and power of ten.
func number(x result.Number, digits int) markdown {
	if !result.Number(printed.Round(float64(x), digits)).Exists() {
		return missing
	}
	text := printed.Format(float64(x), digits)
	if mantissa, exponent, ok := strings.Cut(text, "e"); ok {
		text = mantissa + "×10" + raised.Replace(exponent)
	}
	return markdown(strings.Replace(text, "-", "−", 1))
}

// apart writes x with more digits if it would otherwise read as other, which it is not.
func apart(x, other result.Number, digits int) markdown {
	const exact = 12 // the digits of results.json
	for digits < exact && number(x, digits) == number(other, digits) && number(x, exact) != number(other, exact) {
		digits++
	}
	return number(x, digits)
}

// eigenvalue writes z, or with pair both z and its conjugate.
func eigenvalue(z result.Complex, pair bool) markdown {
	const digits = 5
	sign := markdown("+")
	switch {
	case z[1] == 0:
		return number(z[0], digits)
	case pair:
		sign = "±"
	case z[1] < 0:
		sign = "−"
	}
	return number(z[0], digits) + "\u00a0" + sign + "\u00a0" + number(result.Number(math.Abs(float64(z[1]))), digits) + "i"
}

// percent writes a share, which is 0% or 100% only if it is exactly that.
func percent(share result.Number) markdown {
	if !(100 * share).Exists() {
		return missing
	}
	return apart(100*share, 100, 3) + "%"
}

// symbol writes a name with its Greek and its subscript.
func symbol(name string) markdown {
	base, subscript := expr.Symbol(name)
	if strings.Trim(subscript, "0123456789") == "" {
		return escape(base + lowered.Replace(subscript))
	}
	return escape(base) + "<sub>" + escape(subscript) + "</sub>"
}

// prose escapes a sentence or an expression, and typesets the numbers and the model's names in it.
func (p *page) prose(text string) markdown { return escapeExcept(oneLine(text), p.typeset) }

// sentence is prose that ends with a full stop.
func (p *page) sentence(text string) markdown {
	text = oneLine(text)
	if text != "" && !strings.ContainsAny(text[len(text)-1:], ".!?") {
		text += "."
	}
	return p.prose(text)
}

var (
	scientific = regexp.MustCompile(`^(\d+(?:[.,]\d+)?)(?:[eE]| ?[x×*] ?10\^)([-+]?)0*(\d+)(i?)\b`)
	wholePower = regexp.MustCompile(`^\^(-?\d+)(?:$|[^\d.]|\.$|\.\D)`)
	imaginary  = regexp.MustCompile(`^-[\d.]+(?:e-?\d+)?i\b`)
	relations  = map[string]markdown{"<=": "≤", ">=": "≥", "!=": "≠"}
)

// typeset returns a better form for the n bytes at i. It leaves alone whatever may not be
// mathematics, such as the id beta-2e3 or the stars of *this*.
func (p *page) typeset(text string, i int) (better markdown, n int) {
	before, rest := text[:i], text[i:]
	last, _ := utf8.DecodeLastRuneInString(before)
	switch c := rest[0]; {
	case c == ' ':
	case c == '*' && p.endsOperand(before) && p.startsOperand(rest[1:]):
		return "·", 1
	case c == '-' && p.isMinus(before, rest):
		return "−", 1
	case c == '^' && p.endsOperand(before):
		if m := wholePower.FindStringSubmatch(rest); m != nil {
			return markdown(raised.Replace(m[1])), 1 + len(m[1])
		}
	case len(rest) > 1 && rest[1] == '=' && relations[rest[:2]] != "":
		return relations[rest[:2]], 2
	case isWordPart(last), last == '-' && !p.isMinus(before[:i-1], text[i-1:]):
	case '0' <= c && c <= '9':
		if tail := strings.TrimLeft(rest, "0123456789., "); last == '.' || strings.IndexAny(tail, "eEx*×") != 0 {
			break
		}
		if m := scientific.FindStringSubmatch(rest); m != nil {
			return markdown(m[1] + "×10" + raised.Replace(m[2]+m[3]) + m[4]), len(m[0])
		}
	default:
		if name, n := p.entryAt(rest); n > 0 {
			return symbol(name), n
		}
		if word := firstWord(rest); p.names[word] && (!strings.HasPrefix(rest[len(word):], "-") || p.startsOperand(rest[len(word)+1:])) {
			return symbol(word), len(word)
		}
	}
	return "", 0
}

// isMinus tells a minus sign, at the start of rest, from a hyphen.
func (p *page) isMinus(before, rest string) bool {
	switch {
	case strings.HasPrefix(rest, "- "):
		return strings.HasSuffix(before, " ") && p.endsOperand(before) && p.startsOperand(rest[1:])
	case before == "" || strings.ContainsAny(before[len(before)-1:], " ([=*/"):
		return p.startsOperand(rest[1:])
	}
	word := lastWord(before)
	return imaginary.MatchString(rest) || p.names[firstWord(rest[1:])] && p.endsOperand(before) && !strings.HasSuffix(before, "-"+word)
}

func (p *page) startsOperand(text string) bool {
	text = strings.TrimPrefix(text, " ")
	word := firstWord(text)
	return p.isOperand(word) || strings.HasPrefix(text[len(word):], "(")
}

func (p *page) endsOperand(text string) bool {
	text = strings.TrimSuffix(text, " ")
	return p.isOperand(lastWord(text)) || strings.HasSuffix(text, ")") || strings.HasSuffix(text, "]") && p.indexed != nil
}

func (p *page) isOperand(word string) bool {
	return p.names[word] || word != "" && '0' <= word[0] && word[0] <= '9'
}

func isWordPart(r rune) bool {
	return r == '_' || unicode.IsLetter(r) || unicode.IsNumber(r) || r >= 0x300 && unicode.IsMark(r)
}

func firstWord(text string) string {
	return text[:len(text)-len(strings.TrimLeftFunc(text, isWordPart))]
}

func lastWord(text string) string { return text[len(strings.TrimRightFunc(text, isWordPart)):] }
