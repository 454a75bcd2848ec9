package render

import (
	"fmt"
	"net/url"
	"reflect"
	"strconv"
	"strings"
	"text/template/parse"
	"unicode"
	"unicode/utf8"

	"epirepro/internal/result"
)

// markdown is text that is ready for the page.
type markdown string

// show is how every value reaches a page.
func show(value any) markdown {
	switch v := value.(type) {
	case markdown:
		return v
	case string:
		return escape(v)
	case int:
		return markdown(strconv.Itoa(v))
	case result.Number:
		return number(v, shownDigits)
	case result.Interval:
		if !v[0].Exists() || !v[1].Exists() {
			return missing
		}
		return apart(v[0], v[1], 4) + " to " + apart(v[1], v[0], 4)
	}
	if v := reflect.ValueOf(value); !v.IsValid() {
		return ""
	} else if v.Kind() == reflect.Pointer {
		if v.IsNil() {
			return ""
		}
		return show(v.Elem().Interface())
	}
	return escape(fmt.Sprint(value))
}

// escapeActions ends every printing action of a template with a call of show.
func escapeActions(list *parse.ListNode) {
	if list == nil {
		return
	}
	for _, node := range list.Nodes {
		var branch parse.BranchNode
		switch n := node.(type) {
		case *parse.ActionNode:
			if len(n.Pipe.Decl) == 0 {
				call := &parse.CommandNode{NodeType: parse.NodeCommand, Args: []parse.Node{parse.NewIdentifier("show").SetPos(n.Pos)}}
				n.Pipe.Cmds = append(n.Pipe.Cmds, call)
			}
		case *parse.IfNode:
			branch = n.BranchNode
		case *parse.RangeNode:
			branch = n.BranchNode
		case *parse.WithNode:
			branch = n.BranchNode
		}
		escapeActions(branch.List)
		escapeActions(branch.ElseList)
	}
}

// escape writes text as one line of Markdown that shows just that text, wherever it is put.
func escape(text string) markdown { return escapeExcept(oneLine(text), nil) }

// isHidden reports whether r is unseen, and could hide or reorder the text around it.
func isHidden(r rune) bool {
	return unicode.IsControl(r) || r > 0x600 && unicode.Is(unicode.Bidi_Control, r)
}

// oneLine makes all white space single spaces, and drops hidden characters.
func oneLine(text string) string {
	isOdd := func(r rune) bool { return (r < ' ' || r > '~') && (isHidden(r) || unicode.IsSpace(r)) }
	if !strings.ContainsFunc(text, isOdd) && !strings.Contains(text, "  ") {
		return strings.TrimSpace(text)
	}
	return strings.Join(strings.Fields(strings.Map(func(r rune) rune {
		if isHidden(r) && !unicode.IsSpace(r) {
			return -1
		}
		return r
	}, text)), " ")
}

// escapeExcept escapes text, but for the n bytes at i for which typeset has something better.
func escapeExcept(text string, typeset func(text string, i int) (better markdown, n int)) markdown {
	var b strings.Builder
	b.Grow(len(text) + 8)
	for i := 0; i < len(text); {
		if typeset != nil {
			if better, n := typeset(text, i); n > 0 {
				b.WriteString(string(better))
				i += n
				continue
			}
		}
		if n := plainRun(text[i:]); n > 0 {
			b.WriteString(text[i : i+n])
			i += n
			continue
		}
		_, size := utf8.DecodeRuneInString(text[i:])
		before, c, after := text[:i], text[i], text[i+size:]
		switch {
		case c == '<' && !strings.HasPrefix(after, " "):
			b.WriteString("&lt;")
		case c == '>' && !strings.HasSuffix(before, " "):
			b.WriteString("&gt;")
		case c == '&':
			b.WriteString("&amp;")
		case isActive(before, c, after):
			b.WriteString(`\` + text[i:i+1])
		default:
			b.WriteString(text[i : i+size])
		}
		i += size
	}
	return markdown(b.String())
}

// plainRun is the length of the ASCII word that starts text, with the space after it.
func plainRun(text string) (n int) {
	for n < len(text) && ('a' <= text[n]|0x20 && text[n]|0x20 <= 'z' || '0' <= text[n] && text[n] <= '9') {
		n++
	}
	if n < len(text) && text[n] == ' ' {
		n++
	}
	return n
}

// isActive reports whether GitHub or goldmark could read c as markup. The text may come to stand
// at the start of a line, in a table, or next to a link.
func isActive(before string, c byte, after string) bool {
	switch c {
	case '\\', '`', '*', '_', '[', ']', '|', '$', '#', '~', '@':
		return true
	case '-', '+', '=':
		return before == ""
	case '!':
		return after == ""
	case ':': // a bare URL, an emoji, or the rule under a table's head
		return before == "" || after != "" && after[0] != ' '
	case '.', ')': // a numbered list, or a bare URL
		isItem := before != "" && len(before) < 10 && strings.Trim(before, "0123456789") == "" && (after == "" || after[0] == ' ')
		return isItem || len(before) >= 3 && strings.EqualFold(before[len(before)-3:], "www")
	}
	return false
}

// codeBlock shows lines of text as they are.
func codeBlock(text string) markdown {
	text = strings.Map(func(r rune) rune {
		if r != '\n' && r != '\t' && isHidden(r) {
			return -1
		}
		return r
	}, text)
	fence := "```"
	for strings.Contains(text, fence) {
		fence += fence
	}
	return markdown(fence + "\n" + strings.TrimRight(text, "\n") + "\n" + fence)
}

// pathLink returns a link's destination for a relative path.
func pathLink(path string) markdown {
	segments := strings.Split(path, "/")
	for i, s := range segments {
		segments[i] = strings.ReplaceAll(url.QueryEscape(s), "+", "%20")
	}
	return markdown(strings.Join(segments, "/"))
}

// webLink returns a link's destination for an http or https address, and "" for any other.
func webLink(address string) markdown {
	if u, err := url.Parse(address); err != nil || u.Host == "" || u.Scheme != "http" && u.Scheme != "https" {
		return ""
	}
	return destination(address)
}

// destination encodes what could end a link's address, or change as Markdown is read.
func destination(address string) markdown {
	var b strings.Builder
	for _, c := range []byte(address) {
		switch {
		case c == '&':
			b.WriteString("&amp;")
		case c <= ' ' || c >= 0x7f || strings.IndexByte("\\`<>()[]|\"$", c) >= 0:
			fmt.Fprintf(&b, "%%%02X", c)
		default:
			b.WriteByte(c)
		}
	}
	return markdown(b.String())
}

// join puts a separator between the parts that are not empty.
func join(between markdown, parts ...markdown) markdown {
	var b strings.Builder
	for _, part := range parts {
		if part != "" && b.Len() > 0 {
			b.WriteString(string(between))
		}
		b.WriteString(string(part))
	}
	return markdown(b.String())
}

// when is text, or nothing.
func when(condition bool, text markdown) markdown {
	if condition {
		return text
	}
	return ""
}

// each writes every item.
func each[T any](items []T, write func(T) markdown) []markdown {
	out := make([]markdown, len(items))
	for i, item := range items {
		out[i] = write(item)
	}
	return out
}

// series writes "a, b and c", or "a, b and 7 more" past maxListed.
func series(items []markdown) markdown {
	if len(items) > maxListed {
		items = append(items[:maxListed-1:maxListed-1], show(len(items)-maxListed+1)+" more")
	}
	if len(items) < 2 {
		return join("", items...)
	}
	return join(", ", items[:len(items)-1]...) + " and " + items[len(items)-1]
}
