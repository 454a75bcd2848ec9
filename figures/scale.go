package figures

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// A span is the range of the values that an axis can show.
type span struct {
	log    bool
	lo, hi float64
}

func emptySpan(log bool) span { return span{log, math.Inf(1), math.Inf(-1)} }

func (s span) empty() bool           { return s.lo > s.hi }
func (s span) admits(v float64) bool { return finite(v) && (v > 0 || !s.log) }

func (s *span) include(values ...float64) {
	for _, v := range values {
		if (v < s.lo || v > s.hi) && s.admits(v) {
			s.lo, s.hi = min(s.lo, v), max(s.hi, v)
		}
	}
}

// A scale maps values to shares of an axis. Its ends are logarithms, or
// multiples of 10^exp, so that no range overflows.
type scale struct {
	log    bool
	exp    int
	lo, hi float64
}

// flat is the relative range below which values count as constant: what is left is rounding.
const flat = 1e-7

// leastExponent is that of the smallest power of ten with full precision.
const leastExponent = -307

func newScale(s span) scale {
	switch {
	case s.empty():
		return scale{log: s.log, hi: 1}
	case s.log:
		lo, hi := math.Log10(s.lo), math.Log10(s.hi)
		if hi-lo < flat {
			lo, hi = lo-1, hi+1
		}
		return scale{log: true, lo: lo, hi: hi}
	case s.lo == 0 && s.hi == 0:
		return scale{hi: 1}
	}
	size := max(-s.lo, s.hi)
	exp := max(int(math.Floor(math.Log10(size))), leastExponent)
	lo, hi := s.lo/math.Pow10(exp), s.hi/math.Pow10(exp)
	size = max(-lo, hi)
	if hi-lo < flat*size {
		lo, hi = lo-size/10, hi+size/10
	}
	return scale{exp: exp, lo: lo, hi: hi}
}

// padded widens the scale by shares of its length below and above.
func (s scale) padded(below, above float64) scale {
	d := s.hi - s.lo
	s.lo, s.hi = s.lo-below*d, s.hi+above*d
	return s
}

// share is 0 at the low end and 1 at the high end, and NaN for a value that cannot be shown.
func (s scale) share(v float64) float64 {
	switch {
	case !finite(v) || s.log && v <= 0:
		return math.NaN()
	case s.log:
		v = math.Log10(v)
	default:
		v /= math.Pow10(s.exp)
	}
	const far = 1e6 // keeps a point outside the axis where clipping is still accurate
	return min(max((v-s.lo)/(s.hi-s.lo), -far), far)
}

// A tick is a mark at a share of an axis. Minor ticks have no text.
type tick struct {
	share float64
	text  string
}

// slack keeps a tick that rounding has put just outside its axis.
const slack = 1e-6

// roundStep returns the smallest m × 10^p, with m = 1, 2 or 5, that is at least x.
func roundStep(x float64) (m, p int) {
	p = int(math.Floor(math.Log10(x)))
	for _, m := range []int{1, 2, 5} {
		if float64(m)*math.Pow10(p) >= x*(1-slack) {
			return m, p
		}
	}
	return 1, p + 1
}

// multiples returns the first and last k for which k × step is in [lo, hi].
func multiples(step, lo, hi float64) (first, last int) {
	return int(math.Ceil(lo/step - slack)), int(math.Floor(hi/step + slack))
}

// ticks returns round ticks that cut the axis into at most n parts.
func (s scale) ticks(n int) []tick {
	if s.log {
		return s.logTicks(n)
	}
	return s.ticksEvery(roundStep((s.hi - s.lo) / float64(n)))
}

// ticksEvery returns the ticks of a linear scale at multiples of m × 10^p.
func (s scale) ticksEvery(m, p int) []tick {
	step := float64(m) * math.Pow10(p)
	first, last := multiples(step, s.lo, s.hi)
	digits := len(strconv.Itoa(m * max(-first, last, 0)))
	var ticks []tick
	for k := first; k <= last; k++ {
		ticks = append(ticks, tick{(float64(k)*step - s.lo) / (s.hi - s.lo), decimal(k*m, p+s.exp, digits)})
	}
	return ticks
}

// decimal writes n × 10^p in the form that suits an axis whose largest n has the given digits.
func decimal(n, p, digits int) string {
	if n == 0 {
		return "0"
	}
	suffix := ""
	if order := p + digits - 1; order >= 6 || order <= -4 {
		p, suffix = p-order, "×"+powerOfTen(order)
	}
	return minus(strconv.FormatFloat(float64(n)*math.Pow10(p), 'f', max(-p, 0), 64)) + suffix
}

func powerOfTen(p int) string { return minus(fmt.Sprintf("10$^{%d}$", p)) }
func minus(s string) string   { return strings.ReplaceAll(s, "-", "−") }

// logTicks returns the ticks of a logarithmic scale, with text on about n of them.
func (s scale) logTicks(n int) (ticks []tick) {
	const (
		mostWithDecades   = 30 // decades, beyond which unlabelled ones would blur together
		mostWithMultiples = 8  // likewise for 2 to 9 times a decade
	)
	decades := s.hi - s.lo
	if decades < 1 {
		return s.ticksWithinDecade(n)
	}
	m, p := roundStep(max(decades/float64(n), 1))
	stride := m * int(math.Pow10(p))
	labelsTwoAndFive := decades < 2 && 3*decades <= float64(n)+1
	for p := int(math.Floor(s.lo)); float64(p) <= s.hi+slack; p++ {
		for m := 1; m <= 9; m++ {
			t := tick{share: (float64(p) + math.Log10(float64(m)) - s.lo) / decades}
			labelled := m == 1 && p%stride == 0 || (m == 2 || m == 5) && labelsTwoAndFive
			tooFine := decades > mostWithDecades || m > 1 && (stride > 1 || decades > mostWithMultiples)
			switch {
			case t.share < -slack || t.share > 1+slack:
				continue
			case labelled:
				t.text = s.logLabel(m, p)
			case tooFine:
				continue
			}
			ticks = append(ticks, t)
		}
	}
	return ticks
}

// ticksWithinDecade returns the ticks of a linear scale, in their places on a logarithmic one.
func (s scale) ticksWithinDecade(n int) []tick {
	exp := math.Floor(s.lo)
	linear := scale{exp: int(exp), lo: math.Pow(10, s.lo-exp), hi: math.Pow(10, s.hi-exp)}
	ticks := linear.ticks(n)
	for i, t := range ticks {
		ticks[i].share = math.Log10(1+t.share*(linear.hi/linear.lo-1)) / (s.hi - s.lo)
	}
	return ticks
}

// logLabel writes m × 10^p: as a decimal if the whole axis lies from about 0.001 to 10000.
func (s scale) logLabel(m, p int) string {
	switch {
	case s.lo > -3.5 && s.hi < 4.5:
		return strconv.FormatFloat(float64(m)*math.Pow10(p), 'f', max(-p, 0), 64)
	case m == 1:
		return powerOfTen(p)
	}
	return strconv.Itoa(m) + "×" + powerOfTen(p)
}
