package sbml

import (
	"math"
	"slices"

	"epirepro/internal/expr"
)

// A term is a coefficient times some states. States are known by their index.
type term struct {
	coefficient float64
	states      []int // in order
	// remainderOf lists the states subtracted in a factor such as N - I - R, if this term is the
	// one that holds its N.
	remainderOf []int
}

// maxTerms bounds the work of multiplying out a model. Curated ones need a few thousand.
const maxTerms = 1_000_000

// An expander multiplies rates out, to show which states each flow is proportional to. A divisor
// or a function only scales a flow, so it becomes its value at time 0 with every state at 1.
type expander struct {
	*network
	index    map[*symbol]int
	expanded map[*symbol][]term
	scales   map[*symbol]float64
	made     int // terms so far
}

// multiplyOut returns the terms of each state's rate, or nil if they are too many.
func (m *network) multiplyOut(states []*symbol) [][]term {
	e := &expander{network: m, index: map[*symbol]int{}, expanded: map[*symbol][]term{}, scales: map[*symbol]float64{}}
	for i, s := range states {
		e.index[s] = i
	}
	var rates [][]term
	for _, s := range states {
		if s.flux != nil { // amounts balance between compartments, and concentrations do not
			rates = append(rates, e.terms(s.flux))
		} else {
			rates = append(rates, e.terms(s.rate))
		}
	}
	if e.made > maxTerms {
		return nil
	}
	return rates
}

// afford counts new terms, and reports whether they are within the bound.
func (e *expander) afford(n int) bool {
	e.made = min(e.made+n, maxTerms+1)
	return e.made <= maxTerms
}

func (e *expander) terms(n *expr.Node) []term {
	switch {
	case n.Op == expr.Name && e.named[n.Name] != nil:
		return e.symbolTerms(e.named[n.Name])
	case n.Op == expr.Sum:
		return e.sum(n.Args)
	case n.Op == expr.Neg:
		return e.times([]term{{coefficient: -1}}, e.terms(n.Args[0]))
	case n.Op == expr.Product:
		return e.product(n.Args)
	case n.Op == expr.Power && e.movesWithStates(n.Args[0]) && e.scale(n.Args[1]) > 0:
		return e.terms(n.Args[0]) // it vanishes with its base
	case n.Op == expr.Call && n.Name == "if":
		return e.times(constantTerm(0.5), e.sum(n.Args[1:])) // the mean, since either branch may apply
	case n.Op == expr.Call && (n.Name == "min" || n.Name == "max") && e.movesWithStates(n):
		return e.sum(n.Args)
	}
	return constantTerm(e.scale(n))
}

func (e *expander) movesWithStates(n *expr.Node) bool { return e.motionOf(n)&withStates != 0 }

func constantTerm(v float64) []term {
	if v == 0 {
		return nil
	}
	if math.IsNaN(v) || math.IsInf(v, 0) {
		v = 1
	}
	return []term{{coefficient: v}}
}

func (e *expander) symbolTerms(s *symbol) []term {
	if i, isState := e.index[s]; isState {
		return []term{{coefficient: 1, states: []int{i}}}
	}
	if s.rule == nil {
		return constantTerm(e.scale(s.node()))
	}
	if _, known := e.expanded[s]; !known {
		e.expanded[s] = e.terms(s.rule)
	}
	return e.expanded[s]
}

// sum gathers the constants into one, which comes last.
func (e *expander) sum(addends []*expr.Node) []term {
	var terms []term
	constant := 0.0
	for _, n := range addends {
		more := e.terms(n)
		if !e.afford(len(more)) {
			return nil
		}
		for _, t := range more {
			if len(t.states) == 0 {
				constant += t.coefficient
			} else {
				terms = append(terms, t)
			}
		}
	}
	return append(terms, constantTerm(constant)...)
}

func (e *expander) product(factors []*expr.Node) []term {
	terms := constantTerm(1)
	for _, n := range factors {
		terms = e.times(terms, markRemainder(e.terms(n)))
	}
	return terms
}

// markRemainder notes a factor that is a positive constant less some states.
func markRemainder(terms []term) []term {
	last := len(terms) - 1
	if last < 1 || len(terms[last].states) > 0 || terms[last].coefficient < 0 {
		return terms
	}
	total := term{coefficient: terms[last].coefficient}
	for _, t := range terms[:last] {
		if t.coefficient > 0 || len(t.states) != 1 {
			return terms
		}
		total.remainderOf = append(total.remainderOf, t.states[0])
	}
	return append(slices.Clone(terms[:last]), total)
}

func (e *expander) times(left, right []term) []term {
	var terms []term
	for _, a := range left {
		for _, b := range right {
			t := term{a.coefficient * b.coefficient, slices.Concat(a.states, b.states), a.remainderOf}
			if !e.afford(1 + len(t.states)) {
				return nil
			}
			if t.remainderOf == nil {
				t.remainderOf = b.remainderOf
			}
			slices.Sort(t.states)
			terms = append(terms, t)
		}
	}
	return terms
}

// scale returns the value of n at time 0, with every state at 1.
func (e *expander) scale(n *expr.Node) float64 {
	return n.Evaluate(func(name string) float64 {
		s := e.named[name]
		switch {
		case s == nil:
			return e.constant(expr.Variable(name))
		case s.rate != nil:
			return 1
		case s.rule == nil:
			return e.initial(s, map[*symbol]bool{})
		}
		if _, known := e.scales[s]; !known {
			e.scales[s] = e.scale(s.rule)
		}
		return e.scales[s]
	})
}
