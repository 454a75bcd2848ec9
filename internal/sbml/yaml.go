package sbml

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"strings"

	"gopkg.in/yaml.v3"

	"epirepro/internal/expr"
	"epirepro/internal/printed"
	"epirepro/internal/spec"
)

// A mapping builds a YAML mapping, leaving out entries that are empty.
type mapping struct{ *yaml.Node }

func block() mapping { return mapping{&yaml.Node{Kind: yaml.MappingNode}} }

func inline() mapping { return mapping{&yaml.Node{Kind: yaml.MappingNode, Style: yaml.FlowStyle}} }

func (m mapping) put(key string, value *yaml.Node) mapping {
	if value.Value != "" || len(value.Content) > 0 {
		m.Content = append(m.Content, text(key), value)
	}
	return m
}

func text(s string) *yaml.Node { return &yaml.Node{Kind: yaml.ScalarNode, Tag: "!!str", Value: s} }

// source returns an expression, in quotes only if YAML would take it for something else.
func source(n *expr.Node, comment string) *yaml.Node {
	value := text(n.String())
	value.LineComment = comment
	if n.Names() == nil {
		value.Tag = ""
	}
	return value
}

// entry returns a parameter or an initial value, in the long form if there is more to say.
func entry(s *symbol, about string) *yaml.Node {
	value := s.start
	if spec.IsSpan(value) { // a spec would take 1 - 4 for a range, but not 0 + 1 - 4
		value = expr.Add(literal(0), value.Args[0], value.Args[1])
	}
	long := inline().put("value", source(value, "")).put("about", text(about)).put("unit", text(s.unit))
	if s.assumed {
		long.put("assumed", &yaml.Node{Kind: yaml.ScalarNode, Value: "true"}).LineComment = "the file gives no size"
	}
	if len(long.Content) == 2 {
		return long.Content[1]
	}
	return long.Node
}

func (m *network) yaml() ([]byte, error) {
	labels, define, equations, parameters, initial, history := block(), block(), block(), block(), block(), block()
	for _, s := range m.symbols {
		switch {
		case s.rule != nil:
			define.put(s.name, source(s.rule, strings.Trim(s.about+"; "+labelled("unit", s.unit), "; ")))
		case s.rate != nil:
			labels.put(s.name, text(s.about))
			equations.put(s.name, source(s.rate, ""))
			if s.start != nil {
				initial.put(s.name, entry(s, ""))
			}
			if s.history != nil {
				history.put(s.name, source(s.history, ""))
			}
		default:
			parameters.put(s.name, entry(s, s.about))
		}
	}
	doi, url := citation(m.from)
	head := block().
		put("spec", source(literal(spec.Version), "")).
		put("title", text(oneLine(cmp.Or(m.from.attr("name"), m.from.attr("id"))))).
		put("paper", inline().put("doi", text(doi)).put("url", text(url)).Node)
	head.HeadComment = strings.Join(append([]string{"Imported from SBML."}, m.remarks...), "\n")
	model := block().put("time", text(m.modelUnit("time"))).put("states", labels.Node).put("define", define.Node).put("equations", equations.Node)

	var out bytes.Buffer
	for _, section := range []mapping{
		head,
		block().put("model", model.Node),
		block().put("parameters", parameters.Node),
		block().put("initial", initial.Node),
		block().put("history", history.Node),
		block().put("scenarios", block().put("base", block().put("changes", m.changesYAML()).Node).Node),
		m.r0YAML(),
		block().put("note", text(markdown(m.from.first("notes")))),
	} {
		if err := section.write(&out); err != nil {
			return nil, err
		}
	}
	return out.Bytes(), nil
}

// write adds a section of the spec, after an empty line.
func (m mapping) write(out *bytes.Buffer) error {
	if len(m.Content) == 0 {
		if m.HeadComment != "" {
			fmt.Fprintf(out, "\n# %s\n", strings.ReplaceAll(m.HeadComment, "\n", "\n# "))
		}
		return nil
	}
	if out.Len() > 0 {
		out.WriteByte('\n')
	}
	encoder := yaml.NewEncoder(out)
	encoder.SetIndent(2)
	if err := encoder.Encode(m.Node); err != nil {
		return err
	}
	return encoder.Close()
}

// nudgeDigit is the digit of a time that "just after" changes: past those that anyone prints, and
// within those that a float64 keeps.
const nudgeDigit = 12

func (m *network) changesYAML() *yaml.Node {
	list := &yaml.Node{Kind: yaml.SequenceNode}
	for _, c := range m.changes {
		at := source(c.at, "")
		if c.after { // a row at the time itself must show the values before the change
			nudge := printed.Round(math.Pow(10, math.Floor(math.Log10(cmp.Or(c.time, 1)))-nudgeDigit), 1)
			at = source(plus(c.at, literal(nudge)), "just after, since the trigger is still false at "+c.at.String())
		}
		change := block().put("at", at).setting(c.assignments)
		change.HeadComment = c.about
		list.Content = append(list.Content, change.Node)
	}
	for _, e := range m.triggered {
		change := block().put("when", source(e.trigger, ""))
		if e.wait != nil {
			change.put("after", source(e.wait, ""))
		}
		if !e.firesAtStart() {
			change.put("at_start", &yaml.Node{Kind: yaml.ScalarNode, Value: "false"})
		}
		change.HeadComment = oneLine(cmp.Or(e.from.attr("name"), e.from.attr("id")))
		list.Content = append(list.Content, change.setting(e.assignments).Node)
	}
	return list
}

// setting adds a change's new values.
func (m mapping) setting(assignments []assignment) mapping {
	parameters, states := inline(), inline()
	for _, a := range assignments {
		if a.target.rate != nil {
			states.put(a.target.name, source(a.value, ""))
		} else {
			parameters.put(a.target.name, source(a.value, ""))
		}
	}
	return m.put("parameters", parameters.Node).put("states", states.Node)
}

func (m *network) r0YAML() mapping {
	infected := &yaml.Node{Kind: yaml.SequenceNode, Style: yaml.FlowStyle}
	names, fromEquations := m.findInfected()
	for _, name := range names {
		infected.Content = append(infected.Content, text(name))
	}
	r0 := block().put("r0", block().put("infected", infected).Node)
	infected.LineComment = "a guess from the names: check it before you trust R0"
	if fromEquations {
		infected.LineComment = "found from the equations: check it before you trust R0"
	}
	if infected.Content == nil {
		r0.HeadComment = "Neither the equations nor the names give a guess at which states carry infection. For R0, list them:\nr0:\n  infected: []"
	}
	return r0
}
