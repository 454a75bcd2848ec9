package spec

import (
	"errors"
	"regexp"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"epirepro/internal/expr"
	"epirepro/internal/formula"
	"epirepro/internal/printed"
	"epirepro/internal/spec/indexed"
)

// A vocabulary is the names that a spec declares anywhere, by which pasted text is split.
type vocabulary struct {
	formula.Names
	declared map[string]bool
	reader   *formula.Reader // made on first use
}

func (v *vocabulary) add(list *[]string, names ...string) {
	if v.declared == nil {
		v.declared = map[string]bool{}
	}
	for _, name := range names {
		if !v.declared[name] {
			v.declared[name] = true
			*list = append(*list, name)
		}
	}
	v.reader = nil
}

func (v *vocabulary) formulas() *formula.Reader {
	if v.reader == nil {
		v.reader = formula.NewReader(v.Names)
	}
	return v.reader
}

// knows reports whether every name in n is declared, or has a meaning undeclared.
func (l *loader) knows(n *expr.Node, variables []indexed.Variable) bool {
	switch {
	case n.IsSummation():
		variable, _, term := n.Summation()
		return l.knows(term, append(slices.Clip(variables), indexed.Variable{Name: variable}))
	case n.Op != expr.Name:
		return !slices.ContainsFunc(n.Args, func(arg *expr.Node) bool { return !l.knows(arg, variables) })
	case l.vocabulary.declared[n.Name]:
		return true
	case l.Indexed.Indices != nil && strings.HasSuffix(n.Name, "]"): // a subscript, even a wrong one, is never a factor
		return true
	}
	isVariable := slices.ContainsFunc(variables, func(v indexed.Variable) bool { return v.Name == n.Name })
	return isVariable || n.Name == "t" || n.Name == "pi" || n.Name == "π"
}

// learnNames gathers the names of the model, of all its scenarios and of the sections.
func (l *loader) learnNames() {
	v := &l.vocabulary
	keys := func(mapping *yaml.Node) (names []string) {
		for _, p := range l.pairsIfAny(mapping) {
			name, _ := l.splitKey(p.key)
			names = append(names, name)
		}
		return names
	}
	v.add(&v.States, keys(l.child(l.top["model"], "equations"))...)
	v.add(&v.Defined, keys(l.child(l.top["model"], "define"))...)
	v.add(&v.Constants, keys(l.top["parameters"])...)
	for _, scenario := range l.pairsIfAny(l.top["scenarios"]) {
		v.add(&v.Defined, keys(l.child(scenario.value, "define"))...)
		v.add(&v.Constants, keys(l.child(scenario.value, "parameters"))...)
	}
	for _, s := range sections {
		if s.names != nil {
			v.add(&v.Constants, s.names(l, l.top[s.key])...)
		}
	}
	for _, x := range l.Indexed.Indices {
		v.add(&v.Constants, x.Name)
	}
	v.add(&v.Constants, "R0")
}

// parse reads the text of n in the plain syntax or, failing that, as a paper prints it. Plain text
// of declared names comes first, so it never has a second reading. After an error the tree is nil.
func (l *loader) parse(n *yaml.Node, variables []indexed.Variable) (tree *expr.Node, rewritten bool) {
	plain, fault := l.parsePlain(n.Value, func(offset int) Pos { return l.inside(n, offset) })
	if fault == nil && l.knows(plain, variables) {
		return plain, false
	}
	if fault != nil && fault.Doubtful {
		l.errorf(l.inside(n, fault.Pos), "%s", fault.Message)
		return nil, false
	}
	text, unread := l.readPrinted(n.Value, variables)
	switch {
	case unread == nil:
		tree, fault = l.parsePlain(text, func(int) Pos { return position(n) })
		if fault != nil {
			l.errorf(position(n), "%s", fault.Message)
		}
		return tree, true
	case fault == nil && !unread.Ambiguous && !factorInBrackets.MatchString(n.Value):
		return plain, false // the scope will say which name is unknown
	case unread.Unknown != "":
		l.errorf(l.inside(n, unread.Pos), "%s%s", unread.Message, l.unknownHint(unread.Unknown, n.Value))
	default:
		l.errorf(l.inside(n, unread.Pos), "%s", unread.Message)
	}
	return nil, false
}

// factorInBrackets matches the I[beta S - mu] that the plain syntax takes for an entry of I.
var factorInBrackets = regexp.MustCompile(`[\pL\d]\[[^\]]*[\pL\d] +\pL`)

func (l *loader) parsePlain(text string, locate func(offset int) Pos) (*expr.Node, *expr.Error) {
	tree, err := expr.ParseStyled(text, l.style, func(number printed.Number, offset int) {
		l.saw(number, func() Pos { return locate(offset) })
	})
	fault, _ := errors.AsType[*expr.Error](err)
	return tree, fault
}

