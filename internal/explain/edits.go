package explain

import (
	"iter"
	"slices"

	"epirepro/internal/expr"
)

// An edit replaces one part of a formula.
type edit struct{ old, new *expr.Node }

func with(n *expr.Node, i int, args ...*expr.Node) *expr.Node {
	all := slices.Concat(n.Args[:i], args, n.Args[i+1:])
	switch n.Op {
	case expr.Sum:
		return expr.Add(all...)
	case expr.Product:
		return expr.Multiply(all...)
	}
	return &expr.Node{Op: n.Op, Name: n.Name, Args: all}
}

func over(n *expr.Node) *expr.Node {
	if n.Op == expr.Inverse {
		return n.Args[0]
	}
	return &expr.Node{Op: expr.Inverse, Args: []*expr.Node{n}}
}

func times(n, factor *expr.Node) *expr.Node {
	switch n.Op {
	case expr.Neg:
		return expr.Negate(times(n.Args[0], factor))
	case expr.Product:
		at := slices.IndexFunc(n.Args, func(a *expr.Node) bool { return a.Op == expr.Inverse })
		if at < 0 || factor.Op == expr.Inverse {
			at = len(n.Args)
		}
		factors := slices.Insert(slices.Clone(n.Args), at, factor)
		return expr.Multiply(factors[truth(factors[0].Op == expr.Number && factors[0].Value == 1):]...)
	}
	return expr.Multiply(n, factor)
}

func raised(n *expr.Node, power float64) *expr.Node {
	return &expr.Node{Op: expr.Power, Args: []*expr.Node{n, expr.Constant(power)}}
}

// A formula is a tree to edit, with the symbols that a slip might involve.
type formula struct {
	root    *expr.Node
	nodes   []*expr.Node // each once
	symbols []*expr.Node
	named   map[*expr.Node]string // definitions that are written out in the tree
}

// allPlus turns every minus of a sum into a plus, as when a bracket is dropped.
func (f *formula) allPlus(yield func(edit) bool) {
	for _, n := range f.nodes {
		if n.Op != expr.Sum {
			continue
		}
		terms, flips := slices.Clone(n.Args), 0
		for i, a := range terms {
			if a.Op == expr.Neg {
				terms[i], flips = a.Args[0], flips+1
			}
		}
		if flips > 1 && !yield(edit{n, expr.Add(terms...)}) {
			return
		}
	}
}

// each applies a rule to every operand of the nodes of one kind.
func (f *formula) each(op expr.Op, rule func(operand *expr.Node) [][]*expr.Node) iter.Seq[edit] {
	return func(yield func(edit) bool) {
		for _, n := range f.nodes {
			for i := 0; n.Op == op && i < len(n.Args); i++ {
				for _, args := range rule(n.Args[i]) {
					if !yield(edit{n, with(n, i, args...)}) {
						return
					}
				}
			}
		}
	}
}

// whole applies a rule to the nodes that match.
func (f *formula) whole(match func(*expr.Node) bool, rule func(*expr.Node) []*expr.Node) iter.Seq[edit] {
	return func(yield func(edit) bool) {
		for _, n := range f.nodes {
			if !match(n) {
				continue
			}
			for _, m := range rule(n) {
				if !yield(edit{n, m}) {
					return
				}
			}
		}
	}
}

func (f *formula) flips() iter.Seq[edit] {
	return f.each(expr.Sum, func(a *expr.Node) [][]*expr.Node { return [][]*expr.Node{{expr.Negate(a)}} })
}

