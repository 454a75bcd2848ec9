package formula

import (
	"regexp"
	"slices"
	"strings"
)

// A Rate is the left side of a differential equation.
type Rate struct {
	State string
	Time  string // the independent variable, if it is written
	Order string // of a fractional or higher derivative, as a name or a number; "" for the first
	Kind  string // the letters on a fractional operator, such as C, CF or ABC
}

// The patterns match the text of compact. Their groups are named after the fields of Rate.
const (
	scriptPattern = `(?:\{(?:[^{}]|\{[^{}]*\})*\}|\\[a-zA-Z]+ |[^{}\\])`
	differential  = `[d∂](?:\^(?P<order>` + scriptPattern + `))?`
	timePattern   = `[d∂](?P<time>[tTsxaz]|τ|\\tau )(?:\^` + scriptPattern + `)?`
	scripts       = `(?:[_^]` + scriptPattern + `)*`
)

// spelledOrder matches an order that is typed as a word, as in D^alpha S.
var spelledOrder = regexp.MustCompile(`((?:D|D_t)\^)([a-z]{2,})([ (_])`)

var ratePatterns = []*regexp.Regexp{
	regexp.MustCompile(`^\\frac \{` + differential + `(?P<state>.+)\}\{` + timePattern + `\}(?:\(t\))?$`),
	regexp.MustCompile(`^\\frac \{?` + differential + `\}?\{` + timePattern + `\}(?P<state>.+)$`),
	regexp.MustCompile(`^\{` + differential + `(?P<state>.+)\\over ` + timePattern + `\}$`),
	regexp.MustCompile(`^\(?` + differential + `(?P<state>.+?)\)?/[({]?` + timePattern + `[)}]?$`),
	regexp.MustCompile(`^\(?` + differential + `/` + timePattern + `\)?(?P<state>.+)$`),
	regexp.MustCompile(`^\\dv \{(?P<state>.+)\}\{(?P<time>t)\}$`),
	regexp.MustCompile(`^[d∂]_\{?(?P<time>t)\}?(?P<state>.+)$`),
}

var (
	operatorPattern = regexp.MustCompile(`^(` + scripts + `)D(` + scripts + `)([^(_^].*|\(.+\))$`)
	superscript     = regexp.MustCompile(`\^(` + scriptPattern + `)`)
	operatorKind    = regexp.MustCompile(`ABC|CF|AB|RL|FF[A-Z]|[Cc]`)
	timeSubscript   = regexp.MustCompile(`^_\{?t\}?$`)
	primeOrDot      = regexp.MustCompile(`_(prime|dot)$|_(prime|dot)(_)`)
)

// compact writes tokens as TeX with no spaces, but for one after each command.
func compact(tokens []token) string {
	var b strings.Builder
	for _, t := range tokens {
		switch {
		case t.kind == commandToken || t.kind == letterToken && isGreekWord[t.text]:
			b.WriteString(`\` + t.text + " ")
		case t.kind == accentToken:
			b.WriteString("^{" + t.text + "}")
		default:
			b.WriteString(t.text)
		}
	}
	return b.String()
}

// Derivative reads the left side of a differential equation: dS/dt, \frac{dS(t)}{dt}, S', \dot{S}, or a
// fractional one such as {}^C D_t^\alpha S.
func (r *Reader) Derivative(text string) (Rate, bool) {
	text = spelledOrder.ReplaceAllString(text, `$1{\$2}$3`)
	const longest = 400 // a left side with all its fonts and spaces
	if len(text) > longest {
		return Rate{}, false
	}
	flat := compact(r.parser(text).tokens)
	for _, pattern := range ratePatterns {
		match := pattern.FindStringSubmatch(flat)
		if match == nil {
			continue
		}
		group := func(name string) string {
			if i := pattern.SubexpIndex(name); i > 0 {
				return match[i]
			}
			return ""
		}
		if rate, ok := r.rateOf(group("state"), group("order")); ok {
			rate.Time = spell(strings.Trim(group("time"), `\ `), nil)
			return rate, true
		}
	}
	if rate, ok := r.operator(flat); ok {
		return rate, true
	}
	return r.primed(text)
}

// operator reads a derivative written with D, which has its order above on the right.
func (r *Reader) operator(flat string) (Rate, bool) {
	match := operatorPattern.FindStringSubmatch(flat)
	if match == nil {
		return Rate{}, false
	}
	before, after, operand := match[1], match[2], match[3]
	order := superscript.FindStringSubmatch(after)
	if order == nil {
		rate, ok := r.rateOf(operand, "")
		return rate, ok && timeSubscript.MatchString(after)
	}
	rate, ok := r.rateOf(operand, order[1])
	rate.Kind = strings.ToUpper(operatorKind.FindString(before))
	return rate, ok
}

// primed reads S' and \dot{S}.
func (r *Reader) primed(text string) (Rate, bool) {
	isMark := func(t token) bool {
		return t.is("'") || t.text == "dot" && t.kind != wordToken
	}
	name, ok := NewReader(Names{Open: r.names.Open, Apart: r.names.Apart}).Name(text)
	if !ok || !slices.ContainsFunc(scan(text), isMark) || len(primeOrDot.FindAllString(name, -1)) != 1 || strings.Contains(name, "prime_prime") {
		return Rate{}, false
	}
	name = primeOrDot.ReplaceAllString(name, "$3")
	if declared := r.byKey[key(name)]; len(declared) == 1 && r.kinds[declared[0]] == state {
		name = declared[0]
	}
	return Rate{State: name}, true
}

var gapAfterCommand = regexp.MustCompile(`(\\[a-zA-Z]+) ([_^({]|$)`)

func (r *Reader) rateOf(operand, order string) (rate Rate, ok bool) {
	operand = gapAfterCommand.ReplaceAllString(operand, "$1$2")
	if tokens := scan(operand); len(tokens) > 2 && tokens[0].opens() && closing(tokens, 0) == len(tokens)-1 {
		operand = compact(tokens[1 : len(tokens)-1])
	}
	rate.State, ok = r.Name(operand)
	if order == "" || !ok {
		return rate, ok
	}
	rate.Order, ok = r.Name(order)
	if ok {
		return rate, true
	}
	rate.Order = strings.Trim(order, "{}")
	return rate, numberPattern.FindString(rate.Order) == rate.Order && rate.Order != ""
}
