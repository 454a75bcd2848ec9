package draft

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"epirepro/internal/expr"
	"epirepro/internal/printed"
)

// An amount is what a cell or a sentence gives for a name: a value, a range, both or neither.
type amount struct {
	text      string // a number with its printed digits, or arithmetic
	low, high string
	unit      string
	several   bool // it is a list of values
	doubt     string
}

func valueOf(text string) float64 {
	node, err := expr.Parse(text)
	if err != nil {
		return math.NaN()
	}
	return node.Evaluate(func(string) float64 { return math.NaN() })
}

// sameValue allows for a value printed twice in two forms, as 1/14 and 0.0714.
func sameValue(a, b string) bool {
	const rounding = 5e-3
	x, y := valueOf(a), valueOf(b)
	return a == b || math.Abs(x-y) <= rounding*math.Abs(x)
}

var (
	texFraction = regexp.MustCompile(`\\[dt]?frac\s*(?:\{((?:[^{}]|\{[^{}]*\})*)\}|(\d))\s*(?:\{((?:[^{}]|\{[^{}]*\})*)\}|(\d))`)
	texScript   = regexp.MustCompile(`\^\s*\{([^{}]*)\}`)
	texFont     = regexp.MustCompile(`\\(?:math[a-z]+|text[a-z]*|mbox|num|rm|bf|it|left|right|displaystyle|boldsymbol)\b`)
	raisedPoint = regexp.MustCompile(`(^|[^\d.])(\d+)·(\d+)($|[^\d^⁻⁰¹²³⁴⁵⁶⁷⁸⁹])`)
	texMarks    = strings.NewReplacer("$", "", "{,}", ",", "{.}", ".", `\,`, " ", `\;`, " ", `\:`, " ", `\!`, "", `\ `, " ", `\quad`, " ", "&", " ",
		`\times`, "×", `\cdot`, "×", `\ast`, "×", `\%`, "%", `\pm`, "±", `\sim`, "~", "∼", "~", `\approx`, "≈", `\to`, " to ", `\mu `, "μ", "—", "-", "--", "-", "∗", "*")
	braces = strings.NewReplacer("{", "", "}", "")
)

// plainAmount writes the TeX of a value as plain text.
func plainAmount(tex string) string {
	text := texMarks.Replace(texFont.ReplaceAllString(tex, ""))
	text = texFraction.ReplaceAllString(text, "($1$2)/($3$4)")
	text = texScript.ReplaceAllStringFunc(text, func(script string) string { return strings.ReplaceAll(script, " ", "") + " " })
	return printed.Plain(braces.Replace(raisedPoint.ReplaceAllString(text, "$1$2.$3$4")))
}

const exponentPattern = `\^ ?\(?[-+]?\d+\)?`

var (
	numeral = regexp.MustCompile(`^(?:10 ?` + exponentPattern + `|(?:\d+(?:[.,]\d+)*(?: \d{3}\b)*|\.\d+)` +
		`(?: ?[eE] ?[-+]? ?\d+| ?[×x*] ?10 ?(?:` + exponentPattern + `|-\d+)| ?[×x] ?10[1-9]\d?\b)?)(?: ?%)?`)
	operator      = regexp.MustCompile(`^ ?([/×*]|x ) ?`)
	inverse       = regexp.MustCompile(`^ ?\^\(?-1\)?`)
	timeInside    = regexp.MustCompile(`^ ?(?:days?|weeks?|months?|years?|yrs?|d) ?\)`)
	approximate   = regexp.MustCompile(`^(?:[~≈] ?|about |approx\.? )`)
	multiplier    = regexp.MustCompile(`^ ?(thousand|million|billion)\b`)
	rangeLink     = regexp.MustCompile(`^ ?(?:-|~|to\b) ?`)
	rangeOpening  = regexp.MustCompile(`^[^\d(\[]{0,25}([(\[]) ?(?:(?:95 ?% ?)?(?:CI|CrI|range)[:,]? ?)?`)
	startsBracket = regexp.MustCompile(`^[∈ ]*[(\[]`)
	pairLink      = regexp.MustCompile(`^ ?(?:[,;]|-|~|to\b) ?`)
	furtherValue  = regexp.MustCompile(`^[^\d(\[.=]{0,16}?(?:[,;]|\bor|\band|\bto|\bdan) ?(?:[\d.]*\d[^=]{0,3}(?:$|[ ,;.)])|\.\.\.|…|\\[lc]?dots)|^ \d`)
	nextStatement = regexp.MustCompile(`^[^\d=]{0,24}1 ?/ ?[^\d\s][^,=]{0,16}=`) // "and 1/γ = 5"
	scaledUnit    = regexp.MustCompile(`^ ?(?:per|/) ?\d|^ ?(?:times|fold)\b`)
	footnoteMark  = regexp.MustCompile(`^ ?(?:\^ ?[a-z*†‡§]|\^\\d?dagger|[*†‡]+)(?:\W|$)`)

	// harmless matches what may follow a value without changing it: a unit, a word or punctuation.
	harmless = regexp.MustCompile(`^ ?(?:$|[,;:.(\[)±=≈<>≤≥¦]|\\[lg]eq?|/? ?(?:[a-zA-Z]{3}|(?:d|h|y|s|hr|yr|wk|mo)(?: ?\^ ?\(?-|-1)|(?:in|is|as|at|of|on|if|we|so|by|to|or|a|hr|yr|m[lLgm]|kg|[μu][gLlM]|nM)\b)|/ ?[dhy]\b)`)
	unitText = regexp.MustCompile(`^ ?((?:per |/ ?)?(?:days?|weeks?|months?|years?|hours?|yr|hr|d|h)\b(?: ?\^\(?-1\)?)?) ?(?:$|[,;.(\[)]|and\b)`)
)

