package sbml

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"epirepro/internal/expr"
)

const (
	mathSpace   = "http://www.w3.org/1998/Math/MathML"
	symbolSpace = "http://www.sbml.org/sbml/symbols/"
	avogadro    = 6.02214179e23 // as SBML Level 3 fixes it
)

// Long text costs as terms do, or a small file could repeat one huge name without limit.
const (
	textPerTerm = 256 // bytes read
	namePerTerm = 32  // bytes printed
)

// A scope holds the names that hide the model's: local parameters, or a function's arguments.
type scope struct {
	names map[string]*expr.Node
	calls []string // the functions being written out
}

// formula reads the math that an element holds. It returns nil if there is none, as Level 3
// Version 2 allows.
func (m *network) formula(holder *element, locals map[string]*expr.Node) *expr.Node {
	e := holder.first("math")
	if e == nil || e.isBlank() {
		return nil
	}
	n := m.read(e.only(), scope{names: locals})
	m.spend(e, m.measure(n).size)
	return n
}

// only returns the one expression inside an element.
func (e *element) only() *element {
	if len(e.children) != 1 {
		e.fail(invalid, "<%s> holds %d MathML elements, want one", e.name, len(e.children))
	}
	return e.children[0]
}

// bare returns an expression without the annotations round it.
func (e *element) bare() *element {
	for e.name == "semantics" && len(e.children) > 0 {
		e = e.children[0]
	}
	return e
}

func (e *element) isBlank() bool { return len(e.children) == 0 && oneLine(string(e.text)) == "" }

func (e *element) word() string { return strings.TrimSpace(string(e.text)) }

// operator returns the element's name, or for a csymbol the name of what it stands for.
func (e *element) operator() string {
	if e.name != "csymbol" {
		return e.name
	}
	url := strings.TrimSpace(e.attr("definitionURL"))
	if name, isSBMLs := strings.CutPrefix(url, symbolSpace); isSBMLs {
		return "csymbol " + name
	}
	return fmt.Sprintf("csymbol definitionURL=%q", url)
}

func (m *network) read(e *element, in scope) *expr.Node {
	n := m.expression(e.bare(), in)
	m.spend(e, 1+len(n.Args)+len(e.text)/textPerTerm)
	switch extent := m.measure(n); {
	case extent.size > maxFormula:
		e.fail(tooLarge, "with its functions written out, this formula has more than the limit of %d terms", maxFormula)
	case extent.depth > expr.MaxDepth:
		e.fail(tooLarge, "this formula is nested more than the limit of %d deep", expr.MaxDepth)
	}
	return n
}

func (m *network) expression(e *element, in scope) *expr.Node {
	switch e.operator() {
	case "ci":
		if n := in.names[e.word()]; n != nil {
			return n
		}
		if in.calls != nil {
			e.fail(invalid, "%s is not an argument of the function %s", e.word(), in.calls[len(in.calls)-1])
		}
		return m.lookup(e, e.word()).node()
	case "cn":
		return e.cn()
	case "apply":
		return m.apply(e, in)
	case "piecewise":
		return m.piecewise(e, in)
	case "csymbol time":
		return expr.Variable(m.time)
	case "csymbol avogadro":
		return literal(avogadro)
	case "pi":
		if m.ids["pi"] != nil {
			return literal(math.Pi)
		}
		return expr.Variable("pi")
	case "exponentiale":
		return call("exp", literal(1))
	}
	v, ok := map[string]float64{"true": 1, "false": 0, "infinity": math.Inf(1), "notanumber": math.NaN()}[e.name]
	if !ok {
		e.fail(invalid, "<%s> is not a value in SBML's MathML", e.operator())
	}
	return literal(v)
}

func (e *element) cn() *expr.Node {
	switch kind, split := e.attr("type"), len(e.children) == 1 && e.children[0].name == "sep"; {
	case e.attr("base") != "" && e.attr("base") != "10":
	case kind == "e-notation" && split:
		return literal(e.number(e.word() + "e" + strings.TrimSpace(string(e.children[0].tail))))
	case kind == "rational" && split:
		return over(literal(e.number(e.word())), literal(e.number(string(e.children[0].tail))))
	case len(e.children) == 0:
		return literal(e.number(e.word()))
	}
	e.fail(invalid, "a <cn> is one decimal number, or two round a <sep/> if its type is e-notation or rational")
	return nil
}

