package printed

import "strings"

var texMarks = strings.NewReplacer(
	`\times`, "×", `\cdot`, "×", `\pm`, "±", `\approx`, "≈", `\leq`, "≤", `\geq`, "≥", `\le `, "≤", `\ge `, "≥",
	`\%`, "%", `\,`, " ", `\;`, " ", `\ `, " ", `\!`, "", "$", "", "{,}", ",", "{.}", ".",
)

// withoutTeX writes a number that was pasted from TeX as it was typeset: $4.7 \times 10^{-4}$.
func withoutTeX(text string) string {
	if !strings.ContainsAny(text, `\${`) {
		return text
	}
	return strings.Join(strings.Fields(texMarks.Replace(text)), " ")
}
