package picture

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"
)

// Points is a plot that someone has digitised. It is a [Reference].
type Points struct {
	Curves []Curve // each in order of x
	view   View    // on to a square of side 1
}

// Distances between digitised points and a curve, in a square of side 1.
const (
	leastReadingError = 0.01 // a careful click is within a third of this
	mostReadingError  = 0.05 // more scatter than this is not put down to reading
	clearlyOff        = 1.5  // times the reading error
	calibrationError  = 0.02 // from clicking the axes a little off, which moves all the points alike
)

// maxPoints bounds the points of a curve that are compared. More are thinned evenly.
const maxPoints = 200

// NewPoints prepares digitised curves. An axis that is not given is taken to span the points,
// and 0 if it is linear.
func NewPoints(curves []Curve, axes Axes) *Points {
	p := &Points{}
	var xs, ys []float64
	for _, c := range curves {
		order := make([]int, len(c.X))
		for i := range order {
			order[i] = i
		}
		slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(c.X[i], c.X[j]) })
		sorted := Curve{Name: c.Name}
		for k := 0; k < len(order); k += 1 + (len(order)-1)/maxPoints {
			sorted.X, sorted.Y = append(sorted.X, c.X[order[k]]), append(sorted.Y, c.Y[order[k]])
		}
		p.Curves = append(p.Curves, sorted)
		xs, ys = append(xs, c.X...), append(ys, c.Y...)
	}
	p.view = View{Frame: Box{0, 0, 1, 1}, X: Scale{Axis: axes.X.spanning(xs), End: 1}, Y: Scale{Axis: axes.Y.spanning(ys), End: 1}}
	return p
}

// spanning fills in the ends of an axis that has none.
func (a Axis) spanning(values []float64) Axis {
	if a.From != a.To {
		return a
	}
	if a.Log {
		values = slices.DeleteFunc(slices.Clone(values), func(v float64) bool { return v <= 0 })
	} else {
		values = append(slices.Clone(values), 0)
	}
	a.From, a.To = 1, 1
	if len(values) > 0 {
		a.From, a.To = slices.Min(values), slices.Max(values)
	}
	if a.From == a.To {
		a.To = max(1, 10*a.From)
	}
	return a
}

// A residual is how far one digitised point is from a curve.
type residual struct {
	x            float64 // of the digitised point
	theirs, ours Point   // in the square
	signed       float64 // positive if the point is above the curve
}

// residuals measures each digitised point from the nearest point of a curve, leaving out those beyond its ends.
func (p *Points) residuals(theirs Curve, ours []Point) []residual {
	var list []residual
	for i := range theirs.X {
		q := p.view.Pixel(Point{theirs.X[i], theirs.Y[i]})
		if len(ours) < 2 || !q.isFinite() || q.X < ours[0].X-leastReadingError || q.X > ours[len(ours)-1].X+leastReadingError {
			continue
		}
		// The nearest segment is no further to either side than the nearest so far is away.
		under, _ := slices.BinarySearchFunc(ours, q.X, func(p Point, x float64) int { return cmp.Compare(p.X, x) })
		under = min(max(under, 1), len(ours)-1)
		r, least := residual{x: theirs.X[i], theirs: q}, math.Inf(1)
		for _, direction := range []int{-1, 1} {
			for k := under; k >= 1 && k < len(ours) && max(ours[k-1].X-q.X, q.X-ours[k].X) < least; k += direction {
				if foot := q.nearestOn(ours[k-1], ours[k]); q.distance(foot) < least {
					r.ours, least = foot, q.distance(foot)
				}
			}
		}
		r.signed = math.Copysign(least, q.Y-r.ours.Y)
		list = append(list, r)
	}
	return list
}

// A pairing is a digitised curve and the one of ours that it is held to.
type pairing struct {
	theirs, ours int
	residuals    []residual
	misfit       float64
}

// pair matches curves by name, and those left by nearness.
func (p *Points) pair(curves []Curve) []pairing {
	var candidates []pairing
	for j, c := range curves {
		line := p.inSquare(c)
		namesake := slices.IndexFunc(p.Curves, func(theirs Curve) bool { return sameName(theirs.Name, c.Name) })
		for i, theirs := range p.Curves {
			isAnothers := slices.ContainsFunc(curves, func(other Curve) bool { return sameName(theirs.Name, other.Name) })
			if i != namesake && (namesake >= 0 || isAnothers) {
				continue
			}
			candidate := pairing{theirs: i, ours: j, residuals: p.residuals(theirs, line)}
			for _, r := range candidate.residuals {
				candidate.misfit += math.Log1p(math.Pow(r.signed/leastReadingError, 2)) / float64(len(candidate.residuals))
			}
			if len(candidate.residuals) > 0 {
				candidates = append(candidates, candidate)
			}
		}
	}
	slices.SortStableFunc(candidates, func(a, b pairing) int { return cmp.Compare(a.misfit, b.misfit) })
	var pairs []pairing
	for _, c := range candidates {
		if !slices.ContainsFunc(pairs, func(taken pairing) bool { return taken.ours == c.ours || taken.theirs == c.theirs }) {
			pairs = append(pairs, c)
		}
	}
	return pairs
}

