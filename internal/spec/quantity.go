package spec

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"epirepro/internal/expr"
)

// The points that a quantity can be taken at.
const (
	DFE     = "dfe"
	Endemic = "endemic"
	Limit   = "limit"
)

// A Quantity is the parsed `of` of a claim.
type Quantity struct {
	Kind
	Text      string
	Point     string     // DFE, Endemic, Limit, the name of an equilibrium, or ""
	Subject   *expr.Node // the state or defined name
	Parameter string
	Of        *Quantity // what a sensitivity is of
	Time      float64
	Number    string       // the named reproduction number that it is of, or "" for R0
	Scenario  *Scenario    // that Of is taken in
	Terms     []*Quantity  // of arithmetic; TermName stands for each in the Subject
	Bounds    []*expr.Node // of a region
	Asked     string       // the word that the claim says, which decides how much must be found out
	Block     []int        // the states whose rows and columns of the Jacobian are meant
	Printed   *Printed     // the picture that is meant
	Data      string       // the name of a data set
	Unknown   string       // of the fit, such as beta or initial.I
}

// BasicNumber returns the quantity R0.
func BasicNumber() *Quantity { return &Quantity{Kind: kinds["R0"], Text: "R0"} }

// IsScalar reports whether q is a single real number.
func (q *Quantity) IsScalar() bool { return q.Syntax().Shape == Scalar }

// IsTuple reports whether q is a whole state.
func (q *Quantity) IsTuple() bool { return q.Syntax().Shape == Tuple }

// IsEntry reports whether q is one expression at a point, such as endemic.I.
func (q *Quantity) IsEntry() bool { return q.IsScalar() && q.Point != "" && q.Subject != nil }

// IsMatrix reports whether q is a square matrix over its Block.
func (q *Quantity) IsMatrix() bool { return q.Syntax().Shape == Matrix }

// OverStates reports whether q has a value at every state.
func (q *Quantity) OverStates() bool { return q.Syntax().OverStates }

// Equilibrium returns the point that q is taken at, or that the subject of its sensitivity is.
func (q *Quantity) Equilibrium() string {
	if q.Of != nil {
		return q.Of.Point
	}
	return q.Point
}

// Walk visits q and every quantity in it.
func (q *Quantity) Walk(visit func(*Quantity)) {
	visit(q)
	if q.Of != nil {
		q.Of.Walk(visit)
	}
	for _, term := range q.Terms {
		term.Walk(visit)
	}
}

// IsSearched reports whether q rests on an equilibrium that a search must find: the endemic one, or
// one that the spec names.
func (q *Quantity) IsSearched() (searched bool) {
	q.Walk(func(part *Quantity) {
		searched = searched || part.Point != "" && part.Point != DFE && part.Point != Limit
	})
	return searched
}

// NeedsRun reports whether q is read off a run from the initial state.
func (q *Quantity) NeedsRun() (needs bool) {
	q.Walk(func(part *Quantity) { needs = needs || part.Point == Limit || part.Syntax().FromRun })
	return needs
}

// Size is the number of entries of q.
func (q *Quantity) Size() int {
	switch {
	case q.IsScalar():
		return 1
	case q.IsMatrix():
		return len(q.Block) * len(q.Block)
	}
	return len(q.Block)
}

// SplitList cuts text at the commas that are outside brackets.
func SplitList(text string) []string {
	var parts []string
	depth, start := 0, 0
	for i, r := range text {
		switch {
		case r == '(' || r == '[':
			depth++
		case r == ')' || r == ']':
			depth--
		case r == ',' && depth == 0:
			parts, start = append(parts, strings.TrimSpace(text[start:i])), i+1
		}
	}
	if last := strings.TrimSpace(text[start:]); last != "" || parts != nil {
		parts = append(parts, last)
	}
	return parts
}

var quantityForm = regexp.MustCompile(`^([\pL\pN_]+) ?(?:\((.*)\))?(?:\.(.+))?$`)

