package expr

import (
	"html"
	"strings"
	"unicode"
)

// MathML returns the left side of an equation and the pieces of its right side, each a math
// element. Browsers never break a line inside one, so a sum comes term by term.
func MathML(e Equation) (left string, right []string) {
	const open, end = `<math displaystyle="true">`, "</math>"
	left, right = mathML.sides(e)
	for i, piece := range right {
		right[i] = open + piece + end
	}
	if left == "" {
		return "", right
	}
	return open + left + end, right
}

var mathML = &markup{
	letter: func(letter string) string {
		if r := []rune(letter)[0]; unicode.IsUpper(r) && unicode.Is(unicode.Greek, r) {
			return `<mi mathvariant="normal">` + letter + "</mi>"
		}
		return "<mi>" + html.EscapeString(letter) + "</mi>"
	},
	word:     func(word string) string { return "<mi>" + html.EscapeString(word) + "</mi>" },
	number:   func(digits string) string { return "<mn>" + digits + "</mn>" },
	function: func(name string) string { return `<mo lspace="0.17em" rspace="0">` + name + "</mo>" },
	sigma:    func(below string) string { return "<munder><mo>∑</mo>" + below + "</munder>" },
	operator: func(sign string) string {
		switch sign {
		case "unary −":
			return "<mo>−</mo>"
		case "+", "−", "=": // these may start a piece, where they would be spaced as prefixes
			return `<mo form="infix">` + sign + "</mo>"
		}
		return "<mo>" + html.EscapeString(sign) + "</mo>"
	},
	group:     "<mrow>%s</mrow>",
	fraction:  "<mfrac>%s%s</mfrac>",
	power:     "<msup>%s%s</msup>",
	subscript: "<msub>%s%s</msub>",
	scripts:   "<msubsup>%s%s%s</msubsup>",
	root:      "<msqrt>%s</msqrt>",
	rate:      "<mfrac><mrow><mi>d</mi>%s</mrow><mrow><mi>d</mi><mi>t</mi></mrow></mfrac>",
	primed:    "<mrow>%s<mi>′</mi></mrow>",
	text:      `<mtext style="white-space:pre">%s</mtext>`,
	fence: func(open, inner, end string, tall bool) string {
		mo := `<mo stretchy="false">`
		if tall {
			mo = "<mo>"
		}
		return "<mrow>" + mo + open + "</mo>" + inner + mo + end + "</mo></mrow>"
	},
	// Brackets grow only in a math font, which a reader may lack, so a style sheet draws a matrix's.
	matrix: func(rows [][]string) string { return mathMLTable("matrix", rows) },
	cases:  func(rows [][]string) string { return "<mrow><mo>{</mo>" + mathMLTable("cases", rows) + "</mrow>" },
}

func mathMLTable(class string, rows [][]string) string {
	var b strings.Builder
	b.WriteString(`<mtable class="` + class + `">`)
	for _, row := range rows {
		b.WriteString("<mtr><mtd>" + strings.Join(row, "</mtd><mtd>") + "</mtd></mtr>")
	}
	return b.String() + "</mtable>"
}
