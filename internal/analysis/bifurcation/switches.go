package bifurcation

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/continuation"
	"epirepro/internal/expr"
	"epirepro/internal/numeric"
	"epirepro/internal/printed"
)

const (
	// A delay is scanned from 0, and then in steps of 6% from delayReach below its own value to as far above.
	delayReach = 100
	delayStep  = 1.06
	// searchCost is that of finding the equilibria at one value, in ordinary solver steps.
	searchCost = 200
	// maxSwitches is as many as a paper lists.
	maxSwitches = 4
	// onAxis is the cosine below which a root is taken to lie on the imaginary axis.
	onAxis = 1e-11
	// orderSteps divide the orders from 0 to 1.
	orderSteps = 50
	// oscillating is how many times its real part the imaginary part of a root must be at a Hopf point.
	oscillating = 1e3
)

// SwitchParameters lists the parameters that set a delay or the fractional order.
func SwitchParameters(m *analysis.Model) []int {
	var nodes []*expr.Node
	if m.IsFractional() {
		nodes = append(nodes, m.Spec.Order.Node)
	}
	if m.IsDelayed() {
		for _, lag := range m.Lags() {
			nodes = append(nodes, lag.Delay)
		}
	}
	return m.Uses(nodes...).Parameters
}

type switchList struct {
	points []continuation.Point
	err    error
}

var switchLists = analysis.NewMemo[map[int]switchList]()

// Switches returns the values of a delay or an order at which an equilibrium gains or loses its
// stability through a pair of complex roots, the smallest first.
//
// The equilibrium may move with the parameter, as it does with a survival factor exp(-μτ), and then
// stability can switch many times (Beretta and Kuang 2002). So the values are scanned upward, and
// each change of sign in the leading real part is refined.
func Switches(c *analysis.Case, i int) ([]continuation.Point, error) {
	known, _ := switchLists.Get(c, func(*analysis.Case) (map[int]switchList, error) { return map[int]switchList{}, nil })
	found, ok := known[i]
	if !ok {
		found.points, found.err = findSwitches(c, i)
		known[i] = found
	}
	return found.points, found.err
}

func findSwitches(c *analysis.Case, i int) ([]continuation.Point, error) {
	if _, err := equilibria.All(c); err != nil {
		return nil, err
	}
	if err := structure.SetByHistory(c); err != nil {
		return nil, err
	}
	values := scanValues(c, i)
	var points []continuation.Point
	var failure error
	// A delay in the births can make the disease-free state cycle too, but papers mean the other.
	for _, pick := range []func(*analysis.Case) *equilibria.Equilibrium{mostInfected, leastInfected} {
		s := &scan{c: c, parameter: i, pick: pick}
		points, failure = append(points, s.along(values)...), cmp.Or(failure, s.failure)
	}
	points = slices.CompactFunc(points, func(a, b continuation.Point) bool { return a.Lambda == b.Lambda })
	if points != nil {
		return points, nil
	}
	name, last := c.Scenario.Parameters[i].Name, values[len(values)-1]
	if failure != nil {
		return nil, fmt.Errorf("no change of stability was found in %s, and at some values %w", name, failure)
	}
	return nil, &NoSwitch{name, last}
}

// NoSwitch reports that a whole scan found no change of stability.
type NoSwitch struct {
	Parameter string
	Last      float64
}

func (e *NoSwitch) Error() string {
	return fmt.Sprintf("no equilibrium changes its stability through a pair of complex roots for %s from 0 to %s", e.Parameter, printed.Format(e.Last, 4))
}

func scanValues(c *analysis.Case, i int) (values []float64) {
	if c.IsFractional() && slices.Contains(c.Uses(c.Spec.Order.Node).Parameters, i) {
		for k := 1; k <= orderSteps; k++ {
			values = append(values, float64(k)/orderSteps)
		}
		return values
	}
	// A delay of 0, or a tiny one, says nothing of the scale, so the fastest rate gives one too.
	fastest := 1 / cmp.Or(numeric.Largest(c.Jacobian(c.Probe)), 1)
	scale := max(c.P[i], fastest)
	high := slices.Max(append([]float64{delayReach * scale}, c.Scenario.Parameters[i].Range...))
	values = []float64{0}
	for v := scale / delayReach; v < high && numeric.Finite(high); v *= delayStep {
		values = append(values, v)
	}
	return append(values, high)
}

func mostInfected(c *analysis.Case) *equilibria.Equilibrium {
	if endemic, err := equilibria.Endemic(c); err == nil {
		return endemic[0]
	}
	if all, _ := equilibria.All(c); c.Infected == nil && len(all) > 0 {
		return slices.MaxFunc(all, func(a, b *equilibria.Equilibrium) int { return cmp.Compare(slices.Min(a.X), slices.Min(b.X)) })
	}
	return nil
}

func leastInfected(c *analysis.Case) *equilibria.Equilibrium {
	if dfe, err := equilibria.DiseaseFree(c); err == nil && dfe.Rests {
		return dfe
	}
	return nil
}

// A scan follows the leading root of one equilibrium along a parameter.
type scan struct {
	c         *analysis.Case
	parameter int
	pick      func(*analysis.Case) *equilibria.Equilibrium

	x       []float64 // at the value last tried
	leading complex128
	failure error
}

// growth returns the cosine of the leading root's argument, or NaN if there is no equilibrium.
func (s *scan) growth(value float64) float64 {
	at := s.c.Varied(s.parameter, value)
	if !structure.Admissible(at.Model, at.P) {
		return math.NaN()
	}
	defer func() { s.c.Spend(searchCost + at.Spent()) }()
	e := s.pick(at)
	if e == nil {
		return math.NaN()
	}
	l, err := e.Stability()
	if err != nil {
		s.failure = err
		return math.NaN()
	}
	s.x, s.leading = e.X, l.Leading
	if cosine := real(l.Leading) / cmplx.Abs(l.Leading); math.Abs(cosine) > onAxis {
		return cosine
	}
	return 0
}

// along stops at the first value whose stability is unknown, since a switch could be missed there.
func (s *scan) along(values []float64) (points []continuation.Point) {
	previous, before := 0.0, math.NaN()
	for _, value := range values {
		now := s.growth(value)
		if s.failure != nil || len(points) == maxSwitches {
			break
		}
		if now == 0 { // the next value brackets it
			continue
		}
		if before*now < 0 {
			if at, err := s.refine(previous, value, before, now); err == nil {
				points = append(points, continuation.Point{Kind: continuation.Hopf, Lambda: at, X: s.x})
			}
		}
		previous, before = value, now
	}
	return points
}

var errRealCrossing = errors.New("a real root crosses there")

func (s *scan) refine(a, b, ga, gb float64) (float64, error) {
	// A real root flips the cosine from -1 to 1, and is not worth closing in on. A few halvings show it.
	const halvings = 6
	for range halvings {
		middle := (a + b) / 2
		if g := s.growth(middle); g*ga > 0 {
			a, ga = middle, g
		} else {
			b, gb = middle, g
		}
	}
	if math.Abs(ga) == 1 || math.Abs(gb) == 1 {
		return 0, errRealCrossing
	}
	at, ok := numeric.Crossing(s.growth, a, b, ga, gb)
	s.growth(at)
	if !ok || math.Abs(imag(s.leading)) <= oscillating*math.Abs(real(s.leading)) {
		return 0, errRealCrossing
	}
	return at, nil
}
