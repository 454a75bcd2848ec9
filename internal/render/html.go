package render

import (
	"bytes"
	"html/template"
	"strconv"
	"strings"
	"unicode"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	extended "github.com/yuin/goldmark/extension/ast"
	"github.com/yuin/goldmark/renderer"
	"github.com/yuin/goldmark/renderer/html"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// converter lets HTML through: only the templates can have written any.
var converter = goldmark.New(
	goldmark.WithExtensions(extension.NewTable(extension.WithTableCellAlignMethod(extension.TableCellAlignAttribute))),
	goldmark.WithRendererOptions(html.WithUnsafe(), renderer.WithNodeRenderers(util.Prioritized(&verbatim{}, 1))),
)

// A shell is what the page's template is given.
type shell struct {
	Title    string
	Style    template.CSS
	Contents []section
	Body     template.HTML
}

type section struct{ ID, Title string }

// html turns a page's Markdown into a whole HTML document.
func (r *Renderer) html(source []byte, p *page) ([]byte, error) {
	root := converter.Parser().Parse(text.NewReader(source))
	d := &document{source: source, page: p, shell: shell{Style: r.style}, slugs: map[string]int{}}
	var nodes []ast.Node // the tree must not change during the walk
	ast.Walk(root, func(node ast.Node, entering bool) (ast.WalkStatus, error) {
		if entering && node.Kind() != ast.KindText {
			nodes = append(nodes, node)
		}
		return ast.WalkContinue, nil
	})
	for _, node := range nodes {
		if err := d.adapt(node); err != nil {
			return nil, err
		}
	}
	var body, out bytes.Buffer
	body.Grow(4 * len(source))
	if err := converter.Renderer().Render(&body, source, root); err != nil {
		return nil, err
	}
	d.Body = template.HTML(body.String())
	out.Grow(body.Len() + len(r.style) + 4096)
	err := r.shell.Execute(&out, d.shell)
	return out.Bytes(), err
}

// A document is a page's Markdown on its way to HTML.
type document struct {
	shell
	source []byte
	page   *page
	slugs  map[string]int // how many headings have had each
}

// adapt gives a node what HTML can show and Markdown cannot.
func (d *document) adapt(node ast.Node) error {
	switch n := node.(type) {
	case *ast.Heading:
		title := plainText(n, d.source)
		id := slug(title, d.slugs)
		n.SetAttributeString("id", id)
		if n.Level == 1 && d.Title == "" {
			d.Title = title
		} else if n.Level == 2 {
			d.Contents = append(d.Contents, section{id, title})
		}
	case *ast.FencedCodeBlock:
		if math, ok := d.page.mathML[string(n.Lines().Value(d.source))]; ok && string(n.Language(d.source)) == "math" {
			n.Parent().ReplaceChild(n.Parent(), n, &verbatim{open: math})
		}
	case *extended.Table:
		if !isWide(n, d.source) {
			wrap(n, `<div class="table">`+"\n", "</div>\n")
			break
		}
		wrap(n, `<div class="table wide">`+"\n", "</div>\n")
		return labelCells(n, d.source)
	case *ast.Image:
		if f := d.page.figureAt(string(n.Destination)); f.Narrow != "" {
			source := `<source media="screen and (max-width: 40rem)" srcset="` + string(pathLink(f.Narrow)) + `">`
			wrap(n, `<picture class="`+template.HTMLEscapeString(f.Kind)+`">`+source, "</picture>")
		}
	case *ast.Link:
		address := string(n.Destination)
		isOurPage := address == "../index.md" || strings.HasSuffix(address, "/report.md") && !strings.Contains(address, ":")
		if isOurPage {
			n.Destination = []byte(strings.TrimSuffix(address, "md") + "html")
		}
	case *ast.Emphasis:
		first, _, _ := strings.Cut(plainText(n, d.source), "\u00a0")
		for verdict, mark := range marks {
			if first == string(mark) {
				n.SetAttributeString("class", "verdict "+verdict)
			}
		}
	}
	return nil
}

// wrap puts HTML of our own round a node.
func wrap(n ast.Node, open, end string) {
	wrapper := &verbatim{open: open, end: end}
	n.Parent().ReplaceChild(n.Parent(), n, wrapper)
	wrapper.AppendChild(wrapper, n)
}

func plainText(parent ast.Node, source []byte) string {
	var raw []byte
	ast.Walk(parent, func(node ast.Node, entering bool) (ast.WalkStatus, error) {
		if n, ok := node.(*ast.Text); ok && entering {
			raw = append(raw, n.Value(source)...)
		}
		return ast.WalkContinue, nil
	})
	return unescape(raw)
}

// slug names a heading as GitHub does, so that one link serves both formats.
func slug(title string, taken map[string]int) string {
	id := strings.Map(func(r rune) rune {
		switch {
		case r == ' ':
			return '-'
		case r == '-', r == '_', unicode.IsLetter(r), unicode.IsDigit(r):
			return unicode.ToLower(r)
		}
		return -1
	}, title)
	taken[id]++
	if taken[id] > 1 {
		return id + "-" + strconv.Itoa(taken[id]-1)
	}
	return id
}

// A verbatim is a block of our own HTML, round any children. It is its own renderer.
type verbatim struct {
	ast.BaseBlock
	open, end string
}

var verbatimKind = ast.NewNodeKind("Verbatim")

func (*verbatim) Kind() ast.NodeKind { return verbatimKind }

func (v *verbatim) Dump(source []byte, level int) { ast.DumpHelper(v, source, level, nil, nil) }

func (*verbatim) RegisterFuncs(registry renderer.NodeRendererFuncRegisterer) {
	registry.Register(verbatimKind, func(w util.BufWriter, _ []byte, node ast.Node, entering bool) (ast.WalkStatus, error) {
		markup := node.(*verbatim).end
		if entering {
			markup = node.(*verbatim).open
		}
		_, err := w.WriteString(markup)
		return ast.WalkContinue, err
	})
}
