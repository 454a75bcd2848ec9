package render

import "strings"

// unfoldMath opens each <details> block that holds a formula, under its summary as a heading,
// since GitHub shows the TeX of a math block inside one.
func unfoldMath(markdown []byte) []byte {
	const open, end = "\n<details><summary>", "\n</details>\n"
	parts := strings.Split(string(markdown), open)
	out := []byte(parts[0])
	for _, part := range parts[1:] {
		block, after, closed := strings.Cut(part, end)
		summary, body, titled := strings.Cut(block, "</summary>")
		if closed && titled && strings.Contains(body, "\n```math\n") {
			out = append(out, "\n### "+summary+body+after...)
		} else {
			out = append(out, open+part...)
		}
	}
	return out
}
