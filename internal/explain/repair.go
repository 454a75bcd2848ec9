package explain

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"epirepro/internal/analysis"
	"epirepro/internal/audit"
	"epirepro/internal/expr"
	"epirepro/internal/model"
	"epirepro/internal/result"
	"epirepro/internal/spec"
)

// Budgets, in nodes evaluated: for one formula, and for a whole paper.
const (
	formulaBudget = 4_000_000
	paperBudget   = 40_000_000
)

// A repairer finds small edits under which a formula holds at every sample.
type repairer struct {
	*explainer
	budget int
}

// A bench holds the points at which an edited formula is tried.
type bench struct {
	claim    *spec.Claim
	examples []audit.Example
	symbols  []*expr.Node
	index    map[string]int
	values   [][]float64 // of the symbols, at each example

	// others holds, for each example, the quantity under other conventions for R0.
	others      [][]float64
	conventions int
}

func (r *repairer) newBench(c *spec.Claim) *bench {
	m := r.Case(c.Scenario)
	b := &bench{claim: c, examples: r.Examples(c), index: map[string]int{}}
	names := []string{"R0", "t", "pi", "π"}
	for _, p := range c.Scenario.Parameters {
		names = append(names, p.Name)
	}
	for _, s := range r.Spec.States {
		names = append(names, s.Name)
	}
	for _, d := range c.Scenario.Define {
		names = append(names, d.Name)
	}
	var all []*expr.Node
	for k, name := range names {
		b.index[name], all = k, append(all, expr.Variable(name))
		// A state in place of a parameter would only restate the answer.
		if k >= 4 && (m.Uses(all[k]).States == nil || c.Of.Kind == spec.OfJacobian || c.Of.Kind == spec.OfRate) {
			b.symbols = append(b.symbols, all[k])
		}
	}
	if c.Of.Kind != spec.OfR0 {
		b.symbols = append(b.symbols, all[0])
	}
	program := m.Function(all...)
	for _, x := range b.examples {
		b.values = append(b.values, model.Evaluate(program, x.Inputs, c.Of.Time, x.Comparison.X))
		var others []float64
		if c.Of.Kind == spec.OfR0 {
			for _, other := range x.Case.Conventions() {
				others = append(others, other.Value)
			}
		} else if audit.AboutR0(c.Of) && m.Hosts() == 2 {
			others = []float64{2 * real(x.Comparison.Values[0])}
		}
		b.others, b.conventions = append(b.others, others), max(b.conventions, len(others))
	}
	return b
}

// holds reports whether a tree gives entry i at every example, in any one convention. It starts from
// the last, since the first is the scenario, where round numbers coincide.
func (b *bench) holds(n *expr.Node, i int) bool {
	tested, direct, others := 0, true, slices.Repeat([]bool{true}, b.conventions)
	for k, x := range slices.Backward(b.examples) {
		v := n.Evaluate(func(name string) float64 { return b.values[k][b.index[name]] })
		targets, noise := []complex128{x.Comparison.Pairs[i].Computed}, x.Comparison.Noise[i]
		if b.claim.Of.Kind == spec.OfEigenvalues {
			if v != v { // a complex pair
				continue
			}
			for _, p := range x.Comparison.Pairs {
				if p.Grade != audit.Exact {
					targets = append(targets, p.Computed)
				}
			}
		}
		matches := func(z complex128) bool { return math.Abs(v-real(z)) <= noise+1e-7*math.Abs(real(z)) }
		direct = direct && slices.ContainsFunc(targets, matches)
		for c, value := range b.others[k] {
			others[c] = others[c] && matches(complex(value, 0))
		}
		if !direct && !slices.Contains(others, true) {
			return false
		}
		tested++
	}
	return tested >= 10
}

// open writes out the definitions that belong to the paper's formulas rather than to its model,
// since the slip may be inside one.
func open(m *analysis.Case, root *expr.Node, symbols []*expr.Node) (f *formula, size int) {
	ofModel := map[string]bool{}
	m.Walk(func(n *expr.Node) { ofModel[n.Name] = true }, m.Equations()...)
	f = &formula{symbols: symbols, named: map[*expr.Node]string{}}
	bodies, sizes := map[string]*expr.Node{}, map[string]int{}
	var inline func(n *expr.Node) (*expr.Node, int)
	inline = func(n *expr.Node) (*expr.Node, int) {
		size := 0
		return n.Rewrite(func(leaf *expr.Node) *expr.Node {
			if size++; leaf.Op != expr.Name || m.Defined(leaf.Name) == nil || ofModel[leaf.Name] {
				return nil
			}
			if bodies[leaf.Name] == nil {
				bodies[leaf.Name], sizes[leaf.Name] = inline(m.Defined(leaf.Name))
				f.named[bodies[leaf.Name]] = leaf.Name
			}
			if sizes[leaf.Name] > 500 {
				return nil
			}
			size += sizes[leaf.Name]
			return bodies[leaf.Name]
		}), size
	}
	f.root, size = inline(root)
	seen := map[*expr.Node]bool{}
	f.root.Walk(func(n *expr.Node) {
		if !seen[n] {
			seen[n], f.nodes = true, append(f.nodes, n)
		}
	})
	return f, size
}

