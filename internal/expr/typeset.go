package expr

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"epirepro/internal/printed"
)

// An Equation is one line of displayed mathematics: a name, and what it equals.
type Equation struct {
	Name    string // "" leaves out the left side
	Form    Form
	Order   *Node   // of the derivative, if the Form is Rate and it is a fractional one
	Entries []*Node // one expression, or a matrix by rows, where nil is a blank
	Columns int     // of a matrix; 0 for one expression
}

// A Form says how an Equation writes its name.
type Form int

const (
	Itself        Form = iota // S
	Rate                      // dS/dt
	Primed                    // S′, for a model in which t is not time
	NewInfections             // ℱ, with S as its subscript
)

// Ellipsis is a name that stands for terms left out.
const Ellipsis = "⋯"

// A markup is a language for typeset mathematics. Its strings are formats.
type markup struct {
	letter, word, number, function, operator, sigma func(string) string

	group, fraction, root, text string
	power, subscript, scripts   string
	rate, primed                string

	fence         func(open, inner, end string, tall bool) string
	matrix, cases func(rows [][]string) string
}

var fences = map[string][2]string{"abs": {"|", "|"}, "floor": {"⌊", "⌋"}, "ceil": {"⌈", "⌉"}}

var operators = map[string]string{"<": "<", "<=": "≤", ">": ">", ">=": "≥", "=": "=", "!=": "≠"}

// sides returns the left side of e, and its right side in the pieces between which a line may break.
func (m *markup) sides(e Equation) (left string, right []string) {
	switch n := e.Entries[0]; {
	case e.Columns > 0:
		var rows [][]string
		for entries := range slices.Chunk(e.Entries, e.Columns) {
			rows = append(rows, m.each(entries))
		}
		right = []string{m.matrix(rows)}
	case n != nil && n.Op == Sum:
		right = m.terms(n)
	default:
		right = m.each(e.Entries[:1])
	}
	if e.Name == "" {
		return "", right
	}
	right[0] = m.operator("=") + right[0]
	if e.Order != nil {
		return m.join("", fmt.Sprintf(m.power, m.letter("D"), m.set(e.Order, orLevel)), m.name(e.Name)), right
	}
	if e.Form == NewInfections {
		return fmt.Sprintf(m.subscript, m.letter("ℱ"), m.name(e.Name)), right
	}
	return fmt.Sprintf([]string{Itself: "%s", Rate: m.rate, Primed: m.primed}[e.Form], m.name(e.Name)), right
}

func (m *markup) each(nodes []*Node) []string {
	out := make([]string, len(nodes))
	for i, n := range nodes {
		out[i] = m.letter("·")
		if n != nil {
			out[i] = m.set(n, orLevel)
		}
	}
	return out
}

// set typesets n as a single element, in brackets if it binds more loosely than least.
func (m *markup) set(n *Node, least int) string {
	if least > orLevel && setLevel(n) < least {
		return m.fence("(", m.set(n, orLevel), ")", tall(n))
	}
	switch n.Op {
	case Number:
		return m.constant(n.Value)
	case Name:
		return m.name(n.Name)
	case Neg:
		return m.join("", m.operator("unary −"), m.set(n.Args[0], productLevel))
	case Sum:
		return m.join("", m.terms(n)...)
	case Product:
		return m.quotient(n.Args)
	case Inverse:
		return m.quotient([]*Node{Constant(1), n})
	case Power:
		base, exponent := n.Args[0], m.set(n.Args[1], orLevel)
		if letter, subscript := Symbol(base.Name); base.Op == Name && subscript != "" {
			return fmt.Sprintf(m.scripts, m.identifier(letter), m.indices(subscript), exponent)
		}
		return fmt.Sprintf(m.power, m.set(base, atomLevel), exponent)
	}
	return m.call(n)
}

// setLevel is the level of n once typeset, where 1e-5 is a product and an if has an open right side.
func setLevel(n *Node) int {
	switch {
	case n.Op == Number && strings.Contains(printed.Format(n.Value, 17), "e"):
		return productLevel
	case n.IsSummation():
		return productLevel
	case n.Op == Call && n.Name == "if":
		return comparisonLevel
	}
	return n.level()
}

// tall reports whether brackets round n must grow.
func tall(n *Node) bool {
	return n.Op == Inverse || n.Op == Call && n.Name == "if" || n.IsSummation() || slices.ContainsFunc(n.Args, tall)
}

func (m *markup) join(between string, parts ...string) string {
	if len(parts) == 1 {
		return parts[0]
	}
	return fmt.Sprintf(m.group, strings.Join(parts, between))
}

