package quantity

import (
	"errors"
	"fmt"
	"math"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/analysis/generation"
	"epirepro/internal/numeric"
	"epirepro/internal/spec"
)

// A Reading is the value of a quantity: numbers, or a word.
type Reading struct {
	Values []complex128 // NaN for an entry that has no value
	Noise  []float64    // how far rounding may have moved each
	// Estimated reports that Noise is an estimate of a solver's error, which may be large.
	Estimated bool
	Word      string
	Because   string                  // what decides the word, if that can be said
	X         []float64               // the state that it was read at, if any
	At        *equilibria.Equilibrium // likewise

	// Start is the state from which a run refutes a word.
	Start []float64

	// Instead is set when the disease-free state is no equilibrium, and the nearest one stands in.
	Instead bool
}

// Relative errors of computed numbers, each about a hundred times the tolerance of its method.
const (
	algebraNoise = 1e-11 // from linear algebra at a known point
	rootNoise    = 100 * algebraNoise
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

// Real returns the first value of a reading, as a real number.
func (r Reading) Real() float64 { return real(r.Values[0]) }

// single wraps the result of a computation that gives one number.
func single(noise, value float64, err error) ([]Reading, error) {
	if err != nil {
		return nil, err
	}
	return []Reading{Numbers(noise, value)}, nil
}

// Read returns the values of a quantity, the one that a paper most likely means first. A peak is
// sought up to until, if that is not 0.
func Read(c *analysis.Case, q *spec.Quantity, until float64) (readings []Reading, err error) {
	if q.Parameter != "" && parameterOf(c, q) < 0 {
		return nil, fmt.Errorf("scenario %s has no parameter %s", c.Scenario.Name, q.Parameter)
	}
	if q.Number != "" {
		c = c.For(q.Number)
	}
	if read := KindOf(q).Read; read != nil {
		readings, err = read(c, q, until)
	} else {
		readings, err = readAtEquilibria(c, q)
	}
	if err == nil && q.IsScalar() && !numeric.Finite(readings[0].Real()) {
		return nil, errors.New(q.Text + " has no finite value")
	}
	if err == nil && needsSecondRun(c, q) {
		err = estimateErrors(c, q, until, &readings[0])
	}
	return readings, err
}

func parameterOf(c *analysis.Case, q *spec.Quantity) int { return c.Scenario.Parameter(q.Parameter) }

// Scalar returns the value of a quantity that is a single number.
func Scalar(c *analysis.Case, q *spec.Quantity) (float64, error) {
	if q.Kind == R0 { // studies ask for this a million times
		return generation.R0(c)
	}
	readings, err := Read(c, q, 0)
	if err != nil {
		return math.NaN(), err
	}
	return readings[0].Real(), nil
}

// ReadAt returns a quantity at a given equilibrium.
func ReadAt(c *analysis.Case, q *spec.Quantity, e *equilibria.Equilibrium) (Reading, error) {
	r, err := KindOf(q).ReadAt(c, q, e)
	r.At, r.X = e, e.X
	return r, err
}

// readAtEquilibria reads q at each equilibrium that it may be about.
func readAtEquilibria(c *analysis.Case, q *spec.Quantity) ([]Reading, error) {
	if c.IsPeriodic() && q.Point == spec.DFE {
		return readOnCycle(c, q)
	}
	points, err := equilibria.Called(c, q.Point)
	if err != nil {
		return nil, err
	}
	return readAtEach(c, q, points...)
}

func readAtEach(c *analysis.Case, q *spec.Quantity, points ...*equilibria.Equilibrium) ([]Reading, error) {
	var readings []Reading
	for _, e := range points {
		r, err := ReadAt(c, q, e)
		if err != nil {
			return nil, err
		}
		readings = append(readings, r)
	}
	return readings, nil
}

// atDiseaseFree marks a reading as taken at the disease-free state, which must exist.
func atDiseaseFree(c *analysis.Case, r Reading) []Reading {
	if c.IsPeriodic() {
		cycle, _ := equilibria.DiseaseFreeCycle(c)
		r.X = cycle.Fixed()
		return []Reading{r}
	}
	r.At, _ = equilibria.DiseaseFree(c)
	r.X = r.At.X
	return []Reading{r}
}
