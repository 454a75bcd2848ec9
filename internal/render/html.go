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

// html turns a page's Markdown into a whole HTML document. mathML replaces math blocks, by their TeX.
func (r *Renderer) html(source []byte, mathML map[string]string) ([]byte, error) {
	root := converter.Parser().Parse(text.NewReader(source))
	page, taken := shell{Style: r.style}, map[string]int{}
	var edits []func() // the tree must not change during the walk
	ast.Walk(root, func(node ast.Node, entering bool) (ast.WalkStatus, error) {
		if !entering {
			return ast.WalkContinue, nil
		}
		switch n := node.(type) {
		case *ast.Heading:
			title := plainText(n, source)
			id := slug(title, taken)
			n.SetAttributeString("id", id)
			if n.Level == 1 && page.Title == "" {
				page.Title = title
			} else if n.Level == 2 {
				page.Contents = append(page.Contents, section{id, title})
			}
		case *ast.FencedCodeBlock:
			if math, ok := mathML[string(n.Lines().Value(source))]; ok && string(n.Language(source)) == "math" {
				edits = append(edits, func() { n.Parent().ReplaceChild(n.Parent(), n, &verbatim{open: math}) })
			}
		case *extended.Table:
			edits = append(edits, func() {
				scroller := &verbatim{open: `<div class="table">` + "\n", end: "</div>\n"}
				n.Parent().ReplaceChild(n.Parent(), n, scroller)
				scroller.AppendChild(scroller, n)
			})
		case *ast.Link:
			if address := string(n.Destination); address == "../index.md" || strings.HasSuffix(address, "/report.md") && !strings.Contains(address, ":") {
				n.Destination = []byte(strings.TrimSuffix(address, "md") + "html")
			}
		case *ast.Emphasis:
			first, _, _ := strings.Cut(plainText(n, source), "\u00a0")
			for verdict, mark := range marks {
				if first == string(mark) {
					n.SetAttributeString("class", "verdict "+verdict)
				}
			}
		}
		return ast.WalkContinue, nil
	})
	for _, edit := range edits {
		edit()
	}
	var body, out bytes.Buffer
	body.Grow(4 * len(source))
	if err := converter.Renderer().Render(&body, source, root); err != nil {
		return nil, err
	}
	page.Body = template.HTML(body.String())
	out.Grow(body.Len() + len(r.style) + 4096)
	err := r.shell.Execute(&out, page)
	return out.Bytes(), err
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
	if taken[id]++; taken[id] > 1 {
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
