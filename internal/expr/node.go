// Package expr parses, prints, differentiates and compiles the expressions of a spec.
//
// Parse gives a Node, the tree as written. A Graph holds trees with their common parts shared, and
// differentiates them. A Program is a graph flattened for a Machine to evaluate.
package expr

import "epirepro/internal/printed"

// An Op is the kind of a Node.
type Op int

const (
	Number  Op = iota // Value
	Name              // Name
	Sum               // Args; a subtracted one is a Neg
	Neg               // -Args[0]
	Product           // Args; a divisor is an Inverse
	Inverse           // 1/Args[0], found only in a Product
	Power             // Args[0]^Args[1]
	Call              // Name(Args); comparisons, "and", "or" and "not" too
)

// A Node is a parsed expression. Sums and products are flat, so a long one is not deep.
type Node struct {
	Op    Op
	Name  string
	Value float64
	Args  []*Node
	Pos   int // characters from the start of the source

	Printed *printed.Number // how a Number was written; nil if it was computed
}

// Constant returns the node for a number.
func Constant(v float64) *Node {
	if v < 0 {
		return Negate(Constant(-v))
	}
	return &Node{Op: Number, Value: v}
}

// Variable returns the node for a name.
func Variable(name string) *Node { return &Node{Op: Name, Name: name} }

// Negate returns -n.
func Negate(n *Node) *Node {
	if n.Op == Neg {
		return n.Args[0]
	}
	return &Node{Op: Neg, Args: []*Node{n}, Pos: n.Pos}
}

// Add returns the sum of the terms.
func Add(terms ...*Node) *Node {
	switch len(terms) {
	case 0:
		return Constant(0)
	case 1:
		return terms[0]
	}
	return &Node{Op: Sum, Args: terms, Pos: terms[0].Pos}
}

// Multiply returns the product of the factors, of which any may be an Inverse.
func Multiply(factors ...*Node) *Node {
	if len(factors) == 0 || factors[0].Op == Inverse {
		factors = append([]*Node{Constant(1)}, factors...)
	}
	if len(factors) == 1 {
		return factors[0]
	}
	return &Node{Op: Product, Args: factors, Pos: factors[0].Pos}
}

// Walk visits n and every node below it, parents first.
func (n *Node) Walk(visit func(*Node)) {
	visit(n)
	for _, a := range n.Args {
		a.Walk(visit)
	}
}

// Names lists the distinct names in n, in order of appearance.
func (n *Node) Names() []string {
	var names []string
	seen := map[string]bool{}
	n.Walk(func(m *Node) {
		if m.Op == Name && !seen[m.Name] {
			seen[m.Name] = true
			names = append(names, m.Name)
		}
	})
	return names
}

// Rewrite returns n with each node for which replace is not nil replaced. It shares the rest.
func (n *Node) Rewrite(replace func(*Node) *Node) *Node {
	if m := replace(n); m != nil {
		return m
	}
	out := n
	for i, a := range n.Args {
		if b := a.Rewrite(replace); b != a {
			if out == n {
				out = &Node{Op: n.Op, Name: n.Name, Pos: n.Pos, Args: append([]*Node(nil), n.Args...)}
			}
			out.Args[i] = b
		}
	}
	return out
}

// IsComparison reports whether n is a < b, a = b or the like.
func (n *Node) IsComparison() bool { return n.Op == Call && comparisons[n.Name] }

// IsCondition reports whether n is true or false rather than a number.
func (n *Node) IsCondition() bool {
	return n.IsComparison() || n.Op == Call && (n.Name == "and" || n.Name == "or" || n.Name == "not")
}

var comparisons = map[string]bool{"<": true, "<=": true, ">": true, ">=": true, "=": true, "!=": true}
