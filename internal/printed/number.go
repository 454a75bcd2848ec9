// Package printed reads a number as a paper printed it: its value and its digits.
package printed

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"unicode"
)

// A Style says what a comma and a point mean in a number such as 1,000 or 10.000.
type Style int

const (
	Unstated     Style = iota // 1,000 is refused; 10.000 is ten
	DecimalComma              // 1,000 is one; 10.000 is ten thousand
	DecimalPoint              // 1,000 is a thousand; 10.000 is ten
)

// A Number is a value with the precision it was printed to.
type Number struct {
	Text  string
	Value float64
	Unit  float64 // one unit of the last printed digit

	Comma   bool // it has a decimal comma
	Grouped bool // it looks like 10.000, and was read with a decimal point

	// Approximate marks "about 12", "12 ± 1" or "3 to 5". Its Unit is then the width of the interval,
	// whose ends may themselves be rounded by EndRounding.
	Approximate bool
	EndRounding float64

	decimal string // every digit of its size, as in 75e-2
	// InPercent is the other reading of 12 ± 5%, which is 12% ± 5%.
	InPercent *Number
}

// Exact returns the number as a fraction, or nil for an infinity or NaN.
func (n Number) Exact() *big.Rat {
	exact, ok := new(big.Rat).SetString(cmp.Or(n.decimal, strconv.FormatFloat(math.Abs(n.Value), 'e', -1, 64)))
	if ok && n.Value < 0 {
		exact.Neg(exact)
	}
	return exact
}

// Abs returns the number without its sign.
func (n Number) Abs() Number {
	n.Text, n.Value = strings.TrimLeft(n.Text, "+-−–‐‑‒ "), math.Abs(n.Value)
	return n
}

// ErrSyntax reports text that is not a single number.
var ErrSyntax = errors.New("not a number")

// hugeExponent is far outside the range of floats, and far inside that of an int.
const hugeExponent = 1_000_000

const power = `10 ?(?:\^|\*\*) ?[({]?([-+]?\d+)[)}]?`

var (
	number = regexp.MustCompile(`^([-+]?) ?(?:` + power + `|([\d.,][\d., ]*?)` +
		`(?:[eE]([-+]?\d+)| ?[x×*] ?` + power + `| ?[x×] ?10 ?(-\d+))?) ?(%?)$`)
	lostPower   = regexp.MustCompile(`^(?:10-\d+|[\d.,]+ ?[x×] ?10[1-9]\d?|[\d.,]+ ?\* ?10[3-9]|\d*[.,]\d+ ?\* ?10 ?- \d+)$`)
	partedPower = regexp.MustCompile(`^[\d.,]+(?: [eE] ?-|[eE] -|[eE]- ) ?\d+$`)
	raisedPoint = regexp.MustCompile(`^([-+−–]? ?\d+)[·⋅∙](\d+)(.?)`)
	dotTimes    = regexp.MustCompile(`^[-+]?\d+\.10\^`)
	footnote    = regexp.MustCompile(`^\d*[.,]\d+[⁰¹²³⁴⁵⁶⁷⁸⁹]+$`)
	superscript = regexp.MustCompile(`[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+`)
	lowered     = strings.NewReplacer("⁺", "+", "⁻", "-", "⁰", "0", "¹", "1", "²", "2", "³", "3", "⁴", "4",
		"⁵", "5", "⁶", "6", "⁷", "7", "⁸", "8", "⁹", "9")
	groups = regexp.MustCompile(`^[1-9]\d{0,2}(?:(?:,\d{3})+|(?:\.\d{3})+|(?: \d{3})+)$`)
	digits = regexp.MustCompile(`^\d*$`)
)

// Plain replaces the dashes, dots, spaces and superscripts of typeset text with one spelling each.
func Plain(text string) string {
	text = strings.Map(func(r rune) rune {
		switch {
		case strings.ContainsRune("−–‐‑‒", r):
			return '-'
		case strings.ContainsRune("·⋅∙X", r):
			return '×'
		case unicode.Is(unicode.Cf, r):
			return -1
		}
		return r
	}, text)
	text = superscript.ReplaceAllStringFunc(text, func(s string) string { return "^" + lowered.Replace(s) })
	return strings.Join(strings.Fields(text), " ")
}