// singles lists the slips of one step, the commonest kinds first.
func (f *formula) singles() []iter.Seq[edit] {
	isRoot := func(n *expr.Node) bool { return n == f.root }
	isSymbol := func(n *expr.Node) bool { return n.Op == expr.Name || f.named[n] != "" }
	scaled := func(n *expr.Node) (all []*expr.Node) {
		for _, s := range append(slices.Clip(f.symbols), expr.Constant(2)) {
			all = append(all, times(n, s), times(n, over(s)))
		}
		return all
	}
	shifted := func(n *expr.Node) (all []*expr.Node) {
		terms := []*expr.Node{n}
		if n.Op == expr.Sum {
			terms = slices.Clip(n.Args)
		}
		for _, s := range append(slices.Clip(f.symbols), expr.Constant(1)) {
			all = append(all, expr.Add(append(terms, s)...), expr.Add(append(terms, expr.Negate(s))...))
		}
		return all
	}
	apart := func(rule func(*expr.Node) []*expr.Node) func(*expr.Node) [][]*expr.Node {
		return func(n *expr.Node) [][]*expr.Node { return slices.Collect(slices.Chunk(rule(n), 1)) }
	}
	dropped := func(*expr.Node) [][]*expr.Node { return [][]*expr.Node{nil} }
	return []iter.Seq[edit]{
		f.flips(), f.allPlus,
		f.whole(isRoot, func(n *expr.Node) []*expr.Node { return []*expr.Node{expr.Negate(n)} }),
		f.each(expr.Product, dropped), f.each(expr.Sum, dropped),
		f.each(expr.Product, func(a *expr.Node) [][]*expr.Node { return [][]*expr.Node{{over(a)}} }),
		f.whole(func(n *expr.Node) bool { return n.Op == expr.Power || n.Op == expr.Call && n.Name == "sqrt" }, func(n *expr.Node) []*expr.Node { return n.Args[:1] }),
		f.whole(isRoot, scaled), f.each(expr.Sum, apart(scaled)), f.each(expr.Call, apart(scaled)), f.each(expr.Power, apart(scaled)),
		f.whole(isSymbol, func(*expr.Node) []*expr.Node { return f.symbols }),
		f.whole(func(n *expr.Node) bool { return isSymbol(n) || n.Op == expr.Sum }, shifted),
		f.whole(func(n *expr.Node) bool { return n.Op == expr.Number && n.Value != 0 }, func(*expr.Node) []*expr.Node {
			return []*expr.Node{expr.Constant(1), expr.Constant(2), expr.Constant(3), expr.Constant(4)}
		}),
		f.whole(func(n *expr.Node) bool { return isRoot(n) || isSymbol(n) || n.Op == expr.Sum }, func(n *expr.Node) []*expr.Node {
			return []*expr.Node{raised(n, 2), {Op: expr.Call, Name: "sqrt", Args: []*expr.Node{n}}, expr.Multiply(over(n))}
		}),
	}
}

// candidates yields sets of edits, from the likeliest: a slip in one place, the same slip in every
// copy of that part, and pairs of slips of sign.
func (f *formula) candidates(yield func([]edit) bool) {
	copies, texts := map[string][]*expr.Node{}, map[*expr.Node]string{}
	for _, n := range f.nodes {
		texts[n] = n.String()
		copies[texts[n]] = append(copies[texts[n]], n)
	}
	// everywhere repeats an edit in every copy of its part, once for each set of copies.
	everywhere := func(e edit) (all []edit) {
		for _, n := range copies[texts[e.old]] {
			all = append(all, edit{n, e.new})
			if all[0].old != e.old {
				return nil
			}
		}
		return all
	}
	pairs := func(edits []edit) bool {
		for i, a := range edits {
			for _, b := range edits[:i] {
				if x, y := everywhere(b), everywhere(a); a.old != b.old && x != nil && y != nil && !yield(append(x, y...)) {
					return false
				}
			}
		}
		return true
	}
	for kind, singles := range f.singles() {
		for e := range singles {
			if all := everywhere(e); !yield([]edit{e}) || len(all) > 1 && !yield(all) {
				return
			}
		}
		if kind == 1 && !pairs(slices.Collect(f.allPlus)) {
			return
		}
	}
	pairs(slices.AppendSeq(slices.Collect(f.flips()), f.allPlus))
}

func (f *formula) apply(edits []edit) *expr.Node {
	return f.root.Rewrite(func(n *expr.Node) *expr.Node {
		for _, e := range edits {
			if e.old == n {
				return e.new
			}
		}
		return nil
	})
}

// text writes a tree with the definitions that it has left alone under their names again.
func (f *formula) text(n *expr.Node) string {
	return n.Rewrite(func(m *expr.Node) *expr.Node {
		if name := f.named[m]; name != "" {
			return expr.Variable(name)
		}
		return nil
	}).String()
}