// An amountReader consumes plain text.
type amountReader struct {
	rest          string
	decimalCommas bool
	doubt         string
	depth         int
}

func (r *amountReader) take(pattern *regexp.Regexp) []string {
	match := pattern.FindStringSubmatch(r.rest)
	if match != nil {
		r.rest = r.rest[len(match[0]):]
	}
	return match
}

func (r *amountReader) accept(prefix string) bool {
	rest, found := strings.CutPrefix(strings.TrimLeft(r.rest, " "), prefix)
	if found {
		r.rest = strings.TrimLeft(rest, " ")
	}
	return found
}

// amount reads a value or a range at the start of text. It gives neither unless what follows is harmless.
func (p *paper) amount(tex string) (a amount) {
	const longest = 300
	r := &amountReader{rest: plainAmount(strings.ToValidUTF8(tex[:min(len(tex), longest)], "")), decimalCommas: p.decimalCommas}
	r.take(approximate)
	start := *r
	a.low, a.high = r.bracketedRange()
	if a.low != "" && harmless.MatchString(r.rest) && startsBracket.MatchString(start.rest) {
		return a
	}
	*r = start
	value := r.signed()
	if value == "" {
		return amount{}
	}
	if r.take(rangeLink) != nil {
		high := r.signed()
		if harmless.MatchString(r.rest) && isRange(value, high) {
			return amount{low: value, high: high}
		}
		if high != "" || !harmless.MatchString(r.rest) {
			return amount{}
		}
	}
	if match := r.take(multiplier); match != nil {
		value += map[string]string{"thousand": "e3", "million": "e6", "billion": "e9"}[match[1]]
	}
	r.take(footnoteMark)
	number := valueOf(value)
	if furtherValue.MatchString(r.rest) && !nextStatement.MatchString(r.rest) {
		return amount{several: true}
	}
	if !harmless.MatchString(r.rest) || scaledUnit.MatchString(r.rest) || math.IsNaN(number) || math.IsInf(number, 0) {
		return amount{}
	}
	a = amount{text: value, doubt: r.doubt}
	if match := unitText.FindStringSubmatch(r.rest); match != nil {
		a.unit = match[1]
	}
	// Whole numbers in square brackets are references.
	isReference := func(low, high string) bool {
		return strings.Contains(tex, "[") && !strings.ContainsAny(low+high, "./e")
	}
	if low, high := r.bracketedRange(); low != "" && !isReference(low, high) {
		a.low, a.high = low, high
	}
	return a
}

// isRange is false for 1.0-4.2e3, where the power of ten may belong to both ends.
func isRange(low, high string) bool {
	mantissa, _, isScaled := strings.Cut(high, "e")
	mayShare := isScaled && !strings.Contains(low, "e") && valueOf(low) > 0 && valueOf(low) < valueOf(mantissa)
	return valueOf(low) < valueOf(high) && !mayShare
}

