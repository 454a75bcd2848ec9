package sbml

import (
	"cmp"
	"fmt"
	"slices"

	"epirepro/internal/expr"
	"epirepro/internal/spec"
)

// A symbol is a name of the spec: a definition if it has a rule, else a state if it has a rate,
// else a parameter.
type symbol struct {
	name              string
	from              *element
	about, unit       string
	start, rule, rate *expr.Node
	history           *expr.Node // of a state: its value before time 0, if that is not its start
	set               bool       // by an event
	assumed           bool       // the file gives it no value

	flux        *expr.Node // of a species: the amount that reactions add per unit of time
	compartment *symbol    // of a species that stands for a concentration
	amount      *symbol    // of such a species, if its compartment changes size
	startAmount *expr.Node

	derivative, integral *symbol // its rateOf, and the reverse
	frozen               *symbol // the parameter that keeps its value at time 0
}

func (s *symbol) node() *expr.Node { return expr.Variable(s.name) }

// A network is an SBML model on its way to a spec.
type network struct {
	from      *element
	level2    bool
	ids       map[string]*element // the model's global ids
	named     map[string]*symbol
	symbols   []*symbol
	time      string // t, unless the model has that id
	units     map[string]string
	events    []*event
	changes   []*change
	triggered []*event // the events that become changes with a condition
	lags      []lagUse
	remarks   []string // about what has no place in the spec

	motions map[*symbol]motion
	values  map[*symbol]float64
	extents map[*expr.Node]extent
	work    int
}

func readModel(root *element) *network {
	checkCore(root)
	m := &network{
		from: root.first("model"), level2: root.attr("level") == "2", time: "t",
		ids: map[string]*element{}, named: map[string]*symbol{},
		motions: map[*symbol]motion{}, values: map[*symbol]float64{}, extents: map[*expr.Node]extent{},
	}
	m.readUnits()
	m.declare()
	if m.ids["t"] != nil {
		m.time = m.fresh("time")
	}
	for _, e := range m.from.all("listOfSpecies", "species") {
		m.readSpecies(e)
	}
	m.readRules()
	m.readEvents()
	for _, e := range m.from.all("listOfConstraints", "constraint") {
		if n := m.formula(e, nil); n != nil {
			m.remark(e, "the constraint %s is not checked; it does not alter a run", n)
		}
	}
	return m
}

func (m *network) remark(at *element, format string, args ...any) {
	m.remarks = append(m.remarks, fmt.Sprintf("Line %d: %s.", at.line, oneLine(fmt.Sprintf(format, args...))))
}

func (m *network) declare() {
	for _, e := range m.from.all("listOfFunctionDefinitions", "functionDefinition") {
		m.claim(e)
	}
	for _, e := range m.from.all("listOfSpecies", "species") {
		m.add(m.claim(e), e)
	}
	for _, e := range m.from.all("listOfParameters", "parameter") {
		m.addParameter(m.claim(e), e)
	}
	for _, e := range m.from.all("listOfCompartments", "compartment") {
		s := m.add(m.claim(e), e)
		s.start, s.unit = e.value("size"), m.sizeUnit(e)
	}
	for _, reaction := range m.from.all("listOfReactions", "reaction") {
		m.add(m.claim(reaction), reaction)
		for _, e := range slices.Concat(reaction.all("listOfReactants", "speciesReference"), reaction.all("listOfProducts", "speciesReference")) {
			if e.attr("id") != "" {
				s := m.add(m.claim(e), e)
				s.start, s.about = m.stoichiometry(e), cmp.Or(s.about, "stoichiometry of "+e.attr("species")+" in "+reaction.id())
			}
		}
	}
}

// claim records an element's global id, and returns it.
func (m *network) claim(e *element) string {
	id := e.id()
	if first := m.ids[id]; first != nil {
		e.fail(invalid, "the id %s is already used on line %d", id, first.line)
	}
	m.ids[id] = e
	return id
}

