package exact

import (
	"errors"
	"math"
	"math/big"
	"slices"

	"epirepro/internal/algebra"
	"epirepro/internal/expr"
	"epirepro/internal/printed"
)

// A Structure is what a numerical analysis has found of a model's totals. Reduce checks it exactly.
type Structure struct {
	Counters []int        // states that nothing depends on, and that need not rest
	Surfaces []*expr.Node // each is 0 on an equality constraint that the flow keeps to
	Laws     [][]float64  // the weights of each conserved total
	Origin   []float64    // the state that gives the totals their sizes
}

// A Reduction is a system without its counters, and with one state given by each of its totals.
type Reduction struct {
	*System
	Active    []int                // every state but the counters
	Kept      []int                // those of them that no total gives
	Relations []algebra.Frac       // affine in the states, and 0 along every run
	Given     map[int]algebra.Frac // the other active states, in terms of the kept ones
	// Sizes are the parameters that stand for a total which the initial state gives as a number.
	Sizes []int
	// Seeded reports a total such as N + 1, which an author would call N.
	Seeded bool
	// Unconfirmed reports a total that was left out, as it is conserved only at some parameters.
	Unconfirmed bool
}

// ErrTotals says that a conserved total could not be stated exactly.
var ErrTotals = errors.New("the model has a conserved total that could not be stated exactly for all parameters")

// Reduce confirms that the flow keeps to a structure.
func (s *System) Reduce(structure Structure) *Reduction {
	r := &Reduction{System: s, Given: map[int]algebra.Frac{}}
	for i := range s.N {
		if !slices.Contains(structure.Counters, i) {
			r.Active = append(r.Active, i)
		}
	}
	r.Kept = slices.Clone(r.Active)
	for _, surface := range structure.Surfaces {
		r.impose(s.Anywhere.Value(surface))
	}
	for _, relation := range r.Relations {
		if !r.Restrict(s.Rate(relation)).IsZero() {
			algebra.Abandon(ErrTotals)
		}
	}
	for _, law := range structure.Laws {
		weights := s.simplest(law)
		total := s.weighted(weights, s.Anywhere.states)
		switch {
		case !s.Rate(total).IsZero():
			r.Unconfirmed = true
		case r.Restrict(total).Has(s.States...):
			r.impose(total.Sub(r.Size(weights, structure.Origin)))
		}
	}
	return r
}

// impose solves a relation for its last state, an uninfected one if it can.
func (r *Reduction) impose(relation algebra.Frac) {
	rest, pivot := r.Restrict(relation), -1
	for _, i := range r.Kept {
		if rest.Has(r.States[i]) && (pivot < 0 || slices.Contains(r.Infected, pivot) || !slices.Contains(r.Infected, i)) {
			pivot = i
		}
	}
	if pivot < 0 {
		return
	}
	c, ok := rest.Coefficients(r.States[pivot])
	if !ok || !r.IsAffine(rest) || r.Region.Sign(c[1]).May(algebra.Zero) {
		algebra.Abandon(ErrTotals)
	}
	value := c[0].Div(c[1]).Neg()
	for _, i := range r.Active {
		if known, given := r.Given[i]; given {
			r.Given[i] = known.Substitute(r.States[pivot], value)
		}
	}
	r.Given[pivot], r.Relations = value, append(r.Relations, relation)
	r.Kept = slices.DeleteFunc(r.Kept, func(i int) bool { return i == pivot })
}

// IsAffine reports whether f is a constant plus constant multiples of the states.
func (s *System) IsAffine(f algebra.Frac) bool {
	return !slices.ContainsFunc(s.States, func(v algebra.Var) bool { return f.Derivative(v).Has(s.States...) })
}

// Rate returns the time derivative of a function of the states.
func (s *System) Rate(f algebra.Frac) algebra.Frac {
	sum := s.Ring.Int(0)
	for i, v := range s.States {
		if f.Has(v) {
			sum = sum.Add(f.Derivative(v).Mul(s.Anywhere.Value(s.Scenario.Equations[i].Node)))
		}
	}
	return sum
}

