package manuscript

import (
	"io/fs"
	"regexp"
	"strconv"
	"strings"

	"epirepro/internal/spec/document"
)

// A latexReader cuts expanded LaTeX into blocks, and numbers them as LaTeX would.
type latexReader struct {
	*builder
	paragraph     strings.Builder
	sections      [3]int
	equations     int
	tables        int
	bySection     bool // equations are numbered 2.1, 2.2
	inSubequation bool
}

var numberedBySection = regexp.MustCompile(`\\(?:numberwithin|counterwithin)\{equation\}\{section\}`)

func readLaTeX(folder fs.FS, source []byte) (*Document, error) {
	if len(source) > maxText {
		return nil, errTooLong
	}
	x := &expander{builder: &builder{}, folder: folder, macros: map[string]macro{}}
	if err := x.expand(withoutComments(document.Decode(source)), 0); err != nil {
		return nil, err
	}
	text := x.out.String()
	r := &latexReader{builder: x.builder, bySection: numberedBySection.MatchString(text)}
	r.frontMatter(text)
	if _, body, found := strings.Cut(text, `\begin{document}`); found {
		text = body
	}
	r.body(text)
	return &r.Document, nil
}

var (
	titleOrAuthor = regexp.MustCompile(`\\([tT]itle|[aA]uthor)\b\*?`)
	nextAuthor    = regexp.MustCompile(`\\(?:and|And|AND)\b`)
	affiliation   = regexp.MustCompile(`(?s)(?:\\\\|\\IEEEauthorblockA).*`)
)

func (r *latexReader) frontMatter(text string) {
	for c := (&cursor{text: text}); ; {
		at := titleOrAuthor.FindStringIndex(c.rest())
		if at == nil {
			return
		}
		isTitle := strings.Contains(c.rest()[at[0]:at[1]], "itle")
		c.at += at[1]
		c.option()
		argument := c.argument()
		if isTitle && r.Title == "" {
			r.Title = squeeze(latexText(argument))
		} else if !isTitle {
			for _, author := range nextAuthor.Split(argument, -1) {
				r.Authors = append(r.Authors, people(latexText(affiliation.ReplaceAllString(author, "")))...)
			}
		}
	}
}

func (r *latexReader) flush() {
	r.add(Block{Text: latexText(r.paragraph.String())})
	r.paragraph.Reset()
}

var sectionLevels = map[string]int{"section": 1, "subsection": 2, "subsubsection": 3}

func (r *latexReader) body(text string) {
	for c := (&cursor{text: text}); !c.done(); {
		r.paragraph.WriteString(c.upTo("\\$\n"))
		switch start := c.at; {
		case c.accept("\n"):
			r.paragraph.WriteByte(' ')
			if strings.HasPrefix(strings.TrimLeft(c.rest(), " \t"), "\n") {
				r.flush()
			}
		case c.accept("$$"):
			r.display("", c.through("$$"))
		case c.accept("$"):
			r.paragraph.WriteString("$" + c.through("$") + "$")
		case !c.done() && !r.structure(c):
			r.paragraph.WriteString(text[start:c.at])
		}
	}
	r.flush()
}

// structure reads a command, and reports whether it was one that starts a block.
func (r *latexReader) structure(c *cursor) bool {
	switch name := c.command(); name {
	case "[":
		r.display("", c.through(`\]`))
	case "section", "subsection", "subsubsection":
		r.section(c, sectionLevels[name])
	case "appendix":
		r.flush()
		r.inAppendix = true
	case "item", "par":
		r.flush()
		c.option()
	case "begin":
		r.environment(c, c.argument())
	case "end":
		r.inSubequation = c.argument() != "subequations" && r.inSubequation
	default:
		return false
	}
	return true
}

func (r *latexReader) section(c *cursor, level int) {
	r.flush()
	var numbers []string
	if !c.accept("*") && !r.inAppendix {
		r.sections[level-1]++
		clear(r.sections[level:])
		for _, n := range r.sections[:level] {
			numbers = append(numbers, strconv.Itoa(n))
		}
		if level == 1 && r.bySection {
			r.equations = 0
		}
	}
	c.option()
	r.heading(strings.Join(numbers, "."), latexText(c.argument()))
}

