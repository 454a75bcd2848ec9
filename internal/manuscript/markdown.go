package manuscript

import (
	"regexp"
	"strconv"
	"strings"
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
	b.guessCaptions()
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
	for line := range strings.Lines(withTabs(text) + "\n\n") {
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

var (
	columnRule = regexp.MustCompile(`(?m)^ *-{3,}(?: +-{3,})+ *$`)
	columnGap  = regexp.MustCompile(` {2,}`)
)

// withTabs puts tabs between the cells of the tables that are aligned with spaces over a row of dashes.
func withTabs(text string) string {
	paragraphs := strings.Split(text, "\n\n")
	for i, paragraph := range paragraphs {
		if strings.Contains(paragraph, "--- ") && columnRule.MatchString(paragraph) {
			paragraphs[i] = columnGap.ReplaceAllString(columnRule.ReplaceAllString(paragraph, "|-|"), "\t")
		}
	}
	return strings.Join(paragraphs, "\n\n")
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
