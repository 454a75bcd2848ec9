package audit

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/printed"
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
	analysis.Reading
	Pairs []Pair
}

// Worst returns the index of the entry that agrees least.
func (c *Comparison) Worst() int {
	worst := 0
	for i, p := range c.Pairs {
		w := c.Pairs[worst]
		if cmp.Or(int(p.Grade-w.Grade), truth(p.Flips)-truth(w.Flips), cmp.Compare(p.Off, w.Off*(1+1e-6))) > 0 {
			worst = i
		}
	}
	return worst
}

// Grade is that of the worst entry.
func (c *Comparison) Grade() Grade { return c.Pairs[c.Worst()].Grade }

// Count returns how many entries were compared, and how many of them agree.
func (c *Comparison) Count() (agreeing, all int) {
	for _, p := range c.Pairs {
		if p.Grade != Skipped {
			agreeing, all = agreeing+truth(p.Grade.Agrees()), all+1
		}
	}
	return agreeing, all
}

func (c *Comparison) flips() bool {
	return slices.ContainsFunc(c.Pairs, func(p Pair) bool { return p.Grade == Differs && p.Flips })
}

func (c *Comparison) isMajor() bool {
	return c.flips() || slices.ContainsFunc(c.Pairs, func(p Pair) bool { return p.Grade == Differs && p.Off > 0.1 })
}

// distance orders comparisons with several equilibria by how near they are.
func (c *Comparison) distance() (d float64) {
	for _, p := range c.Pairs {
		if !p.Grade.Agrees() {
			d += 1e-9 + math.Abs(p.Printed.Re.Value-real(p.Computed))/(math.Abs(p.Printed.Re.Value)+math.Abs(real(p.Computed))+1e-300)
		}
	}
	return d
}

func truth(b bool) int {
	if b {
		return 1
	}
	return 0
}

// exactness is the relative difference below which two exact values, such as a formula's and the
// computed one, are the same.
const exactness = 1e-7

// Compare grades printed values against a reading. Slack, if not nil, is the rounding error of
// each printed value, for those that come from a formula.
func Compare(q *spec.Quantity, values []printed.Value, slack []float64, r analysis.Reading) *Comparison {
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
	switch q.Kind {
	case spec.OfEigenvalues:
		c.matchEigenvalues(pair)
	case spec.OfPoint:
		// An entry printed as 0 has no size of its own to be off by.
		size := 0.0
		for _, p := range c.Pairs {
			size = max(size, math.Abs(p.Printed.Re.Value))
		}
		for i, p := range c.Pairs {
			if p.Printed.Re.Value == 0 && size > 0 && q.Point != spec.Endemic && p.Grade == Differs {
				c.Pairs[i].Off = cmplx.Abs(p.Computed) / size
			}
		}
	}
	return c
}

func gradeEntry(q *spec.Quantity, v printed.Value, z complex128, noise float64) Pair {
	p := Pair{Printed: v, Computed: z}
	if v.Omitted || cmplx.IsNaN(z) {
		return p
	}
	want, got, turning := v.Re.Value, real(z), 0.0
	if q.Kind == spec.OfR0 {
		turning = 1
	}
	if v.Complex {
		p.Off = cmplx.Abs(complex(want, v.Im.Value)-z) / cmplx.Abs(z)
	} else if want != got {
		p.Off = math.Abs(want-got) / math.Abs(got)
	}
	if v.Relation != "" {
		p.Grade, p.Flips = gradeBound(v.Relation, want, got, noise), want == turning || want*got < 0
		return p
	}
	p.Flips = (want-turning)*(got-turning) < 0 && math.Abs(got-turning) > noise || want*got < 0
	if p.Grade = gradeNumber(v.Re, got, noise); v.Complex {
		p.Grade = max(p.Grade, gradeNumber(v.Im, imag(z), noise))
	}
	if p.Grade > Exact && p.Flips {
		p.Grade = Differs
	}
	return p
}

func gradeNumber(n printed.Number, got, noise float64) Grade {
	difference, size := math.Abs(n.Value-got), math.Abs(got)
	unit := n.Unit*(1+1e-9) + noise
	switch {
	case n.Unit == 0 && difference <= noise+exactness*size, difference <= n.Unit/2*(1+1e-9)+noise:
		return Exact
	case n.Unit == 0:
		return Differs
	case difference < n.Unit*(1-1e-9)-noise && size > math.Abs(n.Value) && difference < 0.1*size:
		return Truncated
	case difference <= unit && difference <= 0.01*size, difference <= 1e-6*size:
		return LastDigit
	}
	return Differs
}

func gradeBound(relation string, bound, got, noise float64) Grade {
	switch strict := len(relation) == 1; {
	case math.Abs(got-bound) <= noise && strict:
		return Tie
	case math.Abs(got-bound) <= noise, got < bound == (relation[0] == '<'):
		return Exact
	}
	return Differs
}

// matchEigenvalues pairs printed and computed eigenvalues so that as many agree as can.
func (c *Comparison) matchEigenvalues(pair func(i, j int) Pair) {
	n := len(c.Pairs)
	owner := slices.Repeat([]int{-1}, n) // of each computed value
	var outer []string
	if slices.ContainsFunc(c.Pairs, func(p Pair) bool { return p.Printed.Relation != "" }) && c.At != nil && n == len(c.X) {
		outer = c.At.Outer(c.Values)
	}
	graded := func(i, j int) Pair {
		p := pair(i, j)
		// "All negative" speaks of the eigenvalues that bear on stability.
		if p.Printed.Relation != "" && !p.Grade.Agrees() && outer != nil && outer[j] != "" {
			p.Grade = Skipped
		}
		return p
	}
	var augment func(i int, level Grade, seen []bool) bool
	augment = func(i int, level Grade, seen []bool) bool {
		for _, taken := range []bool{false, true} {
			for j := range n {
				if !seen[j] && owner[j] >= 0 == taken && graded(i, j).Grade <= level {
					if seen[j] = true; !taken || augment(owner[j], level, seen) {
						owner[j] = i
						return true
					}
				}
			}
		}
		return false
	}
	for _, level := range []Grade{Exact, LastDigit} {
		for i, p := range c.Pairs {
			if !p.Printed.Omitted && !slices.Contains(owner, i) {
				augment(i, level, make([]bool, n))
			}
		}
	}
	// The rest are paired nearest first, and the omitted take what is left.
	for slices.Contains(owner, -1) {
		bestI, bestJ, least := -1, -1, math.Inf(1)
		for i, p := range c.Pairs {
			for j := 0; j < n && !slices.Contains(owner, i); j++ {
				d := cmplx.Abs(complex(p.Printed.Re.Value, p.Printed.Im.Value) - c.Values[j])
				if p.Printed.Omitted {
					d = math.MaxFloat64
				}
				if owner[j] < 0 && (d < least || bestI < 0) {
					bestI, bestJ, least = i, j, d
				}
			}
		}
		owner[bestJ] = bestI
	}
	for j, i := range owner {
		c.Pairs[i] = graded(i, j)
	}
}
