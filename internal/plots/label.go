package plots

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"epirepro/figures"
	"epirepro/internal/expr"
	"epirepro/internal/printed"
	"epirepro/internal/quantity"
	"epirepro/internal/spec"
)

// drawable reports whether there is text and the font has it. A label that is not is left out.
func drawable(text string) bool {
	return text != "" && !strings.ContainsFunc(text, func(r rune) bool {
		const firstPictograph = 0x2601
		otherScript := unicode.IsLetter(r) && !unicode.In(r, unicode.Latin, unicode.Greek, unicode.Cyrillic, unicode.Common)
		return otherScript || r >= firstPictograph && unicode.IsSymbol(r)
	})
}

// symbol typesets a name.
func symbol(name string) string {
	base, subscript := expr.Symbol(name)
	switch {
	case subscript != "" && utf8.RuneCountInString(base) > 1:
		return figures.Literal(base) + "$_{" + figures.Literal(subscript) + "}$"
	case subscript != "":
		return "$" + base + "_{" + figures.Literal(subscript) + "}$"
	case utf8.RuneCountInString(base) == 1:
		return "$" + figures.Literal(base) + "$"
	}
	return figures.Literal(base)
}

func isWord(n *expr.Node) bool {
	base, _ := expr.Symbol(n.Name)
	return n.Op == expr.Call || n.Op == expr.Name && utf8.RuneCountInString(base) > 1
}

var notation = expr.Notation{
	Name: symbol, Minus: "−",
	Times: func(left, right *expr.Node) string {
		if isWord(left) || isWord(right) || right.Op == expr.Number || left.Op == expr.Inverse {
			return "·"
		}
		return ""
	},
	Exponent: func(text string) string { return "$^{" + strings.ReplaceAll(text, "$", "") + "}$" },
}

// formula typesets an expression.
func formula(n *expr.Node) string { return strings.ReplaceAll(notation.Write(n), "$$", "") }

// number typesets a value for a label.
func number(v float64) string { return typeset(v, labelDigits) }

func typeset(v float64, digits int) string {
	text := strings.ReplaceAll(printed.Format(v, digits), "-", "−")
	if mantissa, exponent, ok := strings.Cut(text, "e"); ok {
		return strings.TrimPrefix(mantissa+"×", "1×") + "10$^{" + exponent + "}$"
	}
	return text
}

// column labels an expression, with its meaning if it is a state that has one.
func column(s *spec.Spec, e spec.Expr) string {
	if i := s.State(e.Name); e.Op == expr.Name && i >= 0 && drawable(s.States[i].Label) {
		return symbol(e.Name) + ", " + figures.Literal(s.States[i].Label)
	}
	if e.Generated {
		return totalLabel(s, e)
	}
	return shortFormula(e)
}

// shortFormula typesets an expression, or gives its name if it is a long sum.
func shortFormula(e spec.Expr) string {
	if e.Generated {
		return symbol(strings.TrimPrefix(e.Text, totalPrefix))
	}
	if len(e.Args) > maxNamesOnAxis {
		return figures.Literal(e.Text)
	}
	return formula(e.Node)
}

// maxAxisText is the longest meaning of a parameter that fits beside its symbol and unit.
const maxAxisText = 44

// parameterAxis labels an axis with a parameter and its meaning.
func parameterAxis(s *spec.Scenario, name string) figures.Axis {
	p := s.Parameters[s.Parameter(name)]
	axis := figures.Axis{Label: symbol(name), Name: name}
	if drawable(p.About) && len(p.About) <= maxAxisText {
		axis.Label += ", " + figures.Literal(p.About)
	}
	if drawable(p.Unit) {
		axis.Label += " (" + figures.Literal(p.Unit) + ")"
	}
	return axis
}

const r0Label = "$R_{0}$"

func quantityLabel(q *spec.Quantity) string {
	if q.Kind == quantity.R0 {
		return r0Label
	}
	if label := quantity.KindOf(q).Label; label != nil {
		return label(q) + " " + formula(q.Subject)
	}
	return figures.Literal(q.Text)
}
