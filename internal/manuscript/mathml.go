package manuscript

import (
	"regexp"
	"strings"
)

var (
	latinWord = regexp.MustCompile(`^[a-zA-Z]{2,}$`)
	hasWord   = regexp.MustCompile(`[a-zA-Z]{2}`)
	notTeX    = strings.NewReplacer("{", `\{`, "}", `\}`, `\`, " ", "$", " ", "&", " ")

	// accentCommands names the marks that MathML and Word put over a letter.
	accentCommands = map[string]string{
		"^": `\hat`, "ˆ": `\hat`, "\u0302": `\hat`, "⌢": `\hat`, "~": `\tilde`, "˜": `\tilde`, "∼": `\tilde`, "\u0303": `\tilde`,
		"¯": `\bar`, "‾": `\bar`, "―": `\bar`, "-": `\bar`, "−": `\bar`, "_": `\bar`, "\u0304": `\bar`, "\u0305": `\bar`,
		"˙": `\dot`, ".": `\dot`, "·": `\dot`, "⋅": `\dot`, "•": `\dot`, "\u0307": `\dot`, "¨": `\ddot`, "\u0308": `\ddot`,
	}
)

// mathML writes presentation MathML as TeX.
func mathML(e *element) string {
	parts := e.elements()
	part := func(i int) string {
		if i < len(parts) {
			return mathML(parts[i])
		}
		return ""
	}
	switch e.name {
	case "", "annotation", "annotation-xml", "mphantom", "none":
		return ""
	case "mi", "mn", "mo", "mtext":
		return mathToken(e)
	case "mspace":
		return mathSpace(e)
	case "mfrac":
		return `\frac{` + part(0) + "}{" + part(1) + "}"
	case "msqrt":
		return `\sqrt{` + e.join(mathML) + "}"
	case "mroot":
		return `\sqrt[` + part(1) + "]{" + part(0) + "}"
	case "munder":
		if len(parts) == 2 && (strings.ContainsAny(parts[1].content(), "⏟︸") || strings.ContainsAny(parts[0].content(), "⏟︸")) {
			return part(0) // a brace with a remark under it
		}
		return part(0) + "_{" + part(1) + "}"
	case "msub":
		return part(0) + "_{" + part(1) + "}"
	case "msup":
		return part(0) + "^{" + part(1) + "}"
	case "msubsup", "munderover":
		return part(0) + "_{" + part(1) + "}^{" + part(2) + "}"
	case "mover":
		if len(parts) == 2 && accentCommands[strings.TrimSpace(parts[1].content())] != "" {
			return accentCommands[strings.TrimSpace(parts[1].content())] + "{" + part(0) + "}"
		}
		return part(0) + "^{" + part(1) + "}"
	case "mmultiscripts":
		return multiscripts(parts)
	case "mfenced":
		return fenced(e.attr("open", "("), joinEach(parts, e.attr("separators", ","), mathML), e.attr("close", ")"))
	case "mtable":
		return matrix(joinEach(parts, `\\`, mathML))
	case "mtr":
		return joinEach(parts, "&", mathML)
	case "mlabeledtr":
		return joinEach(parts[min(1, len(parts)):], "&", mathML)
	}
	return e.join(mathML)
}

func mathToken(e *element) string {
	text := strings.TrimSpace(notTeX.Replace(e.content()))
	switch {
	case e.name == "mtext" && hasWord.MatchString(text) && !strings.ContainsAny(text, "=()+"):
		return `\text{` + text + "}"
	case latinWord.MatchString(text):
		return `\mathrm{` + text + "}"
	case text == "":
		return " "
	}
	return text
}

var wideSpace = regexp.MustCompile(`^[1-9][\d.]*em$`)

func mathSpace(e *element) string {
	switch {
	case e.attr("linebreak", "") == "newline":
		return `\\`
	case wideSpace.MatchString(e.attr("width", "")):
		return `\quad `
	}
	return " "
}

// multiscripts writes a base with pairs of scripts after it, and before it if they follow mprescripts.
func multiscripts(parts []*element) string {
	if len(parts) == 0 {
		return ""
	}
	var before, after strings.Builder
	side, mark := &after, 0
	for _, script := range parts[1:] {
		if script.name == "mprescripts" {
			side, mark = &before, 0
			continue
		}
		if tex := mathML(script); tex != "" {
			side.WriteString([]string{"_{", "^{"}[mark%2] + tex + "}")
		}
		mark++
	}
	return before.String() + mathML(parts[0]) + after.String()
}

func joinEach(parts []*element, separator string, write func(*element) string) string {
	texts := make([]string, len(parts))
	for i, part := range parts {
		texts[i] = write(part)
	}
	if separator != "" && strings.Trim(separator, ", ") == "" {
		separator = ","
	}
	return strings.Join(texts, separator)
}

func fenced(open, inside, end string) string {
	return notTeX.Replace(open) + inside + notTeX.Replace(end)
}

// matrix writes rows. A single one needs no environment, which would end the line that it stands in.
func matrix(rows string) string {
	if !strings.Contains(rows, `\\`) {
		return rows + " "
	}
	return `\begin{matrix}` + rows + `\end{matrix}`
}