func (m *network) add(name string, from *element) *symbol {
	if len(m.symbols) == spec.MaxNames {
		from.fail(tooLarge, "the model has more than the limit of %d names", spec.MaxNames)
	}
	s := &symbol{name: name, from: from}
	if about := oneLine(from.attr("name")); about != name {
		s.about = about
	}
	m.named[name] = s
	m.symbols = append(m.symbols, s)
	return s
}

func (m *network) addParameter(name string, e *element) *symbol {
	s := m.add(name, e)
	s.start, s.unit = e.value("value"), m.unit(e.attr("units"))
	return s
}

// derive adds a symbol that the file does not have.
func (m *network) derive(name string, from *element, about string) *symbol {
	s := m.add(m.fresh(name), from)
	s.about = about
	return s
}

// fresh returns a name like the one wanted that has no meaning yet.
func (m *network) fresh(wanted string) string {
	return unused(wanted, func(name string) bool {
		return m.ids[name] != nil || m.named[name] != nil || name == m.time || name == "pi"
	})
}

func unused(wanted string, taken func(string) bool) string {
	name := wanted
	for i := 2; taken(name); i++ {
		name = fmt.Sprint(wanted, "_", i)
	}
	return name
}

// lookup returns the symbol for a global id, which must be of one of the kinds if any are given.
func (m *network) lookup(at *element, id string, kinds ...string) *symbol {
	s := m.named[id]
	if s == nil || m.ids[id] == nil {
		at.fail(invalid, "<%s> refers to %q, and nothing with a value has that id", at.name, id)
	}
	if kinds != nil && !slices.Contains(kinds, s.from.name) {
		at.fail(invalid, "<%s> cannot refer to the %s", at.name, s.from.title())
	}
	return s
}

// target returns the symbol that a rule or an assignment sets.
func (m *network) target(e *element, attribute string) *symbol {
	return m.lookup(e, e.attr(attribute), "species", "parameter", "compartment", "speciesReference")
}

// value reads a numeric attribute, or returns nil.
func (e *element) value(name string) *expr.Node {
	if e.attr(name) == "" {
		return nil
	}
	return literal(e.number(e.attr(name)))
}

// readSpecies gives a species the meaning that its id has in math: an amount or a concentration.
func (m *network) readSpecies(e *element) {
	s, c := m.named[e.id()], m.lookup(e, e.attr("compartment"), "compartment")
	amount, concentration := e.value("initialAmount"), e.value("initialConcentration")
	if amount != nil && concentration != nil {
		e.fail(invalid, "%s has both an initial amount and an initial concentration", e.title())
	}
	if !e.flag("hasOnlySubstanceUnits", false) {
		s.compartment = c
	}
	s.unit = m.speciesUnit(s)
	s.start, s.startAmount = cmp.Or(amount, concentration), amount
	switch {
	case s.start == nil || isNumber(s.start, 0):
	case amount != nil && s.compartment != nil:
		s.start = over(amount, c.node())
	case amount == nil && s.compartment == nil:
		s.start = times(concentration, c.node())
	}
}

func (m *network) readRules() {
	assigned := map[*symbol]bool{}
	for _, e := range m.from.all("listOfInitialAssignments", "initialAssignment") {
		s, n := m.target(e, "symbol"), m.formula(e, nil)
		if n == nil {
			continue
		}
		if assigned[s] {
			e.fail(invalid, "%s has a second initial assignment", s.name)
		}
		s.start, s.startAmount, assigned[s] = n, nil, true
	}
	for _, e := range m.from.all("listOfRules", "algebraicRule") {
		if n := m.formula(e, nil); n != nil {
			e.fail("algebraic rule", "a spec cannot hold 0 = %s; solve it for one variable and make it an assignment rule", n)
		}
	}
	for _, e := range slices.Concat(m.from.all("listOfRules", "assignmentRule"), m.from.all("listOfRules", "rateRule")) {
		switch s, n := m.target(e, "variable"), m.formula(e, nil); {
		case n == nil:
		case s.rule != nil || s.rate != nil:
			e.fail(invalid, "%s has a second rule", s.name)
		case e.name == "rateRule":
			s.rate = n
		default:
			s.rule = n
		}
	}
}
