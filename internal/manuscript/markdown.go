package manuscript

import (
	"html"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

var (
	// apart matches what is not running text: displays, HTML tables, and the LaTeX tables that some converters write.
	apart = regexp.MustCompile(`(?s)\$\$(.*?)\$\$|(?m:^)[ \t]*\\\[(.*?)\\\]|` + "```math\n(.*?)```" +
		`|(\\begin\{(?:equation|align|eqnarray|gather)\*?\}.*?\\end\{(?:equation|align|eqnarray|gather)\*?\})` +
		`|(<table.*?</table>)|(\\begin\{tabular\}.*?\\end\{tabular\})|<!--.*?-->`)

	atxHeading   = regexp.MustCompile(`^(#{1,6})\s+(.*)`)
	plainHeading = regexp.MustCompile(`^\d{1,2}(?:\.\d{1,2})*\.?\s+\p{Lu}[^.=$:]{2,70}$|(?i)^(?:references|appendix[ \w]{0,4})$`)
	ruleRow      = regexp.MustCompile(`^[\s|:+-]*$`)
	listMark     = regexp.MustCompile(`^(?:[-*•>]\s+)+`)
	brokenWord   = regexp.MustCompile(`(\pL{3}-)\n`)
	anchor       = regexp.MustCompile(`^<(?:a|span) id=[^<>]*></\w+>$`)
	onlyNumber   = regexp.MustCompile(`^\((\d+(?:\.\d+)?[a-z]?)\)$`)

	// rateLine matches a differential equation on a line of its own, with no dollar signs.
	rateLine = regexp.MustCompile(`^[{⎧⎨⎩⎪\s]*(?:d ?[^\s=/]{1,16} ?/ ?dt|\pL[^\s=]{0,8}['′][^\s=]{0,8}|\\(?:frac|dot)\b[^=$]{1,40}) ?=`)
)

// readMarkdown reads Markdown with TeX mathematics, as converters of PDF write it. A Markdown parser
// would not do: these files are seldom valid, and their underscores are as often subscripts as emphasis.
func readMarkdown(text string) (*Document, error) {
	text = withoutPictures(text)
	if len(text) > maxText {
		return nil, errTooLong
	}
	b := &builder{}
	start := 0
	for _, at := range apart.FindAllStringSubmatchIndex(text, -1) {
		b.lines(text[start:at[0]])
		start = at[1]
		group := func(i int) string {
			if at[2*i] < 0 {
				return ""
			}
			return text[at[2*i]:at[2*i+1]]
		}
		switch {
		case group(5) != "":
			b.htmlTable(group(5))
		case group(6) != "":
			b.table("", "", tabularRows(group(6)))
		default:
			b.formula("", closeUp(group(1)+group(2)+group(3)+group(4)))
		}
	}
	b.lines(text[start:])
	b.guessFrontMatter()
	return &b.Document, nil
}

// withoutPictures removes the data of the images that a converter embeds.
func withoutPictures(text string) string {
	parts := strings.Split(text, ";base64,")
	for i, part := range parts[1:] {
		parts[i+1] = part[max(0, strings.IndexAny(part, ")\"'> \n")):]
	}
	return strings.Join(parts, "")
}

var (
	strayBracket = regexp.MustCompile(`<([^a-zA-Z/])`)
	lineBreakTag = regexp.MustCompile(`<br\s*/?>`)
)

func (b *builder) htmlTable(source string) {
	source = lineBreakTag.ReplaceAllString(strayBracket.ReplaceAllString(source, "&lt;$1"), " ")
	top, err := parseXML(source)
	if err != nil {
		b.gap("a table's HTML is broken, and only its start was read")
	}
	rows := tableRows(top)
	for _, row := range rows {
		for i, cell := range row {
			row[i] = markdownText(cell)
		}
	}
	b.table("", "", rows)
}

// lines reads text that has no displays in it.
func (b *builder) lines(text string) {
	var paragraph []string
	var rows [][]string
	flush := func() {
		b.add(Block{Text: markdownText(brokenWord.ReplaceAllString(strings.Join(paragraph, "\n"), "$1"))})
		paragraph = nil
	}
	for line := range strings.Lines(text + "\n\n") {
		line = strings.TrimSpace(line)
		if anchor.MatchString(line) {
			line = ""
		}
		if cells := tableCells(line); cells != nil {
			flush()
			if !ruleRow.MatchString(line) {
				rows = append(rows, cells)
			}
			continue
		}
		if rows != nil {
			b.table("", "", rows)
			rows = nil
		}
		if line == "" || b.standsAlone(line) || listMark.MatchString(line) {
			flush()
		}
		switch match := atxHeading.FindStringSubmatch(line); {
		case match != nil:
			b.markdownHeading(len(match[1]), markdownText(match[2]))
		case b.standsAlone(line):
			b.plainLine(markdownText(line))
		case len(paragraph) == 0 && b.continuesFormula(line):
			b.Blocks[len(b.Blocks)-1].Text += " " + markdownText(line)
		case line != "":
			paragraph = append(paragraph, listMark.ReplaceAllString(line, ""))
		}
	}
}

func (b *builder) standsAlone(line string) bool {
	plain := strings.Trim(line, "*_ ")
	return atxHeading.MatchString(line) || rateLine.MatchString(plain) || plainHeading.MatchString(plain) ||
		onlyNumber.MatchString(line) || tableCaption.MatchString(plain) || onlyFormulas.MatchString(line) && strings.Contains(line, "dt")
}

var (
	startsWithSign = regexp.MustCompile(`^[-+−–]`)
	endsWithSign   = regexp.MustCompile(`[-+−–=]$`)
	longWord       = regexp.MustCompile(`(?:^|\s)[A-Z]?[a-z]{4,}\s`)
)

// continuesFormula reports whether a line is the rest of the formula before it.
func (b *builder) continuesFormula(line string) bool {
	if len(b.Blocks) == 0 || b.Blocks[len(b.Blocks)-1].Kind != Formula || ruleRow.MatchString(line) {
		return false
	}
	before := b.Blocks[len(b.Blocks)-1].Text
	const longestFormula = 2000
	return len(before) < longestFormula && !strings.ContainsAny(line, "=$") && !longWord.MatchString(line) &&
		(startsWithSign.MatchString(line) || endsWithSign.MatchString(before))
}

func (b *builder) markdownHeading(level int, text string) {
	const mostBlocksBeforeTitle = 10
	if level <= 2 && b.Title == "" && len(b.Blocks) < mostBlocksBeforeTitle && isTitle(text) {
		b.Title = squeeze(text)
	}
	b.heading("", text)
}

// plainLine adds a line whose kind no markup gives.
func (b *builder) plainLine(line string) {
	line = strings.TrimSpace(line)
	last := len(b.Blocks) - 1
	switch number := onlyNumber.FindStringSubmatch(line); {
	case number != nil && last >= 0 && b.Blocks[last].Kind == Formula:
		b.Blocks[last].Number = number[1]
	case rateLine.MatchString(line) && !longWord.MatchString(line) || onlyFormulas.MatchString(line):
		b.formula("", strings.TrimLeft(strings.ReplaceAll(line, "$", " "), "{⎧⎨⎩⎪ "))
	case plainHeading.MatchString(line) && b.isNextSection(line):
		b.heading("", line)
	default:
		b.add(Block{Text: line})
	}
}

// isNextSection tells a numbered heading from a page's number and running head.
func (b *builder) isNextSection(line string) bool {
	number, _, _ := strings.Cut(strings.Fields(line)[0], ".")
	n, _ := strconv.Atoi(number)
	if n > b.section+2 { // a converter may have lost one heading
		return false
	}
	b.section = max(b.section, n)
	return true
}

// tableCells cuts a row at its bars or tabs, or returns nil if the line is no row.
func tableCells(line string) []string {
	var cells []string
	switch {
	case strings.HasPrefix(line, "|") || strings.Count(line, " | ") >= 2:
		cells = strings.Split(strings.TrimSuffix(strings.TrimPrefix(strings.ReplaceAll(line, `\|`, "∣"), "|"), "|"), "|")
	case strings.Contains(line, "\t") && !rateLine.MatchString(line):
		cells = strings.Split(line, "\t")
	}
	for i, cell := range cells {
		cells[i] = markdownText(cell)
	}
	return cells
}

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

func isTitle(text string) bool {
	const fewestWords, mostWords = 4, 35
	words := len(strings.Fields(text))
	return words >= fewestWords && words <= mostWords && !strings.ContainsAny(text, "<=@") && !strings.HasSuffix(text, ".") &&
		unicode.IsUpper([]rune(text)[0]) && !notATitle.MatchString(text)
}

var notATitle = regexp.MustCompile(`(?i)journal|jurnal|issn|\bvol\b|doi|http|available|copyright`)

// guessFrontMatter finds the title and the authors in formats that do not mark them.
func (b *builder) guessFrontMatter() {
	const frontBlocks = 12
	front := b.Blocks[:min(len(b.Blocks), frontBlocks)]
	at := slices.IndexFunc(front, func(block Block) bool {
		return block.Text == b.Title || b.Title == "" && block.Kind != Formula && isTitle(block.Text)
	})
	if at < 0 {
		return
	}
	b.Title = front[at].Text
	for _, block := range front[at+1 : min(at+3, len(front))] {
		if b.Authors == nil {
			b.Authors = people(block.Text)
		}
	}
}
