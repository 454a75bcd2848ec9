package spec

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"epirepro/internal/expr"
	"epirepro/internal/printed"
)

func (l *loader) verdict(n *yaml.Node) string {
	return l.oneOf(n, "verdict", "reproduced", "consistent", "diverges", "undecided")
}

func (l *loader) claim(n *yaml.Node, number int) {
	f := l.fields(n, "claim")
	id := cmp.Or(l.text(f["id"]), fmt.Sprint("claim-", number))
	if f["table"] != nil {
		l.table(n, f, id)
	} else {
		l.oneClaim(n, f, id)
	}
}

func (l *loader) oneClaim(n *yaml.Node, f map[string]*yaml.Node, id string) {
	l.defaultToFitScenario(f)
	c := &Claim{
		ID: id, Possible: l.flag(f["possible"]), At: position(n),
		Where: l.text(f["where"]), Says: l.text(f["says"]), Note: l.note(f["note"]), Expect: l.verdict(f["expect"]),
		Scenario: l.claimScenario(f), AnyScenario: f["scenario"] == nil && f["parameters"] == nil && f["initial"] == nil,
		When: l.expression(f["when"]), Until: l.positive(f["until"]), Samples: l.samples(f["samples"], 0),
	}
	for _, other := range l.Claims {
		if strings.EqualFold(other.ID, c.ID) {
			l.errorf(position(cmp.Or(f["id"], n)), "duplicate claim id %s; line %d has %s", c.ID, other.At.Line, other.ID)
		}
	}
	l.ownership(c, f)
	l.Claims = append(l.Claims, c)
	if f["of"] == nil {
		l.errorf(c.At, "the claim needs `of`, the quantity that it is about")
	} else {
		c.Of = l.quantity(f["of"], l.text(f["of"]), c.Scenario)
	}
	if (f["is"] == nil) == (f["formula"] == nil) {
		l.errorf(c.At, "the claim needs either `is`, for a printed value, or `formula`, for a closed form; to check both, write two claims")
		return
	}
	if c.Of == nil {
		return
	}
	l.condition(c)
	switch form := c.Of.Syntax(); {
	case form.Statistic && (f["is"] == nil || f["when"] != nil):
		l.errorf(c.At, "a PRCC is checked as a printed value: give `is`, without `when`")
	case c.Possible && (f["is"] == nil || form.Statistic):
		l.errorf(position(f["possible"]), "`possible` is for a value, a bound or a word that some parameters give, so it needs `is`")
	case form.OverCostates && (f["is"] != nil || f["when"] != nil):
		l.errorf(c.At, "%s is checked as a formula: give `formula`, without `when`", c.Of.Text)
	case f["is"] != nil:
		l.is(c, f["is"])
	case form.SignOnly:
		l.errorf(position(f["formula"]), "the size of %s depends on a scaling, so only its sign is judged; write `is: > 0` or `is: < 0`", c.Of.Text)
	case form.Shape == Word || form.Shape == Order:
		l.errorf(position(f["formula"]), "%s is a word, so it takes `is`, not `formula`", c.Of.Text)
	default:
		l.formula(c, f["formula"])
	}
}

func (l *loader) condition(c *Claim) {
	if c.When.Node == nil {
		return
	}
	allowed := usesR0
	if c.Of.OverStates() || c.Of.Point != "" && c.Of.Point != Limit {
		allowed |= usesState
	}
	l.scopes[c.Scenario].check(c.When, allowed)
	condition := c.When.Node
	for condition.Op == expr.Name && l.scopes[c.Scenario].kinds[condition.Name] == definedName && len(l.errors) == 0 {
		condition = l.scopes[c.Scenario].values[condition.Name].Node
	}
	if !condition.IsCondition() {
		l.errorf(c.When.At, "`when` is a condition, such as R0 < 1; got %s", c.When.Text)
	}
}

var (
	boundLike = regexp.MustCompile(`^([<>≤≥]|negative$|positive$)`)
	fraction  = regexp.MustCompile(`^[-+−–]? ?[\d.,]+ ?/ ?[\d.,]+$`)
)

func (l *loader) is(c *Claim, n *yaml.Node) {
	q := c.Of
	isScalar := n.Kind == yaml.ScalarNode
	oneBound := isScalar && boundLike.MatchString(n.Value)
	mayBeWord := l.words(q) != nil && isScalar && !oneBound && wordLike.MatchString(n.Value)
	switch shape := q.Syntax().Shape; {
	case shape == Order:
		c.Word = l.ranking(n, c.Scenario)
	case shape == Word || mayBeWord:
		c.Word = l.word(n, q)
	default:
		l.values(c, n, oneBound)
	}
	q.Asked = c.Word
}

