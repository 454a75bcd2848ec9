package model

import (
	"slices"

	"epirepro/internal/expr"
)

// A term is one gain or loss in an equation.
type term struct {
	loss    bool
	factors []*expr.Node
}

func (t term) node() *expr.Node {
	factors := slices.DeleteFunc(slices.Clone(t.factors), func(f *expr.Node) bool { return f.Op == expr.Number && f.Value == 1 })
	return expr.Multiply(factors...)
}

// These stop products of sums, and definitions built on each other, from multiplying out without bound.
const (
	maxTerms         = 2000
	maxEquationTerms = 10 * maxTerms
	maxFactors       = 100
)

// An expander multiplies equations out, as far as a modeller would to draw the arrows.
type expander struct {
	*System
	bodies map[string][]term
	state  string // whose equation it is
}

// A place says what surrounds an expression in its term.
type place int

const (
	alone       place = iota
	afterRate         // times parameters
	afterStates       // times something that depends on the states
)

func (e *expander) expand(n *expr.Node, at place) []term {
	whole := []term{{factors: []*expr.Node{n}}}
	switch n.Op {
	case expr.Number:
		if n.Value == 0 {
			return nil
		}
	case expr.Neg:
		terms := slices.Clone(e.expand(n.Args[0], at))
		for i := range terms {
			terms[i].loss = !terms[i].loss
		}
		return terms
	case expr.Sum:
		if e.isWhole(n, at) {
			break
		}
		var terms []term
		for _, a := range n.Args {
			terms = append(terms, e.expand(a, at)...)
		}
		if len(terms) <= maxTerms || at == alone && len(terms) <= maxEquationTerms {
			return terms
		}
	case expr.Product:
		if terms := e.multiply(n, at); terms != nil {
			return terms
		}
	case expr.Name:
		if terms := e.definition(n, at); terms != nil {
			return terms
		}
	}
	return whole
}

// isWhole reports a sum that is one factor of a flow: a share (1 - p), a remainder (1 - I) in a
// contact, or the parents in births such as mu*(S + I + R).
func (e *expander) isWhole(sum *expr.Node, at place) bool {
	parents := slices.ContainsFunc(sum.Args, func(a *expr.Node) bool { return a.Name == e.state }) &&
		!slices.ContainsFunc(sum.Args, func(a *expr.Node) bool { return a.Op != expr.Name || e.Spec.State(a.Name) < 0 })
	switch at {
	case afterRate:
		return parents || e.isShare(sum)
	case afterStates:
		return e.isShare(sum) || e.isRemainder(sum)
	}
	return false
}

func (e *expander) multiply(n *expr.Node, at place) []term {
	moving := 0
	for _, factor := range n.Args {
		moving += truth(factor.Op != expr.Inverse && e.moves(factor))
	}
	terms := []term{{}}
	for _, factor := range n.Args {
		inner := max(at, afterRate)
		if moving > truth(e.moves(factor)) {
			inner = afterStates
		}
		parts := e.expand(factor, inner)
		if len(parts)*len(terms) > maxTerms {
			return nil
		}
		next := make([]term, 0, len(parts)*len(terms))
		for _, t := range terms {
			for _, part := range parts {
				next = append(next, term{t.loss != part.loss, slices.Concat(t.factors, part.factors)})
			}
		}
		terms = next
	}
	return terms
}

// definition returns the terms of a defined name, or nil if it reads better as a name.
func (e *expander) definition(n *expr.Node, at place) []term {
	body := e.defined[n.Name]
	if body == nil || body.Op == expr.Sum && e.isWhole(body, at) {
		return nil
	}
	terms, done := e.bodies[n.Name]
	if !done {
		terms = e.expand(body, alone)
		if slices.ContainsFunc(terms, func(t term) bool { return len(t.factors) > maxFactors }) {
			terms = nil
		}
		e.bodies[n.Name] = terms
	}
	signed := slices.ContainsFunc(terms, func(t term) bool { return t.loss })
	sumOfRates := len(terms) > 1 && !e.moves(n)
	sumOfFlows := len(terms) > 1 && at == alone && body.Op == expr.Sum
	if signed || sumOfRates || sumOfFlows {
		return terms
	}
	return nil
}

func truth(b bool) int {
	if b {
		return 1
	}
	return 0
}

// taken returns what a sum of the form a - b - c subtracts from a, or nil for any other sum.
func taken(sum *expr.Node) []*expr.Node {
	if sum.Op != expr.Sum || sum.Args[0].Op == expr.Neg {
		return nil
	}
	var parts []*expr.Node
	for _, a := range sum.Args[1:] {
		if a.Op != expr.Neg {
			return nil
		}
		parts = append(parts, a.Args[0])
	}
	return parts
}

// isShare reports a sum such as 1 - p or 1 - p - q.
func (m *System) isShare(n *expr.Node) bool {
	return taken(n) != nil && n.Args[0].Op == expr.Number && n.Args[0].Value == 1 && !m.moves(n)
}

// isRemainder reports a sum such as 1 - I or N - S - I: a compartment with no equation of its own.
func (m *System) isRemainder(n *expr.Node) bool {
	parts := taken(n)
	return parts != nil && !slices.ContainsFunc(parts, func(part *expr.Node) bool {
		if m.moves(n.Args[0]) {
			return len(parts) < 2 || part.Op != expr.Name || n.Args[0].Op != expr.Name
		}
		return !m.moves(part)
	})
}

// Shares returns the factors such as (1 - p), which the model needs to be non-negative.
func (m *System) Shares() []*expr.Node {
	nodes := m.Equations()
	for _, d := range m.derived {
		nodes = append(nodes, m.Scenario.Parameters[d.index].Value.Node)
	}
	return m.find(m.isShare, nodes)
}

// Balances returns the flows that are differences, such as what is left of k*E once p1*k*E and
// p2*k*E have gone their ways.
func (m *System) Balances() []*expr.Node {
	var balances []*expr.Node
	for _, f := range m.Flows() {
		if f.Rate.Op == expr.Sum && slices.ContainsFunc(f.Rate.Args, func(a *expr.Node) bool { return a.Op == expr.Neg }) {
			balances = append(balances, f.Rate)
		}
	}
	return balances
}

// Remainders returns the factors such as (1 - I) and (N - S - I), which are compartments in all
// but name, and so non-negative.
func (m *System) Remainders() []*expr.Node {
	equations := m.Equations()
	return m.find(func(n *expr.Node) bool {
		return m.isRemainder(n) && !slices.Contains(equations, n) && !slices.ContainsFunc(taken(n), func(part *expr.Node) bool {
			return part.Op != expr.Name && len(m.Uses(part).States) > 1 && n.Args[0].Op != expr.Number
		})
	}, equations)
}

func (m *System) find(match func(*expr.Node) bool, in []*expr.Node) []*expr.Node {
	var found []*expr.Node
	m.Walk(func(n *expr.Node) {
		if match(n) {
			found = append(found, n)
		}
	}, in...)
	return found
}