// notFactor matches what a paper prints after a formula or a value, and is no factor of it: an
// equation's number, a citation, or a range or an error in brackets.
var notFactor = regexp.MustCompile(`[\pL\d)\]}] +(\(\d+(?:\.\d+)?[a-z]?\))[ ,.]*$` +
	`|[\pL\d)\]}] *(\[\d+(?:[-–, ]+\d+)*\])` +
	`|(?:^|[^\pL\d_])[\d.]*\d *([(\[][\d.,/eE]+(?: *(?:[–,;]|to) *[\d.,/eE]+)?[)\]][ ,.]*$)` +
	`|^[\d.,/eE-]+ *([(\[][^\pL]*[)\]])$`)

// readPrinted rewrites mathematics as a paper prints it in the plain syntax.
func (l *loader) readPrinted(text string, variables []indexed.Variable) (string, *formula.Error) {
	var reading formula.Reading
	var err error
	if l.Indexed.Indices == nil {
		reading, err = l.vocabulary.formulas().Read(text)
	} else {
		reading, err = l.readIndexed(text, variables)
		text = pastedMention.ReplaceAllStringFunc(text, func(m string) string { return strings.Repeat("X", len([]rune(m))) })
	}
	if m := notFactor.FindStringSubmatchIndex(text); m != nil && !strings.Contains(text, `\sqrt[`) {
		at := m[2+slices.IndexFunc(m[2:], func(i int) bool { return i >= 0 })]
		return "", &formula.Error{
			Pos:     len([]rune(text[:at])),
			Message: "this bracket may be a factor, or else a range, a citation or an equation's number; write * before a factor, give a range as `range: [low, high]`, and leave the others out",
		}
	}
	if fault, ok := errors.AsType[*formula.Error](err); ok {
		return "", fault
	}
	return reading.Text, l.vocabulary.misspelling(text)
}

var lowerCaseWord = regexp.MustCompile(`(?:^|[^\pL\d_\\])([a-z]{3,})\b`)

// misspelling finds a word that was split into a product, and is more likely a slip for a declared
// name: bta is beta, even where b and a are declared.
func (v *vocabulary) misspelling(text string) *formula.Error {
	for _, m := range lowerCaseWord.FindAllStringSubmatchIndex(text, -1) {
		word := text[m[2]:m[3]]
		split, err := v.formulas().Read(word)
		if err != nil || len(split.Names) < 2 {
			continue
		}
		others := slices.DeleteFunc(v.all(), func(name string) bool { return len(name) < 3 || strings.Contains(word, name) })
		if Suggest(word, others) != "" {
			return &formula.Error{Pos: len([]rune(text[:m[2]])), Message: "unknown name " + word, Unknown: word}
		}
	}
	return nil
}

func (v *vocabulary) all() []string { return slices.Concat(v.States, v.Defined, v.Constants) }

var startsWithValue = regexp.MustCompile(`^[\d.,/×x*^()eE⁻⁰¹²³⁴⁵⁶⁷⁸⁹%−-]+ \pL\pL`)

func (l *loader) unknownHint(word, text string) string {
	if hint := Suggest(word, l.vocabulary.all()); hint != "" {
		return hint
	}
	if startsWithValue.MatchString(text) {
		return "; if it is part of a unit, write {value: ..., unit: ...}, with any factor such as per 1000 worked into the value"
	}
	return "; give it a value under parameters"
}

// arguments matches what follows a name in the S(0) of a start, or the f(S, I) of a definition.
var arguments = regexp.MustCompile(` ?(?:\\left)?\((?:0|[^()\d+\-−][^()+\-−]*?)(?:\\right)?\)$`)

// spelling returns the name that n stands for, which may be written as a paper prints it: \beta_{h},
// S(0) or N(t). A name that is declared in another spelling, as β for beta, is left as it is here.
func (l *loader) spelling(n *yaml.Node) (name string, ok bool) {
	text := l.text(n)
	if expr.IsName(text) {
		return expr.Normalize(text), true
	}
	bare := arguments.ReplaceAllString(text, "")
	if expr.IsName(bare) {
		return expr.Normalize(bare), true
	}
	if name, ok := undeclared.Name(bare); ok && !strings.Contains(name, "_prime") {
		return name, true
	}
	return expr.Normalize(text), false
}

// reference reads a name that is declared elsewhere, in any spelling: β for beta, or S[1] for S[young].
func (l *loader) reference(n *yaml.Node) string {
	name := l.name(n)
	if l.vocabulary.declared[name] {
		return name
	}
	if declared, ok := l.vocabulary.formulas().Name(name); ok && l.vocabulary.declared[declared] {
		return declared
	}
	return name
}

// undeclared reads the names that are being declared. It is never changed, so it is safe to share.
var undeclared = formula.NewReader(formula.Names{})