// mend returns entry i repaired, and the edits in words.
func (r *repairer) mend(b *bench, i int) (repaired string, edits []string) {
	f, size := open(r.Case(b.claim.Scenario), b.claim.Formula[i].Node, b.symbols)
	if size > 5000 {
		return "", nil
	}
	if zero := expr.Constant(0); b.holds(zero, i) { // which a - a would only say obscurely
		return "0", []string{f.describe(edit{f.root, zero})}
	}
	spent := 0
	for candidate := range f.candidates {
		if spent, r.budget = spent+size, r.budget-size; spent > formulaBudget || r.budget < 0 {
			break
		}
		if tree := f.apply(candidate); b.holds(tree, i) {
			for _, e := range candidate {
				edits = append(edits, f.describe(e))
			}
			return f.text(tree), slices.Compact(edits)
		}
	}
	return "", nil
}

// describe words an edit, quoting no more than it has to.
func (f *formula) describe(e edit) string {
	if name := f.named[e.old]; name != "" && e.new.Op == e.old.Op && e.old.Args != nil {
		return name + " = " + f.text(e.new)
	}
	// Under a shared sign or function, the change is in the argument.
	for f.named[e.old] == "" && len(e.old.Args) == 1 && len(e.new.Args) == 1 && e.old.Op == e.new.Op && e.old.Name == e.new.Name {
		e = edit{e.old.Args[0], e.new.Args[0]}
	}
	old, now := f.text(e.old), f.text(e.new)
	if e.old.Op == expr.Sum && len(old) > 40 || e.old.Op == expr.Product {
		only := func(a, b *expr.Node) []*expr.Node {
			if a.Op != e.old.Op {
				return slices.DeleteFunc([]*expr.Node{a}, func(n *expr.Node) bool { return slices.Contains(b.Args, n) })
			}
			return slices.DeleteFunc(slices.Clone(a.Args), func(n *expr.Node) bool { return n == b || slices.Contains(b.Args, n) })
		}
		part := map[expr.Op]string{expr.Sum: "term ", expr.Product: "factor "}[e.old.Op]
		switch gone, added := only(e.old, e.new), only(e.new, e.old); {
		case len(gone) == 1 && len(added) == 0:
			return "no " + part + f.text(gone[0])
		case len(gone) == 0 && len(added) == 1:
			return "a further " + part + f.text(added[0])
		case len(gone) == 1 && len(added) == 1:
			old, now = f.text(gone[0]), f.text(added[0])
		}
	}
	if e.old == f.root && (e.new.Op == expr.Neg && e.new.Args[0] == e.old || e.old.Op == expr.Neg && e.old.Args[0] == e.new) {
		return "the opposite sign"
	}
	return now + " in place of " + old
}

// bracketed writes a tuple as a spec does, in rows if columns is not 0.
func bracketed(entries []string, columns int) string {
	if columns > 0 {
		var rows []string
		for row := range slices.Chunk(entries, columns) {
			rows = append(rows, bracketed(row, 0))
		}
		entries = rows
	}
	return "[" + strings.Join(entries, ", ") + "]"
}

func (r *repairer) repair(j *audit.Judgement) {
	c := j.Source
	if c.Formula == nil || j.Comparison == nil || c.Of.Kind == spec.OfR0 && j.Comparison.Values[0] == 0 || j.Comparison.Instead || r.budget < 0 {
		return
	}
	b := r.newBench(c)
	entries, mended, last, where := slices.Clone(j.Formula), 0, 0, ""
	var edits []string
	for i := range entries {
		if entries[i] == "" {
			entries[i] = "_"
		}
		if !slices.ContainsFunc(b.examples, func(x audit.Example) bool { return !x.Comparison.Pairs[i].Grade.Agrees() }) {
			continue
		}
		repaired, made := r.mend(b, i)
		for _, e := range made {
			if !slices.Contains(edits, e) {
				edits = append(edits, e)
			}
		}
		if entries[i], mended, last = repaired, mended+1, i; repaired == "" || len(edits) > 3 {
			return
		}
	}
	if mended == 0 {
		return
	}
	slices.Sort(edits)
	text, change := entries[0], audit.List(edits)
	if len(entries) > 1 {
		text = bracketed(entries, j.Columns)
	}
	// The same words in another formula are the same slip only if they quote what they change.
	how := "with " + change
	if rest, ok := strings.CutPrefix(change, "no "); ok {
		how = "without the " + rest
	}
	title, key := "A likely slip in the formula for "+noun(c.Of), "formula "+j.ID
	if len(entries) > 1 && mended == 1 {
		where = " for " + audit.EntryName(r.Spec, c.Of, last)
	}
	if !strings.HasPrefix(change, "no ") && !strings.HasPrefix(change, "a further") && !strings.HasPrefix(change, "the opposite") {
		key = "formula " + change
	}
	r.add(j, hypothesis{
		Explanation: result.Explanation{
			Kind: result.FormulaSlip, Strength: result.Strong, Formula: text,
			Message: fmt.Sprintf("This may be a slip in the formula: %s%s, it holds at all %d points tested.", how, where, len(b.examples)),
		},
		score: 100, cause: cause{key, title, fmt.Sprintf("The paper's formula holds at every point tested %s%s.", how, where)},
	})
}