// values reads the numbers of a claim.
func (l *loader) values(c *Claim, n *yaml.Node, oneBound bool) {
	q := c.Of
	entries := slices.Repeat([]*yaml.Node{n}, q.Size()) // one bound speaks of every entry
	if !oneBound {
		entries = l.entries(n, q)
	}
	for _, entry := range entries {
		c.Is = append(c.Is, l.printedValues(entry, q)...)
	}
	if entries != nil && l.fits(n, q, len(c.Is)) && !slices.ContainsFunc(c.Is, func(v printed.Value) bool { return !v.Omitted }) {
		l.errorf(position(n), "the claim gives no value to check")
	}
	printed.ShareDigits(c.Is)
	if q.Syntax().SignOnly && len(c.Is) == 1 {
		c.Is[0] = signOf(c.Is[0])
	}
}

func (l *loader) printedValues(n *yaml.Node, q *Quantity) []printed.Value {
	text := l.text(n)
	values, err := printed.ParseValues(text, l.style)
	if errors.Is(err, printed.ErrSyntax) {
		// A fraction such as 2/3 is exact.
		if fraction.MatchString(text) {
			return []printed.Value{{Text: text, Re: printed.Number{Text: text, Value: l.constant(n)}}}
		}
		err = fmt.Errorf("got %s, want a printed number, a bound such as < 0, or a range such as 3 to 5; an expression goes under `formula`", text)
	}
	if err != nil {
		l.errorf(position(n), "%v", err)
		return []printed.Value{{}}
	}
	for _, v := range values {
		l.saw(v.Re, func() Pos { return position(n) })
		l.saw(v.Im, func() Pos { return position(n) })
		if v.Complex && !q.Syntax().Complex {
			l.errorf(position(n), "%s is complex, and %s is real", text, q.Text)
		}
	}
	return values
}

func (l *loader) formula(c *Claim, n *yaml.Node) {
	entries := l.entries(n, c.Of)
	given := false
	for _, entry := range entries {
		var e Expr
		if !isEmpty(entry) && entry.Value != "_" && entry.Value != "~" {
			e, given = l.expression(entry), true
			allowed := usesState | usesR0
			if c.Of.OverStates() || slices.Contains(c.Of.Syntax().Arguments, TimeArgument) {
				allowed |= usesTime
			}
			l.scopes[c.Scenario].check(l.withoutCostates(e, c.Of), allowed)
		}
		c.Formula = append(c.Formula, e)
	}
	if entries != nil && l.fits(n, c.Of, len(entries)) && !given {
		l.errorf(position(n), "the claim gives no formula to check")
	}
}

// entries flattens a tuple or a matrix. A tuple of states may instead name the ones that it gives.
func (l *loader) entries(n *yaml.Node, q *Quantity) []*yaml.Node {
	switch {
	case n.Kind == yaml.MappingNode && q.IsTuple():
		entries := slices.Repeat([]*yaml.Node{{Kind: yaml.ScalarNode}}, q.Size())
		for _, p := range l.pairs(n, "the tuple") {
			if i := l.among(p.key, l.name(p.key), "state", l.states); i >= 0 {
				entries[i] = p.value
			}
		}
		return entries
	case q.IsMatrix() && n.Kind == yaml.SequenceNode && len(n.Content) > 0 && n.Content[0].Kind == yaml.SequenceNode:
		var entries []*yaml.Node
		for _, row := range n.Content {
			cells := l.numbers(row, len(q.Block))
			if len(cells) != len(q.Block) {
				l.errorf(position(row), "this row has %d entries, and a row of %s has %d", len(cells), q.Text, len(q.Block))
				return nil
			}
			entries = append(entries, cells...)
		}
		return entries
	case n.Kind == yaml.ScalarNode && q.Size() > 1 && strings.HasPrefix(n.Value, "(") && strings.HasSuffix(n.Value, ")"):
		return l.pasted(n)
	}
	return append([]*yaml.Node{}, l.numbers(n, q.Size())...)
}

// pasted splits a tuple written as the paper has it: (0.4, 0, 0.6) or (0,4; 0; 0,6).
func (l *loader) pasted(n *yaml.Node) []*yaml.Node {
	inner := n.Value[1 : len(n.Value)-1]
	parts := SplitList(inner)
	if strings.Contains(inner, ";") {
		parts = strings.Split(inner, ";")
	} else if spaced := strings.Split(inner, ", "); len(spaced) > 1 && !strings.Contains(inner, "(") {
		parts = spaced
	}
	entries := []*yaml.Node{}
	for _, part := range parts {
		entries = append(entries, &yaml.Node{Kind: yaml.ScalarNode, Value: strings.TrimSpace(part), Line: n.Line, Column: n.Column})
	}
	return entries
}

func (l *loader) fits(n *yaml.Node, q *Quantity, count int) bool {
	if count == q.Size() {
		return true
	}
	hint := "; write _ for an entry that the paper leaves out"
	switch {
	case q.IsScalar():
		hint = ""
	case q.Syntax().Shape == List && !q.Syntax().Complex && count == q.Size()+1:
		hint = "; leave out the leading 1"
	case q.IsTuple() && len(l.states) <= 12:
		hint = " (" + strings.Join(l.states, ", ") + ")" + hint
	}
	l.errorf(position(n), "got %d entries, but %s has %d%s", count, q.Text, q.Size(), hint)
	return false
}
