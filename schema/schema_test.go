package schema

import (
	"bytes"
	"encoding/json"
	"io/fs"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"gopkg.in/yaml.v3"

	"epirepro/internal/spec"
	"epirepro/papers"
)

type node struct {
	Description string
	Ref         string `json:"$ref"`
	Properties  map[string]node
	Definitions map[string]node
}

func TestKeysAreTheLoaders(t *testing.T) {
	var root node
	if err := json.Unmarshal(JSON, &root); err != nil {
		t.Fatal(err)
	}
	root.Definitions["spec"] = node{Properties: root.Properties}
	for kind := range spec.Keys {
		if root.Definitions[kind].Properties == nil {
			t.Errorf("the schema has no %s", kind)
		}
	}
	for kind, definition := range root.Definitions {
		got, want := slices.Sorted(maps.Keys(definition.Properties)), slices.Sorted(slices.Values(spec.Keys[kind]))
		if !slices.Equal(got, want) {
			t.Errorf("%s: the schema has %v, and the loader %v", kind, got, want)
		}
		for key, property := range definition.Properties {
			if property.Description == "" && property.Ref == "" {
				t.Errorf("%s.%s has no description", kind, key)
			}
		}
	}
}

// plain returns YAML as an editor sees it, with text for every key.
func plain(n *yaml.Node) (v any) {
	switch n.Kind {
	case yaml.DocumentNode:
		return plain(n.Content[0])
	case yaml.AliasNode:
		return plain(n.Alias)
	case yaml.SequenceNode:
		items := []any{}
		for _, item := range n.Content {
			items = append(items, plain(item))
		}
		return items
	case yaml.MappingNode:
		fields := map[string]any{}
		for pair := range slices.Chunk(n.Content, 2) {
			if merged, ok := plain(pair[1]).(map[string]any); ok && pair[0].Tag == "!!merge" {
				maps.Copy(fields, merged)
			} else {
				fields[pair[0].Value] = plain(pair[1])
			}
		}
		return fields
	}
	n.Decode(&v)
	return v
}

func TestSchemaAgreesWithLoader(t *testing.T) {
	document, err := jsonschema.UnmarshalJSON(bytes.NewReader(JSON))
	if err != nil {
		t.Fatal(err)
	}
	compiler := jsonschema.NewCompiler()
	compiler.AddResource("spec.schema.json", document)
	schema := compiler.MustCompile("spec.schema.json")
	judge := func(name, text string, want bool) {
		var root yaml.Node
		// The loader alone reads a bare > as a bound; docs/commands.md says so.
		if err := yaml.Unmarshal([]byte(strings.ReplaceAll(text, "is: > ", "is: < ")), &root); err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if _, err := spec.Parse("p.yaml", []byte(text)); (err == nil) != want {
			t.Errorf("%s: the loader says %v", name, err)
		}
		if err := schema.Validate(plain(&root)); (err == nil) != want {
			t.Errorf("%s: the schema says %v", name, err)
		}
	}

	judge("the starter", string(starter), true)
	names, _ := fs.Glob(papers.FS, "*.yaml")
	for _, name := range names {
		text, _ := papers.FS.ReadFile(name)
		judge(name, string(text), true)
	}
	const model = "spec: 1\nmodel: {equations: {S: -k*S*I, I: k*S*I - I}}\n"
	for text, want := range map[string]bool{
		`parameters: {k: 0,75}`: true,
		`parameters: {k: {value: 0,75, range: [0,1, 0,9], rounded: yes}}`:                                                              true,
		`parameters: {k: &a {value: 1}, j: {<<: *a, about: 2}}`:                                                                        true,
		"parameters: {k: 1}\nscenarios: {a: , 2020: ~}\nclaims:\ntitle: 7":                                                             true,
		"parameters: {k: 1}\nr0: {infected: I}\nclaims: {of: sensitivity(k, endemic.I), is: < 0, expect: Diverges}":                    true,
		"parameters: {k: 1}\nclaims: [{of: dfe.S, formula: if(k > 1, k, 2)}, {of: dfe, is: {S: 1}}]\nr0: {infected: I}":                true,
		"parameters: {k: 1}\nfigures: {kind: Trajectory, until: 2*5, states: I, vary: {k: 2}, panels: [{log: true}]}\ninitial: {S: 1}": true,

		`parameters: {k: {valeu: 1}}`:                                false,
		`parameters: {k: {value: 1, range: [1]}}`:                    false,
		`parameters: {k: {value: 1, rounded: maybe}}`:                false,
		`parameters: [k]`:                                            false,
		"parameters: {k: 1}\nclaim: []":                              false,
		"parameters: {k: 1}\nclaims: [{is: 1}]":                      false,
		"parameters: {k: 1}\nclaims: [{of: R0, is: 1, expect: bad}]": false,
		"parameters: {k: 1}\nfigures: [{kind: pie}]":                 false,
	} {
		judge(text, model+text, want)
	}
}