var (
	oneNumber    = words("equation multline dmath")
	numberPerRow = words("align eqnarray gather alignat flalign IEEEeqnarray numcases subnumcases empheq")
	floats       = words("table sidewaystable wraptable longtable tabular tabularx tabulary tabu tblr")
	unnumbered   = regexp.MustCompile(`\\(?:nonumber|notag|tag)\b`)
)

func (r *latexReader) environment(c *cursor, name string) {
	kind, isStarred := strings.CutSuffix(name, "*")
	switch {
	case oneNumber[kind] || numberPerRow[kind] || kind == "displaymath":
		if kind == "empheq" {
			c.skipArguments(1)
		}
		tex := c.environment(name)
		number := ""
		if !isStarred && kind != "displaymath" {
			number = r.numberEquations(tex, numberPerRow[kind])
		}
		r.display(number, `\begin{`+name+"}"+tex)
	case kind == "subequations":
		r.equations++
		r.inSubequation = true
	case floats[kind]:
		r.flush()
		r.float(`\begin{` + name + "}" + c.environment(name) + `\end{` + name + "}")
	default:
		r.flush()
		c.option()
	}
}

// numberEquations counts a display's numbered rows, and returns their numbers.
func (r *latexReader) numberEquations(tex string, perRow bool) string {
	number := func() string {
		if r.bySection {
			return strconv.Itoa(r.sections[0]) + "." + strconv.Itoa(r.equations)
		}
		return strconv.Itoa(r.equations)
	}
	if r.inSubequation {
		return number()
	}
	rows := []string{tex}
	if perRow {
		rows = splitOutside(tex, `\\`)
	}
	first, last := "", ""
	for _, row := range rows {
		if !unnumbered.MatchString(row) {
			r.equations++
			last = number()
		}
		if first == "" {
			first = last
		}
	}
	return span(first, last)
}

func (r *latexReader) display(number, tex string) {
	r.flush()
	r.formula(number, tex)
}

var (
	tabularStart = regexp.MustCompile(`\\begin\{((?:longtable|tabular[xy*]?|tabu|tblr|array))\}`)
	captionStart = regexp.MustCompile(`\\(?:caption|tbl)\b`)
)

// float adds the tables in an environment, which share its caption.
func (r *latexReader) float(tex string) {
	number, caption := "", ""
	if at := captionStart.FindStringIndex(tex); at != nil {
		c := &cursor{text: tex, at: at[1]}
		c.option()
		r.tables++
		number, caption = strconv.Itoa(r.tables), latexText(c.argument())
	}
	for c := (&cursor{text: tex}); ; {
		at := tabularStart.FindStringSubmatchIndex(c.rest())
		if at == nil {
			return
		}
		start, name := c.at+at[0], c.rest()[at[2]:at[3]]
		c.at += at[1]
		c.environment(name)
		r.table(number, caption, tabularRows(tex[start:c.at]))
	}
}

var (
	tableRule   = regexp.MustCompile(`^\s*\[[^\]$]*(?:pt|mm|cm|ex|em|in)\]|\\(?:cmidrule|cline)\s*(?:\([a-z]*\))?\s*\{[^}]*\}|\\(?:top|mid|bottom)rule(?:\[[^\]]*\])?|\\addlinespace(?:\[[^\]]*\])?`)
	multicolumn = regexp.MustCompile(`\\multicolumn\s*\{(\d{1,2})\}`)
)

// tabularRows reads a tabular environment, from its \begin.
func tabularRows(tex string) (rows [][]string) {
	c := &cursor{text: tex, at: len(`\begin`)}
	name := c.argument()
	if name == "tabularx" || name == "tabulary" || name == "tabular*" {
		c.argument() // the width
	}
	c.skipArguments(1)
	for _, line := range splitOutside(strings.ReplaceAll(c.environment(name), `\tabularnewline`, `\\`), `\\`) {
		var row []string
		for _, cell := range splitOutside(tableRule.ReplaceAllString(line, ""), "&") {
			if name == "array" {
				cell = "$" + cell + "$"
			}
			row = append(row, latexText(cell))
			if match := multicolumn.FindStringSubmatch(cell); match != nil && len(row) < maxColumns {
				width, _ := strconv.Atoi(match[1])
				row = append(row, make([]string, max(0, width-1))...)
			}
		}
		if strings.TrimSpace(strings.Join(row, "")) != "" {
			rows = append(rows, row)
		}
	}
	return rows
}
