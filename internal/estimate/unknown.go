package estimate

import "math"

// An Unknown is a number to estimate. Searches move its coordinate, which is its logarithm, or
// asinh(x/knee) if it may be 0 or negative. So a step of 0.1 means about as much for every unknown.
type Unknown struct {
	Start, Low, High float64
	// GivenLow and GivenHigh are false for a bound that only keeps the search finite.
	GivenLow, GivenHigh bool

	knee float64 // 0 for a logarithm
	size float64 // what starts are drawn around; 0 to draw them from the whole range
}

const (
	// reach is the factor by which an unknown with no range may differ from its start.
	reach = 1e8
	// Its starts are drawn within these factors, half of them within each.
	nearSpread = 5
	wideSpread = 200
	// kneeShare is the share of its size below which an unknown that may be 0 moves linearly.
	kneeShare = 0.01
)

// dispersion is the k of a negative binomial. At its upper bound the counts are as good as Poisson's.
var dispersion = Unknown{Start: 5, Low: 1e-3, High: 1e7, size: 5}

// Within returns an unknown with a range.
func Within(start, low, high float64) Unknown {
	u := Unknown{Start: start, Low: low, High: high, GivenLow: true, GivenHigh: true}
	switch {
	case low < 0:
		u.knee = high - low
	case low == 0 && start > 0:
		u.knee = kneeShare * min(start, high)
	case low == 0:
		u.knee = kneeShare * kneeShare * high
	}
	return u
}

// Near returns an unknown with no range. One that starts at 0 or above is never negative, and stays
// under the ceiling, which may be +Inf. The size stands in for a start of 0.
func Near(start, size, ceiling float64) Unknown {
	u := Unknown{Start: start, size: math.Abs(start)}
	switch {
	case start > 0:
		u.Low = start / reach
	case start == 0:
		u.size, u.knee, u.GivenLow = size, kneeShare*size, true
	default:
		u.knee, u.Low = -start, start*reach
	}
	u.High, u.GivenHigh = min(u.size*reach, ceiling), ceiling < u.size*reach
	return u
}

func (k Unknown) coordinate(x float64) float64 {
	if k.knee == 0 {
		return math.Log(x)
	}
	return math.Asinh(x / k.knee)
}

// value undoes coordinate, and gives the bounds back exactly.
func (k Unknown) value(u float64) float64 {
	x := math.Exp(u)
	if k.knee != 0 {
		x = k.knee * math.Sinh(u)
	}
	for _, bound := range [2]float64{k.Low, k.High} {
		if math.Abs(x-bound) <= roundTrip*math.Abs(bound) {
			return bound
		}
	}
	return x
}

// roundTrip is the relative error of a value turned into its coordinate and back.
const roundTrip = 1e-13

// stretch returns dx/du at the value x.
func (k Unknown) stretch(x float64) float64 { return math.Hypot(x, k.knee) }

func (k Unknown) bounds() (low, high float64) { return k.coordinate(k.Low), k.coordinate(k.High) }

// draw returns the coordinate at the quantile q of one of two distributions of starts. In a range
// they are uniform in the coordinate and in the value.
func (k Unknown) draw(q float64, second bool) float64 {
	low, high := k.bounds()
	switch {
	case k.size != 0:
		spread := math.Log(wideSpread)
		if second {
			spread = math.Log(nearSpread)
		}
		centre := k.coordinate(math.Copysign(k.size, k.Start))
		low, high = max(low, centre-spread), min(high, centre+spread)
	case second:
		return k.coordinate(k.Low + q*(k.High-k.Low))
	}
	return low + q*(high-low)
}
