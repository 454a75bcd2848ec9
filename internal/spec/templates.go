package spec

import (
	"errors"
	"regexp"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"epirepro/internal/expr"
	"epirepro/internal/formula"
	"epirepro/internal/spec/indexed"
)

// Written is equations as the spec has them, before their indices are written out.
type Written struct{ Equations, Define []Definition }

// template returns the tree of n before its indices are written out, parsing each text once.
func (l *loader) template(n *yaml.Node) (tree *expr.Node, rewritten bool) {
	b, isBound := l.bindings[n]
	if !isBound {
		return l.parse(n, nil)
	}
	known, ok := l.templates[b.template]
	if !ok {
		known.tree, known.rewritten = l.parse(n, b.variables)
		l.templates[b.template] = known
	}
	return known.tree, known.rewritten
}

type parsed struct {
	tree      *expr.Node
	rewritten bool
}

// writeOut resolves the subscripts and sums of an expression that was read from n.
func (l *loader) writeOut(e *Expr, n *yaml.Node) {
	if l.Indexed.Indices == nil && !strings.Contains(e.Text, "sum") {
		return
	}
	variables := l.bindings[n].variables
	tree, err := l.writer.Write(e.Node, variables)
	if fault, ok := errors.AsType[*expr.Error](err); ok {
		l.errorf(e.locate(fault.Pos), "%s", fault.Message)
		tree = expr.Constant(1)
	}
	e.Node = tree
}

// entryName returns the one spelling of a name with subscripts.
func (l *loader) entryName(n *yaml.Node) (name string, ok bool) {
	family, subscripts := l.splitKey(n)
	if subscripts == nil || !expr.IsName(family) {
		return "", false
	}
	name = expr.Normalize(expr.Entry(family, subscripts...))
	if l.Indexed.Indices == nil {
		l.errorf(position(n), "%s has a subscript, so the model needs its indices, as in `indices: {i: 16}`", n.Value)
	}
	entry, err := l.writer.Entry(name)
	if err != nil {
		l.errorf(position(n), "%v", err)
		return name, true
	}
	return entry, true
}

// checkStates complains of a family of states that lacks an equation.
func (l *loader) checkStates(at *yaml.Node) {
	for _, f := range l.Indexed.Families {
		isState := func(entry string) bool { return l.State(entry) >= 0 }
		missing := slices.IndexFunc(f.Entries, func(entry string) bool { return !isState(entry) })
		if missing >= 0 && slices.Contains(l.vocabulary.States, f.Name) {
			l.errorf(position(at), "%s has no equation; %s gives one to every group", f.Entries[missing], f.Generic())
		}
	}
}

// defineTotals makes S stand for the sum of its entries, wherever the scenario has them all and no
// S of its own. A matrix of parameters has no total, since C alone is sure to be a slip.
func (l *loader) defineTotals(s *Scenario) {
	if l.Indexed.Indices == nil {
		return
	}
	declared := map[string]bool{}
	for _, p := range s.Parameters {
		declared[p.Name] = true
	}
	for _, d := range s.Define {
		declared[d.Name] = true
	}
	for _, f := range l.Indexed.Families {
		isState := l.State(f.Entries[0]) >= 0
		lacksEntry := !isState && slices.ContainsFunc(f.Entries, func(entry string) bool { return !declared[entry] })
		isMatrix := len(f.Axes) > 1 && s.Parameter(f.Entries[0]) >= 0
		if declared[f.Name] || lacksEntry || isMatrix {
			continue
		}
		s.Define = append(s.Define, Definition{f.Name, l.generated(f.Total(), f.Name)})
	}
}

// generated returns an expression that has no text of its own in the spec.
func (l *loader) generated(n *expr.Node, text string) Expr {
	at := position(l.top["model"])
	return Expr{Node: n, Text: text, At: at, Generated: true, locate: func(int) Pos { return at }}
}

// shareSums has large sums defined in s from now on. With nil they are written out where they stand.
func (l *loader) shareSums(s *Scenario) {
	l.writer.Forget()
	l.writer.Share = nil
	if s == nil {
		return
	}
	l.writer.Share = func(name string, sum *expr.Node) {
		if !slices.ContainsFunc(s.Define, func(d Definition) bool { return d.Name == name }) {
			s.Define = append(s.Define, Definition{name, l.generated(sum, name)})
		}
	}
}

