package render

import (
	"bufio"
	"fmt"
	"html"
	"net/url"
	"strings"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	extended "github.com/yuin/goldmark/extension/ast"
	"github.com/yuin/goldmark/parser"
	goldhtml "github.com/yuin/goldmark/renderer/html"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// noteParser reads Markdown in which HTML is only text.
var noteParser = goldmark.New(goldmark.WithParser(parser.NewParser(
	parser.WithBlockParsers(
		util.Prioritized(parser.NewSetextHeadingParser(), 100), util.Prioritized(parser.NewThematicBreakParser(), 200),
		util.Prioritized(parser.NewListParser(), 300), util.Prioritized(parser.NewListItemParser(), 400),
		util.Prioritized(parser.NewCodeBlockParser(), 500), util.Prioritized(parser.NewATXHeadingParser(), 600),
		util.Prioritized(parser.NewFencedCodeBlockParser(), 700), util.Prioritized(parser.NewBlockquoteParser(), 800),
		util.Prioritized(parser.NewParagraphParser(), 1000)),
	parser.WithInlineParsers(
		util.Prioritized(parser.NewCodeSpanParser(), 100), util.Prioritized(parser.NewLinkParser(), 200),
		util.Prioritized(parser.NewAutoLinkParser(), 300), util.Prioritized(parser.NewEmphasisParser(), 500)),
	parser.WithParagraphTransformers(parser.DefaultParagraphTransformers()...),
)), goldmark.WithExtensions(extension.Table, extension.Linkify)).Parser()

// maxNesting bounds the lists and quotations within a note, whose margins cost the square of it.
const maxNesting = 8

// note returns a reviewer's Markdown as a quotation. It is parsed and written afresh, so the page
// gets only complete blocks, with no heading, image, HTML or script in them.
func (p *page) note(label markdown, source string) markdown {
	w := noteWriter{p, []byte(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(source))}
	root := noteParser.Parse(text.NewReader(w.source))
	body := w.blocks(root, 0)
	if body == "" {
		return ""
	}
	if root.FirstChild().Kind() == ast.KindParagraph {
		body = join(" ", label, body)
	} else {
		body = join("\n\n", label, body)
	}
	return margin("> ", "> ", body)
}

// margin starts the first line of a block with first, and the others with rest.
func margin(first, rest string, block markdown) markdown {
	return markdown(first + strings.ReplaceAll(string(block), "\n", "\n"+rest))
}

type noteWriter struct {
	page   *page
	source []byte
}

func (w noteWriter) blocks(parent ast.Node, depth int) markdown {
	var blocks []markdown
	for n := parent.FirstChild(); n != nil; n = n.NextSibling() {
		blocks = append(blocks, w.block(n, depth))
	}
	return join("\n\n", blocks...)
}

func (w noteWriter) block(node ast.Node, depth int) markdown {
	switch n := node.(type) {
	case *ast.Paragraph, *ast.TextBlock:
		return w.line(n)
	case *ast.Heading:
		if title := w.line(n); title != "" {
			return "**" + title + "**"
		}
	case *ast.CodeBlock, *ast.FencedCodeBlock:
		return codeBlock(string(n.Lines().Value(w.source)))
	case *extended.Table:
		var t table
		for row := n.FirstChild(); row != nil; row = row.NextSibling() {
			var cells []markdown
			for cell := row.FirstChild(); cell != nil; cell = cell.NextSibling() {
				cells = append(cells, w.line(cell))
			}
			t = append(t, cells)
		}
		return t.whole()
	case *ast.Blockquote:
		if depth < maxNesting {
			return margin("> ", "> ", w.blocks(n, depth+1))
		}
	case *ast.List:
		if depth < maxNesting {
			return w.list(n, depth+1)
		}
	}
	return w.blocks(node, depth)
}

func (w noteWriter) list(list *ast.List, depth int) markdown {
	var items []markdown
	for item := list.FirstChild(); item != nil; item = item.NextSibling() {
		marker := "- "
		if list.IsOrdered() {
			marker = fmt.Sprintf("%d. ", min(list.Start+len(items), 9999))
		}
		if body := w.blocks(item, depth); body != "" {
			items = append(items, margin(marker, strings.Repeat(" ", len(marker)), body))
		}
	}
	return join("\n", items...)
}

func (w noteWriter) line(parent ast.Node) markdown {
	return markdown(strings.TrimSpace(string(w.inlines(parent))))
}

func (w noteWriter) inlines(parent ast.Node) markdown {
	var out, run strings.Builder // the parser cuts text at any character that might have been markup
	flush := func() {
		plain := oneLine("." + run.String() + ".") // keeps a space at either end
		plain = plain[1 : len(plain)-1]
		core := strings.TrimLeft(plain, " ")
		out.WriteString(plain[:len(plain)-len(core)] + string(escapeExcept(core, w.page.typeset)))
		run.Reset()
	}
	for node := parent.FirstChild(); node != nil; node = node.NextSibling() {
		if n, ok := node.(*ast.Text); ok {
			run.WriteString(unescape(n.Value(w.source)))
			if n.SoftLineBreak() || n.HardLineBreak() {
				run.WriteByte(' ')
			}
			continue
		}
		flush()
		out.WriteString(string(w.inline(node)))
	}
	flush()
	return markdown(out.String())
}

func (w noteWriter) inline(node ast.Node) markdown {
	switch n := node.(type) {
	case *ast.CodeSpan:
		var code []byte
		for part := n.FirstChild(); part != nil; part = part.NextSibling() {
			code = append(code, part.(*ast.Text).Value(w.source)...)
		}
		// Backticks hold only what would be harmless if they failed to pair.
		if plain := oneLine(string(code)); plain != "" && !strings.ContainsAny(plain, "`<[|\\") {
			return markdown("`" + plain + "`")
		}
		return "<code>" + escape(string(code)) + "</code>"
	case *ast.Emphasis:
		stars := markdown("**"[:n.Level])
		return stars + w.line(n) + stars
	case *ast.Link:
		return noteLink(w.line(n), unescape(n.Destination))
	case *ast.Image:
		return noteLink(join(": ", "image", w.line(n)), unescape(n.Destination))
	case *ast.AutoLink:
		label, address := escape(string(n.Label(w.source))), string(n.URL(w.source))
		if n.AutoLinkType == ast.AutoLinkEmail {
			address = "mailto:" + address
		}
		return noteLink(label, address)
	}
	return w.inlines(node)
}

// noteLink links to the web, to mail or to a nearby file. Any other address is dropped.
func noteLink(label markdown, address string) markdown {
	u, err := url.Parse(address)
	if err != nil || address == "" || u.Scheme != "" && u.Scheme != "mailto" && webLink(address) == "" {
		return label
	}
	return "[" + label + "](" + destination(address) + ")"
}

// unescape resolves Markdown's backslashes and entities.
func unescape(source []byte) string {
	if !strings.ContainsAny(string(source), `\&`) {
		return string(source)
	}
	var b strings.Builder
	out := bufio.NewWriterSize(&b, 64)
	goldhtml.DefaultWriter.Write(out, source)
	out.Flush()
	return html.UnescapeString(b.String())
}
