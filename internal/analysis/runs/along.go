package runs

import (
	"cmp"
	"fmt"
	"math"

	"gonum.org/v1/gonum/integrate/quad"

	"epirepro/internal/analysis"
	"epirepro/internal/expr"
	"epirepro/internal/model"
	"epirepro/internal/printed"
)

const (
	// leastPieces is how many steps a stretch of time is cut into at least. The solver's steps suit
	// the states, and an expression may vary faster, through t.
	leastPieces = 200
	// legendreNodes integrates the solver's interpolant, of degree 4 or less, exactly when squared.
	legendreNodes = 5
	// looksPerStep catches a condition that holds for only a part of one step.
	looksPerStep = 4
)

// A tracker evaluates an expression within the last step of a run.
type tracker struct {
	run     *model.Run
	machine *expr.Machine
	point   []float64
}

func track(c *analysis.Case, subject *expr.Node, horizon float64) (*tracker, error) {
	run, err := Start(c, horizon)
	if err != nil {
		return nil, err
	}
	return &tracker{run, c.Along(subject).Machine(c.P), run.Point()}, nil
}

func (k *tracker) advance(limit float64) error {
	err := k.run.Advance(limit)
	k.machine.Fix(k.run.P)
	return err
}

func (k *tracker) at(t float64) float64 {
	var value [1]float64
	k.run.PointAt(t, k.point)
	k.machine.Run(t, k.point, value[:])
	return value[0]
}

// Integral returns the integral of an expression along the run from 0 to a time, by Gauss-Legendre
// quadrature over each step. It also returns that of its absolute value.
func Integral(c *analysis.Case, subject *expr.Node, until float64) (net, gross float64, err error) {
	k, err := track(c, subject, max(until, instant))
	if err != nil {
		return 0, 0, err
	}
	nodes, weights := make([]float64, legendreNodes), make([]float64, legendreNodes)
	quad.Legendre{}.FixedLocations(nodes, weights, 0, 1)
	for k.run.Time() < until {
		if err := k.advance(min(until, k.run.Time()+until/leastPieces)); err != nil {
			return 0, 0, err
		}
		from, width := k.run.Previous(), k.run.Time()-k.run.Previous()
		for i, node := range nodes {
			part := weights[i] * width * k.at(from+node*width)
			net += part
			gross += math.Abs(part)
		}
	}
	return net, gross, nil
}

// patience is how many times the settling time a run is watched for a condition that has not come.
const patience = 16

// atOnce is the time within which only rounding keeps a run on the edge that it starts from.
const atOnce = 1e-6

// TimeWhen returns the first time at which a condition holds after it was false. The search ends
// at until, or if that is 0, long after the run has settled. A run that starts on the edge, as I = 1
// does for I < 1, and crosses at once has not been outside, so a later crossing is preferred.
func TimeWhen(c *analysis.Case, condition *expr.Node, until float64) (float64, error) {
	until = within(c, until)
	k, err := track(c, condition, until)
	if err != nil {
		return 0, err
	}
	wasFalse, crossesAtOnce := false, false
	for horizon := cmp.Or(until, 1); ; horizon *= 2 {
		for k.run.Time() < horizon {
			if err := k.advance(min(horizon, k.run.Time()+horizon/leastPieces)); err != nil {
				return 0, err
			}
			from, width := k.run.Previous(), (k.run.Time()-k.run.Previous())/looksPerStep
			for look := range looksPerStep + 1 {
				t := from + float64(look)*width
				holds := k.at(t) == 1
				if holds && wasFalse {
					crossing := k.firstHolds(max(from, t-width), t)
					if crossing > atOnce*min(1, horizon) {
						return crossing, nil
					}
					wasFalse, crossesAtOnce = false, true
				}
				wasFalse = wasFalse || !holds
			}
		}
		if until == 0 && !hasOutlasted(c, horizon) {
			continue
		}
		if crossesAtOnce {
			return 0, nil
		}
		return 0, neverComes(condition, wasFalse, horizon)
	}
}

// longRun is the time past which it is worth finding out whether the run has settled.
const longRun = 1000

func hasOutlasted(c *analysis.Case, t float64) bool {
	if t < longRun {
		return false
	}
	end, err := Limit(c)
	return err == nil && t > patience*end.Time || t > longRun*longRun
}

func neverComes(condition *expr.Node, wasFalse bool, horizon float64) error {
	if !wasFalse {
		return fmt.Errorf("%s holds from the start up to time %s", condition, printed.Format(horizon, 3))
	}
	return analysis.Absence(fmt.Sprintf("%s does not come to hold by time %s", condition, printed.Format(horizon, 3)))
}

// firstHolds bisects between a time at which the condition is false and one at which it holds.
func (k *tracker) firstHolds(before, after float64) float64 {
	for range stepHalvings {
		if middle := (before + after) / 2; k.at(middle) == 1 {
			after = middle
		} else {
			before = middle
		}
	}
	return after
}
