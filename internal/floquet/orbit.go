package floquet

import (
	"errors"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/mat"

	"epirepro/internal/ode"
)

// An Orbit is a solution over one period.
type Orbit struct {
	Season
	Low, High []float64 // the range of each state, at the ends of the solver's steps
	// Error is that of each state, relative to its largest size.
	Error float64

	times  []float64 // the ends of the steps, from 0
	pieces [][]ode.Polynomial
	end    []float64
}

// ErrNoOrbit reports that the search did not close.
var ErrNoOrbit = errors.New("no solution was found that repeats with the period")

const (
	// settlingPeriods are run before Newton's method, to lead it to an orbit that attracts.
	settlingPeriods = 2
	shootingSteps   = 40
	orbitSteps      = 20_000 // of the solver, in one period
	// neutral is the singular value of M - I below which a direction is that of a conserved total.
	neutral = 1e-10
	// vanished is the share of its first size at which a state is taken to be dying out.
	vanished = 1e-9
)

// At stores the state at a time from 0 to the period.
func (o *Orbit) At(t float64, x []float64) {
	k := min(sort.SearchFloat64s(o.times[1:], t), len(o.pieces)-1)
	θ := (t - o.times[k]) / (o.times[k+1] - o.times[k])
	for i := range x {
		x[i] = o.pieces[k][i].At(θ)
	}
}

// Rest returns the orbit that stays at x.
func (s Season) Rest(x []float64) *Orbit {
	piece := make([]ode.Polynomial, len(x))
	for i, v := range x {
		piece[i][0] = v
	}
	return &Orbit{Season: s, Low: x, High: x, times: []float64{0, s.Period}, pieces: [][]ode.Polynomial{piece}, end: x}
}

// Orbit finds a periodic solution of sys, which needs its Jacobian, by Newton's method on the map
// over one period. It starts from x, and keeps the totals that sys conserves, and the states' signs.
func (s Season) Orbit(sys ode.System, x []float64, tolerance float64) (*Orbit, error) {
	x = slices.Clone(x)
	sizes := make([]float64, len(x))
	for step := range shootingSteps {
		o, err := s.run(sys, x, tolerance/10)
		if err != nil {
			return nil, err
		}
		for i := range sizes {
			sizes[i] = max(sizes[i], o.size(i))
		}
		if step < settlingPeriods {
			copy(x, o.end)
			continue
		}
		correction, ok := o.correction(sys, x)
		if !ok {
			return nil, ErrNoOrbit
		}
		for i, change := range correction {
			if change != 0 {
				o.Error = max(o.Error, math.Abs(change)/o.size(i))
			}
			x[i] = corrected(x[i], change, vanished*sizes[i])
		}
		if o.Error <= tolerance {
			o.Error += tolerance
			return o, nil
		}
	}
	return nil, ErrNoOrbit
}

// corrected keeps a positive state from overshooting 0, until it is negligible.
func corrected(x, change, negligible float64) float64 {
	switch {
	case x <= 0 || x+change > x/100:
		return x + change
	case x < negligible:
		return 0
	}
	return x / 100
}

func (o *Orbit) size(i int) float64 { return max(-o.Low[i], o.High[i]) }

// run follows x for one period, and starts afresh at each break.
func (s Season) run(sys ode.System, x []float64, tolerance float64) (*Orbit, error) {
	floors := make([]float64, len(x))
	for i, v := range x {
		floors[i] = 1e-6*tolerance*math.Abs(v) + 1e-100
	}
	solver := ode.New(sys, 0, x, ode.Options{RelTol: tolerance, AbsTol: floors, MaxSteps: orbitSteps, MaxStep: s.Period / coarsest})
	o := &Orbit{Season: s, Low: slices.Clone(x), High: slices.Clone(x), times: []float64{0}}
	for _, end := range append(slices.Clip(s.Breaks), s.Period) {
		for before := math.Nextafter(end, 0); solver.Time() < before; {
			if err := solver.Step(before); err != nil {
				return nil, err
			}
			o.record(solver)
		}
		solver.Restart(math.Nextafter(end, math.Inf(1)), solver.State())
	}
	o.end = solver.State()
	return o, nil
}

func (o *Orbit) record(solver *ode.Solver) {
	piece := make([]ode.Polynomial, len(o.Low))
	for i, v := range solver.State() {
		piece[i] = solver.Polynomial(i)
		o.Low[i], o.High[i] = min(o.Low[i], v), max(o.High[i], v)
	}
	o.times, o.pieces = append(o.times, solver.Time()), append(o.pieces, piece)
}

// correction solves (I - M)δ = x(T) - x(0) in the states that are not 0 throughout, each in units
// of its size. A conserved total w·x makes I - M singular; adding wwᵀ asks for w·δ = 0 there.
func (o *Orbit) correction(sys ode.System, start []float64) (δ []float64, ok bool) {
	var moving []int
	for i := range start {
		if o.size(i) > 0 {
			moving = append(moving, i)
		}
	}
	δ, n := make([]float64, len(start)), len(moving)
	if n == 0 {
		return δ, true
	}
	matrix, ok := o.shootingMatrix(sys, moving)
	var svd mat.SVD
	if !ok || !svd.Factorize(matrix, mat.SVDFull) {
		return nil, false
	}
	var left mat.Dense
	svd.UTo(&left)
	for k, value := range svd.Values(nil) {
		if value < neutral {
			matrix.RankOne(matrix, 1, left.ColView(k), left.ColView(k))
		}
	}
	miss := mat.NewVecDense(n, nil)
	for k, i := range moving {
		miss.SetVec(k, (o.end[i]-start[i])/o.size(i))
	}
	if err := miss.SolveVec(matrix, miss); err != nil {
		return nil, false
	}
	for k, i := range moving {
		δ[i] = miss.AtVec(k) * o.size(i)
	}
	return δ, true
}

// shootingMatrix returns I - M. It only steers Newton's method, so a coarse mesh will do.
func (o *Orbit) shootingMatrix(sys ode.System, moving []int) (*mat.Dense, bool) {
	all, n := len(o.Low), len(moving)
	x, jacobian := make([]float64, all), make([]float64, all*all)
	factors, err := o.tabulate(firstLevel, n*n, func(t float64, a []float64) {
		o.At(t, x)
		sys.Jacobian(t, x, jacobian)
		for k := range a {
			i, j := moving[k/n], moving[k%n]
			a[k] = jacobian[i*all+j] * o.size(j) / o.size(i)
		}
	})
	if err != nil {
		return nil, false
	}
	m := newPropagator(n).monodromy(factors, func(entries, a []float64) { copy(a, entries) })
	for k := range m.a {
		m.a[k] *= -math.Exp(m.log)
		if k/n == k%n {
			m.a[k]++
		}
	}
	return mat.NewDense(n, n, m.a), !slices.ContainsFunc(m.a, func(v float64) bool { return v-v != 0 })
}
