package manuscript

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
)

// An element is a node of an XML document, with no namespace. One with no name is text.
// The methods accept a nil one.
type element struct {
	name     string
	text     string
	attrs    []xml.Attr
	children []*element
}

// parseXML returns a node above the root. It knows the entities of HTML, and expands no others.
func parseXML(text string) (*element, error) {
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.Strict = false // an entity that only the DTD declares stays as text
	decoder.Entity = xml.HTMLEntity
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	open := []*element{{name: "top"}}
	for nodes := 0; ; nodes++ {
		if nodes > maxXMLTokens {
			return open[0], fmt.Errorf("the XML has more than the limit of %d tags", maxXMLTokens)
		}
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return open[0], nil
		}
		if err != nil {
			return open[0], err
		}
		parent := open[len(open)-1]
		switch token := token.(type) {
		case xml.StartElement:
			if len(open) > maxDepth {
				line, _ := decoder.InputPos()
				return open[0], fmt.Errorf("line %d: elements are nested more than the limit of %d deep", line, maxDepth)
			}
			child := &element{name: token.Name.Local, attrs: token.Attr}
			parent.children = append(parent.children, child)
			open = append(open, child)
		case xml.EndElement:
			open = open[:len(open)-1]
		case xml.CharData:
			parent.children = append(parent.children, &element{text: string(token)})
		}
	}
}

// attr returns an attribute's value, or otherwise if it is absent.
func (e *element) attr(name, otherwise string) string {
	if e != nil {
		for _, a := range e.attrs {
			if a.Name.Local == name {
				return a.Value
			}
		}
	}
	return otherwise
}

// count reads an attribute that says how many rows or columns a cell spans.
func (e *element) count(name string) int {
	n, _ := strconv.Atoi(e.attr(name, "1"))
	return max(1, min(n, maxColumns))
}

// elements lists the children that are not text.
func (e *element) elements() (list []*element) {
	if e != nil {
		for _, c := range e.children {
			if c.name != "" {
				list = append(list, c)
			}
		}
	}
	return list
}

func (e *element) child(name string) *element {
	for _, c := range e.elements() {
		if c.name == name {
			return c
		}
	}
	return nil
}

// all lists the outermost descendants of a name.
func (e *element) all(name string) (found []*element) {
	for _, c := range e.elements() {
		if c.name == name {
			found = append(found, c)
		} else {
			found = append(found, c.all(name)...)
		}
	}
	return found
}

func (e *element) first(name string) *element {
	if found := e.all(name); found != nil {
		return found[0]
	}
	return nil
}

// join writes each child, text included, with write.
func (e *element) join(write func(*element) string) string {
	if e == nil {
		return ""
	}
	var b strings.Builder
	for _, c := range e.children {
		b.WriteString(write(c))
	}
	return b.String()
}

// content is all the text inside e.
func (e *element) content() string {
	if e != nil && e.name == "" {
		return e.text
	}
	return e.join((*element).content)
}

// tableRows reads a table of HTML or JATS. A cell that spans rows is repeated in each.
func tableRows(table *element) (rows [][]string) {
	type spanning struct {
		text string
		left int
	}
	var above [maxColumns]spanning
	for _, tr := range append(table.all("tr"), table.all("row")...) {
		var row []string
		fill := func() {
			for len(row) < maxColumns && above[len(row)].left > 0 {
				above[len(row)].left--
				row = append(row, above[len(row)].text)
			}
		}
		for _, cell := range tr.elements() {
			fill()
			if len(row) >= maxColumns {
				break
			}
			text := inline(cell)
			above[len(row)] = spanning{text, cell.count("rowspan") - 1}
			row = append(row, text)
			row = append(row, make([]string, cell.count("colspan")-1)...)
		}
		fill()
		rows = append(rows, row)
	}
	return rows
}
