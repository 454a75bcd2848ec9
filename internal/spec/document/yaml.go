package document

import (
	"errors"
	"io"
	"strings"

	"gopkg.in/yaml.v3"
)

// parse returns the root of the one YAML document in text.
func (d *Document) parse(text string) (*yaml.Node, *Error) {
	text = maskTeX(maskSigns(text))
	documents, err := decodeAll(text)
	if err != nil { // only then, so that valid YAML is never read another way
		text = maskBrackets(text)
		documents, err = decodeAll(text)
	}
	switch {
	case err != nil:
		return nil, d.syntaxError(err, text)
	case len(documents) == 0:
		return nil, d.Errorf(Start, "the spec is empty; `report init NAME` writes one to start from")
	case len(documents) > 1:
		return nil, d.Errorf(Position(documents[1]), "a second YAML document starts here; a file holds one paper")
	}
	budget := MaxNodes
	if fault := d.resolveAliases(documents[0], 0, &budget); fault != nil {
		return nil, fault
	}
	return documents[0].Content[0], nil
}

// decodeAll returns the documents in text that are not empty.
func decodeAll(text string) ([]*yaml.Node, error) {
	var documents []*yaml.Node
	decoder := yaml.NewDecoder(strings.NewReader(text))
	for {
		document := new(yaml.Node)
		switch err := decoder.Decode(document); {
		case errors.Is(err, io.EOF):
			return documents, nil
		case err != nil:
			return nil, err
		case !IsEmpty(document.Content[0]):
			documents = append(documents, document)
		}
	}
}

const (
	maxDepth     = 100 // a spec nests about six deep
	bytesPerNode = 16  // a long text is charged by length, since every copy of it is parsed again
)

// resolveAliases replaces aliases with their targets, within a budget that stops cycles and bombs.
func (d *Document) resolveAliases(n *yaml.Node, depth int, budget *int) *Error {
	if depth > maxDepth {
		return d.Errorf(Position(n), "the YAML is nested more than %d deep, or an alias contains itself", maxDepth)
	}
	*budget -= 1 + len(n.Value)/bytesPerNode
	if *budget < 0 {
		return d.Errorf(Position(n), "the spec has more than the limit of %d YAML nodes once its aliases are expanded", MaxNodes)
	}
	n.Value = unmask(n.Value)
	for i, child := range n.Content {
		if child.Kind == yaml.AliasNode {
			n.Content[i] = child.Alias
		}
		if fault := d.resolveAliases(n.Content[i], depth+1, budget); fault != nil {
			return fault
		}
	}
	return nil
}
