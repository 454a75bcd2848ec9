package generation

import (
	"math"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/analysis/stability"
)

var averages = analysis.NewMemo[float64]()

// Averaged returns the R0 of the model whose right-hand sides are averaged over the period. That is
// R0 itself if they do not depend on time.
func Averaged(c *analysis.Case) (float64, error) {
	if !c.IsPeriodic() {
		return R0(c)
	}
	r0, err := averages.Get(c, averagedR0)
	if err != nil {
		return math.NaN(), err
	}
	return r0, nil
}

func averagedR0(c *analysis.Case) (float64, error) {
	cycle, err := equilibria.DiseaseFreeCycle(c)
	if err != nil {
		return 0, err
	}
	c.Spend(stability.SeasonCost)
	x, err := cycle.AveragedRest()
	if err != nil {
		return 0, err
	}
	n := len(c.Infected)
	mean := cycle.Mean(equilibria.MeanLevel, 2*n*n, along(c, cycle.Rest(x), SplitOf(c.Model).newInfections))
	// Constant matrices are periodic too, and for them the ratio is the spectral radius of F V⁻¹.
	r, err := cycle.Ratio(n, func(_ float64, fv []float64) { copy(fv, mean) }, stability.SeasonTolerance(c))
	return r.Value, err
}

// periodicR0 is Definition.R0 for a periodic model. The averaged R0 is a convention only where it
// lies on the same side of 1 as R0. Elsewhere R0 takes its place, so that the difference counts.
func (d Definition) periodicR0(c *analysis.Case) (float64, error) {
	r0, err := R0(c)
	if err != nil {
		return math.NaN(), err
	}
	if d.events != nil {
		return d.periodicSplit(c)
	}
	if d.isAveraged {
		averaged, err := Averaged(c)
		if err != nil {
			return math.NaN(), err
		}
		if isSameSide := (averaged-1)*(r0-1) > 0; isSameSide {
			r0 = averaged
		}
	}
	return math.Pow(r0, float64(d.power)), nil
}

// periodicSplit takes the definition's events as the new infections.
func (d Definition) periodicSplit(c *analysis.Case) (float64, error) {
	if seasonalFlaw(c, d.newInfections) != "" {
		return math.NaN(), errInvalidSplit
	}
	ratio, err := ratioOf(c, d.newInfections)
	if err != nil {
		return math.NaN(), errInvalidSplit
	}
	return ratio.Value, nil
}

func (d Definition) newInfections(c *analysis.Case) func(t float64, x, f []float64) {
	n := len(c.Infected)
	whole := make([]float64, n*n)
	var parts []func(t float64, x, f []float64)
	for _, e := range d.events {
		for _, r := range e.routes {
			addRoute := r.split().newInfections(c)
			parts = append(parts, func(t float64, x, f []float64) {
				clear(whole)
				addRoute(t, x, whole)
				for _, column := range e.sources {
					f[r.row*n+column] += whole[r.row*n+column]
				}
			})
		}
	}
	return func(t float64, x, f []float64) {
		for _, add := range parts {
			add(t, x, f)
		}
	}
}

// aboutPeriodic is Definition.About for a periodic model.
func (d Definition) aboutPeriodic() string {
	number := "R0"
	switch {
	case d.events != nil:
		return "the periodic R0 of another valid split of F and V"
	case d.isAveraged:
		number = "the R0 of the equations averaged over the period"
	}
	if d.power == 1 {
		return number
	}
	return powerOf(number, d.power)
}
