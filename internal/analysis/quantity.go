package analysis

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"epirepro/internal/spec"
)

// A Reading is the value of a quantity: numbers, or a word.
type Reading struct {
	Values []complex128 // NaN for an entry that has no value
	Noise  []float64    // how far rounding may have moved each
	Word   string
	X      []float64    // the state that it was read at, if any
	At     *Equilibrium // likewise

	// Instead is set when the disease-free state is no equilibrium, and the nearest one stands in.
	Instead bool
}

// Relative errors of numbers found by algebra, and by a run.
const (
	algebraNoise = 1e-11
	runNoise     = 1e-8
)

// Numbers returns a reading of real numbers, each with that relative error.
func Numbers(noise float64, values ...float64) Reading {
	r := Reading{Values: make([]complex128, len(values)), Noise: make([]float64, len(values))}
	for i, v := range values {
		r.Values[i], r.Noise[i] = complex(v, 0), noise*math.Abs(v)
	}
	return r
}

// Scalar returns the value of a quantity that is a single number.
func (c *Case) Scalar(q *spec.Quantity) (float64, error) {
	if q.Kind == spec.OfR0 {
		return c.R0()
	}
	readings, err := c.Read(q, 0)
	if err != nil {
		return math.NaN(), err
	}
	return real(readings[0].Values[0]), nil
}

// Read returns a quantity. Where it has several values, as at several endemic equilibria, the one
// that a paper most likely means is first. A peak is sought up to until, if that is not 0.
func (c *Case) Read(q *spec.Quantity, until float64) ([]Reading, error) {
	readings, err := c.read(q, until)
	if err == nil && q.IsScalar() && !finite(real(readings[0].Values[0])) {
		return nil, errors.New(q.Text + " has no finite value")
	}
	return readings, err
}

func one(noise float64) func(float64, error) ([]Reading, error) {
	return func(v float64, err error) ([]Reading, error) { return []Reading{Numbers(noise, v)}, err }
}

func (c *Case) read(q *spec.Quantity, until float64) ([]Reading, error) {
	parameter := c.Scenario.Parameter(q.Parameter)
	if parameter < 0 && q.Parameter != "" {
		return nil, fmt.Errorf("scenario %s has no parameter %s", c.Scenario.Name, q.Parameter)
	}
	switch q.Kind {
	case spec.OfR0:
		r0, err := c.R0()
		return c.atDFE(Numbers(algebraNoise, r0), err)
	case spec.OfF, spec.OfV:
		return c.readMatrix(q)
	case spec.OfSensitivity:
		return c.readIndex(q.Of, parameter, until)
	case spec.OfValueAt:
		return one(runNoise)(c.ValueAt(q.Subject, q.Time))
	case spec.OfPeak, spec.OfPeakTime:
		peak, err := c.Peak(q.Subject, until)
		if q.Kind == spec.OfPeak || err != nil {
			return one(runNoise)(peak.Value, err)
		}
		if math.IsNaN(peak.Time) {
			err = errors.New(q.Subject.String() + " has no single peak: it only approaches its highest value")
		}
		return one(10*runNoise)(peak.Time, err)
	case spec.OfDirection:
		b, err := c.Bifurcation(parameter)
		return []Reading{{Word: b.Direction}}, err
	case spec.OfCritical:
		return one(1e-9)(c.Critical(parameter))
	case spec.OfFold, spec.OfHopf:
		return c.readPoints(q, parameter)
	}
	if q.Point == spec.Limit {
		return c.readLimit(q)
	}
	points, err := c.points(q)
	if err != nil {
		return nil, err
	}
	readings := make([]Reading, len(points))
	for i, e := range points {
		if readings[i], err = c.ReadAt(q, e); err != nil {
			return nil, err
		}
		readings[i].Instead = q.Point == spec.DFE && e != c.dfe.value
	}
	return readings, nil
}

func (c *Case) atDFE(r Reading, err error) ([]Reading, error) {
	if err != nil {
		return nil, err
	}
	r.At, r.X = c.dfe.value, c.dfe.value.X
	return []Reading{r}, nil
}

// points returns the equilibria that q may be about.
func (c *Case) points(q *spec.Quantity) ([]*Equilibrium, error) {
	if q.Point == spec.Endemic {
		return c.EndemicStates()
	}
	dfe, err := c.DFE()
	switch {
	case err != nil:
		return nil, err
	case dfe.Rests || q.Kind != spec.OfPoint && q.Kind != spec.OfStability:
		return []*Equilibrium{dfe}, nil
	case q.Kind == spec.OfStability:
		return nil, errors.New("the disease-free state is not an equilibrium, so it is neither stable nor unstable")
	}
	all, _ := c.Equilibria()
	if i := slices.IndexFunc(all, (*Equilibrium).Feasible); i >= 0 {
		return all[i : i+1], nil
	}
	return nil, Absence("the disease-free state is not an equilibrium, and the search found no feasible one")
}