func (m *markup) constant(v float64) string {
	mantissa, exponent, scientific := strings.Cut(printed.Format(v, 17), "e")
	if !scientific {
		return m.number(mantissa)
	}
	if digits, negative := strings.CutPrefix(exponent, "-"); negative {
		exponent = m.join("", m.operator("unary −"), m.number(digits))
	} else {
		exponent = m.number(digits)
	}
	return m.join(m.operator("×"), m.number(mantissa), fmt.Sprintf(m.power, m.number("10"), exponent))
}

func (m *markup) name(name string) string {
	base, subscript := Symbol(name)
	if subscript == "" {
		return m.identifier(base)
	}
	return fmt.Sprintf(m.subscript, m.identifier(base), m.indices(subscript))
}

func (m *markup) indices(subscript string) string {
	_, parts := SplitEntry(Entry("x", subscript))
	for i, part := range parts {
		parts[i] = m.subscriptText(part)
	}
	return m.join(m.operator(","), parts...)
}

func (m *markup) identifier(text string) string {
	switch {
	case strings.TrimFunc(text, isDigit) == "":
		return m.number(text)
	case utf8.RuneCountInString(text) == 1:
		return m.letter(text)
	}
	return m.word(text)
}

// terms typesets each term of a sum with its sign.
func (m *markup) terms(n *Node) []string {
	terms := []string{m.set(n.Args[0], negLevel)}
	for _, a := range n.Args[1:] {
		sign := "+"
		if a.Op == Neg {
			sign, a = "−", a.Args[0]
		}
		terms = append(terms, m.operator(sign)+m.set(a, productLevel))
	}
	return terms
}

func (m *markup) quotient(factors []*Node) string {
	var above, below []*Node
	for _, f := range factors {
		if f.Op == Inverse {
			below = append(below, f.Args[0])
		} else {
			above = append(above, f)
		}
	}
	if len(below) == 0 {
		return m.product(above)
	}
	return fmt.Sprintf(m.fraction, m.product(above), m.product(below))
}

func (m *markup) product(factors []*Node) string {
	if len(factors) == 1 {
		return m.set(factors[0], orLevel)
	}
	parts := make([]string, len(factors))
	for i, f := range factors {
		parts[i] = m.set(f, productLevel)
		if f.IsSummation() && i < len(factors)-1 { // the later factors are outside it
			parts[i] = m.set(f, atomLevel)
		}
		if i > 0 && NeedsDot(factors[i-1], f) {
			parts[i] = m.operator("⋅") + parts[i]
		}
	}
	return m.join("", parts...)
}

// NeedsDot reports whether two factors could be misread side by side: x·2, or contact·S.
func NeedsDot(left, right *Node) bool {
	for left.Op == Product {
		left = left.Args[len(left.Args)-1]
	}
	for right.Op == Product || right.Op == Power {
		right = right.Args[0]
	}
	isWord := func(n *Node) bool {
		base, _ := Symbol(n.Name)
		return n.Op == Name && utf8.RuneCountInString(base) > 1
	}
	return right.Op == Number || isWord(left) || isWord(right)
}

func (m *markup) call(n *Node) string {
	if pair, ok := fences[n.Name]; ok {
		return m.fence(pair[0], m.set(n.Args[0], orLevel), pair[1], tall(n))
	}
	switch {
	case n.IsLag():
		return m.join("", m.name(n.Args[0].Name), m.fence("(", m.set(n.lagTime(), orLevel), ")", tall(n)))
	case n.IsSummation():
		return m.summation(n)
	case n.Name == "sqrt":
		return fmt.Sprintf(m.root, m.set(n.Args[0], orLevel))
	case n.Name == "if":
		var rows [][]string
		for ; n.Op == Call && n.Name == "if"; n = n.Args[2] {
			rows = append(rows, []string{m.set(n.Args[1], sumLevel), fmt.Sprintf(m.text, "if ") + m.set(n.Args[0], orLevel)})
		}
		return m.cases(append(rows, []string{m.set(n, sumLevel), fmt.Sprintf(m.text, "otherwise")}))
	case n.IsCondition() && n.Name != "not":
		between := fmt.Sprintf(m.text, " "+n.Name+" ")
		if n.IsComparison() {
			between = m.operator(operators[n.Name])
		}
		parts := make([]string, len(n.Args))
		for i, a := range n.Args {
			parts[i] = m.set(a, n.level()+1)
		}
		return m.join(between, parts...)
	}
	return m.join("", m.function(n.Name), m.fence("(", m.join(m.operator(","), m.each(n.Args)...), ")", tall(n)))
}
