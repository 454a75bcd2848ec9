package quantity

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/generation"
	"epirepro/internal/numeric"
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
var F = generationMatrix("F", "the matrix F", func(g *generation.Matrix) Reading { return Numbers(algebraNoise, g.F()...) })

// V is the matrix of transfers. It is computed as F - J, so it carries the rounding of F too.
var V = generationMatrix("V", "the matrix V", func(g *generation.Matrix) Reading {
	r := Numbers(algebraNoise, g.V()...)
	for k, f := range g.F() {
		r.Noise[k] += algebraNoise * math.Abs(f)
	}
	return r
})

// InverseV is V⁻¹: entry (i, j) is the time spent in state i by one who enters state j.
var InverseV = generationMatrix("inverse(V)", "the inverse of V", func(g *generation.Matrix) Reading { return matrixReading(inverse(g.V())) })

// NextGeneration is F V⁻¹.
var NextGeneration = generationMatrix("next_generation", "the next-generation matrix", func(g *generation.Matrix) Reading {
	var k mat.Dense
	k.Mul(square(g.F()), inverse(g.V()))
	return matrixReading(&k)
})

func square(entries []float64) *mat.Dense {
	n := int(math.Round(math.Sqrt(float64(len(entries)))))
	return mat.NewDense(n, n, entries)
}

// inverse is for a matrix that is known not to be singular, so a warning of its condition is dropped.
func inverse(entries []float64) *mat.Dense {
	var inverted mat.Dense
	_ = inverted.Inverse(square(entries))
	return &inverted
}

// matrixReading gives every entry the rounding error of the largest, which a solve spreads over them all.
func matrixReading(m *mat.Dense) Reading {
	entries := m.RawMatrix().Data
	r := Numbers(algebraNoise, entries...)
	floats.AddConst(analysis.Cancelled*numeric.Largest(entries), r.Noise)
	return r
}

func generationMatrix(name, phrase string, read func(*generation.Matrix) Reading) *Kind {
	return &Kind{
		Form:   spec.Form{Names: []string{name}, Example: name, Arguments: []spec.Argument{spec.NumberArgument}, Shape: spec.Matrix, OverInfected: true, Check: needsInfected},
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
