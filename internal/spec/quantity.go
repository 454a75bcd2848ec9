package spec

import (
	"regexp"
	"strings"

	"gopkg.in/yaml.v3"

	"epirepro/internal/expr"
)

// A Kind is a sort of quantity that a claim can be about.
type Kind int

const (
	OfR0          Kind = iota // R0
	OfPoint                   // dfe, endemic, limit
	OfComponent               // dfe.S, endemic.I, limit.I
	OfEigenvalues             // eigenvalues(dfe)
	OfJacobian                // jacobian(dfe)
	OfCharpoly                // charpoly(dfe)
	OfStability               // stability(dfe)
	OfSensitivity             // sensitivity(beta, endemic.I)
	OfPeak                    // peak(I)
	OfPeakTime                // peak_time(I)
	OfValueAt                 // at(I, 30)
	OfRate                    // rate(V)
	OfF                       // F
	OfV                       // V
	OfDirection               // direction, direction(beta)
	OfCritical                // critical(beta)
	OfFold                    // fold(beta)
	OfHopf                    // hopf(beta)
	OfPRCC                    // prcc(beta)
)

// The points that a quantity can be taken at.
const (
	DFE     = "dfe"
	Endemic = "endemic"
	Limit   = "limit"
)

// A Quantity is the parsed `of` of a claim.
type Quantity struct {
	Kind      Kind
	Text      string
	Point     string     // DFE, Endemic, Limit or ""
	Subject   *expr.Node // the state or defined name
	Parameter string
	Of        *Quantity // what a sensitivity is of
	Time      float64
	Block     []int // the states whose rows and columns of the Jacobian are meant
}

// IsScalar reports whether q is a single real number.
func (q *Quantity) IsScalar() bool {
	switch q.Kind {
	case OfPoint, OfEigenvalues, OfJacobian, OfCharpoly, OfStability, OfF, OfV, OfDirection:
		return false
	}
	return true
}

// IsMatrix reports whether q is a square matrix over its Block.
func (q *Quantity) IsMatrix() bool { return q.Kind == OfJacobian || q.Kind == OfF || q.Kind == OfV }

// Equilibrium returns the point that q is taken at, or that the subject of its sensitivity is.
func (q *Quantity) Equilibrium() string {
	if q.Of != nil {
		return q.Of.Point
	}
	return q.Point
}