// keepWritten records the indexed form of the equations, for the report.
func (l *loader) keepWritten() {
	if l.Indexed.Indices == nil || len(l.errors) > 0 {
		return
	}
	l.Written = l.written(l.unexpanded["model"])
	for i, p := range l.pairsIfAny(l.unexpanded["scenarios"]) {
		l.Scenarios[i].Written = l.written(p.value)
	}
}

func (l *loader) written(parent *yaml.Node) Written {
	lines := func(key string) (list []Definition) {
		for _, p := range l.pairsIfAny(l.child(parent, key)) {
			name, subscripts := l.splitKey(p.key)
			for a := range subscripts {
				subscripts[a], _ = l.Indexed.KeyVariable(subscripts[a])
			}
			f := l.Indexed.Family(name)
			switch {
			case l.isArray(p.value):
				continue
			case subscripts != nil:
				name = expr.Normalize(expr.Entry(name, subscripts...))
			case f != nil && key == "equations":
				name = f.Generic()
			}
			tree := l.templates[p.value].tree
			if tree == nil { // a number, or a line with no subscript in its key
				tree = l.unwritten(p.value)
			}
			list = append(list, Definition{name, Expr{Node: tree, Text: l.text(p.value), At: position(p.value)}})
		}
		return list
	}
	return Written{lines("equations"), lines("define")}
}

// unwritten reads a line once more, with its sums as they stand. A line that every entry overrides
// was never read, and is not held against the spec.
func (l *loader) unwritten(n *yaml.Node) *expr.Node {
	before := l.errors
	defer func() { l.errors = before }()
	if tree, _ := l.parse(n, nil); tree != nil {
		return tree
	}
	return expr.Variable(expr.Ellipsis)
}

var (
	sumHeader     = regexp.MustCompile(`\bsum\([^,()\[\]]*,`)
	pastedMention = regexp.MustCompile(`\\?[\pL\d_]+\[[^\[\]]*\]`)
)

// readIndexed is formula.Read for an indexed model. Each entry, and the head of each sum, is hidden
// from the formula reader behind a letter that no spec would use.
func (l *loader) readIndexed(text string, variables []indexed.Variable) (formula.Reading, error) {
	const firstStandIn = 'ꀀ' // the Yi syllables are over a thousand letters in a row
	names := l.vocabulary.Names
	names.States, names.Constants = slices.Clip(names.States), slices.Clip(names.Constants)
	names.Functions = []string{"sum"}
	var restore []string
	hide := func(original string, list *[]string) string {
		letter := string(firstStandIn + rune(len(restore)/2))
		restore = append(restore, letter, original)
		*list = append(*list, letter)
		return letter + strings.Repeat(" ", max(0, len([]rune(original))-1))
	}
	for _, v := range variables {
		names.Constants = append(names.Constants, v.Name)
	}
	text = sumHeader.ReplaceAllStringFunc(text, func(head string) string {
		inside := head[len("sum(") : len(head)-1]
		names.Constants = append(names.Constants, firstWord.FindString(inside))
		return "sum(" + hide(inside, &names.Constants) + ","
	})
	text = pastedMention.ReplaceAllStringFunc(text, func(m string) string {
		open := strings.IndexByte(m, '[')
		for start := range m[:open] { // βS[i] ends in an entry
			family, ok := l.vocabulary.formulas().Name(m[start:open])
			if !ok || !l.vocabulary.declared[family] {
				continue
			}
			if slices.Contains(l.vocabulary.States, family) {
				return m[:start] + hide(family+m[open:], &names.States)
			}
			return m[:start] + hide(family+m[open:], &names.Constants)
		}
		return m
	})
	reading, err := formula.Read(text, names)
	original := strings.NewReplacer(restore...)
	reading.Text = original.Replace(reading.Text)
	if fault, ok := errors.AsType[*formula.Error](err); ok {
		fault.Message = original.Replace(fault.Message)
	}
	return reading, err
}
