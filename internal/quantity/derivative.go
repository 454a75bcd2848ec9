package quantity

import (
	"cmp"
	"errors"
	"math"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/bifurcation"
	"epirepro/internal/analysis/sensitivity"
	"epirepro/internal/numeric"
	"epirepro/internal/spec"
)

var ofQuantity = []spec.Argument{spec.ParameterArgument, spec.QuantityArgument}

// Derivative is dQ/dp, not normalised.
var Derivative = &Kind{
	Form:   spec.Form{Names: []string{"derivative"}, Example: "derivative(beta, R0)", Arguments: ofQuantity, Required: 1},
	Read:   readDerivative,
	Steps:  matrixSteps,
	Phrase: "the derivative of %2 by %1",
}

const (
	// A parameter of 0 gives no size for a step, so steps from firstStep down are tried until two agree.
	firstStep = 1e-3
	stepCuts  = 5
)

func readDerivative(c *analysis.Case, q *spec.Quantity, until float64) ([]Reading, error) {
	p := c.P[parameterOf(c, q)]
	values, err := Read(c, q.Of, until)
	if err != nil {
		return nil, err
	}
	if p == 0 || values[0].Real() == 0 { // there is no index to go by
		slope, err := forwardSlope(c, parameterOf(c, q), nearby(c, q.Of, until))
		return single(runIndexNoise, slope, err)
	}
	readings, err := readIndex(c, q, until)
	if err != nil {
		return nil, err
	}
	if len(readings) != len(values) { // only the first of each surely belong together
		readings = readings[:1]
	}
	for k, index := range readings {
		scale := values[k].Real() / p
		index.Values[0] *= complex(scale, 0)
		index.Noise[0] *= math.Abs(scale)
	}
	return readings, nil
}

// forwardSlope takes the one-sided difference of second order, (4 Q(h) - Q(2h) - 3 Q(0))/2h.
func forwardSlope(c *analysis.Case, i int, quantity sensitivity.Indexed) (float64, error) {
	var failure error
	at := func(step float64) float64 {
		value, err := quantity(c.Varied(i, c.P[i]+step))
		failure = cmp.Or(failure, err)
		return value
	}
	here, previous := at(0), math.NaN()
	h := firstStep * cmp.Or(math.Abs(c.P[i]), 1)
	for range stepCuts {
		slope := (4*at(h) - at(2*h) - 3*here) / (2 * h)
		if failure != nil || numeric.Close(slope, previous, runIndexNoise) {
			return slope, failure
		}
		previous, h = slope, h/10
	}
	return 0, errors.New("the quantity does not vary smoothly with the parameter")
}

// CentreA and CentreB are the coefficients of Castillo-Chavez and Song (2004) at R0 = 1. Their sizes
// depend on how the null vectors are scaled, so only their signs are judged.
var (
	CentreA = centreCoefficient("a", func(at *analysis.Case, _ int) (float64, error) {
		centre, err := bifurcation.CentreManifold(at)
		if err != nil {
			return 0, err
		}
		a, _ := centre.A()
		return a, nil
	})
	// With uᵀV v = 1 and R0 = 1, b = uᵀ (dJ/dp) v is dR0/dp.
	CentreB = centreCoefficient("b", func(at *analysis.Case, i int) (float64, error) {
		indices, err := sensitivity.OfR0(at)
		if err != nil {
			return 0, err
		}
		return indices[i] / at.P[i], nil
	})
)

func centreCoefficient(letter string, compute func(critical *analysis.Case, parameter int) (float64, error)) *Kind {
	return &Kind{
		Form: spec.Form{
			Names: []string{"centre_manifold." + letter, "center_manifold." + letter}, Example: "centre_manifold(beta)." + letter,
			Arguments: inParameter, SignOnly: true,
		},
		Samples: directionSamples,
		Steps:   searchSteps,
		Phrase:  "the coefficient " + letter + " of the centre manifold",
		Noun:    text("the coefficient " + letter),
		Read: func(c *analysis.Case, q *spec.Quantity, _ float64) ([]Reading, error) {
			b, err := threshold(c, q)
			if err != nil {
				return nil, err
			}
			if b.Parameter < 0 {
				return nil, errors.New("no single parameter brings R0 to 1")
			}
			value, err := compute(c.Varied(b.Parameter, b.Value), b.Parameter)
			return single(criticalNoise, value, err)
		},
	}
}
