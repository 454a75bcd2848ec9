package formula

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

func set(words string) map[string]bool {
	members := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		members[word] = true
	}
	return members
}

var builtIn = strings.Fields(`exp log ln log10 log2 sqrt abs sign floor ceil min max mod pow if factorial digamma
	sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh`)

// greekWords spells each Greek letter as TeX does. The letters with two shapes are told apart.
var greekWords = func() map[rune]string {
	words := map[rune]string{}
	lower := "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho varsigma sigma tau upsilon phi chi psi omega"
	for i, word := range strings.Fields(lower) {
		letter := 'α' + rune(i)
		words[letter] = word
		words[unicode.ToUpper(letter)] = strings.ToUpper(word[:1]) + word[1:]
	}
	// The capitals that look Latin are Latin: no reader can tell them apart.
	for i, letter := range []rune("ΑΒΕΖΗΙΚΜΝΟΡΤΧ") {
		words[letter] = "ABEZHIKMNOPTX"[i : i+1]
	}
	words['ο'] = "o"
	for letter, word := range map[rune]string{
		'ε': "varepsilon", 'ɛ': "varepsilon", 'ϵ': "epsilon", 'φ': "varphi", 'ϕ': "phi", 'ɸ': "phi",
		'ϑ': "vartheta", 'ϱ': "varrho", 'ϖ': "varpi", 'ϰ': "varkappa", '∆': "Delta", '∧': "Lambda",
	} {
		words[letter] = word
	}
	return words
}()

var isGreekWord = func() map[string]bool {
	words := map[string]bool{}
	for _, word := range greekWords {
		if len(word) > 1 {
			words[word] = true
		}
	}
	return words
}()

var variant = regexp.MustCompile(`var(epsilon|phi|theta|rho|kappa)`)

// spell writes a name's Greek letters as words. Both shapes of a letter get one word, unless it is listed.
func spell(name string, apart []string) string {
	var b strings.Builder
	for _, r := range name {
		if word, ok := greekWords[r]; ok {
			b.WriteString(word)
		} else {
			b.WriteRune(r)
		}
	}
	if !strings.Contains(b.String(), "var") {
		return b.String()
	}
	return variant.ReplaceAllStringFunc(b.String(), func(word string) string {
		if plain := word[len("var"):]; !slices.Contains(apart, plain) {
			return plain
		}
		return word
	})
}

// key is the same for all spellings of a name: β₁, beta1 and beta_1.
func key(name string) string {
	return strings.ReplaceAll(spell(norm.NFKC.String(name), nil), "_", "")
}

// marks maps each spelling of an operator or bracket to one.
var marks = map[string]string{
	"**": "^", "==": "=", ":=": "=", "≔": "=", "≡": "=", "≜": "=", "<=": "<=", ">=": ">=", "!=": "!=", "&&": "&&", "||": "or",
	"−": "-", "–": "-", "‐": "-", "‑": "-", "‒": "-", "—": "-", "×": "*", "·": "*", "⋅": "*", "∙": "*", "•": "*", "∗": "*", "⋆": "*",
	"÷": "/", "⁄": "/", "∕": "/", "≤": "<=", "≥": ">=", "⩽": "<=", "⩾": ">=", "≠": "!=", "≃": "≈", "≅": "≈", "∼": "≈",
	"′": "'", "’": "'", "ʹ": "'", "´": "'", "″": "''", "（": "(", "）": ")", "＝": "=", "＋": "+",
}

// markCommands are the TeX commands that stand for an operator or a bracket.
var markCommands = map[string]string{
	"cdot": "*", "times": "*", "ast": "*", "star": "*", "bullet": "*", "centerdot": "*", "div": "/", "slash": "/",
	"le": "<=", "leq": "<=", "leqslant": "<=", "ge": ">=", "geq": ">=", "geqslant": ">=", "ne": "!=", "neq": "!=", "lt": "<", "gt": ">",
	"equiv": "=", "coloneqq": "=", "triangleq": "=", "doteq": "=", "approx": "≈", "simeq": "≈", "cong": "≈", "sim": "≈",
	"land": "and", "lor": "or", "prime": "'", "infty": "∞", "partial": "∂", "pm": "±", "in": "∈", "to": "→", "rightarrow": "→", "circ": "∘",
	"{": `\{`, "}": `\}`, "lbrace": `\{`, "rbrace": `\}`, "lbrack": "[", "rbrack": "]", "lparen": "(", "rparen": ")",
	"vert": "|", "lvert": "|", "rvert": "|", "mid": "|", "%": "%", "_": "_",
	`\`: rowEnd, "cr": rowEnd, "newline": rowEnd, "quad": wideSpace, "qquad": wideSpace,
}

// synonyms are commands that are read as another.
var synonyms = map[string]string{
	"dfrac": "frac", "tfrac": "frac", "cfrac": "frac", "nicefrac": "frac", "sfrac": "frac",
	"odv": "dv", "pdv": "dv", "od": "dv", "diff": "dv", "diffp": "dv", "derivative": "dv", "stackrel": "overset",
	"widehat": "hat", "overline": "bar", "widetilde": "tilde", "Dot": "dot", "Bar": "bar", "Hat": "hat", "Tilde": "tilde",
}

// letterCommands are the commands, other than Greek letters, that stand for a name.
var letterCommands = map[string]string{
	"Re": "R", "ell": "l", "imath": "i", "jmath": "j", "wedge": "Lambda", "bigwedge": "Lambda", "triangle": "Delta",
	"arcsin": "asin", "arccos": "acos", "arctan": "atan",
}

var accents = set("hat bar tilde dot ddot check breve vec underline")

var combiningAccents = map[rune]string{'\u0302': "hat", '\u0304': "bar", '\u0305': "bar", '\u0303': "tilde", '\u0307': "dot", '\u0308': "ddot"}

var (
	fontCommands = set(`mathrm mathit mathbf mathsf mathtt mathcal mathscr mathbb mathfrak mathds mathnormal boldsymbol bm pmb
		operatorname ensuremath num`)
	textCommands = set("text textrm textit textbf textsf texttt textnormal textup textsc emph mbox hbox")

	// sizeCommands come before a bracket, or before a full stop that stands for none.
	sizeCommands = set("left right middle big Big bigg Bigg bigl Bigl biggl Biggl bigr Bigr biggr Biggr")

	// silentCommands change only the look.
	silentCommands = set(`, ; : ! > / ( ) [ ] displaystyle textstyle scriptstyle scriptscriptstyle limits nolimits nonumber notag rm it bf cal sf
		hfill thinspace enspace medspace thickspace negthinspace space allowbreak relax small footnotesize scriptsize tiny normalsize large
		boxed mathop mathord mathbin mathrel eqno hline noindent centering boldmath strut mathstrut protect xspace smash lefteqn`)

	// silentWithArgument are dropped together with their first argument.
	silentWithArgument = set("label tag hspace vspace phantom hphantom vphantom color textcolor mspace noalign underset eqref ref cite")
)

// connectives are words that part two statements when they are set as text.
var connectives = set("and or where with for if when so then thus hence otherwise dan dengan et und")
