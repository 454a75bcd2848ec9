package formula

import "slices"

var closers = map[string]string{"(": ")", "[": "]", "{": "}", `\{`: `\}`}

func (t token) opens() bool { return t.kind == markToken && closers[t.text] != "" }

func (t token) closes() bool { return t.is(")") || t.is("]") || t.is("}") || t.is(`\}`) }

// closing returns the index of the bracket that closes the one at open, or -1.
func closing(tokens []token, open int) int {
	depth := 0
	for i := open; i < len(tokens); i++ {
		switch {
		case tokens[i].opens():
			depth++
		case tokens[i].closes():
			depth--
		}
		if depth == 0 {
			return i
		}
	}
	return -1
}

// A group is an open brace, with what has been seen inside it.
type group struct {
	open       int
	isArgument bool // of a command or a script
	takesMore  bool // it is the first of \frac's two arguments
	hasSum     bool
	hasProduct bool
	hasOver    bool
}

// dropGroups removes the braces that TeX does not show, so that {\beta}_{h} is \beta_{h}, and those
// without a partner. Braces round a sum are kept as brackets, unless the text is known to be typeset.
func dropGroups(tokens []token, typeset bool) []token {
	keep := make([]bool, len(tokens))
	var open []group
	secondArgument := -1
	for i, t := range tokens {
		switch {
		case t.is("{"):
			g := group{open: i, isArgument: i == secondArgument}
			if i > 0 {
				before := tokens[i-1]
				g.takesMore = before.isCommand("frac") || before.isCommand("dv")
				afterIndex := before.is("]") && i > 3 && tokens[i-4].isCommand("sqrt")
				g.isArgument = g.isArgument || afterIndex || before.kind == commandToken || before.is("^") || before.is("_")
			}
			open = append(open, g)
		case t.is("}") && len(open) > 0:
			g := open[len(open)-1]
			open = open[:len(open)-1]
			if g.takesMore {
				secondArgument = i + 1
			}
			isRaised := i+1 < len(tokens) && tokens[i+1].is("^")
			isDivisor := g.open > 0 && tokens[g.open-1].is("/")
			isBracket := g.hasSum && (!typeset || isRaised) || isDivisor || g.hasProduct && isRaised
			keep[i] = g.isArgument || g.hasOver || isBracket
			keep[g.open] = keep[i]
		case !t.is("}"):
			keep[i] = true
			if len(open) > 0 {
				g := &open[len(open)-1]
				g.hasSum = g.hasSum || t.is("+") || t.is("-")
				g.hasProduct = g.hasProduct || !typeset && (t.is("*") || t.is("/"))
				g.hasOver = g.hasOver || t.isCommand("over")
			}
		}
	}
	return kept(tokens, keep)
}

// kept filters tokens. A brace that is dropped still parts the letters on its two sides.
func kept(tokens []token, keep []bool) []token {
	var out []token
	parted := false
	for i, t := range tokens {
		if keep[i] {
			t.spaced = t.spaced || parted
			out = append(out, t)
		}
		parted = !keep[i]
	}
	return out
}

// trimPunctuation removes the comma or full stop that ends a displayed formula.
func trimPunctuation(tokens []token) []token {
	for len(tokens) > 0 && slices.ContainsFunc([]string{",", ".", ";"}, tokens[len(tokens)-1].is) {
		tokens = tokens[:len(tokens)-1]
	}
	return tokens
}