// Restrict writes a function of the states in the kept ones.
func (r *Reduction) Restrict(f algebra.Frac) algebra.Frac {
	for _, i := range r.Active {
		if value, given := r.Given[i]; given {
			f = f.Substitute(r.States[i], value)
		}
	}
	return f
}

func (r *Reduction) needTotals() {
	if r.Unconfirmed {
		algebra.Abandon(ErrTotals)
	}
}

// Linearize returns the Jacobian of the kept states, where the others follow them.
func (r *Reduction) Linearize(at *Scope) algebra.Matrix {
	r.needTotals()
	var directions []*Direction
	for _, j := range r.Kept {
		velocity := map[int]algebra.Frac{j: r.Ring.Int(1)}
		for _, i := range r.Active {
			if value, given := r.Given[i]; given {
				velocity[i] = value.Derivative(r.States[j])
			}
		}
		directions = append(directions, at.Along(velocity))
	}
	rows := r.EquationsOf(r.Kept)
	return algebra.NewMatrix(len(rows), len(rows), func(i, j int) algebra.Frac { return directions[j].Slope(rows[i]) })
}

// The weights of a total are read as fractions with at most this denominator, to this accuracy.
const (
	largestDenominator = 1000
	totalAccuracy      = 1e-9
)

func (s *System) simplest(weights []float64) (exact []algebra.Frac) {
	for _, w := range weights {
		d := 1.0
		for d < largestDenominator && math.Abs(w*d-math.Round(w*d)) > totalAccuracy {
			d++
		}
		exact = append(exact, s.Ring.Rat(big.NewRat(int64(math.Round(w*d)), int64(d))))
	}
	return exact
}

func (s *System) weighted(weights, values []algebra.Frac) algebra.Frac {
	sum := s.Ring.Int(0)
	for i, w := range weights {
		sum = sum.Add(w.Mul(values[i]))
	}
	return sum
}

// Start returns the initial state, whose entries may name one another.
func (s *System) Start() []algebra.Frac {
	if s.Scenario.Initial == nil {
		algebra.Abandon(ErrTotals)
	}
	var start []algebra.Frac
	for _, p := range s.Scenario.Initial {
		start = append(start, s.Anywhere.Value(p.Value.Node))
	}
	for j, v := range s.States {
		for i := range start {
			start[i] = start[i].Substitute(v, start[j])
		}
	}
	return start
}

// Size returns a weighted total of the initial state, which must be that of the origin. Where that is
// a number, and a parameter such as N stands for it, it returns the parameter.
func (r *Reduction) Size(weights []algebra.Frac, origin []float64) algebra.Frac {
	size, own := r.weighted(weights, r.Start()), r.Point(r.Values, origin)
	if found := r.weighted(weights, r.Anywhere.states).At(own); math.Abs(size.At(own)-found) > totalAccuracy*math.Abs(found) {
		algebra.Abandon(ErrTotals)
	}
	for i, value := range r.Values {
		v, free := r.symbols[i]
		if free && size.IsConstant() && algebra.Decimal(value).Cmp(size.Scale()) == 0 && r.isSize(i) {
			r.Sizes = append(slices.DeleteFunc(r.Sizes, func(j int) bool { return j == i }), i)
			return r.Ring.Of(v)
		}
	}
	value := size.At(own)
	r.Seeded = r.Seeded || size.Size() > len(size.Factors()) || size.IsConstant() && printed.Round(value, roundTotal) != value
	return size
}

// roundTotal is the most significant digits that a total has, if it is the one that an author means.
const roundTotal = 4

// isSize reports a parameter that the equations divide by, or a large one that they do not use.
func (s *System) isSize(i int) (found bool) {
	name := s.Scenario.Parameters[i].Name
	s.Walk(func(n *expr.Node) { found = found || n.Op == expr.Inverse && n.Args[0].Name == name }, s.Equations()...)
	return found || !s.Reaches(s.Equations()...)[i] && s.Values[i] > 1
}