// SplitQuantity cuts NAME(arguments).entry, where only the name must be there, into its parts. Other text is all name.
func SplitQuantity(text string) (name, entry string, arguments []string) {
	m := quantityForm.FindStringSubmatch(text)
	if m == nil {
		return text, "", nil
	}
	return m[1], m[3], SplitList(m[2])
}

// canonical returns the spelling that a number or an equilibrium has in the spec, such as R0 for
// \mathcal{R}_0. Other text is left as it is.
func (l *loader) canonical(text string) string {
	name, ok := expr.Normalize(text), true
	if !expr.IsName(text) {
		name, ok = undeclared.Name(text)
	}
	if !ok {
		return text
	}
	if name == "R_0" || name == "R0" {
		return "R0"
	}
	spellings := []string{name}
	if !l.vocabulary.declared[name] {
		spellings = append(spellings, strings.ReplaceAll(name, "_", ""))
	}
	for _, spelling := range spellings {
		if l.Reproduction(spelling) != nil || l.NamedPoint(spelling) != nil {
			return spelling
		}
	}
	return text
}

// quantity parses text from n, and returns nil after an error.
func (l *loader) quantity(n *yaml.Node, text string, s *Scenario) *Quantity {
	text = l.canonical(text)
	if terms := l.findTerms(text, s); l.isArithmetic(text, terms, s) {
		return l.arithmetic(n, text, terms, s)
	}
	if l.Reproduction(text) != nil {
		return namedNumber(text)
	}
	kind, name, entry, arguments := LookUp(text)
	name = l.canonical(name)
	if l.NamedPoint(name) != nil {
		kind = kinds[Endemic]
	}
	if kind == nil {
		l.errorf(position(n), "unknown quantity %s%s", text, l.quantityHint(name, text, s))
		return nil
	}
	form := kind.Syntax()
	arguments = rejoinTime(form, arguments)
	if !form.takes(len(arguments)) || entry != "" && form.Entry == nil {
		l.errorf(position(n), "got %s, want something like %s", text, form.Example)
		return nil
	}
	before := len(l.errors)
	q := &Quantity{Kind: kind, Text: text, Block: l.allStates()}
	if form.OverInfected {
		q.Point, q.Block = DFE, l.R0.Infected
	}
	if form.Entry != nil {
		q.Point = name
	}
	if entry != "" {
		q.Kind, q.Subject = form.Entry, l.column(l.part(n, entry), s).Node
	}
	complete := l.arguments(q, n, arguments, s)
	if !complete || len(l.errors) > before || l.full() {
		return nil
	}
	if q.Syntax().Dense && !l.needsDense(n, q.Text) {
		return nil
	}
	if check := q.Syntax().Check; check != nil {
		if err := check(l.Spec, q); err != nil {
			l.errorf(position(n), "%v", err)
			return nil
		}
	}
	return q
}

func (l *loader) quantityHint(name, text string, s *Scenario) string {
	for _, known := range slices.Sorted(maps.Keys(kinds)) {
		if leadingName.FindString(known) == name {
			return "; want something like " + kinds[known].Syntax().Example
		}
	}
	if l.scopes[s].kinds[expr.Normalize(text)] != 0 {
		return "; say where to take it, as in dfe." + text + " or endemic." + text
	}
	return cmp.Or(Suggest(name, kindNames), "; the quantities are "+strings.Join(kindNames, ", "))
}

func (f *Form) takes(count int) bool {
	return count >= f.Required && (count <= len(f.Arguments) || slices.Contains(f.Arguments, StatesArgument))
}

// rejoinTime mends a last argument that is a time with a decimal comma.
func rejoinTime(form *Form, arguments []string) []string {
	last := len(form.Arguments) - 1
	if last >= 0 && form.Arguments[last] == TimeArgument && len(arguments) == last+2 {
		return append(arguments[:last], arguments[last]+","+arguments[last+1])
	}
	return arguments
}

