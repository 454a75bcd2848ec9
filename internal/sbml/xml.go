package sbml

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	utf16 "golang.org/x/text/encoding/unicode"
)

// An element is a node of an XML document. The methods that search accept a nil one.
type element struct {
	space, name string
	attrs       []xml.Attr
	children    []*element
	text, tail  []byte // before its first child, and after its end tag
	line        int
}

var declaredEncoding = regexp.MustCompile(`^<\?xml[^>]*\sencoding\s*=\s*["']([^"']*)`)

// toUTF8 trusts the first bytes over the declaration, which editors often leave stale.
func toUTF8(data []byte, top *element) []byte {
	has := func(prefix string) bool { return bytes.HasPrefix(data, []byte(prefix)) }
	from := encoding.Nop
	switch declared := declaredEncoding.FindSubmatch(data[:min(len(data), 200)]); {
	case has("\x1f\x8b"), has("PK\x03\x04"):
		top.fail(malformed, "this is a compressed archive; unpack it and import the SBML file inside")
	case has("\xff\xfe"), has("<\x00"):
		from = utf16.UTF16(utf16.LittleEndian, utf16.UseBOM)
	case has("\xfe\xff"), has("\x00<"):
		from = utf16.UTF16(utf16.BigEndian, utf16.UseBOM)
	case declared != nil:
		switch strings.NewReplacer("-", "", "_", "").Replace(strings.ToLower(string(declared[1]))) {
		case "utf8", "utf16", "usascii", "ascii":
		case "iso88591", "latin1", "windows1252", "cp1252":
			from = charmap.Windows1252
		default:
			top.fail(malformed, "the encoding %s is not supported; save the file as UTF-8", declared[1])
		}
	}
	data, _ = from.NewDecoder().Bytes(data) // these decoders replace, never fail
	return bytes.TrimPrefix(data, []byte("\ufeff"))
}

// parseXML returns the root element. It expands no entities and opens no other file.
func parseXML(data []byte) *element {
	top := &element{line: 1}
	if len(data) > maxBytes {
		top.fail(tooLarge, "the file is over the limit of %d MiB", maxBytes>>20)
	}
	decoder := xml.NewDecoder(bytes.NewReader(toUTF8(data, top)))
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	open, count := []*element{top}, 0
	for {
		here, parent := &element{}, open[len(open)-1]
		here.line, _ = decoder.InputPos()
		token, err := decoder.Token()
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			here.line, err = syntax.Line, errors.New(syntax.Msg)
		}
		switch {
		case err == io.EOF && count > 0:
			return top.children[0]
		case err == io.EOF:
			top.fail(malformed, "the file holds no XML element")
		case err != nil:
			here.fail(malformed, "%v", err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			here.start(token)
			count++
			switch {
			case count > maxElements:
				here.fail(tooLarge, "the file has more than the limit of %d elements", maxElements)
			case len(open) > maxDepth:
				here.fail(tooLarge, "elements are nested more than the limit of %d deep", maxDepth)
			case parent == top && count > 1:
				here.fail(malformed, "a second root element, <%s>, starts here", here.name)
			}
			parent.children = append(parent.children, here)
			open = append(open, here)
		case xml.EndElement:
			open = open[:len(open)-1]
		case xml.CharData:
			text := &parent.text
			if n := len(parent.children); n > 0 {
				text = &parent.children[n-1].tail
			}
			*text = append(*text, token...)
			if parent == top && len(bytes.TrimSpace(token)) > 0 {
				here.fail(malformed, "there is text outside any element; is this an SBML file?")
			}
		case xml.Directive:
			if bytes.ContainsRune(token, '[') {
				here.fail(malformed, "a DOCTYPE that declares entities or defaults is not part of SBML")
			}
		}
	}
}

func (e *element) start(token xml.StartElement) {
	e.space, e.name, e.attrs = token.Name.Space, token.Name.Local, token.Attr
	seen := map[xml.Name]bool{}
	for _, a := range e.attrs {
		if seen[a.Name] {
			e.fail(malformed, "<%s> has the attribute %s twice", e.name, a.Name.Local)
		}
		seen[a.Name] = true
	}
}

// attr returns an attribute of the element's own namespace, or "".
func (e *element) attr(name string) string {
	if e != nil {
		for _, a := range e.attrs {
			if a.Name.Local == name && (a.Name.Space == "" || a.Name.Space == e.space) {
				return strings.TrimSpace(a.Value)
			}
		}
	}
	return ""
}

// all returns the elements at the end of a path of names.
func (e *element) all(path ...string) (found []*element) {
	if e == nil {
		return nil
	}
	if len(path) == 0 {
		return []*element{e}
	}
	for _, child := range e.children {
		if child.name == path[0] {
			found = append(found, child.all(path[1:]...)...)
		}
	}
	return found
}

// first returns the first of all, or nil.
func (e *element) first(path ...string) *element {
	if found := e.all(path...); found != nil {
		return found[0]
	}
	return nil
}

// oneLine makes text safe for a comment or a message.
func oneLine(text string) string {
	return strings.Join(strings.FieldsFunc(text, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }), " ")
}

// tag returns an element to write, with the attributes that have a value: name, value, name, ...
func tag(name string, attrs ...string) *element {
	e := &element{name: name}
	for pair := range slices.Chunk(attrs, 2) {
		if pair[1] != "" {
			e.attrs = append(e.attrs, xml.Attr{Name: xml.Name{Local: pair[0]}, Value: pair[1]})
		}
	}
	return e
}

// with appends the children that are not nil.
func (e *element) with(children ...*element) *element {
	for _, child := range children {
		if child != nil {
			e.children = append(e.children, child)
		}
	}
	return e
}

func (e *element) withText(text string) *element {
	e.text = []byte(text)
	return e
}

// write prints the element, with each child on a line of its own unless there is text between them.
func (e *element) write(b *bytes.Buffer, indent string) {
	escape := func(text []byte) { _ = xml.EscapeText(b, text) } // a Buffer cannot fail
	b.WriteString("<" + e.name)
	for _, a := range e.attrs {
		fmt.Fprintf(b, ` %s="`, a.Name.Local)
		escape([]byte(a.Value))
		b.WriteByte('"')
	}
	if len(e.text) == 0 && len(e.children) == 0 {
		b.WriteString("/>")
		return
	}
	b.WriteByte('>')
	escape(e.text)
	newLine := func(indent string) {
		if len(e.text) == 0 {
			b.WriteString("\n" + indent)
		}
	}
	for _, child := range e.children {
		newLine(indent + "  ")
		child.write(b, indent+"  ")
		escape(child.tail)
	}
	newLine(indent)
	b.WriteString("</" + e.name + ">")
}