// Partners returns, for each digitised curve, the index of the curve that it is held to, or -1.
func (p *Points) Partners(curves []Curve) []int {
	partners := slices.Repeat([]int{-1}, len(p.Curves))
	for _, pair := range p.pair(curves) {
		partners[pair.theirs] = pair.ours
	}
	return partners
}

// inSquare returns a curve's points in the square. What a logarithmic axis cannot show lies far below it.
func (p *Points) inSquare(c Curve) []Point {
	const farOutside = 1e6
	var line []Point
	for i := range c.X {
		q := p.view.Pixel(Point{c.X[i], c.Y[i]})
		q.Y = min(max(q.Y, -farOutside), farOutside)
		if q.isFinite() {
			line = append(line, q)
		}
	}
	return line
}

// sameName ignores spaces, underscores and a closing "(t)".
func sameName(a, b string) bool {
	plain := func(name string) string {
		return strings.Map(func(r rune) rune {
			if r == '_' || unicode.IsSpace(r) {
				return -1
			}
			return r
		}, strings.TrimSuffix(name, "(t)"))
	}
	return a != "" && plain(a) == plain(b)
}

// Misfit is the mean over the points of log(1 + (d/e)²), where d is the distance to the curve and e the least reading error.
func (p *Points) Misfit(curves []Curve) float64 {
	pairs := p.pair(curves)
	if len(pairs) == 0 {
		return math.Inf(1)
	}
	sum := 0.0
	for _, pair := range pairs {
		sum += pair.misfit
	}
	return sum / float64(len(pairs))
}

// Compare judges whether the points lie on the curves. Either side may have curves that the other lacks.
func (p *Points) Compare(curves []Curve) Comparison {
	pairs := p.pair(curves)
	if len(pairs) == 0 {
		return Comparison{Outcome: Unclear, Cause: "no digitised point lies within the time that is drawn; check `until`, and that time is the first column"}
	}
	tolerance := readingError(pairs)
	c := Comparison{Tolerance: tolerance / math.Sqrt2}
	for _, pair := range pairs {
		c.Misses = append(c.Misses, p.misses(pair, tolerance)...)
	}
	sortMisses(c.Misses)
	if len(c.Misses) == 0 {
		return c
	}
	worst := c.Misses[0]
	theirs := p.Curves[slices.Index(p.Partners(curves), worst.Curve)]
	// With curves to spare on both sides, a named column may be a curve that is not listed at all.
	isGuess := theirs.Name != "" && !sameName(theirs.Name, curves[worst.Curve].Name) && len(pairs) > 1 &&
		slices.ContainsFunc(pairs, func(pair pairing) bool { return sameName(p.Curves[pair.theirs].Name, curves[pair.ours].Name) })
	switch {
	case isGuess:
		c.Outcome = Unclear
		c.Cause = fmt.Sprintf("the column %.40q names no curve and does not lie on %s; name it as in `states`", theirs.Name, curves[worst.Curve].Name)
	case worst.Clear:
		c.Outcome = Departs
	default:
		c.Outcome = Unclear
		c.Cause = curves[worst.Curve].Name + " " + tooSlight + "; more points, or the ends of the printed axes as `x` and `y`, would tell"
	}
	return c
}

// readingError is three standard deviations of the scatter of the points. That is estimated from the differences
// of second order between successive residuals, by their median, so a smooth departure does not add to it.
func readingError(pairs []pairing) float64 {
	const (
		fewest        = 8
		medianToSigma = 1.4826 / 2.4495 // for a normal error, and √(1 + 4 + 1)
	)
	var jumps []float64
	for _, pair := range pairs {
		r := pair.residuals
		for i := 2; i < len(r); i++ {
			jumps = append(jumps, math.Abs(r[i].signed-2*r[i-1].signed+r[i-2].signed))
		}
	}
	if len(jumps) < fewest {
		return leastReadingError
	}
	slices.Sort(jumps)
	return min(max(3*medianToSigma*jumps[len(jumps)/2], leastReadingError), mostReadingError)
}

// misses returns the runs of points that are off to one side. One point alone among many is a slip of the hand.
func (p *Points) misses(pair pairing, tolerance float64) []Miss {
	const many = 5
	residuals := pair.residuals
	var list []Miss
	for _, side := range []float64{-1, 1} {
		for _, run := range spans(len(residuals), 0, func(i int) bool { return side*residuals[i].signed > tolerance }) {
			if run.length() == 1 && len(residuals) >= many {
				continue
			}
			off := residuals[run.start:run.end]
			worst := slices.MaxFunc(off, func(a, b residual) int { return cmp.Compare(side*a.signed, side*b.signed) })
			needed := max(clearlyOff*tolerance, calibrationError)
			if run.length() < 3 {
				needed *= 2
			}
			ours := p.view.value(worst.ours)
			list = append(list, Miss{
				Curve:    pair.ours,
				From:     min(off[0].x, ours.X),
				To:       max(off[len(off)-1].x, ours.X),
				Ours:     ours,
				Theirs:   p.view.value(worst.theirs),
				Distance: side * worst.signed / math.Sqrt2,
				Clear:    side*worst.signed > needed,
			})
		}
	}
	return list
}