// NeedsRun reports whether q is read off a run from the initial state.
func (q *Quantity) NeedsRun() bool {
	return q.Point == Limit || q.Kind == OfPeak || q.Kind == OfPeakTime || q.Kind == OfValueAt || q.Of != nil && q.Of.NeedsRun()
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

var (
	quantityForm = regexp.MustCompile(`^(\w+) ?(?:\.(.+)|\((.*)\))?$`)
	forms        = map[string]struct {
		kind        Kind
		least, most int
		example     string
	}{
		"R0": {OfR0, 0, 0, "R0"}, "F": {OfF, 0, 0, "F"}, "V": {OfV, 0, 0, "V"},
		DFE: {OfPoint, 0, 0, "dfe or dfe.S"}, Endemic: {OfPoint, 0, 0, "endemic or endemic.I"}, Limit: {OfPoint, 0, 0, "limit or limit.I"},
		"eigenvalues": {OfEigenvalues, 1, MaxStates, "eigenvalues(dfe)"},
		"jacobian":    {OfJacobian, 1, MaxStates, "jacobian(dfe)"},
		"charpoly":    {OfCharpoly, 1, MaxStates, "charpoly(endemic)"},
		"stability":   {OfStability, 1, 1, "stability(dfe)"},
		"sensitivity": {OfSensitivity, 1, 2, "sensitivity(beta) or sensitivity(beta, endemic.I)"},
		"peak":        {OfPeak, 1, 1, "peak(I)"},
		"peak_time":   {OfPeakTime, 1, 1, "peak_time(I)"},
		"at":          {OfValueAt, 2, 2, "at(I, 30)"},
		"rate":        {OfRate, 1, 1, "rate(V)"},
		"direction":   {OfDirection, 0, 1, "direction or direction(beta)"},
		"critical":    {OfCritical, 1, 1, "critical(beta)"},
		"fold":        {OfFold, 1, 1, "fold(beta)"},
		"hopf":        {OfHopf, 1, 1, "hopf(beta)"},
		"prcc":        {OfPRCC, 1, 1, "prcc(beta)"},
	}
	formNames = strings.Fields("R0 dfe endemic limit eigenvalues jacobian charpoly stability sensitivity peak peak_time at rate F V direction critical fold hopf prcc")
)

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

// quantity parses text from n, and returns nil after an error.
func (l *loader) quantity(n *yaml.Node, text string, s *Scenario) *Quantity {
	if name := expr.Normalize(text); name == "R0" || name == "R_0" {
		text = "R0"
	}
	m := quantityForm.FindStringSubmatch(text)
	if m == nil {
		m = []string{text, text, "", ""}
	}
	form, known := forms[m[1]]
	if !known {
		hint := Suggest(m[1], formNames)
		if l.scopes[s].kinds[expr.Normalize(text)] != 0 {
			hint = "; say where to take it, as in dfe." + text + " or endemic." + text
		} else if hint == "" {
			hint = "; the quantities are " + strings.Join(formNames, ", ")
		}
		l.errorf(position(n), "unknown quantity %s%s", text, hint)
		return nil
	}
	args := SplitList(m[3])
	if form.kind == OfValueAt && len(args) == 3 { // a time with a decimal comma
		args = []string{args[0], args[1] + "," + args[2]}
	}
	if len(args) < form.least || len(args) > form.most || m[2] != "" && form.kind != OfPoint {
		l.errorf(position(n), "got %s, want something like %s", text, form.example)
		return nil
	}
	before := len(l.errors)
	part := func(text string) *yaml.Node {
		at := l.inside(n, len([]rune(n.Value[:max(0, strings.LastIndex(n.Value, text))])))
		return &yaml.Node{Kind: yaml.ScalarNode, Value: text, Line: at.Line, Column: at.Column}
	}
	q := &Quantity{Kind: form.kind, Text: text}
	switch q.Kind {
	case OfPoint:
		q.Point, q.Block = m[1], l.block(nil, part)
		if m[2] != "" {
			q.Kind, q.Subject = OfComponent, l.column(part(m[2]), s).Node
		}
	case OfF, OfV:
		q.Point, q.Block = DFE, l.R0.Infected
	case OfEigenvalues, OfJacobian, OfCharpoly, OfStability:
		q.Point, q.Block = l.oneOf(part(args[0]), "equilibrium", DFE, Endemic), l.block(args[1:], part)
	case OfRate:
		v := l.expression(part(args[0]))
		l.scopes[s].check(v, usesState|usesR0)
		q.Subject = v.Node
	case OfPeak, OfPeakTime, OfValueAt:
		q.Subject = l.column(part(args[0]), s).Node
		if q.Kind == OfValueAt {
			if q.Time = l.constant(part(args[1])); q.Time < 0 {
				l.errorf(position(n), "the time in %s must be 0 or later", text)
			}
		}
	default:
		if len(args) > 0 {
			q.Parameter = expr.Normalize(args[0])
			l.among(part(args[0]), q.Parameter, "parameter", s.parameterNames())
		}
	}
	if q.Kind == OfSensitivity {
		if q.Of = l.quantity(n, append(args, "R0")[1], s); q.Of != nil && q.Of.Kind != OfR0 && q.Of.Kind != OfComponent && (!q.Of.NeedsRun() || !q.Of.IsScalar()) {
			l.errorf(position(n), "a sensitivity is of R0, of one entry of an equilibrium, or of a number read off a run; got %s", args[1])
		}
	}
	if len(l.errors) > before || l.full() || q.Kind == OfSensitivity && q.Of == nil {
		return nil
	}
	return q
}

// block returns the named states, or all of them.
func (l *loader) block(names []string, part func(string) *yaml.Node) []int {
	var block []int
	for _, name := range names {
		block = append(block, l.among(part(name), expr.Normalize(name), "state", l.states))
	}
	for i := 0; len(names) == 0 && i < len(l.states); i++ {
		block = append(block, i)
	}
	return block
}

// column reads an expression of the states and time.
func (l *loader) column(n *yaml.Node, s *Scenario) Expr {
	e := l.expression(n)
	l.scopes[s].check(e, usesState|usesTime)
	return e
}

// scalar reads a quantity that has one value at each choice of the parameters. The default is R0.
func (l *loader) scalar(n *yaml.Node, s *Scenario) *Quantity {
	if n == nil {
		return &Quantity{Kind: OfR0, Text: "R0"}
	}
	q := l.quantity(n, l.text(n), s)
	if q != nil && (!q.IsScalar() || q.Kind == OfRate || q.Kind == OfPRCC) {
		l.errorf(position(n), "got %s, want a single number such as R0, endemic.I or peak(I)", q.Text)
	}
	return q
}
