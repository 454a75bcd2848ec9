package sbml

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"epirepro/internal/expr"
)

// chooseIDs gives each name an id: itself if it is one, so those are served first.
func (x *exporter) chooseIDs() {
	names := x.Spec.Names(x.Scenario)
	for _, valid := range []bool{true, false} {
		for _, name := range names {
			if sid.MatchString(name) == valid {
				x.ids[name] = x.newID(name)
			}
		}
	}
}

var greek = strings.Fields("alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma sigma tau upsilon phi chi psi omega")

// newID spells a name in ASCII, as an id that nothing else has.
func (x *exporter) newID(name string) string {
	var b strings.Builder
	for _, r := range norm.NFKD.String(name) {
		switch lower := unicode.ToLower(r); {
		case unicode.IsMark(r):
		case !unicode.IsLetter(r) && !unicode.IsDigit(r):
			b.WriteByte('_')
		case r <= unicode.MaxASCII:
			b.WriteRune(r)
		case lower < 'α' || lower > 'ω':
			fmt.Fprintf(&b, "u%04X", r)
		case r == lower:
			b.WriteString(greek[r-'α'])
		default:
			b.WriteString(strings.ToUpper(greek[lower-'α'][:1]) + greek[lower-'α'][1:])
		}
	}
	id := b.String()
	if !sid.MatchString(id) {
		id = "_" + id
	}
	id = unused(id, func(id string) bool { return x.taken[id] })
	x.taken[id] = true
	return id
}

func decimal(v float64) string { return strconv.FormatFloat(v, 'g', -1, 64) }

// cn writes a number. MathML has no 1e-5.
func cn(v float64) *element {
	mantissa, exponent, scientific := strings.Cut(decimal(v), "e")
	if !scientific {
		return tag("cn").withText(mantissa)
	}
	power, _ := strconv.Atoi(exponent)
	return tag("cn", "type", "e-notation").withText(mantissa).with(&element{name: "sep", tail: []byte(strconv.Itoa(power))})
}

func apply(operator string, args ...*element) *element {
	return tag("apply").with(tag(operator)).with(args...)
}

func choice(test, yes, no *element) *element {
	return tag("piecewise").with(tag("piece").with(yes, test), tag("otherwise").with(no))
}

func timeSymbol() *element {
	return tag("csymbol", "encoding", "text", "definitionURL", symbolSpace+"time").withText("time")
}

func mathOf(e *element) *element { return tag("math", "xmlns", mathSpace).with(e) }

func (x *exporter) math(n *expr.Node) *element { return mathOf(x.number(n)) }

// number writes an expression where a number is wanted. Level 3 Version 2 lets truths and numbers
// mix, but not every simulator does.
func (x *exporter) number(n *expr.Node) *element {
	x.terms++
	if x.terms > maxWork {
		x.err = fmt.Errorf("written as MathML, the model has more than the limit of %d terms", maxWork)
		return nil
	}
	switch n.Op {
	case expr.Number:
		return cn(n.Value)
	case expr.Name:
		if id := x.ids[n.Name]; id != "" {
			return tag("ci").withText(id)
		} else if n.Name == "t" {
			return timeSymbol()
		}
		return tag("pi")
	case expr.Neg:
		return apply("minus", x.number(n.Args[0]))
	case expr.Sum:
		return x.chain(n.Args, "plus", "minus", expr.Neg)
	case expr.Product:
		return x.chain(n.Args, "times", "divide", expr.Inverse)
	case expr.Power:
		return apply("power", each(x.number, n.Args)...)
	}
	if n.IsCondition() {
		return choice(x.truth(n), cn(1), cn(0))
	}
	return x.function(n)
}

func each(write func(*expr.Node) *element, nodes []*expr.Node) []*element {
	elements := make([]*element, len(nodes))
	for i, n := range nodes {
		elements[i] = write(n)
	}
	return elements
}

// chain writes a - b + c - d as (a + c) - (b + d), and a product likewise, so a long one stays shallow.
func (x *exporter) chain(args []*expr.Node, join, undo string, inverse expr.Op) *element {
	var direct, undone []*expr.Node
	for _, a := range args {
		if a.Op == inverse {
			undone = append(undone, a.Args[0])
		} else {
			direct = append(direct, a)
		}
	}
	group := func(nodes []*expr.Node) *element {
		switch len(nodes) {
		case 0:
			return nil // a sum of losses alone, which leaves minus one argument
		case 1:
			return x.number(nodes[0])
		}
		return apply(join, each(x.number, nodes)...)
	}
	if undone == nil {
		return group(direct)
	}
	return apply(undo, group(direct), group(undone))
}

// truth writes an expression where true or false is wanted.
func (x *exporter) truth(n *expr.Node) *element {
	switch {
	case n.IsComparison():
		return apply(mathMLName(relations, n.Name), each(x.number, n.Args)...)
	case n.IsCondition():
		return apply(n.Name, each(x.truth, n.Args)...)
	}
	return apply("neq", x.number(n), cn(0))
}

func (x *exporter) function(n *expr.Node) *element {
	a := n.Args[0]
	if n.IsLag() {
		delay := tag("csymbol", "encoding", "text", "definitionURL", symbolSpace+"delay").withText("delay")
		return tag("apply").with(delay).with(each(x.number, n.Args)...)
	}
	switch n.Name {
	case "if":
		return choice(x.truth(a), x.number(n.Args[1]), x.number(n.Args[2]))
	case "min", "max", "ln":
		return apply(n.Name, each(x.number, n.Args)...)
	case "sqrt":
		return apply("root", tag("degree").with(cn(2)), x.number(a))
	case "log10", "log2":
		return apply("log", tag("logbase").with(tag("cn").withText(n.Name[len("log"):])), x.number(a))
	case "sign":
		return x.number(plus(call(">", a, literal(0)), expr.Negate(call("<", a, literal(0)))))
	case "mod": // rem differs for a negative number
		return x.number(plus(a, expr.Negate(times(n.Args[1], call("floor", over(a, n.Args[1]))))))
	}
	name := mathMLName(functions, n.Name)
	if name == "" {
		x.err = fmt.Errorf("SBML has no function %s", n.Name)
	}
	return apply(name, x.number(a))
}

func mathMLName(table map[string]string, ours string) string {
	for theirs, name := range table {
		if name == ours {
			return theirs
		}
	}
	return ""
}
