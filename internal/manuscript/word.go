package manuscript

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
)

// maxUnpacked bounds Word's XML, in which markup takes some twenty times the room of the text.
const maxUnpacked = 32 << 20

// readWord reads a .docx file, with the equations of Word's own editor (Office Math).
func readWord(data []byte) (*Document, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, errors.New("this is not a .docx file, or it is damaged or has a password")
	}
	part, err := archive.Open("word/document.xml")
	if err != nil {
		return nil, errors.New("this archive holds no Word document")
	}
	defer part.Close()
	text, err := io.ReadAll(io.LimitReader(part, maxUnpacked+1))
	if err != nil {
		return nil, fmt.Errorf("the document is damaged: %w", err)
	}
	if len(text) > maxUnpacked {
		return nil, fmt.Errorf("the document unpacks to more than the limit of %d MiB", maxUnpacked>>20)
	}
	return readWordXML(string(text))
}

func readWordXML(text string) (*Document, error) {
	top, err := parseXML(text)
	if err != nil {
		return nil, err
	}
	b := &builder{}
	b.wordBlocks(top.first("body"))
	if top.first("OLEObject") != nil {
		b.gap("MathType and Equation 3.0 objects cannot be read; convert them to Office Math in Word")
	}
	b.guessFrontMatter()
	b.guessCaptions()
	return &b.Document, nil
}

func (b *builder) wordBlocks(e *element) {
	for _, c := range e.elements() {
		switch c.name {
		case "p":
			b.wordParagraph(c)
		case "tbl":
			b.wordTable(c)
		case "del", "moveFrom":
		default:
			b.wordBlocks(c)
		}
	}
}

var onlyFormulas = regexp.MustCompile(`^(?:\$[^$]*\$[\s,.;]*)+(?:\(([\w.]+)\))?$`)

func (b *builder) wordParagraph(p *element) {
	style := strings.ToLower(p.child("pPr").child("pStyle").attr("val", ""))
	text := strings.TrimSpace(wordText(p))
	switch match := onlyFormulas.FindStringSubmatch(text); {
	case match != nil:
		b.formula(match[1], joinEach(p.all("oMath"), `\\`, officeMath))
	case style == "title" && b.Title == "":
		b.Title = squeeze(text)
		b.heading("", text)
	case strings.HasPrefix(style, "heading") || p.child("pPr").child("outlineLvl") != nil:
		b.heading("", text)
	default:
		for line := range strings.Lines(text) {
			b.plainLine(line)
		}
	}
}

// wordTable adds a table, unless it only sets equations beside their numbers.
func (b *builder) wordTable(table *element) {
	var rows [][]string
	isLayout := true
	for _, tr := range table.all("tr") {
		var row []string
		for _, cell := range tr.all("tc") {
			row = append(row, wordText(cell))
			row = append(row, make([]string, cell.child("tcPr").child("gridSpan").count("val")-1)...)
		}
		line := squeeze(strings.Join(row, " "))
		isLayout = isLayout && strings.Contains(line, "=") && onlyFormulas.MatchString(line)
		rows = append(rows, row)
	}
	if !isLayout {
		b.table("", "", rows)
		return
	}
	for i, tr := range table.all("tr") {
		number := onlyFormulas.FindStringSubmatch(squeeze(strings.Join(rows[i], " ")))[1]
		b.formula(number, joinEach(tr.all("oMath"), `\\`, officeMath))
	}
}

// wordText writes running text. Word may cut one subscript into several runs.
func wordText(e *element) string {
	return mergeScripts(e.join(wordInline))
}

var cutScript = regexp.MustCompile(`(?:_\{[^{}]*\}){2,}|(?:\^\{[^{}]*\}){2,}`)

func mergeScripts(text string) string {
	return cutScript.ReplaceAllStringFunc(text, strings.NewReplacer("}_{", "", "}^{", "").Replace)
}

