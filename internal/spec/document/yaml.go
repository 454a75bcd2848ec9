package document

import (
	"errors"
	"io"
	"regexp"
	"strings"

	"gopkg.in/yaml.v3"
)

// YAML takes the > of `is: > 1` for the start of a block, and the - of `S: - beta*S*I` for that of
// a list. While it parses, private characters stand in for them.
const greater, minus = "\ue03e", "\ue02d"

var restore = strings.NewReplacer(greater, ">", minus, "-")

var (
	boundAbove   = regexp.MustCompile(`(\bis: +|[\[,] *|(?m:^) *- +)>(=? +[-+−.\d]|=[-+−.\d]|[+.\d]|[-−][\d.])`)
	leadingMinus = regexp.MustCompile(`([^\s#]: +|[\[,] *)-( +\S)`)
)

// parse returns the root of the one YAML document in text.
func (d *Document) parse(text string) (*yaml.Node, *Error) {
	text = boundAbove.ReplaceAllString(text, "${1}"+greater+"${2}")
	text = leadingMinus.ReplaceAllString(text, "${1}"+minus+"${2}")
	decoder := yaml.NewDecoder(strings.NewReader(text))
	var first, second yaml.Node
	switch err := decoder.Decode(&first); {
	case errors.Is(err, io.EOF):
		return nil, d.Errorf(Start, "the spec is empty; `report init NAME` writes one to start from")
	case err != nil:
		return nil, d.syntaxError(err, text)
	}
	switch err := decoder.Decode(&second); {
	case errors.Is(err, io.EOF):
	case err != nil:
		return nil, d.syntaxError(err, text)
	case !IsEmpty(second.Content[0]):
		return nil, d.Errorf(Position(&second), "a second YAML document starts here; a file holds one paper")
	}
	budget := MaxNodes
	if fault := d.resolveAliases(&first, 0, &budget); fault != nil {
		return nil, fault
	}
	return first.Content[0], nil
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
	n.Value = restore.Replace(n.Value)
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
