package formula

import (
	"slices"
	"strings"
)

// A Side is the text on one side of an equals sign, and where it starts, in characters.
type Side struct {
	Text string
	Pos  int
}

// A Statement is one equation or chain of them, a = b = c. Text with no equals sign has one side.
type Statement struct {
	Sides []Side
	// Qualified says that text or another row follows which is no equation, so that the statement may
	// be incomplete or hold only under a condition.
	Qualified bool
}

// Statements cuts a display into its equations. They are parted by \\, by commas and wide spaces, and,
// if byLine is set, by line breaks. A row that goes on from the one before is joined to it.
// Alignment marks, equation numbers and closing punctuation are left out.
func Statements(text string, byLine bool) []Statement {
	source := []rune(text)
	tokens := slices.DeleteFunc(scan(text), func(t token) bool { return t.is(lineEnd) && !byLine })
	var joined [][]token
	for _, piece := range pieces(dropGroups(tokens, strings.Contains(text, `\`))) {
		if n := len(joined); n > 0 && continues(joined[n-1], piece) {
			joined[n-1] = append(joined[n-1], piece.tokens...)
		} else {
			joined = append(joined, slices.Clone(piece.tokens))
		}
	}
	var statements []Statement
	for _, tokens := range joined {
		sides := splitAt(tokens, token.equates)
		if n := len(statements); n > 0 && len(sides) == 1 {
			statements[n-1].Qualified = true
		}
		statements = append(statements, chains(source, sides)...)
	}
	return statements
}

func (t token) equates() bool { return t.is("=") || t.is("≈") }

// A piece is the text between two separators.
type piece struct {
	tokens     []token
	afterBreak bool // only a row's end or a space comes before it, and no punctuation or prose
}

func pieces(tokens []token) (all []piece) {
	current, depth := piece{}, 0
	flush := func(isBreak bool) {
		current.tokens = trimRow(current.tokens)
		if len(current.tokens) > 0 {
			all = append(all, current)
			current.afterBreak = true
		}
		current = piece{afterBreak: current.afterBreak && isBreak}
	}
	for i, t := range tokens {
		switch {
		case t.is(rowEnd) || t.is(lineEnd):
			if n := len(current.tokens); n == 1 && current.tokens[0].is(`\{`) {
				current.tokens = nil // the brace that gathers a system
			}
			depth = 0
			flush(true)
		case t.is(column) || t.is("&&"):
			if depth <= 0 && startsAnother(tokens[i+1:]) && isComplete(current.tokens) {
				flush(false)
			}
		case t.is(wideSpace):
			if depth <= 0 {
				flush(true)
			}
		case depth <= 0 && (t.kind == proseToken || t.is(";") || t.is(",") && !isDecimalComma(tokens, i)):
			flush(false)
		default:
			if t.opens() && !(t.is(`\{`) && len(current.tokens) == 0) {
				depth++
			} else if t.closes() {
				depth--
			}
			current.tokens = append(current.tokens, t)
		}
	}
	flush(true)
	return all
}

// startsAnother reports whether the next column holds an equation of its own, a condition or a remark.
func startsAnother(tokens []token) bool {
	const longestLeftSide = 30
	onlyWords := len(tokens) > 0 && tokens[0].kind == wordToken
	for i, t := range tokens[:min(len(tokens), longestLeftSide)] {
		if t.kind == markToken && relations[t.text] || t.equates() || t.is("∈") {
			return i > 0 && !tokens[0].isOperator()
		}
		if t.is(rowEnd) {
			break
		}
		onlyWords = onlyWords && t.kind == wordToken
	}
	return onlyWords
}

// isComplete reports whether tokens that do not end in an operator hold more than a left side.
func isComplete(tokens []token) bool {
	if len(tokens) == 0 || tokens[len(tokens)-1].isOperator() {
		return false
	}
	return slices.ContainsFunc(tokens, token.equates) || tokens[0].isOperator()
}

func isDecimalComma(tokens []token, i int) bool {
	return i > 0 && i+1 < len(tokens) && tokens[i-1].kind == numberToken && tokens[i+1].kind == numberToken &&
		!tokens[i+1].spaced && (i < 2 || !tokens[i-2].is("_"))
}

// trimRow removes an equation's number and full stop, and a brace that gathers a system.
func trimRow(tokens []token) []token {
	if len(tokens) > 0 && tokens[0].is(`\{`) && closing(tokens, 0) < 0 {
		tokens = tokens[1:]
	}
	tokens = trimPunctuation(trimNumber(trimPunctuation(tokens)))
	if len(tokens) == 1 && tokens[0].is(`\}`) {
		return nil
	}
	return tokens
}

func (t token) isLeader() bool {
	return t.is("…") || t.is("⋯") || t.is(".") || t.kind == commandToken && strings.HasSuffix(t.text, "dots")
}

// trimNumber removes a closing (1), (2.3) or (1a) that stands apart, and the dots that lead to it.
func trimNumber(tokens []token) []token {
	n := len(tokens)
	for _, width := range []int{len("(1)"), len("(1a)")} {
		if n < width {
			break
		}
		label := tokens[n-width:]
		isNumber := label[0].is("(") && label[1].kind == numberToken && label[width-1].is(")")
		rest := tokens[:n-width]
		for len(rest) > 0 && rest[len(rest)-1].isLeader() {
			rest = rest[:len(rest)-1]
		}
		hasLeader := len(rest) < n-width
		standsApart := len(rest) == 0 || hasLeader || label[0].spaced && !rest[len(rest)-1].isOperator() && width == len("(1)")
		if isNumber && standsApart && !strings.HasPrefix(label[1].text, "0") {
			return rest
		}
	}
	return tokens
}

func (t token) isOperator() bool {
	return t.equates() || t.is("+") || t.is("-") || t.is("*") || t.is("/")
}

// continues reports whether a piece is the rest of the statement before it.
func continues(before []token, next piece) bool {
	first := next.tokens[0]
	if first.equates() || before[len(before)-1].isOperator() {
		return true
	}
	hasEquals := slices.ContainsFunc(next.tokens, token.equates)
	depth := 0
	for _, t := range before {
		if t.opens() {
			depth++
		} else if t.closes() {
			depth--
		}
	}
	return !hasEquals && (first.isOperator() || next.afterBreak && (depth > 0 || first.opens()))
}

// chains makes a statement of sides. Where a converter lost the break between two equations, a middle
// side ends in the next one's derivative, and there are two.
func chains(source []rune, sides [][]token) []Statement {
	statements := []Statement{{}}
	add := func(tokens []token) {
		last := &statements[len(statements)-1]
		last.Sides = append(last.Sides, side(source, trimPunctuation(tokens)))
	}
	for i, tokens := range sides {
		if cut := trailingDerivative(tokens); cut > 0 && i > 0 && i < len(sides)-1 {
			add(tokens[:cut])
			statements = append(statements, Statement{})
			tokens = tokens[cut:]
		}
		add(tokens)
	}
	return statements
}

// trailingDerivative returns where a closing \frac{dS}{dt} starts, if no operator joins it to the rest.
func trailingDerivative(tokens []token) int {
	for i := len(tokens) - 1; i > 0; i-- {
		if tokens[i].isCommand("frac") {
			if !tokens[i-1].isOperator() && ratePatterns[0].MatchString(compact(tokens[i:])) {
				return i
			}
			break
		}
	}
	return 0
}

// side copies the source of the tokens. What was left out between them is blanked, so positions still hold.
func side(source []rune, tokens []token) Side {
	if len(tokens) == 0 {
		return Side{}
	}
	start := tokens[0].pos
	text := []rune(strings.Repeat(" ", tokens[len(tokens)-1].end-start))
	for _, t := range tokens {
		copy(text[t.pos-start:], source[t.pos:t.end])
	}
	return Side{string(text), start}
}
