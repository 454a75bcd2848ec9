package audit

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"epirepro/internal/printed"
	"epirepro/internal/quantity"
	"epirepro/internal/result"
	"epirepro/internal/spec"
)

// A Grade says how well one entry agrees, from best to worst.
type Grade int

const (
	Skipped Grade = iota // the paper leaves it out, or it has no value
	Exact
	Truncated
	LastDigit
	Tie // on a strict bound, within rounding
	Differs
)

// Agrees reports whether the entry gives no reason to doubt the paper.
func (g Grade) Agrees() bool { return g <= LastDigit }

func (g Grade) verdict() string {
	switch {
	case g <= Exact:
		return result.Reproduced
	case g.Agrees():
		return result.Consistent
	case g == Tie:
		return result.Undecided
	}
	return result.Diverges
}

// A Pair is one entry as the paper has it and as it was recomputed.
type Pair struct {
	Printed  printed.Value
	Computed complex128
	Grade    Grade
	Off      float64 // the difference, as a share of the computed value
	Flips    bool    // the difference changes a conclusion: a sign, or the side of R0 = 1
}

// A Comparison sets a claim's entries beside a reading.
type Comparison struct {
	quantity.Reading
	Pairs []Pair
}

// Worst returns the index of the entry that agrees least; of equals, the first.
func (c *Comparison) Worst() int {
	worst := 0
	for i, p := range c.Pairs {
		if p.isWorseThan(c.Pairs[worst]) {
			worst = i
		}
	}
	return worst
}

func (p Pair) isWorseThan(other Pair) bool {
	switch {
	case p.Grade != other.Grade:
		return p.Grade > other.Grade
	case p.Flips != other.Flips:
		return p.Flips
	}
	return cmp.Less(other.Off*(1+negligibleError), p.Off)
}

// Grade is that of the worst entry.
func (c *Comparison) Grade() Grade { return c.Pairs[c.Worst()].Grade }

// Count returns how many entries were compared, and how many of them agree.
func (c *Comparison) Count() (agreeing, all int) {
	for _, p := range c.Pairs {
		if p.Grade == Skipped {
			continue
		}
		all++
		if p.Grade.Agrees() {
			agreeing++
		}
	}
	return agreeing, all
}

// flips reports whether some difference changes a conclusion.
func (c *Comparison) flips() bool {
	return slices.ContainsFunc(c.Pairs, func(p Pair) bool { return p.Grade == Differs && p.Flips })
}

func (c *Comparison) isMajor() bool {
	return c.flips() || slices.ContainsFunc(c.Pairs, func(p Pair) bool { return p.Grade == Differs && p.Off > majorError })
}

// distance orders comparisons with several equilibria by how near they are. It is the sum of
// |a - b| / (|a| + |b|) over the entries that disagree.
func (c *Comparison) distance() (d float64) {
	const (
		perEntry = 1e-9   // so that an entry that disagrees never counts for nothing
		tiny     = 1e-300 // keeps 0/0 away
	)
	for _, p := range c.Pairs {
		if !p.Grade.Agrees() {
			a, b := p.Printed.Re.Value, real(p.Computed)
			d += perEntry + math.Abs(a-b)/(math.Abs(a)+math.Abs(b)+tiny)
		}
	}
	return d
}

// Compare grades printed values against a reading. Slack, if not nil, is the rounding error of
// each printed value, for those that come from a formula.
func Compare(q *spec.Quantity, values []printed.Value, slack []float64, r quantity.Reading) *Comparison {
	c := &Comparison{Reading: r, Pairs: make([]Pair, len(values))}
	pair := func(i, j int) Pair {
		noise := r.Noise[j]
		if slack != nil {
			noise += slack[i]
		}
		return gradeEntry(q, values[i], r.Values[j], noise)
	}
	for i := range values {
		c.Pairs[i] = pair(i, i)
	}
	if quantity.KindOf(q).Unordered {
		c.matchEigenvalues(pair)
	}
	if q.IsTuple() && !q.IsSearched() {
		c.measureZerosByLargest()
	}
	return c
}

// measureZerosByLargest gives an entry printed as 0, which has no size of its own to be off by,
// an error relative to the largest printed entry.
func (c *Comparison) measureZerosByLargest() {
	largest := 0.0
	for _, p := range c.Pairs {
		largest = max(largest, math.Abs(p.Printed.Re.Value))
	}
	if largest == 0 {
		return
	}
	for i, p := range c.Pairs {
		if p.Printed.Re.Value == 0 && p.Grade == Differs {
			c.Pairs[i].Off = cmplx.Abs(p.Computed) / largest
		}
	}
}

// gradeEntry sets one printed value beside the computed z, which is known to within noise.
func gradeEntry(q *spec.Quantity, v printed.Value, z complex128, noise float64) Pair {
	p := Pair{Printed: v, Computed: z}
	if v.Omitted || cmplx.IsNaN(z) {
		return p
	}
	want, got := v.Re.Value, real(z)
	threshold := quantity.KindOf(q).Turning
	if v.Complex {
		p.Off = cmplx.Abs(complex(want, v.Im.Value)-z) / cmplx.Abs(z)
	} else if want != got {
		p.Off = math.Abs(want-got) / math.Abs(got)
	}
	oppositeSigns := want*got < 0
	if v.Relation != "" {
		p.Grade = gradeBound(v.Relation, want, got, noise)
		p.Flips = want == threshold || oppositeSigns || quantity.KindOf(q).Whole
		return p
	}
	oppositeSides := (want-threshold)*(got-threshold) < 0 && math.Abs(got-threshold) > noise
	p.Flips = oppositeSides || oppositeSigns
	p.Grade = gradeNumber(v.Re, got, noise)
	if v.Complex {
		p.Grade = max(p.Grade, gradeNumber(v.Im, imag(z), noise))
	}
	if p.Grade > Exact && p.Flips {
		p.Grade = Differs
	}
	return p
}

// gradeNumber applies the rules for printed digits. A number with no Unit is exact, as a fraction
// or the value of a formula is.
func gradeNumber(n printed.Number, got, noise float64) Grade {
	difference, size := math.Abs(n.Value-got), math.Abs(got)
	if n.Unit == 0 {
		if difference <= noise+exactness*size {
			return Exact
		}
		return Differs
	}
	withinHalfUnit := difference <= n.Unit/2*(1+decimalNoise)+noise
	withinUnit := difference <= n.Unit*(1+decimalNoise)+noise
	cutShort := difference < n.Unit*(1-decimalNoise)-noise && size > math.Abs(n.Value)
	switch {
	case withinHalfUnit:
		return Exact
	case n.Approximate && difference-n.Unit/2 <= min(n.EndRounding, lastDigitError*size):
		return LastDigit
	case n.Approximate:
		return Differs
	case cutShort && difference < majorError*size:
		return Truncated
	case withinUnit && difference <= lastDigitError*size, difference <= negligibleError*size:
		return LastDigit
	}
	return Differs
}

// gradeBound judges "got relation bound", where the relation is <, <=, > or >=.
func gradeBound(relation string, bound, got, noise float64) Grade {
	isStrict, isUpper := len(relation) == 1, relation[0] == '<'
	onBound, isBelow := math.Abs(got-bound) <= noise, got < bound
	switch {
	case onBound && isStrict:
		return Tie
	case onBound, isBelow == isUpper:
		return Exact
	}
	return Differs
}