func (r *amountReader) bracketedRange() (low, high string) {
	if r.take(rangeOpening) == nil {
		return "", ""
	}
	low = r.signed()
	if r.take(pairLink) == nil {
		return "", ""
	}
	high = r.signed()
	if !isRange(low, high) || !r.accept(")") && !r.accept("]") {
		return "", ""
	}
	return low, high
}

func (r *amountReader) signed() string {
	sign := ""
	if r.accept("-") {
		sign = "-"
	} else {
		r.accept("+")
	}
	if value := r.product(); value != "" {
		return sign + value
	}
	return ""
}

// product reads numbers that are multiplied and divided. It stops before a unit, as in 0.5/day.
func (r *amountReader) product() string {
	text := r.factor()
	for text != "" {
		before := *r
		match := r.take(operator)
		if match == nil {
			break
		}
		next := r.factor()
		if next == "" {
			*r = before
			break
		}
		if match[1] == "/" && !strings.HasPrefix(next, "(") && strings.ContainsAny(before.rest[:len(before.rest)-len(r.rest)], "×x") {
			return "" // in 1/2×10^3 the power may be above or below the bar
		}
		if match[1] == "/" {
			text += "/" + next
		} else if strings.Contains(text, "/") && !strings.HasSuffix(text, ")") {
			r.doubt = "the factor after the slash may belong under it"
			text += "*" + next
		} else {
			text += "*" + next
		}
	}
	return text
}

func (r *amountReader) factor() string {
	const deepest = 5
	var text string
	if r.depth < deepest && r.accept("(") {
		r.depth++
		text = r.product()
		r.depth--
		if r.take(timeInside) == nil && !r.accept(")") {
			return ""
		}
		if strings.ContainsAny(text, "*/") {
			text = "(" + text + ")"
		}
	} else if match := r.take(numeral); match != nil {
		text = r.number(match[0])
	}
	if text != "" && r.take(inverse) != nil {
		return "(1/" + text + ")"
	}
	return text
}

var looseExponent = strings.NewReplacer(" e", "e", " E", "e", "e ", "e", "E ", "e", "- ", "-", "+ ", "+")

// number rewrites a numeral in one style, with the digits that it was printed to.
func (r *amountReader) number(text string) string {
	text = looseExponent.Replace(looseExponent.Replace(text))
	n, err := printed.Parse(text, printed.Unstated)
	isAmbiguous := err != nil || n.Grouped && r.decimalCommas
	switch {
	case isAmbiguous && r.decimalCommas:
		// Such papers mix the two marks, so the digits decide: few would print 1,000 for one.
		style := printed.DecimalComma
		if strings.Contains(text, ",") == strings.HasSuffix(text, "00") {
			style = printed.DecimalPoint
		}
		n, err = printed.Parse(text, style)
		r.doubt = "in " + text + " the mark may be decimal or part thousands"
	case isAmbiguous:
		n, err = printed.Parse(text, printed.DecimalPoint)
	case n.Comma && !r.decimalCommas && !strings.HasPrefix(text, "0,"):
		return "" // a list, such as 1,2
	}
	if err != nil {
		return ""
	}
	if strings.ContainsAny(text, "eE^×x*") && n.Value != 0 {
		mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(n.Value, 'e', min(n.Digits(), 17)-1, 64), "e")
		power, _ := strconv.Atoi(exponent)
		return mantissa + "e" + strconv.Itoa(power)
	}
	decimals := int(math.Round(-math.Log10(max(n.Unit, 1e-20))))
	return strconv.FormatFloat(n.Value, 'f', max(0, decimals), 64)
}

// inverted turns what is given for 1/name into what it means for name.
func (a amount) inverted() amount {
	over := func(text string) string {
		switch {
		case text == "" || valueOf(text) == 0:
			return ""
		case strings.ContainsAny(text, "*/-"):
			return "1/(" + text + ")"
		}
		return "1/" + text
	}
	a.text, a.low, a.high = over(a.text), over(a.high), over(a.low)
	if a.high == "" {
		a.low = ""
	}
	if unit := strings.TrimSuffix(a.unit, "s"); soleName.MatchString(unit) {
		a.unit = "1/" + unit
	} else {
		a.unit = ""
	}
	return a
}
