package closed

import (
	"fmt"
	"slices"
	"strings"

	"epirepro/internal/algebra"
	"epirepro/internal/exact"
	"epirepro/internal/expr"
	"epirepro/internal/result"
)

// A Notation writes a model's closed forms, with names for its repeated sums and for the parts of R0.
type Notation struct {
	*exact.Writer
	// R0 is the formula in the names of its terms, or nil if there is none.
	R0 *expr.Node

	model      *Model
	route      string // what R0 counts
	sums       []definition
	terms      []term
	thresholds []threshold
	noR0       error
}

type definition struct {
	name string
	body *expr.Node
}

// A threshold is a reproduction number less 1, which authors keep whole in an endemic state.
type threshold struct {
	value algebra.Frac
	node  *expr.Node
}

// writingWork is the allowance for writing one group of forms.
const writingWork = 300_000

// Notation returns the model's notation. What could not be derived is missing from it.
func (m *Model) Notation() *Notation {
	if m.notation == nil {
		n := &Notation{Writer: exact.NewWriter(m.Ring), model: m}
		n.noR0 = m.Ring.Aside(writingWork, func() {
			n.nameSums(m.Generation())
			n.writeR0(m.Generation())
		})
		if n.noR0 != nil {
			n.R0, n.terms, n.thresholds = nil, nil, nil
		}
		m.notation = n
	}
	return m.notation
}

// prefix returns the first of the letters that the spec uses for no numbered name.
func (m *Model) prefix(letters ...string) string {
	names := m.Spec.Names(m.Scenario)
	for repeat := 1; ; repeat++ {
		for _, letter := range letters {
			prefix := strings.Repeat(letter, repeat)
			if !slices.ContainsFunc(names, func(name string) bool { return name != prefix && strings.TrimRight(name, "_0123456789") == prefix }) {
				return prefix
			}
		}
	}
}

// nameSums names the rates of leaving each infected state, and the sums that the disease-free state repeats.
func (n *Notation) nameSums(g *Generation) {
	prefix := n.model.prefix("k", "q", "h")
	name := func(factor algebra.Factor) {
		if !n.IsNamed(factor.Poly) {
			name := fmt.Sprint(prefix, len(n.sums)+1)
			n.sums = append(n.sums, definition{name, n.Name(factor.Poly, name)})
		}
	}
	for i := range g.V {
		for _, factor := range g.V[i][i].Factors() {
			if factor.Exponent > 0 && isSum(factor) {
				name(factor)
			}
		}
	}
	uses := map[*algebra.Poly]int{}
	for _, f := range slices.Concat(g.At.States, slices.Concat(g.F...)) {
		for _, factor := range f.Factors() {
			uses[factor.Poly]++
			if isSum(factor) && uses[factor.Poly] == 2 {
				name(factor)
			}
		}
	}
}

// isSum reports a factor of several terms, other than one as short as 1 - p.
func isSum(factor algebra.Factor) bool {
	return factor.Len() > 2 || factor.Len() == 2 && len(factor.Vars()) > 1
}

// Formula writes f, with a factor such as R0 - 1 kept whole.
func (n *Notation) Formula(f algebra.Frac) *expr.Node {
	var kept []*expr.Node
	for _, t := range n.thresholds {
		if hasNumerator(f, t.value) {
			f, kept = f.Div(t.value), append(kept, t.node)
		}
	}
	if kept != nil && f.Scale().Sign() != 0 && n.model.Region.Sign(f).Is(algebra.NonPositive) {
		f, kept[0] = f.Neg(), expr.Add(expr.Constant(1), expr.Negate(kept[0].Args[0]))
	}
	return n.Write(f, kept...)
}

// hasNumerator reports whether f has as factors all the sums in the numerator of g, and g has some.
func hasNumerator(f, g algebra.Frac) bool {
	sums := g.Select(func(factor algebra.Factor) bool { return factor.Exponent > 0 && factor.Len() > 1 }).Factors()
	return len(sums) > 0 && !slices.ContainsFunc(sums, func(sum algebra.Factor) bool { return !slices.Contains(f.Factors(), sum) })
}

func (n *Notation) definitions() []definition {
	var all []definition
	if n.R0 != nil {
		all = append(all, definition{"R0", n.R0})
	}
	for _, t := range n.terms {
		all = append(all, t.definition)
	}
	return append(all, n.sums...)
}

// Definitions lists the notation's names that the expressions use, and those that these use in turn.
func (n *Notation) Definitions(nodes ...*expr.Node) (used result.Table[string]) {
	all, wanted := n.definitions(), map[string]bool{}
	for pending := slices.Clone(nodes); len(pending) > 0; pending = pending[1:] {
		for _, name := range pending[0].Names() {
			if at := slices.IndexFunc(all, func(d definition) bool { return d.name == name }); at >= 0 && !wanted[name] {
				wanted[name], pending = true, append(pending, all[at].body)
			}
		}
	}
	for _, d := range all {
		if wanted[d.name] {
			used.Add(d.name, d.body.String())
		}
	}
	return used
}

// Inline returns an expression in the spec's own names alone.
func (n *Notation) Inline(node *expr.Node) *expr.Node {
	all := slices.DeleteFunc(n.definitions(), func(d definition) bool { return d.name == "R0" })
	return node.Rewrite(func(part *expr.Node) *expr.Node {
		at := slices.IndexFunc(all, func(d definition) bool { return part.Op == expr.Name && d.name == part.Name })
		if at < 0 {
			return nil
		}
		return n.Inline(all[at].body)
	})
}

// length counts the names and numbers in an expression.
func length(n *expr.Node) (count int) {
	n.Walk(func(part *expr.Node) {
		if len(part.Args) == 0 {
			count++
		}
	})
	return count
}