// part returns a node for some of the text of n, at its own place.
func (l *loader) part(n *yaml.Node, text string) *yaml.Node {
	at := l.inside(n, len([]rune(n.Value[:max(0, strings.LastIndex(n.Value, text))])))
	return &yaml.Node{Kind: yaml.ScalarNode, Value: text, Line: at.Line, Column: at.Column}
}

// arguments reads what stands between the brackets, and reports false if a quantity there is wrong.
func (l *loader) arguments(q *Quantity, n *yaml.Node, texts []string, s *Scenario) bool {
	for k, argument := range q.Syntax().Arguments {
		if k >= len(texts) {
			if argument == QuantityArgument {
				q.Of = BasicNumber()
			}
			continue
		}
		part := l.part(n, texts[k])
		switch argument {
		case ParameterArgument:
			q.Parameter = l.reference(part)
			l.among(part, q.Parameter, "parameter", s.parameterNames())
		case PointArgument:
			q.Point = l.point(part)
		case StatesArgument:
			q.Block = nil
			for _, name := range texts[k:] {
				for _, state := range l.withEntries([]*yaml.Node{l.part(n, name)}) {
					q.Block = append(q.Block, l.among(state, l.reference(state), "state", l.states))
				}
			}
		case ColumnArgument:
			q.Subject = l.column(part, s).Node
		case FunctionArgument:
			function := l.expression(part)
			l.scopes[s].check(function, usesState|usesR0)
			q.Subject = function.Node
		case TimeArgument:
			q.Time = l.constant(part)
			if q.Time < 0 {
				l.errorf(position(n), "the time in %s must be 0 or later", q.Text)
			}
		case NumberArgument:
			l.takeNumber(q, part)
		case ScenarioArgument:
			q.Scenario = l.scenarioNamed(part)
		case DataArgument:
			q.Data = l.text(part)
			l.datasetNamed(part)
		case FittedArgument:
			l.fitted(q, part, s)
		case RegionArgument:
			l.region(q, part, s)
		case QuantityArgument:
			q.Of = l.number(n, part.Value, cmp.Or(q.Scenario, s))
			if q.Of == nil {
				return false
			}
		}
	}
	return true
}

// takeNumber makes q one of a named reproduction number.
func (l *loader) takeNumber(q *Quantity, n *yaml.Node) {
	names := []string{"R0"}
	for _, number := range l.Numbers {
		names = append(names, number.Name)
	}
	k := l.among(n, l.canonical(n.Value), "reproduction number", names)
	if k <= 0 {
		return
	}
	q.Number = names[k]
	if q.Syntax().OverInfected {
		q.Block = l.Numbers[k-1].Infected
	}
}

func (l *loader) region(q *Quantity, n *yaml.Node, s *Scenario) {
	e := l.expression(n)
	l.scopes[s].check(e, usesState)
	q.Subject = e.Node
	var add func(*expr.Node)
	add = func(part *expr.Node) {
		switch {
		case part.Op == expr.Call && part.Name == "and":
			for _, each := range part.Args {
				add(each)
			}
		case part.IsComparison() && part.Name != "!=":
			q.Bounds = append(q.Bounds, part)
		default:
			l.errorf(e.At, "a region is one or more comparisons joined by `and`, such as S + I <= Lambda/mu")
		}
	}
	add(e.Node)
}

func (l *loader) allStates() []int {
	all := make([]int, len(l.states))
	for i := range all {
		all[i] = i
	}
	return all
}

// scalar reads a quantity that has one value at each choice of the parameters. The default is R0.
func (l *loader) scalar(n *yaml.Node, s *Scenario) *Quantity {
	if n == nil {
		return BasicNumber()
	}
	return l.number(n, l.text(n), s)
}

// IsFunctionOfParameters reports whether q is one number at each choice of the parameters.
func (q *Quantity) IsFunctionOfParameters() bool {
	return q.IsScalar() && !q.OverStates() && !q.Syntax().Statistic
}
