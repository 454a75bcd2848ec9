package printed

import (
	"errors"
	"math"
	"regexp"
	"strings"
)

// A Value is one printed entry of a result: a real or complex number, or a bound on one.
type Value struct {
	Text     string
	Relation string // "<", "<=", ">" or ">=" for a bound; else empty
	Re, Im   Number
	Complex  bool
	Omitted  bool // a place in a tuple that the paper leaves empty
}

var (
	bound     = regexp.MustCompile(`^(<=|>=|<|>) ?(.+)$`)
	relations = strings.NewReplacer("≤", "<=", "≥", ">=", "⩽", "<=", "⩾", ">=")
	plusMinus = strings.NewReplacer("+/-", "±", "+-", "±")
	imaginary = regexp.MustCompile(`^(?:(.*?[^eE^({ ]) ?([-+±])|([-+±]?)) ?(?:[ijI] ?([\d.,].*)|([\d.,].*?)? ?\*?[ijI])$`)
)

// ParseValues reads one entry. It gives two values for a conjugate pair such as -0.2 ± 0.4i.
func ParseValues(text string, style Style) ([]Value, error) {
	text = withoutTeX(text)
	v := Value{Text: strings.TrimSpace(text)}
	plain := Plain(plusMinus.Replace(relations.Replace(text)))
	if n, err := parseApproximate(plain, style); !errors.Is(err, ErrSyntax) {
		v.Re = n
		return []Value{v}, err
	}
	if rest, ok := strings.CutPrefix(plain, "≈"); ok { // of a complex number
		plain, text = strings.TrimSpace(rest), rest
	}
	switch plain {
	case "", "_", "~", "null":
		return []Value{{Text: "_", Omitted: true}}, nil
	case "negative":
		plain = "< 0"
	case "positive":
		plain = "> 0"
	}
	number := text
	if m := bound.FindStringSubmatch(plain); m != nil {
		v.Relation, number = m[1], m[2]
	}
	var err error
	v.Re, err = Parse(number, style)
	if !errors.Is(err, ErrSyntax) {
		return []Value{v}, err
	}
	m := imaginary.FindStringSubmatch(plain)
	if m == nil || v.Relation != "" {
		return nil, ErrSyntax
	}
	size := m[4] + m[5]
	if size == "" {
		size = "1"
	}
	v.Im, err = Parse(size, style)
	if err != nil {
		return nil, err
	}
	v.Complex, v.Re = true, Number{Text: "0", Unit: v.Im.Unit}
	if m[1] != "" {
		v.Re, err = Parse(m[1], style)
		if err != nil {
			return nil, err
		}
	}
	conjugate := v
	conjugate.Im.Value *= -1
	switch m[2] + m[3] {
	case "-":
		return []Value{conjugate}, nil
	case "±":
		v.Text, conjugate.Text = v.Re.Text+" + "+size+"i", v.Re.Text+" - "+size+"i"
		return []Value{v, conjugate}, nil
	}
	return []Value{v}, nil
}

// ShareDigits gives each bare 0 of a tuple the precision of its neighbours: that of the coarsest
// one with decimals, which is the reading kindest to the paper.
func ShareDigits(tuple []Value) {
	unit := 0.0
	for _, v := range tuple {
		if v.Relation == "" && !v.Re.Approximate && v.Re.Unit < 1 {
			unit = math.Max(unit, v.Re.Unit)
		}
	}
	for i, v := range tuple {
		if unit > 0 && v.Re.Value == 0 && v.Re.Unit == 1 {
			tuple[i].Re.Unit = unit
		}
	}
}