// ReadAt returns a quantity at a given equilibrium.
func (c *Case) ReadAt(q *spec.Quantity, e *Equilibrium) (r Reading, err error) {
	switch q.Kind {
	case spec.OfPoint, spec.OfComponent:
		r, err = c.readState(q, c.P, 0, e.State(), 100*algebraNoise)
	case spec.OfJacobian:
		jac, gross := c.CleanJacobian(e.X)
		r = Numbers(0, block(jac, c.N, q.Block)...)
		for k, size := range block(gross, c.N, q.Block) {
			if r.Noise[k] = 100 * algebraNoise * size; !finite(real(r.Values[k])) {
				err = errNotSmooth
			}
		}
	case spec.OfStability:
		var s *Stability
		if s, err = e.Stability(); err == nil {
			r.Word = s.Verdict
		}
	case spec.OfEigenvalues, spec.OfCharpoly:
		var noise float64
		r.Values, noise, err = e.Eigenvalues(q.Block)
		if r.Noise = eigenvalueNoise(r.Values, noise); q.Kind == spec.OfCharpoly {
			coefficients, errors := Polynomial(r.Values, 10*noise)
			r = Numbers(0, coefficients...)
			r.Noise = errors
		}
	}
	r.At, r.X = e, e.X
	return r, err
}

// eigenvalueNoise allows for the digits that are lost where eigenvalues nearly coincide.
func eigenvalueNoise(values []complex128, noise float64) []float64 {
	errors := make([]float64, len(values))
	for i, z := range values {
		errors[i] = 10*noise + algebraNoise*cmplx.Abs(z)
		for j, w := range values {
			if gap := cmplx.Abs(z - w); i != j && gap < 1e-4*cmplx.Abs(z) {
				errors[i] = max(errors[i], gap)
			}
		}
	}
	return errors
}

func (c *Case) readState(q *spec.Quantity, p []float64, t float64, x []float64, noise float64) (Reading, error) {
	if q.Kind == spec.OfPoint {
		return Numbers(noise, x...), nil
	}
	for _, i := range c.Uses(q.Subject).States {
		if math.IsNaN(x[i]) {
			return Reading{}, errors.New(c.Name(i) + " only adds up a flow, and keeps growing while the other states rest")
		}
	}
	machine, out := c.Program(q.Subject).Machine(p), make([]float64, 2)
	machine.Run(t, x, out[:1])
	machine.Gross(out[1:])
	return Reading{Values: []complex128{complex(out[0], 0)}, Noise: []float64{noise * out[1]}}, nil
}

func (c *Case) readLimit(q *spec.Quantity) ([]Reading, error) {
	fate, err := c.Limit()
	if err != nil {
		return nil, err
	}
	if fate.Kind == Unbounded || fate.Kind == Oscillates {
		if q.Kind == spec.OfPoint {
			return []Reading{{Word: fate.Kind, X: fate.X}}, nil
		}
		if fate.Kind == Unbounded && !slices.Contains(c.Uses(q.Subject).States, fate.State) {
			return nil, errors.New("the run was stopped because " + c.Name(fate.State) + " grows without bound")
		}
		return nil, Absence("the run never settles: it " + map[string]string{Unbounded: "grows without bound", Oscillates: "oscillates"}[fate.Kind])
	}
	x, end := slices.Clone(fate.X), c.At(fate.P)
	for _, i := range end.Counters() {
		if !end.rests(fate.X, []int{i}) {
			x[i] = math.NaN()
		}
	}
	r, err := c.readState(q, fate.P, fate.Time, x, runNoise)
	r.X, r.Word = fate.X, map[string]string{DiseaseFree: spec.DFE, Endemic: spec.Endemic, Unclassified: Unclassified}[fate.Kind]
	return []Reading{r}, err
}

func (c *Case) readMatrix(q *spec.Quantity) ([]Reading, error) {
	g, err := c.NextGeneration()
	if err != nil {
		return nil, err
	}
	r := Numbers(algebraNoise, g.F...)
	if q.Kind == spec.OfV {
		r = Numbers(algebraNoise, g.V...)
		for k, f := range g.F {
			r.Noise[k] += algebraNoise * math.Abs(f)
		}
	}
	return c.atDFE(r, nil)
}

// Index returns a reading of a normalised index, whose natural size is 1.
func Index(index, noise float64) Reading {
	return Reading{Values: []complex128{complex(index, 0)}, Noise: []float64{noise * (0.01 + math.Abs(index))}}
}

func (c *Case) readIndex(of *spec.Quantity, i int, until float64) ([]Reading, error) {
	if of.Kind == spec.OfR0 {
		indices, err := c.R0Indices()
		if err != nil {
			return nil, err
		}
		return c.atDFE(Index(indices[i], 1e-9), nil)
	}
	if of.NeedsRun() {
		index, err := c.IndexByDifferences(i, func(near *Case) (float64, error) {
			near.Thorough = c.Thorough
			readings, err := near.Read(of, until)
			if err != nil {
				return 0, err
			}
			return real(readings[0].Values[0]), nil
		})
		return []Reading{Index(index, 1e-4)}, err
	}
	points, err := c.Read(of, 0)
	var readings []Reading
	for k, at := range points {
		indices, err := c.Indices(of.Subject, at.At)
		if err != nil && k == 0 {
			return nil, err
		} else if err == nil {
			r := Index(indices[i], 1e-8)
			r.At, r.X = at.At, at.X
			readings = append(readings, r)
		}
	}
	return readings, err
}