func (m *network) piecewise(e *element, in scope) *expr.Node {
	n := over(literal(0), literal(0)) // no value where no piece applies
	if otherwise := e.first("otherwise"); otherwise != nil {
		n = m.read(otherwise.only(), in)
	}
	for _, piece := range slices.Backward(e.children) {
		if piece.name == "piece" && len(piece.children) == 2 {
			n = call("if", m.read(piece.children[1], in), m.read(piece.children[0], in), n)
		} else if piece != e.first("otherwise") {
			piece.fail(invalid, "<piecewise> holds pieces, each a value and a condition, and at most one <otherwise>")
		}
	}
	return n
}

func (m *network) apply(e *element, in scope) *expr.Node {
	if len(e.children) == 0 {
		e.fail(invalid, "<apply> has no operator")
	}
	op := e.children[0].bare()
	var args []*expr.Node
	var qualifier *expr.Node
	for _, child := range e.children[1:] {
		if qualifier == nil && child.name == map[string]string{"root": "degree", "log": "logbase"}[op.name] {
			qualifier = m.read(child.only(), in)
		} else {
			args = append(args, m.read(child, in))
		}
	}
	switch op.operator() {
	case "ci":
		return m.inline(op, args, in)
	case "csymbol rateOf":
		return m.rateOf(op, args)
	case "csymbol delay":
		return m.delayed(op, args)
	}
	return operate(op, args, qualifier)
}

// inline writes out a call of a function definition.
func (m *network) inline(at *element, args []*expr.Node, in scope) *expr.Node {
	name := at.word()
	definition := m.ids[name]
	switch {
	case definition == nil || definition.name != "functionDefinition":
		at.fail(invalid, "no function has the id %s", name)
	case strings.HasSuffix(definition.first("annotation", "symbols").attr("definition"), "/Derivative"):
		return m.rateOf(at, args) // how rateOf is written before Level 3 Version 2
	case definition.first("math") == nil:
		at.fail(noValue, "the function %s has no math", name)
	case slices.Contains(in.calls, name):
		at.fail(invalid, "the function %s calls itself", name)
	case len(in.calls) == maxCalls:
		at.fail(tooLarge, "functions call each other more than the limit of %d deep", maxCalls)
	}
	lambda := definition.first("math").only().bare()
	variables := lambda.all("bvar")
	if lambda.name != "lambda" || len(lambda.children) != len(variables)+1 {
		lambda.fail(invalid, "the function %s must be a <lambda> with one body", name)
	}
	if len(args) != len(variables) {
		at.fail(invalid, "the function %s takes %d argument(s), got %d", name, len(variables), len(args))
	}
	inner := scope{map[string]*expr.Node{}, append(slices.Clip(in.calls), name)}
	for i, v := range variables {
		inner.names[v.only().bare().word()] = args[i]
	}
	return m.read(lambda.children[len(variables)], inner)
}

// An extent is what an expression comes to when it is printed, shared parts and all.
type extent struct{ size, depth int }

func (m *network) measure(n *expr.Node) extent {
	x, known := m.extents[n]
	if known || len(n.Args) == 0 {
		return extent{max(x.size, 1+len(n.Name)/namePerTerm), x.depth}
	}
	x.size = 1
	for _, a := range n.Args {
		inner := m.measure(a)
		x = extent{min(x.size+inner.size, maxWork), max(x.depth, inner.depth+1)}
	}
	m.extents[n] = x
	return x
}

// spend counts work, so that a small file cannot ask for a great deal of it.
func (m *network) spend(at *element, terms int) {
	m.work += terms
	if m.work > maxWork {
		at.fail(tooLarge, "with its functions written out, the model has more than the limit of %d terms", maxWork)
	}
}
