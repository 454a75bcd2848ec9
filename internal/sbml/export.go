package sbml

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"slices"
	"strings"

	"epirepro/internal/expr"
	"epirepro/internal/model"
)

// An exporter writes one scenario. Its states are species counted as amounts, in one compartment.
type exporter struct {
	*model.System
	ids   map[string]string // by the spec's name
	taken map[string]bool
	set   []int // the parameters that changes set outright
	terms int   // written so far
	err   error

	species, parameters, assignments, rules, reactions, events []*element
}

// Export returns a scenario as an SBML Level 3 Version 2 document.
func Export(system *model.System) ([]byte, error) {
	x := &exporter{System: system, ids: map[string]string{}, taken: map[string]bool{}}
	x.err = x.inexpressible()
	x.chooseIDs()
	compartment := x.newID("population")
	x.addSpecies(compartment)
	x.addParameters()
	x.addDynamics()
	x.addEvents()
	if x.err != nil {
		return nil, fmt.Errorf("%s: %w", x.Spec.File, x.err)
	}
	timeID, timeUnit := x.timeUnit()
	document := tag("sbml", "xmlns", "http://www.sbml.org/sbml/level3/version2/core", "level", "3", "version", "2").with(
		tag("model", "id", x.newID(x.Spec.ID), "name", x.Spec.Title, "timeUnits", timeID).with(
			notes(x.description()...),
			list("listOfUnitDefinitions", timeUnit...),
			list("listOfCompartments", tag("compartment", "id", compartment, "size", "1", "constant", "true")),
			list("listOfSpecies", x.species...),
			list("listOfParameters", x.parameters...),
			list("listOfInitialAssignments", x.assignments...),
			list("listOfRules", x.rules...),
			list("listOfReactions", x.reactions...),
			list("listOfEvents", x.events...),
		))
	out := bytes.NewBufferString(xml.Header)
	document.write(out, "")
	return append(out.Bytes(), '\n'), nil
}

// inexpressible says what the model has that SBML lacks, or is nil.
func (x *exporter) inexpressible() error {
	switch {
	case x.Order(x.Values) != 1:
		return fmt.Errorf("the model has a derivative of order %s, and SBML has only the ordinary one", x.Spec.Order.Text)
	case x.Lags() != nil && x.Scenario.History != nil:
		return errors.New("the spec gives a history, and SBML has no place for one: there a state has always had its initial value")
	}
	return nil
}

// list returns nil for an empty list.
func list(name string, items ...*element) *element {
	if len(items) == 0 {
		return nil
	}
	return tag(name).with(items...)
}

func notes(paragraphs ...string) *element {
	body := tag("body", "xmlns", "http://www.w3.org/1999/xhtml")
	for _, p := range paragraphs {
		p = oneLine(p)
		if p != "" {
			body.with(tag("p").withText(p))
		}
	}
	if body.children == nil {
		return nil
	}
	return tag("notes").with(body)
}

func labelled(label, text string) string {
	if text == "" {
		return ""
	}
	return label + ": " + text
}

func (x *exporter) description() []string {
	p := x.Spec.Paper
	cited := slices.DeleteFunc([]string{strings.Join(p.Authors, ", "), p.Year, p.Title, p.Journal, p.DOI, p.URL}, func(s string) bool { return s == "" })
	paragraphs := []string{labelled("Paper", strings.Join(cited, ". ")), labelled("Scenario", x.Scenario.Name), x.Scenario.About, labelled("Unit of time", x.Spec.TimeUnit), labelled("Period", x.Spec.Period.Text)}
	for _, assumed := range x.Spec.Assumed {
		paragraphs = append(paragraphs, labelled("Assumed", assumed))
	}
	return append(paragraphs, strings.Split(x.Spec.Note, "\n\n")...)
}

// timeUnit returns the id of the unit of time, if it is one with a known length, and its definition.
func (x *exporter) timeUnit() (string, []*element) {
	name := strings.TrimSuffix(strings.ToLower(x.Spec.TimeUnit), "s")
	switch seconds := timeUnits[name]; seconds {
	case 0:
		return "", nil
	case 1:
		return name, nil
	default:
		unit := tag("unit", "kind", "second", "exponent", "1", "scale", "0", "multiplier", decimal(seconds))
		return name, []*element{tag("unitDefinition", "id", name).with(list("listOfUnits", unit))}
	}
}

// declare returns the element for a name of the spec, which keeps that name if its id cannot.
func (x *exporter) declare(kind, name, about string, attrs ...string) *element {
	if about == "" && x.ids[name] != name {
		about = name
	}
	return tag(kind, append([]string{"id", x.ids[name], "name", about}, attrs...)...)
}

// startAt returns the attribute for a value that is a plain number, and assigns any other.
func (x *exporter) startAt(name string, value *expr.Node) string {
	isNegativeNumber := value.Op == expr.Neg && value.Args[0].Op == expr.Number
	if value.Op == expr.Number || isNegativeNumber {
		return decimal(value.Evaluate(nil))
	}
	x.assignments = append(x.assignments, tag("initialAssignment", "symbol", x.ids[name]).with(x.math(value)))
	return ""
}

func (x *exporter) addSpecies(compartment string) {
	for i, s := range x.Spec.States {
		var amount, unit string
		if x.Scenario.Initial != nil {
			amount, unit = x.startAt(s.Name, x.Scenario.Initial[i].Value.Node), x.Scenario.Initial[i].Unit
		}
		x.species = append(x.species, x.declare("species", s.Name, s.Label, "compartment", compartment, "initialAmount", amount,
			"hasOnlySubstanceUnits", "true", "boundaryCondition", "false", "constant", "false").with(notes(labelled("Unit", unit))))
	}
}

func (x *exporter) addRule(kind, name string, value *expr.Node) {
	x.rules = append(x.rules, tag(kind, "variable", x.ids[name]).with(x.math(value)))
}

// followsChanges reports whether an expression depends on a parameter that a change sets.
func (x *exporter) followsChanges(n *expr.Node) bool {
	if n.Names() == nil || x.Scenario.Changes == nil {
		return false
	}
	reached := x.Reaches(n)
	return slices.ContainsFunc(x.set, func(i int) bool { return reached[i] })
}

func (x *exporter) addParameters() {
	for _, c := range x.Scenario.Changes {
		for _, d := range c.Parameters {
			x.set = append(x.set, x.Scenario.Parameter(d.Name))
		}
	}
	for i, p := range x.Scenario.Parameters {
		value, set, follows := "", slices.Contains(x.set, i), x.followsChanges(p.Value.Node)
		switch {
		case set && follows:
			x.err = fmt.Errorf("changes set both %s and a parameter that it follows, which SBML cannot express; give %[1]s a number", p.Name)
		case follows:
			x.addRule("assignmentRule", p.Name, p.Value.Node)
		default:
			value = x.startAt(p.Name, p.Value.Node)
		}
		x.parameters = append(x.parameters, x.declare("parameter", p.Name, p.About, "value", value, "constant", fmt.Sprint(!set && !follows)).
			with(notes(labelled("Unit", p.Unit), labelled("Source", p.Where))))
	}
	for _, d := range x.Scenario.Define {
		if !x.Uses(d.Node).R0 { // such a name serves only claims
			x.parameters = append(x.parameters, x.declare("parameter", d.Name, "", "constant", "false"))
			x.addRule("assignmentRule", d.Name, d.Node)
		}
	}
}
