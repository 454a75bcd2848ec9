// Package manuscript reads a paper's source, in LaTeX, JATS, Markdown or Word, into one small
// document of prose, formulas and tables. It knows nothing of what they say, and fetches nothing.
package manuscript

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"epirepro/internal/spec/document"
)

// Limits, set well above real papers. docs/draft.md lists them for users.
const (
	MaxBytes      = 32 << 20 // of the file, which in Word holds the pictures too
	maxText       = 2 << 20  // of the text, once it is included and expanded, without XML tags and pictures
	maxXMLTokens  = 1_500_000
	maxDepth      = 200 // of elements, groups and macros inside one another
	maxInputs     = 200
	maxExpansions = 200_000
	maxColumns    = 100 // those beyond are not read
)

var errTooLong = fmt.Errorf("the text is longer than the limit of %d MiB", maxText>>20)

// A Document is a paper, in reading order.
type Document struct {
	Title, Journal, Year, DOI string
	Authors                   []string
	Blocks                    []Block
	Gaps                      []string // what could not be read
}

// A Kind is a kind of Block.
type Kind int

const (
	Prose   Kind = iota // a paragraph
	Heading             // of a section
	Formula             // displayed
	Table
)

// A Block is one part of a paper. All mathematics is TeX, which in text stands between dollar signs.
// Text may also have scripts outside them, as in β_{h} = 10^{-3}.
type Block struct {
	Kind     Kind
	Text     string     // of a table, its caption
	Number   string     // of a section, an equation or a table, as printed; several equations have "1-4"
	Rows     [][]string // a cell that spans columns is followed by empty ones
	Appendix bool
}

// Read reads the source in a file of the given name. The files that LaTeX includes come from folder.
func Read(folder fs.FS, name string, data []byte) (*Document, error) {
	extension := strings.ToLower(filepath.Ext(name))
	switch {
	case extension == ".pdf" || bytes.HasPrefix(data, []byte("%PDF-")):
		return nil, errors.New("a PDF does not hold its equations as text; first run a converter that writes Markdown with TeX mathematics, such as Marker, Nougat or MinerU, and draft from its .md file")
	case len(data) > MaxBytes:
		return nil, fmt.Errorf("the file is larger than the limit of %d MiB", MaxBytes>>20)
	}
	d, err := readFormat(folder, extension, data)
	if err != nil {
		return nil, err
	}
	size := 0
	for _, block := range d.Blocks {
		size += len(block.Text)
		for _, row := range block.Rows {
			size += len(strings.Join(row, " "))
		}
		if size > maxText {
			return nil, errTooLong
		}
	}
	return d, nil
}

func readFormat(folder fs.FS, extension string, data []byte) (*Document, error) {
	switch extension {
	case ".docx":
		return readWord(data)
	case ".tex", ".ltx", ".latex":
		return readLaTeX(folder, data)
	case ".xml", ".nxml":
		return readJATS(document.Decode(data))
	case ".md", ".markdown", ".mmd", ".txt":
		return readMarkdown(document.Decode(data))
	case ".doc", ".odt", ".rtf":
		return nil, errors.New("this format cannot be read; save the file as .docx")
	}
	return nil, errors.New("the name must end in .tex (LaTeX), .xml or .nxml (JATS), .md or .txt (Markdown), or .docx (Word)")
}

var (
	backMatter      = regexp.MustCompile(`(?i)^(appendi|supplement|supporting information|references$|bibliography$|lampiran|daftar pustaka)`)
	numberedHeading = regexp.MustCompile(`^(\d{1,2}(?:\.\d{1,2})*)\.?\s+(\S.*)`)
	tableCaption    = regexp.MustCompile(`(?i)^(?:table|tabel|tabla|tableau|tabela|tab\.)\s*([A-Z]?\d+(?:\.\d+)?|[IVX]+\b)[.:]?\s*(.*)`)
	closingNumber   = regexp.MustCompile(`\\tag\*?\{\(?([^{}()]{1,8})\)?\}|(?:\s|\\q?quad|#)\(([A-Z]?[1-9]\d*(?:\.\d+)?[a-z]?)\)\s*(?:$|\\\\|\\end)`)
)

