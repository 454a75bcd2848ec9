package sensitivity

import (
	"errors"
	"math"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/generation"
	"epirepro/internal/analysis/stability"
)

// periodicPlaces keeps the digits of a periodic index that its differences give.
const periodicPlaces = 1e6

// differenceRatios is what one index costs, in periodic R0s.
const differenceRatios = 3

// ofPeriodicR0 returns the indices of a periodic R0, by differences. A parameter that cannot move
// without spoiling the period, such as the frequency of a forcing, has none.
func ofPeriodicR0(c *analysis.Case) ([]float64, error) {
	r0, err := generation.R0(c)
	if err != nil {
		return nil, err
	}
	if r0 == 0 {
		return nil, errors.New("R0 is 0, so it has no normalised indices")
	}
	near, indices := generation.PeriodicNear(c), make([]float64, len(c.P))
	for i, reached := range c.Reaches(append(c.Equations(), c.Setting()...)...) {
		if !reached || c.P[i] == 0 {
			continue
		}
		c.Spend(differenceRatios * stability.SeasonCost)
		index, err := ByDifferences(c, i, near)
		if err != nil {
			index = math.NaN()
		}
		indices[i] = math.Round(index*periodicPlaces)/periodicPlaces + 0
	}
	return indices, nil
}
