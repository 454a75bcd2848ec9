// Package condition evaluates a theorem's condition with an eye to rounding. It tells a point that
// meets the condition from one on its edge, and says how far each comparison is from being met.
package condition

import (
	"math"

	"epirepro/internal/expr"
	"epirepro/internal/model"
)

// A Side says where a point lies, from worst to best.
type Side int

const (
	Outside   Side = iota
	Undefined      // a comparison that matters has no value
	OnEdge         // met only by the equality in a <=, >= or =
	Inside
)

// tie is the share of their gross size within which the two sides of a comparison are equal. It
// allows for a spectral radius, which is the least exact thing that a condition can name.
const tie = 1e-12

// A Comparison is a relation between a difference and 0.
type Comparison struct {
	Difference *expr.Node
	Relation   string // ">", ">=", "=" or "!="
	// SwitchesOff marks "parameter = 0", which is met exactly and so is no edge.
	SwitchesOff bool
}

// A Condition is comparisons joined by and and or, with each not pushed down to them.
type Condition struct {
	Comparisons []Comparison
	root        clause
	differences *expr.Program
}

// A clause is a comparison, by its index, or else all or any of its parts.
type clause struct {
	index int
	any   bool
	parts []clause
}

// New prepares a condition for one system.
func New(m *model.System, n *expr.Node) *Condition {
	k := &Condition{}
	k.root = k.read(m, n, false)
	var differences []*expr.Node
	for _, c := range k.Comparisons {
		differences = append(differences, c.Difference)
	}
	k.differences = m.Function(differences...)
	return k
}

var opposites = map[string]string{"<": ">=", "<=": ">", ">": "<=", ">=": "<", "=": "!=", "!=": "="}

func (k *Condition) read(m *model.System, n *expr.Node, negated bool) clause {
	switch {
	case n.Op == expr.Name && m.Defined(n.Name) != nil:
		return k.read(m, m.Defined(n.Name), negated)
	case !n.IsCondition():
		return k.read(m, Compare(n, "!=", expr.Constant(0)), negated)
	case n.Name == "not":
		return k.read(m, n.Args[0], !negated)
	case n.Name == "and" || n.Name == "or":
		c := clause{any: (n.Name == "or") != negated}
		for _, part := range n.Args {
			c.parts = append(c.parts, k.read(m, part, negated))
		}
		return c
	}
	left, relation, right := n.Args[0], n.Name, n.Args[1]
	if negated {
		relation = opposites[relation]
	}
	if relation[0] == '<' {
		left, relation, right = right, ">"+relation[1:], left
	}
	switchesOff := relation == "=" && isParameter(m, left) && right.Op == expr.Number && right.Value == 0
	k.Comparisons = append(k.Comparisons, Comparison{expr.Add(left, expr.Negate(right)), relation, switchesOff})
	return clause{index: len(k.Comparisons) - 1}
}

func isParameter(m *model.System, n *expr.Node) bool {
	return n.Op == expr.Name && m.Defined(n.Name) == nil && m.Uses(n).Parameters != nil && !m.Uses(n).R0
}

// Compare returns the node for "left relation right".
func Compare(left *expr.Node, relation string, right *expr.Node) *expr.Node {
	return &expr.Node{Op: expr.Call, Name: relation, Args: []*expr.Node{left, right}}
}

// Margins returns each comparison's difference as a share of its gross size, from -1 to 1.
func (k *Condition) Margins(inputs, x []float64) []float64 {
	machine := k.differences.Machine(inputs)
	defer machine.Release()
	margins, gross := make([]float64, len(k.Comparisons)), make([]float64, len(k.Comparisons))
	machine.Run(0, x, margins)
	machine.Gross(gross)
	for i, v := range margins {
		switch {
		case math.IsInf(v, 0):
			margins[i] = math.Copysign(1, v)
		case gross[i] > math.Abs(v):
			margins[i] = v / gross[i]
		case v != 0:
			margins[i] = v / math.Abs(v)
		}
	}
	return margins
}

// Side places a point by its margin in this comparison.
func (c Comparison) Side(margin float64) Side {
	isTie := math.Abs(margin) <= tie
	switch {
	case math.IsNaN(margin):
		return Undefined
	case isTie && c.SwitchesOff:
		return Inside
	case isTie && (c.Relation == ">=" || c.Relation == "="):
		return OnEdge
	case isTie || c.Relation == "=":
		return Outside
	case margin > 0 || c.Relation == "!=":
		return Inside
	}
	return Outside
}

// Side places a point by its Margins.
func (k *Condition) Side(margins []float64) Side { return k.side(k.root, margins) }

func (k *Condition) side(c clause, margins []float64) Side {
	if c.parts == nil {
		return k.Comparisons[c.index].Side(margins[c.index])
	}
	worst, best := Inside, Outside
	for _, part := range c.parts {
		side := k.side(part, margins)
		worst, best = min(worst, side), max(best, side)
	}
	if c.any {
		return best
	}
	return worst
}

// Way returns one set of comparisons that together meet the condition. Successive values of n take
// each part of an or in turn.
func (k *Condition) Way(n int) []int { return k.root.way(n) }

func (c clause) way(n int) (indices []int) {
	switch {
	case c.parts == nil:
		return []int{c.index}
	case c.any:
		return c.parts[n%len(c.parts)].way(n / len(c.parts))
	}
	for _, part := range c.parts {
		indices = append(indices, part.way(n)...)
	}
	return indices
}

// Branches returns, for each max, min, abs and if in the expressions, the conditions under which
// each of its branches is the one that counts.
func Branches(m *model.System, nodes ...*expr.Node) (branches []*expr.Node) {
	zero := expr.Constant(0)
	m.Walk(func(n *expr.Node) {
		if n.Op != expr.Call {
			return
		}
		switch n.Name {
		case "max", "min":
			for i := range n.Args {
				branches = append(branches, wins(n, i))
			}
		case "abs":
			branches = append(branches, Compare(n.Args[0], ">", zero), Compare(n.Args[0], "<", zero))
		case "if":
			branches = append(branches, n.Args[0], &expr.Node{Op: expr.Call, Name: "not", Args: n.Args[:1]})
		}
	}, nodes...)
	return branches
}

// wins is the condition that the ith argument of a max or a min beats all the others.
func wins(call *expr.Node, i int) *expr.Node {
	relation := map[string]string{"max": ">", "min": "<"}[call.Name]
	all := &expr.Node{Op: expr.Call, Name: "and"}
	for j, other := range call.Args {
		if j != i {
			all.Args = append(all.Args, Compare(call.Args[i], relation, other))
		}
	}
	return all
}
