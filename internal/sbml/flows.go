package sbml

import (
	"fmt"
	"maps"
	"math"
	"slices"
)

// A flow gathers the terms, of all the rates, that are proportional to one product of states.
type flow struct {
	factors     []int           // distinct, in order
	linear      bool            // there is one factor, to the first power
	net         map[int]float64 // the coefficient in the rate of each state that it changes
	losses      []float64       // the size of each negative term by itself
	remainderOf []int           // as in term
}

// rounding is the share of a coefficient that arithmetic can leave of terms that cancel.
const rounding = 1e-9

func isNear(a, b float64) bool { return math.Abs(a-b) <= rounding*max(math.Abs(a), math.Abs(b)) }

func flowsOf(rates [][]term) []*flow {
	var flows []*flow
	byProduct := map[string]*flow{}
	for state, terms := range rates {
		for _, t := range terms {
			product := fmt.Sprint(t.states, t.remainderOf)
			f := byProduct[product]
			if f == nil {
				factors := slices.Compact(slices.Clone(t.states))
				f = &flow{factors: factors, linear: len(t.states) == 1, net: map[int]float64{}, remainderOf: t.remainderOf}
				byProduct[product] = f
				flows = append(flows, f)
			}
			f.add(state, t.coefficient)
		}
	}
	return flows
}

func (f *flow) add(state int, coefficient float64) {
	if coefficient < 0 {
		f.losses = append(f.losses, -coefficient)
	}
	if isNear(f.net[state], -coefficient) {
		delete(f.net, state)
	} else {
		f.net[state] += coefficient
	}
}

// changed returns the states whose rates the flow is in, in order.
func (f *flow) changed() []int { return slices.Sorted(maps.Keys(f.net)) }

func (f *flow) gainers() []int {
	return slices.DeleteFunc(f.changed(), func(i int) bool { return f.net[i] < 0 })
}

// donors returns the factors that the flow drains: S, in beta*S*I.
func (f *flow) donors() []int {
	return slices.DeleteFunc(slices.Clone(f.factors), func(i int) bool { return f.net[i] >= 0 })
}

// drivers returns the other factors: I, in beta*S*I.
func (f *flow) drivers() []int {
	return slices.DeleteFunc(slices.Clone(f.factors), func(i int) bool { return f.net[i] < 0 })
}

// isContact reports whether one state makes individuals move out of another.
func (f *flow) isContact() bool {
	return len(f.donors()) > 0 && len(f.drivers()) > 0 && len(f.gainers()) > 0
}

// causes returns the states to which the flow's gains are owed: for a contact, not its donors.
func (f *flow) causes() []int {
	if f.isContact() {
		return f.drivers()
	}
	return f.factors
}

// isOneForOne reports whether whoever leaves arrives, as in an infection and unlike in predation.
// A counter's gains are not arrivals. Crowding may add a loss of the same form, so one will do.
func (f *flow) isOneForOne(isCounter func(state int) bool) bool {
	gained, lost := 0.0, 0.0
	for _, i := range f.changed() {
		if f.net[i] < 0 {
			lost -= f.net[i]
		} else if !isCounter(i) {
			gained += f.net[i]
		}
	}
	return isNear(gained, lost) || slices.ContainsFunc(f.losses, func(loss float64) bool { return isNear(gained, loss) })
}

// removal returns the rate at which a linear flow takes individuals out of the model.
func (f *flow) removal() float64 {
	total := 0.0
	for _, i := range f.changed() {
		total -= f.net[i]
	}
	return total
}
