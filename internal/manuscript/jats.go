package manuscript

import (
	"cmp"
	"errors"
	"strings"
)

// readJATS reads the XML in which publishers and PubMed Central keep articles.
func readJATS(text string) (*Document, error) {
	top, err := parseXML(text)
	if err != nil {
		return nil, err
	}
	article := top.first("article")
	if top.child("sbml") != nil {
		return nil, errors.New("this is an SBML model, which `report import` reads")
	}
	if article == nil {
		return nil, errors.New("this XML is not a JATS article")
	}
	b := &builder{}
	b.frontMatter(article.child("front"))
	b.blocks(article.child("body"))
	b.blocks(article.child("floats-group"))
	b.inAppendix = true
	b.blocks(article.child("back"))
	return &b.Document, nil
}

func (b *builder) frontMatter(front *element) {
	meta := front.first("article-meta")
	b.Title = squeeze(cmp.Or(meta.first("article-title"), meta.first("title-group")).content())
	b.Journal = squeeze(front.first("journal-title").content())
	b.Year = squeeze(meta.first("pub-date").first("year").content())
	for _, id := range meta.all("article-id") {
		if id.attr("pub-id-type", "") == "doi" && b.DOI == "" {
			b.DOI = squeeze(id.content())
		}
	}
	for _, person := range meta.all("contrib") {
		name := squeeze(person.first("given-names").content() + " " + person.first("surname").content())
		if person.attr("contrib-type", "author") == "author" && name != "" {
			b.Authors = append(b.Authors, name)
		}
	}
}

// blocks adds what is in an element. A paragraph may have displays, lists and tables inside it.
func (b *builder) blocks(e *element) {
	if e == nil {
		return
	}
	var paragraph strings.Builder
	flush := func() {
		b.add(Block{Text: paragraph.String()})
		paragraph.Reset()
	}
	for _, c := range e.children {
		switch c.name {
		case "label", "ref-list", "object-id":
		case "title":
			if e.name == "sec" || e.name == "app" {
				b.heading(strings.Trim(e.child("label").content(), ". "), inline(c))
			}
		case "disp-formula":
			flush()
			b.display(c)
		case "table-wrap":
			flush()
			b.tableWrap(c)
		case "p", "sec", "list", "list-item", "fig", "caption", "app", "app-group", "boxed-text", "statement", "disp-formula-group", "def-list", "def-item", "disp-quote", "fig-group":
			flush()
			b.blocks(c)
		default:
			paragraph.WriteString(inline(c))
		}
	}
	flush()
}

func (b *builder) display(e *element) {
	tex := jatsMath(e)
	if strings.TrimSpace(tex) == "" {
		b.gap("some formulas are pictures, which cannot be read")
	}
	b.formula(e.child("label").content(), tex)
}

func (b *builder) tableWrap(e *element) {
	label := squeeze(e.child("label").content())
	if match := tableCaption.FindStringSubmatch(label); match != nil {
		label = match[1]
	}
	if e.first("table") == nil {
		b.gap("Table %s is a picture, which cannot be read", label)
	}
	for _, table := range e.all("table") {
		b.table(label, inline(e.child("caption")), tableRows(table))
	}
}

// jatsMath returns a formula's TeX. MathML comes first, since TeX may use macros that are not given.
func jatsMath(e *element) string {
	if math := e.all("math"); math != nil {
		return joinEach(math, `\\`, mathML)
	}
	source := e.first("tex-math")
	if source == nil {
		return e.join(inline)
	}
	tex := source.content()
	if _, body, found := strings.Cut(tex, `\begin{document}`); found {
		tex, _, _ = strings.Cut(body, `\end{document}`)
	}
	return strings.ReplaceAll(tex, "$", " ")
}

// inline writes running text of JATS or HTML.
func inline(e *element) string {
	if e == nil {
		return ""
	}
	switch e.name {
	case "":
		return e.text
	case "label", "fn":
		return ""
	case "sub":
		return "_{" + squeeze(e.join(inline)) + "}"
	case "sup":
		if e.first("xref") != nil {
			return " "
		}
		return "^{" + squeeze(e.join(inline)) + "}"
	case "xref":
		if kind := e.attr("ref-type", ""); kind == "bibr" || kind == "table-fn" || kind == "fn" {
			return citation
		}
	case "inline-formula", "disp-formula":
		return "$" + strings.ReplaceAll(jatsMath(e), "$", "") + "$"
	case "math":
		return "$" + mathML(e) + "$"
	case "break", "br", "p", "title", "td", "tr":
		return " " + e.join(inline) + " "
	}
	return e.join(inline)
}

// citation stands for a reference, whose number must not be taken for a value.
const citation = " [ref] "
