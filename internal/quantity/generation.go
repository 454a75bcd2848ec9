package quantity

import (
	"fmt"
	"math"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/generation"
	"epirepro/internal/spec"
)

// R0 is the spectral radius of F V⁻¹.
var R0 = &Kind{
	Form:    spec.Form{Names: []string{"R0"}, Example: "R0"},
	Turning: 1,
	Phrase:  "R0",
	Read: func(c *analysis.Case, _ *spec.Quantity, _ float64) ([]Reading, error) {
		if c.IsPeriodic() {
			return readPeriodicR0(c)
		}
		r0, err := generation.R0(c)
		if err != nil {
			return nil, err
		}
		return atDiseaseFree(c, Numbers(algebraNoise, r0)), nil
	},
}

// F is the matrix of new infections.
var F = generationMatrix("F", "the matrix F", func(g *generation.Matrix) Reading { return Numbers(algebraNoise, g.F...) })

// V is the matrix of transfers. It is computed as F - J, so it carries the rounding of F too.
var V = generationMatrix("V", "the matrix V", func(g *generation.Matrix) Reading {
	r := Numbers(algebraNoise, g.V...)
	for k, f := range g.F {
		r.Noise[k] += algebraNoise * math.Abs(f)
	}
	return r
})

func generationMatrix(name, phrase string, read func(*generation.Matrix) Reading) *Kind {
	return &Kind{
		Form:   spec.Form{Names: []string{name}, Example: name, Shape: spec.Matrix, OverInfected: true, Check: needsInfected},
		Phrase: phrase,
		Read: func(c *analysis.Case, _ *spec.Quantity, _ float64) ([]Reading, error) {
			g, err := generation.Of(c)
			if err != nil {
				return nil, err
			}
			return atDiseaseFree(c, read(g)), nil
		},
	}
}

func needsInfected(_ *spec.Spec, q *spec.Quantity) error {
	if q.Block == nil {
		return fmt.Errorf("%s needs r0.infected, which gives its rows", q.Text)
	}
	return nil
}
