package manuscript

import (
	"strings"

	"golang.org/x/text/unicode/norm"
)

// droppedArguments says how many of a command's first arguments are not text.
var droppedArguments = map[string]int{
	"label": 1, "footnote": 1, "thanks": 1, "includegraphics": 1, "url": 1, "href": 1, "vspace": 1, "hspace": 1, "color": 1, "textcolor": 1,
	"rowcolor": 1, "cellcolor": 1, "multicolumn": 2, "multirow": 2, "parbox": 1, "rule": 2, "setlength": 2, "noalign": 1, "bibliography": 1,
	"inst": 1, "corref": 1, "fnref": 1, "tnoteref": 1, "tnote": 1, "orcid": 1, "orcidlink": 1, "email": 1, "IEEEauthorrefmark": 1, "end": 1,
	"deleted": 1, "sout": 1, "phantom": 1, "footnotemark": 0,
}

var textAccents = map[string]string{
	"'": "\u0301", "`": "\u0300", "^": "\u0302", `"`: "\u0308", "~": "\u0303", "=": "\u0304", ".": "\u0307",
	"c": "\u0327", "v": "\u030c", "u": "\u0306", "H": "\u030b", "k": "\u0328", "r": "\u030a",
}

var textSymbols = map[string]string{
	"%": "%", "&": "&", "_": "_", "#": "#", "$": " ", "-": "", "/": "", "i": "i", "o": "ø", "O": "Ø", "l": "ł", "L": "Ł", "ss": "ß", "ae": "æ", "aa": "å",
	"textendash": "–", "texttimes": "×", "textmu": "μ", "textminus": "-", "textpm": "±", "times": "×", "dots": "…", "ldots": "…",
}

// latexText removes the markup from running text, and leaves its mathematics between dollar signs.
func latexText(tex string) string {
	var b strings.Builder
	for c := (&cursor{text: tex}); !c.done(); {
		b.WriteString(strings.ReplaceAll(c.upTo(`\${}~`), "--", "–"))
		switch {
		case c.accept("$"):
			b.WriteString("$" + c.through("$") + "$")
		case c.accept("~"):
			b.WriteByte(' ')
		case c.accept("{"), c.accept("}"), c.done():
		default:
			b.WriteString(textCommand(c))
		}
	}
	return norm.NFC.String(b.String())
}

// textCommand reads a command in running text, and returns what stands for it.
func textCommand(c *cursor) string {
	name := c.command()
	if n, ok := droppedArguments[name]; ok {
		c.skipArguments(n)
		return ""
	}
	if symbol, ok := textSymbols[name]; ok {
		return symbol
	}
	switch {
	case name == "(":
		return "$" + c.through(`\)`) + "$"
	case name == "ensuremath" || name == "num":
		c.option()
		return "$" + c.argument() + "$"
	case name == "SI" || name == "qty":
		c.option()
		return "$" + c.argument() + "$ " + strings.ReplaceAll(c.argument(), `\`, " ")
	case name == "textsubscript":
		return "_{" + c.argument() + "}"
	case name == "textsuperscript":
		return "^{" + c.argument() + "}"
	case name == "begin":
		if c.argument() == "tabular" {
			c.skipArguments(1)
		}
	case textAccents[name] != "":
		return strings.TrimPrefix(c.argument(), `\`) + textAccents[name]
	case strings.Contains(strings.ToLower(name), "cite") || strings.HasSuffix(name, "ref"):
		c.skipArguments(1)
		return citation
	case strings.HasPrefix(name, "text") || name == "emph":
		return ""
	}
	return " "
}
