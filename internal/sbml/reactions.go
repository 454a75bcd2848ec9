package sbml

import (
	"cmp"
	"slices"

	"epirepro/internal/expr"
)

// addReactions defines each reaction's id as its rate, and gives each species that reacts the
// rate of change of its amount.
func (m *network) addReactions() {
	reactions := m.from.all("listOfReactions", "reaction")
	uses := map[string]int{}
	for _, reaction := range reactions {
		for _, e := range localParameters(reaction) {
			uses[e.id()]++
		}
	}
	terms := map[*symbol][]*expr.Node{}
	for _, reaction := range reactions {
		if reaction.flag("fast", false) {
			reaction.fail("fast reaction", "%s is held at equilibrium, which a spec cannot express", reaction.title())
		}
		rate := m.named[reaction.id()]
		rate.rule = m.formula(reaction.first("kineticLaw"), m.addLocals(reaction, uses))
		for _, e := range reaction.all("listOfReactants", "speciesReference") {
			m.react(e, expr.Negate(rate.node()), terms)
		}
		for _, e := range reaction.all("listOfProducts", "speciesReference") {
			m.react(e, rate.node(), terms)
		}
	}
	for _, s := range m.symbols {
		if terms[s] == nil {
			continue
		}
		s.flux = plus(terms[s]...)
		if factor := cmp.Or(s.from.attr("conversionFactor"), m.from.attr("conversionFactor")); factor != "" {
			s.flux = times(m.lookup(s.from, factor, "parameter").node(), s.flux)
		}
	}
}

func localParameters(reaction *element) []*element {
	return slices.Concat(reaction.all("kineticLaw", "listOfParameters", "parameter"), reaction.all("kineticLaw", "listOfLocalParameters", "localParameter"))
}

// addLocals makes a reaction's local parameters global. One keeps its id if nothing else has it.
func (m *network) addLocals(reaction *element, uses map[string]int) map[string]*expr.Node {
	locals := map[string]*expr.Node{}
	for _, e := range localParameters(reaction) {
		name := e.id()
		if locals[name] != nil {
			e.fail(invalid, "%s has a second local parameter %s", reaction.title(), name)
		}
		if uses[name] > 1 || m.fresh(name) != name {
			name = m.fresh(reaction.id() + "_" + name)
		}
		s := m.addParameter(name, e)
		if s.about == "" || s.about == e.id() {
			s.about = e.id() + " of " + reaction.id()
		}
		locals[e.id()] = s.node()
	}
	return locals
}

// stoichiometry returns the number that a species reference gives, or nil. Only Level 2 has a default.
func (m *network) stoichiometry(e *element) *expr.Node {
	if e.attr("stoichiometry") == "" && m.level2 {
		return literal(1)
	}
	return e.value("stoichiometry")
}

// react adds a reactant's or a product's share of a signed rate to the terms of its species.
func (m *network) react(e *element, rate *expr.Node, terms map[*symbol][]*expr.Node) {
	s, formula := m.lookup(e, e.attr("species"), "species"), m.formula(e.first("stoichiometryMath"), nil)
	count := cmp.Or(formula, m.stoichiometry(e))
	if named := m.named[e.attr("id")]; named != nil {
		named.rule, count = cmp.Or(formula, named.rule), named.node()
	}
	switch {
	case s.from.flag("boundaryCondition", false):
	case s.rule != nil || s.rate != nil || s.from.flag("constant", false):
		e.fail(invalid, "%s is constant or set by a rule, so it can react only if boundaryCondition is true", s.from.title())
	case count == nil:
		e.fail(noValue, "this reference to %s has no stoichiometry, and Level 3 has no default", s.name)
	default:
		terms[s] = append(terms[s], times(count, rate))
	}
}

// trackAmounts turns each flux into an equation. That is in the species itself unless it is a
// concentration in a compartment that changes size: the amount is then what persists, even across
// a jump in size.
func (m *network) trackAmounts() {
	var diluted []*symbol
	for _, s := range m.symbols {
		if s.dilutes() && m.motion(s.compartment) != fixed {
			diluted = append(diluted, s)
		}
	}
	for _, s := range diluted {
		a := m.derive(s.name+"_amount", s.from, "amount of "+s.name)
		a.start, a.rate, a.set, a.unit = s.startAmount, s.flux, s.set, m.substanceUnit(s.from)
		if a.start == nil && s.start != nil {
			a.start = times(s.start, s.compartment.node())
		}
		if c := s.compartment; c.start != nil && s.start != nil && s.startAmount == nil {
			// The size may start from the concentration, which must then not come from the size.
			c.start = c.start.Rewrite(func(n *expr.Node) *expr.Node {
				m.spend(c.from, 1)
				if n.Op == expr.Name && n.Name == s.name {
					return s.start
				}
				return nil
			})
		}
		s.amount, s.rule = a, over(a.node(), s.compartment.node())
		s.flux, s.set = nil, false // the amount has them now
	}
	for _, s := range m.symbols {
		if s.flux != nil && s.compartment != nil {
			s.rate = over(s.flux, s.compartment.node())
		} else if s.flux != nil {
			s.rate = s.flux
		}
	}
}

// dilutes reports a concentration that only its amount and its compartment's size determine.
func (s *symbol) dilutes() bool { return s.compartment != nil && s.rule == nil && s.rate == nil }

// rateOf returns a name for a symbol's derivative, which resolveRates defines.
func (m *network) rateOf(at *element, args []*expr.Node) *expr.Node {
	if len(args) != 1 || args[0].Op != expr.Name || m.named[args[0].Name] == nil {
		at.fail(invalid, "rateOf takes one id")
	}
	s := m.named[args[0].Name]
	if s.derivative == nil {
		s.derivative = m.derive("rate_of_"+s.name, at, "")
		s.derivative.integral = s
	}
	return s.derivative.node()
}

func (m *network) resolveRates() {
	for _, d := range m.symbols {
		if d.integral != nil {
			d.rule = m.derivative(d.integral, d.from)
		}
	}
	clear(m.motions) // they were judged without these rules
}

func (m *network) derivative(s *symbol, at *element) *expr.Node {
	switch {
	case s.amount != nil:
		dilution := times(s.node(), m.derivative(s.compartment, at))
		return over(plus(m.derivative(s.amount, at), expr.Negate(dilution)), s.compartment.node())
	case s.rule != nil:
		at.fail(invalid, "rateOf needs the rate of %s, which is given by a formula", s.name)
	}
	return cmp.Or(s.rate, literal(0))
}
