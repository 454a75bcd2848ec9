package generation

import (
	"errors"
	"fmt"
	"math"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/analysis/stability"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/floquet"
)

// stepOverhead, with four times the cube of the number of infected states, is about what each step of a mesh
// costs over a whole search for R0, in ordinary solver steps.
const stepOverhead = 160

var periodicRatios = analysis.NewMemo[floquet.Ratio]()

// Periodic returns the R0 of a periodic model, with its error: the R at which the largest Floquet
// multiplier of F(t)/R - V(t) is 1, with F and V taken along the disease-free cycle (Bacaër 2007;
// Wang and Zhao 2008).
func Periodic(c *analysis.Case) (floquet.Ratio, error) {
	return periodicRatios.Get(c, func(c *analysis.Case) (floquet.Ratio, error) { return ratioOf(c, SplitOf(c.Model).newInfections) })
}

func periodicR0(c *analysis.Case) (float64, error) {
	ratio, err := Periodic(c)
	if err != nil {
		return math.NaN(), err
	}
	return ratio.Value, nil
}

func ratioOf(c *analysis.Case, infections newInfections) (floquet.Ratio, error) {
	cycle, err := equilibria.DiseaseFreeCycle(c)
	if err != nil {
		return floquet.Ratio{}, err
	}
	r, err := cycle.Ratio(len(c.Infected), along(c, cycle.Orbit, infections), stability.SeasonTolerance(c))
	n := len(c.Infected)
	c.Spend(r.Steps() * (4*n*n*n + stepOverhead))
	r.Error += cycle.Error * r.Value
	if errors.Is(err, floquet.ErrNoDecay) {
		err = errors.New("the infected would not die out even with no new infections, so R0 does not exist")
	}
	return r, err
}

// Noise is the relative error of R0 beyond rounding, and of any other Definition of it.
func Noise(c *analysis.Case) float64 {
	if !c.IsPeriodic() {
		return 0
	}
	return stability.SeasonTolerance(c)
}

// nearThreshold is the excess below which a sample's tolerance could move the threshold.
const nearThreshold = 1e-4

// PeriodicExcess has the sign of the periodic R0 less 1, at a small part of its cost: it grows with
// the largest Floquet multiplier of F(t) - V(t). It is NaN if the threshold theorem does not apply.
func PeriodicExcess(c *analysis.Case) float64 {
	if SeasonalFlaw(c) != "" {
		return math.NaN()
	}
	cycle, _ := equilibria.DiseaseFreeCycle(c)
	exponents, err := stability.Exponents(c, cycle.Orbit, structure.Subspace{Active: c.Infected})
	if err != nil {
		return math.NaN()
	}
	excess := math.Asinh(real(exponents[0].Value) * cycle.Period)
	if math.Abs(excess) < nearThreshold && !c.Thorough {
		return PeriodicExcess(c.Thoroughly())
	}
	return excess
}

// PeriodicNear returns the periodic R0 as a function of parameters close to those of c. It keeps to
// one mesh, so that its differences are smooth.
func PeriodicNear(c *analysis.Case) func(*analysis.Case) (float64, error) {
	own, ownErr := Periodic(c)
	return func(near *analysis.Case) (float64, error) {
		if ownErr != nil {
			return 0, ownErr
		}
		near.Thorough = true // the error of its cycle is divided by a small step
		cycle, err := equilibria.DiseaseFreeCycle(near)
		if err != nil {
			return 0, err
		}
		r, err := cycle.RatioNear(len(c.Infected), along(near, cycle.Orbit, SplitOf(c.Model).newInfections), own)
		return r.Value, err
	}
}

// newInfections returns, for a case, the function that adds F at (t, x) to f.
type newInfections func(c *analysis.Case) func(t float64, x, f []float64)

func (s *Split) newInfections(c *analysis.Case) func(t float64, x, f []float64) {
	machine, partials, place := s.Program.Machine(c.P), make([]float64, len(s.Entries)), placesOf(c)
	return func(t float64, x, f []float64) {
		machine.Run(t, x, partials)
		for k, e := range s.Entries {
			if c.IsInfected(e.Column) {
				f[e.Row*len(c.Infected)+place[e.Column]] += partials[k]
			}
		}
	}
}

// placesOf gives each infected state its place in Infected.
func placesOf(c *analysis.Case) []int {
	place := make([]int, c.N)
	for k, i := range c.Infected {
		place[i] = k
	}
	return place
}

// along returns the function that stores F(t) and V(t), side by side, along an orbit.
func along(c *analysis.Case, orbit *floquet.Orbit, infections newInfections) func(t float64, fv []float64) {
	n, x, place, addF := len(c.Infected), make([]float64, c.N), placesOf(c), infections(c)
	return func(t float64, fv []float64) {
		f, v := fv[:n*n], fv[n*n:]
		orbit.At(t, x)
		clear(f)
		addF(t, x, f)
		copy(v, f)
		for k, partial := range c.Instance.Partials(t, x) {
			if e := c.Entries[k]; c.IsInfected(e.Row) && c.IsInfected(e.Column) {
				v[place[e.Row]*n+place[e.Column]] -= partial
			}
		}
		for k := range v {
			if math.Abs(v[k]) <= analysis.Cancelled*math.Abs(f[k]) {
				v[k] = 0
			}
		}
	}
}

// SeasonalFlaw says which hypothesis of the periodic threshold theorem fails at some time, or is "".
// F(t) must be non-negative, and V(t) have no positive entry off its diagonal.
func SeasonalFlaw(c *analysis.Case) string { return seasonalFlaw(c, SplitOf(c.Model).newInfections) }

func seasonalFlaw(c *analysis.Case, infections newInfections) string {
	cycle, err := equilibria.DiseaseFreeCycle(c)
	if err != nil {
		return err.Error()
	}
	n, at := len(c.Infected), along(c, cycle.Orbit, infections)
	wrongSigns := cycle.Mean(1, 2*n*n, func(t float64, fv []float64) {
		at(t, fv)
		for k := range n * n {
			fv[k], fv[n*n+k] = max(0, -fv[k]), max(0, fv[n*n+k])
		}
	})
	for k := range n * n {
		row, column := c.Infected[k/n], c.Infected[k%n]
		switch {
		case wrongSigns[k] > 0:
			return fmt.Sprintf("for part of the period F has a negative entry: %s lowers the new infections in %s", c.Name(column), c.Name(row))
		case wrongSigns[n*n+k] > 0 && row != column:
			return fmt.Sprintf("for part of the period V has a positive entry off its diagonal: %s drains %s", c.Name(column), c.Name(row))
		}
	}
	return ""
}
