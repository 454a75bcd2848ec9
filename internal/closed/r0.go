package closed

import (
	"fmt"
	"slices"

	"epirepro/internal/algebra"
	"epirepro/internal/exact"
	"epirepro/internal/expr"
)

// A term is a named part of R0.
type term struct {
	definition
	route string
	value algebra.Frac // if it is a single route
	// weight is ∂ ln R0/∂ ln term, as a function of R0 and the terms.
	weight algebra.Frac
}

// writeR0 writes R0 as the largest of its cycles, each a sum over routes or a root.
func (n *Notation) writeR0(g *Generation) {
	cycles := g.Cycles()
	prefix := n.model.prefix("R", "K", "Q")
	if len(cycles) == 1 {
		n.R0, n.route = n.writeCycle(cycles[0], prefix)
		n.addThreshold(cycles[0], "R0", n.R0)
		return
	}
	n.R0 = &expr.Node{Op: expr.Call, Name: "max"}
	for k, cycle := range cycles {
		name, first := fmt.Sprint(prefix, k+1), len(n.terms)
		body, route := n.writeCycle(cycle, name)
		n.terms = slices.Insert(n.terms, first, term{definition: definition{name, body}, route: route})
		n.addThreshold(cycle, name, body)
		n.R0.Args = append(n.R0.Args, expr.Variable(name))
	}
}

// thresholdSymbols is the most that a reproduction number may take, for it less 1 to be looked for
// in other formulas. That needs it multiplied out.
const thresholdSymbols = 80

func (n *Notation) addThreshold(cycle *Cycle, name string, body *expr.Node) {
	if cycle.order == 1 && length(n.Inline(body)) <= thresholdSymbols {
		excess := cycle.Radius().Pow(cycle.period / cycle.Degree()).Sub(n.model.Ring.Int(1))
		node := expr.Add(exact.Power(expr.Variable(name), cycle.period), expr.Constant(-1))
		n.thresholds = append(n.thresholds, threshold{excess, node})
	}
}

// writeCycle returns a cycle's spectral radius, and says what it counts.
func (n *Notation) writeCycle(cycle *Cycle, prefix string) (body *expr.Node, counts string) {
	var entries []int
	for _, kind := range cycle.kinds {
		entries = append(entries, kind.entries...)
	}
	counts = "infections that start in " + n.model.names(cycle.g, entries, " or ")
	if !cycle.IsSum() {
		return n.writeRoot(cycle, prefix), counts
	}
	routes := cycle.g.routes(cycle.kinds[0], cycle.kinds[0])
	switch len(routes) {
	case 0:
		return n.Write(cycle.Radius()), counts
	case 1:
		return n.Write(routes[0].value), n.model.describe(cycle.g, routes[0])
	}
	return n.writeRoutes(cycle.g, routes, prefix), counts
}

// writeRoutes writes a sum with a term for each route.
func (n *Notation) writeRoutes(g *Generation, routes []route, prefix string) *expr.Node {
	names := algebra.NewRing()
	r0 := names.Of(names.NewVar("R0"))
	var sum []*expr.Node
	for k, r := range routes {
		name := fmt.Sprint(prefix, k+1)
		weight := names.Of(names.NewVar(name)).Div(r0)
		n.terms = append(n.terms, term{definition{name, n.Write(r.value)}, n.model.describe(g, r), r.value, weight})
		sum = append(sum, expr.Variable(name))
	}
	return expr.Add(sum...)
}

func (m *Model) describe(g *Generation, r route) string {
	text := "infections that " + m.names(g, r.path[len(r.path)-1:], "") + " causes"
	if len(r.path) > 1 {
		text += ", by the route " + m.names(g, r.path, " → ")
	}
	return text
}

// writeRoot writes a cycle with several kinds of infection. Each entry of its matrix is a term, and
// the largest root of its polynomial is written in their names.
func (n *Notation) writeRoot(cycle *Cycle, prefix string) *expr.Node {
	names := algebra.NewRing()
	x := names.NewVar("R0")
	entries := cycle.symbols(names, prefix)
	root, polynomial := solveInNames(cycle, entries, x)
	for a, row := range entries {
		for b, entry := range row {
			if v, isTerm := entry.Numerator().AsVar(); isTerm {
				t := n.entry(cycle, a, b, names.Name(v))
				// By implicit differentiation of the polynomial.
				t.weight = entry.Mul(polynomial.Derivative(v)).Div(names.Of(x).Mul(polynomial.Derivative(x))).Neg()
				n.terms = append(n.terms, t)
			}
		}
	}
	switch cycle.period {
	case 1:
		return root
	case 2:
		return exact.Sqrt(root)
	}
	inverse := exact.Quotient(nil, []*expr.Node{expr.Constant(float64(cycle.period))})
	return &expr.Node{Op: expr.Power, Args: []*expr.Node{root, inverse}}
}

func (n *Notation) entry(cycle *Cycle, a, b int, name string) (t term) {
	g, caused, cause := cycle.g, cycle.kinds[a], cycle.kinds[b]
	t.route = fmt.Sprintf("new infections in %s caused by one that starts in %s", n.model.names(g, caused.entries, " or "), n.model.names(g, cause.entries, " or "))
	routes := g.routes(caused, cause)
	var parts []*expr.Node
	for _, r := range routes {
		parts = append(parts, n.Write(r.value))
	}
	switch len(routes) {
	case 0:
		parts = append(parts, n.Write(cycle.entries()[a][b]))
	case 1:
		t.value = routes[0].value
	}
	t.definition = definition{name, expr.Add(parts...)}
	return t
}

// solveInNames returns the largest root y = xᵖ of y + c₁ or y² + c₁y + c₂, and that polynomial.
func solveInNames(cycle *Cycle, entries algebra.Matrix, x algebra.Var) (root *expr.Node, polynomial algebra.Frac) {
	ring := entries[0][0].Ring()
	w, c, y := exact.NewWriter(ring), principalSums(entries), ring.Of(x).Pow(cycle.period)
	root, polynomial = w.Write(c[cycle.period].Neg()), y.Add(c[cycle.period])
	if cycle.order == 1 {
		return root, polynomial
	}
	product := c[2*cycle.period]
	discriminant := expr.Add(exact.Power(root, 2), w.Write(ring.Int(-4).Mul(product)))
	if len(entries) == 2 {
		gap, cross := entries[0][0].Sub(entries[1][1]), entries[0][1].Mul(entries[1][0])
		discriminant = expr.Add(w.Write(gap.Pow(2)), w.Write(ring.Int(4).Mul(cross)))
	}
	sum := expr.Add(append(slices.Clip(exact.Summands(root)), exact.Sqrt(discriminant))...)
	return exact.Quotient([]*expr.Node{sum}, []*expr.Node{expr.Constant(2)}), polynomial.Mul(y).Add(product)
}
