package manuscript

import (
	"html"
	"regexp"
	"strings"
)

var (
	inlineMath    = regexp.MustCompile(`\$[^$]+\$|\\\(.*?\\\)`)
	link          = regexp.MustCompile(`!\[[^\]\x00]*\]\([^)\x00]*\)|(\])\((?:#|http)[^)\x00]*\)`)
	htmlTag       = regexp.MustCompile(`</?[a-z]+(?:\s[^<>\x00]*)?/?>`)
	starred       = regexp.MustCompile(`(^|[^\pL\d)^{*\\])\*{1,3}([^\s*](?:[^*]*[^\s*\\])?)\*{1,3}`)
	underscored   = regexp.MustCompile(`(^|[^\pL\d})\]_'])__?([^\s_{][^_]{0,40})__?`)
	wordSubscript = regexp.MustCompile(`_(\p{Lu}{2,}|[a-z]{2,})(_?)`)
	htmlScripts   = strings.NewReplacer("<sub>", "_{", "</sub>", "}", "<sup>", "^{", "</sup>", "}", "<br>", " ", "<br/>", " ")
	escapes       = strings.NewReplacer(`\_`, "_", `\*`, "*", `\[`, "[", `\]`, "]", "**", "")
)

// markdownText removes the markup from running text, and leaves its mathematics between dollar signs.
func markdownText(text string) string {
	var formulas []string
	const placeholder = "\x00"
	text = inlineMath.ReplaceAllStringFunc(strings.ReplaceAll(text, placeholder, ""), func(tex string) string {
		formulas = append(formulas, "$"+closeUp(strings.TrimSuffix(strings.TrimPrefix(strings.Trim(tex, "$"), `\(`), `\)`))+"$")
		return placeholder
	})
	text = link.ReplaceAllString(text, "$1")
	text = underscored.ReplaceAllString(starred.ReplaceAllString(text, "$1$2"), "$1$2")
	text = html.UnescapeString(htmlTag.ReplaceAllString(htmlScripts.Replace(text), ""))
	text = wordSubscript.ReplaceAllStringFunc(escapes.Replace(text), braceSubscript)
	var b strings.Builder
	for i, part := range strings.Split(text, placeholder) {
		if i > 0 && i <= len(formulas) {
			b.WriteString(formulas[i-1])
		}
		b.WriteString(part)
	}
	return strings.TrimSpace(b.String())
}

var spacedOut = regexp.MustCompile(`(?:^|[^_^\d])\d(?: \.)?(?: \d(?: \.)?)*(?: \d)\b|\\(?:mathrm|operatorname) ?\{(?: [a-z]){2,} \}`)

// closeUp joins the digits and letters that some converters write apart, as 0 . 0 5.
func closeUp(tex string) string {
	return spacedOut.ReplaceAllStringFunc(tex, func(found string) string {
		return found[:1] + strings.ReplaceAll(found[1:], " ", "")
	})
}

// braceSubscript writes the _max of plain text as TeX would. In k_ab_c, the b has a subscript of its own.
func braceSubscript(script string) string {
	letters, isCut := strings.CutSuffix(script[1:], "_")
	if isCut {
		runes := []rune(letters)
		return "_{" + string(runes[:len(runes)-1]) + "}" + string(runes[len(runes)-1]) + "_"
	}
	return "_{" + letters + "}"
}
