package expr

import (
	"strings"
	"unicode"
)

// TeX writes equations as one display, aligned at their equals signs, with long sums broken.
func TeX(equations ...Equation) string {
	var lines []string
	for _, e := range equations {
		left, right := tex.sides(e)
		line, width := left+" &", 0
		for _, term := range right {
			if width > 0 && width+texWidth(term) > texLine {
				lines = append(lines, line)
				line, width = `&\quad {}`, 0
			}
			line, width = line+term, width+texWidth(term)
		}
		lines = append(lines, line)
	}
	for i, line := range lines {
		lines[i] = strings.Join(strings.Fields(line), " ")
	}
	if len(lines) == 1 {
		return strings.Join(strings.Fields(strings.Replace(lines[0], "&", "", 1)), " ")
	}
	return "\\begin{aligned}\n" + strings.Join(lines, " \\\\\n") + "\n\\end{aligned}"
}

// texLine is about the number of symbols that fit across a page on GitHub.
const texLine = 60

// texWidth estimates the width of a formula by counting its symbols.
func texWidth(formula string) (width int) {
	command := false
	for _, r := range formula {
		command = command && unicode.IsLetter(r)
		if !command && !strings.ContainsRune("{}_^ ", r) {
			width++
		}
		command = command || r == '\\'
	}
	return width
}

var tex = &markup{
	letter:   texSymbols,
	word:     func(word string) string { return `\mathrm{` + texSymbols(word) + `}` },
	number:   func(digits string) string { return digits },
	function: func(name string) string { return `\mathop{\mathrm{` + name + `}}` }, // GitHub refuses \operatorname
	sigma:    func(below string) string { return `\sum_{` + below + `} ` },
	operator: func(sign string) string {
		if sign == "unary −" {
			return "-"
		}
		return " " + texSymbols(sign) + " "
	},
	group:     "%s",
	fraction:  `\frac{%s}{%s}`,
	power:     "%s^{%s}",
	subscript: "%s_{%s}",
	scripts:   "%s_{%s}^{%s}",
	root:      `\sqrt{%s}`,
	rate:      `\frac{d%s}{dt}`,
	primed:    "%s'",
	text:      `\text{%s}`,
	fence: func(open, inner, end string, tall bool) string {
		if tall {
			return `\left` + texSymbols(open) + inner + `\right` + texSymbols(end)
		}
		return texSymbols(open) + inner + texSymbols(end)
	},
	matrix: func(rows [][]string) string { return texTable("bmatrix", rows) },
	cases:  func(rows [][]string) string { return texTable("cases", rows) },
}

func texTable(environment string, rows [][]string) string {
	lines := make([]string, len(rows))
	for i, row := range rows {
		lines[i] = strings.Join(row, " & ")
	}
	return `\begin{` + environment + `} ` + strings.Join(lines, ` \\ `) + ` \end{` + environment + `}`
}

var texCommands = func() map[rune]string {
	commands := map[rune]string{'ε': "varepsilon", 'φ': "varphi", '<': "lt", '>': "gt", '≤': "le", '≥': "ge", '≠': "ne",
		'×': "times", '⋅': "cdot", '·': "cdot", '⋯': "cdots", '⌊': "lfloor", '⌋': "rfloor", '⌈': "lceil", '⌉': "rceil", 'ℱ': "mathcal{F}"}
	// TeX has no command for a Greek letter that looks like a Latin one.
	for word := range strings.FieldsSeq(`alpha beta gamma delta zeta eta theta iota kappa lambda mu nu xi pi rho varsigma
		sigma tau upsilon chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega`) {
		commands[[]rune(greek[word])[0]] = word
	}
	return commands
}()

// texSymbols writes characters so that none of them acts as a command.
func texSymbols(text string) string {
	var b strings.Builder
	for _, r := range text {
		switch command, ok := texCommands[r]; {
		case ok:
			b.WriteString(`\` + command + " ")
		case r == '−':
			b.WriteByte('-')
		case strings.ContainsRune("_#$%&{}", r):
			b.WriteString(`\` + string(r))
		case strings.ContainsRune("\\^~`", r), !unicode.IsPrint(r):
			b.WriteByte(' ')
		default:
			b.WriteRune(r)
		}
	}
	return b.String()
}