// Parse reads one number. Text that is no number gives ErrSyntax; any other error says how to
// rewrite a number that is ambiguous or out of range.
func Parse(text string, style Style) (Number, error) {
	text = withoutTeX(text)
	n := Number{Text: strings.TrimSpace(text)}
	if simple, ok := parseSimple(n.Text); ok {
		return simple, nil
	}
	if lowered, ok := lowerPoint(n.Text); ok {
		text, style = lowered, DecimalPoint
	}
	plain := Plain(text)
	switch {
	case lostPower.MatchString(plain):
		return n, fmt.Errorf("%s may be a power of ten that lost its superscript; write it like 5e-3, or use * for a product", n.Text)
	case partedPower.MatchString(plain):
		return n, fmt.Errorf("%s may be a power of ten with a space in it; write it like 5e-3, or use * for a product", n.Text)
	case dotTimes.MatchString(plain):
		return n, fmt.Errorf("in %s the point may be a times sign; write it like 5e-3", n.Text)
	case footnote.MatchString(n.Text):
		return n, fmt.Errorf("%s may end in a reference mark; remove it, or write a power with ^", n.Text)
	}
	m := number.FindStringSubmatch(plain)
	if m == nil {
		return n, ErrSyntax
	}
	whole, fraction := "1", ""
	if m[3] != "" {
		var err error
		whole, fraction, err = n.split(m[3], style)
		if err != nil {
			return n, err
		}
	}
	exponent := 0
	if e := m[2] + m[4] + m[5] + m[6]; e != "" {
		exponent, _ = strconv.Atoi(e) // saturates, and the range check below refuses it
	}
	exponent = max(-hugeExponent, min(hugeExponent, exponent)) - len(fraction) - 2*len(m[7])
	n.decimal = fmt.Sprintf("%s%se%d", whole, fraction, exponent)
	n.Value, _ = strconv.ParseFloat(m[1]+n.decimal, 64)
	n.Unit = math.Pow10(exponent)
	underflow := n.Value == 0 && strings.Trim(whole+fraction, "0") != ""
	if math.IsInf(n.Value, 0) || math.IsInf(n.Unit, 0) || underflow {
		return n, fmt.Errorf("%s is outside the range of floating-point numbers (1e-308 to 1e308)", n.Text)
	}
	return n, nil
}

// parseSimple reads digits with at most a decimal point, where no style gives them another
// meaning. It spares the entries of a large matrix the patterns of Parse.
func parseSimple(text string) (Number, bool) {
	const mostDigits = 40 // far inside the range of floats
	whole, fraction, _ := strings.Cut(text, ".")
	all := whole + fraction
	mayBeGrouped := len(fraction) == 3 && whole != "0"
	if all == "" || len(all) > mostDigits || mayBeGrouped || strings.ContainsFunc(all, isNotDigit) {
		return Number{}, false
	}
	value, err := strconv.ParseFloat(text, 64)
	return Number{Text: text, Value: value, Unit: math.Pow10(-len(fraction)), decimal: text}, err == nil
}

func isNotDigit(r rune) bool { return r < '0' || r > '9' }

// lowerPoint rewrites the raised decimal point of some journals: 0·75, but not 5·10⁻².
func lowerPoint(text string) (string, bool) {
	m := raisedPoint.FindStringSubmatch(text)
	if m == nil {
		return "", false
	}
	whole, fraction, next := m[1], m[2], m[3]
	isPower := fraction == "10" && strings.ContainsAny(next, "^*-−–⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
	return whole + "." + fraction + next + text[len(m[0]):], !isPower
}

// split finds the decimal mark in a mantissa, and drops the thousands separators.
func (n *Number) split(s string, style Style) (whole, fraction string, err error) {
	mark := strings.LastIndexAny(s, ".,")
	if groups.MatchString(s) && mark >= 0 {
		comma, several := s[mark] == ',', len(s) > 7
		switch {
		case several, comma && style == DecimalPoint, !comma && style == DecimalComma:
			mark = -1
		case comma && style == Unstated:
			return "", "", fmt.Errorf("%s is ambiguous: it is %s under `numbers: decimal-comma` and %s under `numbers: decimal-point`; add one of those lines, or write the number without a comma",
				s, strings.Replace(s, ",", ".", 1), strings.Replace(s, ",", "", 1))
		case !comma:
			n.Grouped = style == Unstated
		}
	}
	whole = s
	if mark >= 0 {
		whole, fraction, n.Comma = s[:mark], s[mark+1:], s[mark] == ','
		if strings.IndexByte(whole, s[mark]) >= 0 || n.Comma && (whole == "" || fraction == "") {
			return "", "", ErrSyntax
		}
		if n.Comma && style == DecimalPoint {
			return "", "", fmt.Errorf("%s has a decimal comma, but the spec says `numbers: decimal-point`", s)
		}
		if strings.IndexByte(fraction, ' ') == 3 { // 0.000 045 7
			fraction = strings.ReplaceAll(fraction, " ", "")
		}
	}
	if groups.MatchString(whole) {
		whole = strings.NewReplacer(",", "", ".", "", " ", "").Replace(whole)
	}
	if whole+fraction == "" || !digits.MatchString(whole+fraction) {
		return "", "", ErrSyntax
	}
	return whole, fraction, nil
}

// Digits counts the significant digits printed.
func (n Number) Digits() int {
	if n.Value == 0 || n.Unit == 0 {
		return 0
	}
	const rounding = 1e-12 // the logarithm of a power of ten can fall just short of a whole number
	return int(math.Floor(math.Log10(math.Abs(n.Value)/n.Unit)+rounding)) + 1
}

// Round returns x to the given number of significant digits.
func Round(x float64, digits int) float64 {
	var buffer [32]byte
	rounded, _ := strconv.ParseFloat(string(strconv.AppendFloat(buffer[:0], x, 'e', digits-1, 64)), 64)
	return rounded
}

var shortExponent = strings.NewReplacer("e-0", "e-", "e+0", "e", "e+", "e")

// Format writes x for a reader, to at most the given number of significant digits.
func Format(x float64, digits int) string {
	x = Round(x, digits)
	const smallest, tooLarge = 1e-4, 1e9 // beyond these, zeros are hard to count
	if size := math.Abs(x); x == 0 || size >= smallest && size < tooLarge {
		return strconv.FormatFloat(x+0, 'f', -1, 64) // adding 0 turns -0 into 0
	}
	return shortExponent.Replace(strconv.FormatFloat(x, 'e', -1, 64))
}
