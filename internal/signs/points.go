package signs

import (
	"math"
	"math/rand/v2"
	"slices"

	"epirepro/internal/algebra"
)

// A chart gives the region coordinates. The variables get their values in order, each between the
// bounds that the facts leave it by then, so a point can lie as close to an edge as is wanted.
type chart struct {
	*Region
	order  []algebra.Var
	closes [algebra.MaxVars][]edge // the facts whose last variable it is
	reach  float64                 // if not 0, a variable with no upper bound stays within this factor of typical
}

// An edge is a fact, with its coefficients in its last variable if it is linear in that.
type edge struct {
	fact
	linear []*algebra.Poly
}

// Coordinates hold, for each variable, the ratio of its distances from its lower and upper bounds.
type coordinates [algebra.MaxVars]float64

func (r *Region) newChart(order []algebra.Var) *chart {
	c := &chart{Region: r, order: order}
	for _, known := range r.facts {
		for _, v := range slices.Backward(order) {
			if !known.Has(v) {
				continue
			}
			e := edge{fact: known}
			if known.Degree(v) == 1 && !known.HasUnderRoot(v) {
				e.linear = known.Coefficients(v)
			}
			c.closes[v] = append(c.closes[v], e)
			break
		}
	}
	return c
}

// extent returns a variable's range in floating point.
func (c *chart) extent(v algebra.Var) (low, high float64) {
	values := c.ranges[v]
	low, high = math.Inf(-1), math.Inf(1)
	if values.Low != nil {
		low = values.low
	}
	if values.High != nil {
		high = values.high
	}
	if c.reach != 0 && values.High == nil && values.LowOpen && values.Typical != 0 {
		return values.Typical / c.reach, values.Typical * c.reach
	}
	return low, high
}

// nearest is the ratio that stands in for an end which the region does not include.
const nearest = 1e-7

// place sets the chart's variables in x, and reports whether that is a point of the region.
func (c *chart) place(at *coordinates, x *algebra.Point) bool {
	c.ring.Spend(1 + len(c.order)/4)
	for _, v := range c.order {
		low, high := c.extent(v)
		lowOpen, highOpen := c.ranges[v].LowOpen || c.positive[v], c.ranges[v].HighOpen
		for _, e := range c.closes[v] {
			if e.linear == nil {
				continue
			}
			constant, _ := e.linear[0].At(x)
			slope, _ := e.linear[1].At(x)
			switch end := -constant / slope; {
			case slope > 0 && end > low:
				low, lowOpen = end, true
			case slope < 0 && end < high:
				high, highOpen = end, true
			}
		}
		ratio := at[v]
		if lowOpen {
			ratio = max(ratio, nearest)
		}
		if highOpen || math.IsInf(high, 1) {
			ratio = min(ratio, 1/nearest)
		}
		x[v] = between(low, high, ratio, c.ranges[v].Typical)
		if low > high || slices.ContainsFunc(c.closes[v], func(e edge) bool { return !e.holds(x) }) {
			return false
		}
	}
	return true
}

func (f fact) holds(x *algebra.Point) bool {
	value, _ := f.At(x)
	return value > 0 || value == 0 && !f.strict
}

func between(low, high, ratio, typical float64) float64 {
	if typical == 0 {
		typical = 1
	}
	switch {
	case math.IsInf(low, -1) && math.IsInf(high, 1): // not yet declared, and likely to be positive
		return ratio
	case math.IsInf(low, -1):
		return high - typical/max(ratio, nearest)
	case math.IsInf(high, 1):
		return low + float64(ratio*max(low, typical))
	case math.IsInf(ratio, 1):
		return high
	}
	return (low + float64(high*ratio)) / (1 + ratio)
}

// constrained lists the plain variables that the facts or the given functions depend on.
func (r *Region) constrained(functions ...algebra.Frac) (vars []algebra.Var) {
	for v := range algebra.Var(r.ring.Vars()) {
		inFact := slices.ContainsFunc(r.facts, func(known fact) bool { return known.Has(v) })
		inFunction := slices.ContainsFunc(functions, func(f algebra.Frac) bool { return f.Has(v) })
		if r.ring.Radicand(v) == nil && (inFact || inFunction) {
			vars = append(vars, v)
		}
	}
	return vars
}

func shuffled(vars []algebra.Var, random *rand.Rand) []algebra.Var {
	vars = slices.Clone(vars)
	random.Shuffle(len(vars), func(i, j int) { vars[i], vars[j] = vars[j], vars[i] })
	return vars
}

// randomRatio spreads over that many decades either way, and is sometimes an end.
func randomRatio(random *rand.Rand, decades int) float64 {
	switch random.IntN(16) {
	case 0:
		return 0
	case 1:
		return math.Inf(1)
	}
	return math.Ldexp(1+random.Float64(), random.IntN(6*decades+1)-3*decades) / 1.5
}

// A region is given this many points, or as many as that many draws find.
const (
	sampleCount = 16
	sampleDraws = 160
)

// samples returns seeded points of the region.
func (r *Region) samples() []*algebra.Point {
	if r.points != nil {
		return r.points
	}
	random, tied := rand.New(rand.NewPCG(16, 1)), r.constrained()
	var free []algebra.Var
	for v := range algebra.Var(algebra.MaxVars) {
		if !slices.Contains(tied, v) {
			free = append(free, v)
		}
	}
	points := []*algebra.Point{}
	for draw := 0; draw < sampleDraws && len(points) < sampleCount; draw++ {
		var at coordinates
		for v := range at {
			at[v] = randomRatio(random, 1+draw%4)
		}
		x := new(algebra.Point)
		if r.newChart(shuffled(tied, random)).place(&at, x) {
			(&chart{Region: r, order: free}).place(&at, x)
			points = append(points, x)
		}
	}
	r.points = points
	return points
}

// IsInhabited reports that a point of the region was found, so that what holds in it is not vacuous.
func (r *Region) IsInhabited() bool { return !r.empty && len(r.samples()) > 0 }

// rounding is the share of the sizes of its terms below which a value is taken for 0.
const rounding = 1e-13

// observe returns the signs that p has at the region's points.
func (r *Region) observe(p *algebra.Poly) (seen algebra.Sign) {
	for _, x := range r.samples() {
		switch value, gross := p.At(x); {
		case value > rounding*gross:
			seen |= algebra.Positive
		case value < -rounding*gross:
			seen |= algebra.Negative
		case gross == 0:
			seen |= algebra.Zero
		}
		if !seen.IsDefinite() {
			break
		}
	}
	return seen
}

func (r *Region) seemNonNegative(polys ...*algebra.Poly) bool {
	return !slices.ContainsFunc(polys, func(p *algebra.Poly) bool { return r.observe(p).May(algebra.Negative) })
}