// A builder gathers the blocks of a Document.
type builder struct {
	Document
	inAppendix bool
	section    int // the highest number of a heading that had no markup
}

func squeeze(text string) string { return strings.Join(strings.Fields(text), " ") }

func (b *builder) add(block Block) {
	block.Text = squeeze(block.Text)
	if block.Text == "" && len(block.Rows) == 0 {
		return
	}
	block.Appendix = b.inAppendix
	b.Blocks = append(b.Blocks, block)
}

func (b *builder) gap(format string, args ...any) {
	if text := fmt.Sprintf(format, args...); !slices.Contains(b.Gaps, text) && len(b.Gaps) < maxInputs {
		b.Gaps = append(b.Gaps, text)
	}
}

// heading adds a heading, whose number may be part of its text.
func (b *builder) heading(number, text string) {
	text = squeeze(text)
	if match := numberedHeading.FindStringSubmatch(text); match != nil && number == "" {
		number, text = match[1], match[2]
	}
	b.inAppendix = b.inAppendix || backMatter.MatchString(text) && len(b.Blocks) > 0
	b.add(Block{Kind: Heading, Number: number, Text: text})
}

// formula adds a display, whose numbers may be part of its text.
func (b *builder) formula(number, tex string) {
	if tags := closingNumber.FindAllStringSubmatch(tex, -1); tags != nil {
		first, last := tags[0], tags[len(tags)-1]
		number = span(first[1]+first[2], last[1]+last[2])
	}
	b.add(Block{Kind: Formula, Number: strings.Trim(number, "() "), Text: tex})
}

func span(first, last string) string {
	if first == last {
		return first
	}
	return first + "-" + last
}

// table adds a table. With no caption of its own, it takes that in one of the two blocks before it.
func (b *builder) table(number, caption string, rows [][]string) {
	for i := len(b.Blocks) - 1; i >= max(0, len(b.Blocks)-2) && number == "" && b.Blocks[i].Kind != Table; i-- {
		if match := tableCaption.FindStringSubmatch(b.Blocks[i].Text); match != nil {
			number, caption = match[1], match[2]
		}
	}
	for i, row := range rows {
		rows[i] = row[:min(len(row), maxColumns)]
		for j, cell := range rows[i] {
			row[j] = squeeze(cell)
		}
	}
	// A page break cuts a table in two.
	if n := len(b.Blocks); number == "" && n > 0 && len(rows) > 0 && b.Blocks[n-1].Kind == Table {
		if above := b.Blocks[n-1].Rows; len(above) > 0 && len(above[len(above)-1]) == len(rows[0]) && strings.ContainsAny(strings.Join(rows[0], ""), "0123456789") {
			b.Blocks[n-1].Rows = append(above, rows...)
			return
		}
	}
	b.add(Block{Kind: Table, Number: number, Text: caption, Rows: rows})
}

var (
	authorSeparator = regexp.MustCompile(`\s*(?:[,;&·]|\band\b|\bdan\b)\s*`)
	affiliationMark = regexp.MustCompile(`\$[^$]*\$|\^\{[^{}]*\}|[\d¹²³⁴⁵⁶⁷⁸⁹⁰⁾*†‡\\]+`)
	personsName     = regexp.MustCompile(`^\p{Lu}[\pL.'’-]*(?: (?:\p{Lu}[\pL.'’-]*|de[lnr]?|da|van|von|dos|la|bin)){1,4}$`)
	institution     = regexp.MustCompile(`(?i)univers|depart|institut|facult|school|college|cent(er|re)|laborator|journal|article|abstract|program`)
)

// people returns the names at the start of a list of authors.
func people(list string) (names []string) {
	for _, part := range authorSeparator.Split(affiliationMark.ReplaceAllString(list, ","), -1) {
		part = squeeze(part)
		switch {
		case part == "":
		case !personsName.MatchString(part) || institution.MatchString(part):
			return names
		default:
			names = append(names, part)
		}
	}
	return names
}
