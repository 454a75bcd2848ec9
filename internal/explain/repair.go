package explain

import (
	"fmt"
	"slices"
	"strings"

	"epirepro/internal/analysis"
	"epirepro/internal/audit"
	"epirepro/internal/expr"
	"epirepro/internal/quantity"
	"epirepro/internal/result"
)

// Budgets, in nodes evaluated: for one formula, and for a whole paper.
const (
	formulaBudget = 4_000_000
	paperBudget   = 40_000_000
)

const (
	maxInlined = 500  // nodes of a definition that is written out
	maxEdited  = 5000 // nodes of a formula
	maxEdits   = 3    // in one tuple; more are no single slip
	maxQuoted  = 40   // characters of a sum that a message repeats whole
)

// A repairer finds small edits under which a formula holds at every sample.
type repairer struct {
	*explainer
	budget int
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
			size++
			if leaf.Op != expr.Name || m.Defined(leaf.Name) == nil || ofModel[leaf.Name] {
				return nil
			}
			if bodies[leaf.Name] == nil {
				bodies[leaf.Name], sizes[leaf.Name] = inline(m.Defined(leaf.Name))
				f.named[bodies[leaf.Name]] = leaf.Name
			}
			if sizes[leaf.Name] > maxInlined {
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
func (r *repairer) mend(b *examples, i int) (repaired string, edits []string) {
	f, size := open(r.Case(b.claim.Scenario), b.claim.Formula[i].Node, b.symbols)
	if size > maxEdited {
		return "", nil
	}
	if zero := expr.Constant(0); b.holds(zero, i) { // which a - a would only say obscurely
		return "0", []string{f.describe(edit{f.root, zero})}
	}
	spent := 0
	for candidate := range f.candidates {
		spent += size
		r.budget -= size
		if spent > formulaBudget || r.budget < 0 {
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
	if e.old.Op == expr.Sum && len(old) > maxQuoted || e.old.Op == expr.Product {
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
	if c.Formula == nil || j.Comparison == nil || j.Comparison.Instead || r.budget < 0 {
		return
	}
	if hasNoInfection := c.Of.Kind == quantity.R0 && j.Comparison.Values[0] == 0; hasNoInfection {
		return
	}
	b := r.newExamples(c)
	entries, mended, last, where := slices.Clone(j.Formula), 0, 0, ""
	var edits []string
	for i := range entries {
		if entries[i] == "" {
			entries[i] = "_"
		}
		if !slices.ContainsFunc(b.points, func(x audit.Example) bool { return !x.Comparison.Pairs[i].Grade.Agrees() }) {
			continue
		}
		repaired, made := r.mend(b, i)
		for _, e := range made {
			if !slices.Contains(edits, e) {
				edits = append(edits, e)
			}
		}
		entries[i], last = repaired, i
		mended++
		if repaired == "" || len(edits) > maxEdits {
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
	title, key := "A likely slip in the formula for "+quantity.Noun(c.Of), "formula "+j.ID
	if len(entries) > 1 && mended == 1 {
		where = " (" + quantity.EntryName(r.Spec, c.Of, last) + ")"
	}
	if !strings.HasPrefix(change, "no ") && !strings.HasPrefix(change, "a further") && !strings.HasPrefix(change, "the opposite") {
		key = "formula " + change
	}
	r.add(j, hypothesis{
		Explanation: result.Explanation{
			Kind: result.FormulaSlip, Strength: result.Strong, Formula: text,
			Message: fmt.Sprintf("This may be a slip in the formula%s: %s, it holds at all %d points tested.", where, how, len(b.points)),
		},
		score: formulaScore, cause: cause{key, title, fmt.Sprintf("The paper's formula%s would hold at every point tested %s.", where, how)},
	})
}
