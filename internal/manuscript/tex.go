package manuscript

import "strings"

// A cursor walks through TeX source.
type cursor struct {
	text string
	at   int
}

func (c *cursor) done() bool { return c.at >= len(c.text) }

func (c *cursor) rest() string { return c.text[min(c.at, len(c.text)):] }

func (c *cursor) accept(prefix string) bool {
	found := strings.HasPrefix(c.rest(), prefix)
	if found {
		c.at += len(prefix)
	}
	return found
}

func (c *cursor) skipSpace() {
	c.at = len(c.text) - len(strings.TrimLeft(c.rest(), " \t\n"))
}

func isTeXLetter(b byte) bool { return 'a' <= b && b <= 'z' || 'A' <= b && b <= 'Z' || b == '@' }

// upTo returns the text before the next of some characters, and stops at it.
func (c *cursor) upTo(characters string) string {
	rest := c.rest()
	if i := strings.IndexAny(rest, characters); i >= 0 {
		rest = rest[:i]
	}
	c.at += len(rest)
	return rest
}

// through returns the text before the next end, and passes that too.
func (c *cursor) through(end string) string {
	inside, _, _ := strings.Cut(c.rest(), end)
	c.at = min(len(c.text), c.at+len(inside)+len(end))
	return inside
}

// command reads the command whose backslash is at hand, and returns its name.
func (c *cursor) command() string {
	start := min(c.at+1, len(c.text))
	c.at = start
	for !c.done() && isTeXLetter(c.text[c.at]) {
		c.at++
	}
	if c.at == start && !c.done() {
		c.at++
	}
	return c.text[start:c.at]
}

// balanced reads from an opening bracket to the closer that is outside all braces.
func (c *cursor) balanced(closer byte) string {
	c.at++
	start, depth := c.at, 0
	for ; !c.done(); c.at++ {
		switch b := c.text[c.at]; {
		case b == closer && depth == 0:
			c.at++
			return c.text[start : c.at-1]
		case b == '\\':
			c.at++
		case b == '{':
			depth++
		case b == '}':
			depth--
		}
	}
	c.at = len(c.text)
	return c.text[start:]
}

// argument reads a group without its braces, a command, or one character.
func (c *cursor) argument() string {
	c.skipSpace()
	start := c.at
	switch {
	case c.done():
		return ""
	case c.text[c.at] == '{':
		return c.balanced('}')
	case c.text[c.at] == '\\':
		c.command()
	default:
		for c.at++; !c.done() && c.text[c.at]&0xc0 == 0x80; c.at++ { // the rest of a UTF-8 character
		}
	}
	return c.text[start:c.at]
}

// option reads an argument in square brackets, if there is one.
func (c *cursor) option() (text string, found bool) {
	start := c.at
	c.skipSpace()
	if !strings.HasPrefix(c.rest(), "[") {
		c.at = start
		return "", false
	}
	return c.balanced(']'), true
}

// skipArguments passes over a star, options and a number of arguments.
func (c *cursor) skipArguments(n int) {
	c.accept("*")
	for range n {
		c.option()
		c.option()
		c.argument()
	}
}

// environment reads up to the \end that matches a \begin just read.
func (c *cursor) environment(name string) string {
	begin, end := `\begin{`+name+"}", `\end{`+name+"}"
	start := c.at
	for open := 1; ; {
		before := c.at
		inside := c.through(end)
		open += strings.Count(inside, begin) - 1
		if open == 0 || c.done() {
			return c.text[start : before+len(inside)]
		}
	}
}

// splitOutside cuts text at a separator wherever that is outside braces and environments.
func splitOutside(text, separator string) (parts []string) {
	c := &cursor{text: text}
	start, depth := 0, 0
	for !c.done() {
		before := c.at
		switch {
		case depth <= 0 && c.accept(separator):
			parts = append(parts, text[start:before])
			start = c.at
		case c.accept(`\begin`), c.accept("{"):
			depth++
		case c.accept(`\end{`):
			c.through("}")
			depth--
		case c.accept("}"):
			depth--
		case c.text[c.at] == '\\':
			c.command()
		default:
			c.at++
		}
	}
	return append(parts, text[start:])
}