func wordInline(e *element) string {
	switch e.name {
	case "", "del", "moveFrom", "instrText", "pPr", "rPr", "Fallback":
		return ""
	case "t":
		return strings.ReplaceAll(e.content(), "$", " ")
	case "tab":
		return " "
	case "br":
		return "\n"
	case "noBreakHyphen":
		return "-"
	case "sym":
		code, _ := strconv.ParseUint(e.attr("char", "20"), 16, 16)
		return string(fromSymbolFont(rune(code)))
	case "oMath":
		return "$" + officeMath(e) + "$"
	case "p":
		return e.join(wordInline) + " "
	case "r":
		return wordRun(e)
	}
	return e.join(wordInline)
}

func wordRun(run *element) string {
	text, look := run.join(wordInline), run.child("rPr")
	if look.child("rFonts").attr("ascii", "") == "Symbol" {
		text = strings.Map(fromSymbolFont, text)
	}
	switch look.child("vertAlign").attr("val", "") {
	case "subscript":
		return "_{" + text + "}"
	case "superscript":
		return "^{" + text + "}"
	}
	return text
}

// fromSymbolFont returns the character that the Symbol font draws for a code, which Word may move up by F000.
func fromSymbolFont(code rune) rune {
	if code&0xff00 == 0xf000 {
		code &= 0xff
	}
	switch {
	case 'a' <= code && code <= 'z':
		return []rune("αβχδεφγηιϕκλμνοπθρστυϖωξψζ")[code-'a']
	case 'A' <= code && code <= 'Z':
		return []rune("ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ")[code-'A']
	case code == 0xb4 || code == 0xd7:
		return '×'
	}
	return code
}

// officeMath writes Office Math (ECMA-376, part 1, section 22.1) as TeX.
func officeMath(e *element) string {
	if e == nil {
		return ""
	}
	part := func(name string) string { return e.child(name).join(officeMath) }
	property := func(name, otherwise string) string {
		return e.child(e.name+"Pr").child(name).attr("val", otherwise)
	}
	switch e.name {
	case "", "del":
		return ""
	case "r":
		return officeRun(e)
	case "f":
		return `\frac{` + part("num") + "}{" + part("den") + "}"
	case "sSub", "sSup", "sSubSup":
		return part("e") + script("_", part("sub")) + script("^", part("sup"))
	case "sPre":
		return script("_", part("sub")) + script("^", part("sup")) + part("e")
	case "d":
		return fenced(property("begChr", "("), joinEach(e.all("e"), property("sepChr", "|"), officeMath), property("endChr", ")"))
	case "rad":
		if degree := part("deg"); degree != "" {
			return `\sqrt[` + degree + "]{" + part("e") + "}"
		}
		return `\sqrt{` + part("e") + "}"
	case "acc":
		return accentCommands[property("chr", "\u0302")] + "{" + part("e") + "}"
	case "limLow", "limUpp":
		return part("e")
	case "bar":
		return `\bar{` + part("e") + "}"
	case "nary":
		return property("chr", `\int `) + script("_", part("sub")) + script("^", part("sup")) + part("e")
	case "func":
		return " " + part("fName") + " " + part("e")
	case "eqArr":
		return matrix(joinEach(e.all("e"), `\\`, officeMath))
	case "m":
		return matrix(joinEach(e.all("mr"), `\\`, officeMath))
	case "mr":
		return joinEach(e.all("e"), "&", officeMath)
	}
	return e.join(officeMath)
}

func script(mark, text string) string {
	if strings.TrimSpace(text) == "" {
		return ""
	}
	return mark + "{" + text + "}"
}

func officeRun(run *element) string {
	text := strings.ReplaceAll(notTeX.Replace(run.child("t").content()), "#", " ")
	switch {
	case run.child("br") != nil:
		return `\\` + text
	case run.child("rPr").child("nor") != nil && hasWord.MatchString(text) && !strings.Contains(text, "="):
		return `\text{` + text + "}"
	}
	return text
}
