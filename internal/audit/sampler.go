package audit

import (
	"iter"
	"math"
	"math/rand/v2"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/generation"
	"epirepro/internal/analysis/regime"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/expr"
	"epirepro/internal/spec"
)

const (
	// spread is the factor within which a parameter with no range is drawn.
	spread = 10
	// alleeSpread takes its place for demography under an Allee effect, where farther off the other
	// disease-free state could take the place of the paper's.
	alleeSpread = 1.2
	// periodicSamples is few, since each needs a periodic R0, which costs a thousand ordinary ones.
	periodicSamples = 60
	// nudge moves a parameter far enough to show what depends on it, and not out of its regime.
	nudge = 0.99
	// rejectionsPerSample ends the drawing when almost no values are admissible.
	rejectionsPerSample = 30
)

// A sampler draws seeded parameter values round a scenario. It keeps what the scenario takes for
// granted, since a formula that relies on it is not wrong: a parameter of 0, births that balance
// deaths, and an N that equals the population.
type sampler struct {
	own       *analysis.Case
	count     int // how many samples a claim can afford
	varied    []int
	ranges    [][2]float64    // by parameter: where it is drawn from
	limits    [][2]float64    // and how far it may be steered
	sizes     []sizeParameter // every parameter that is a population's size
	followers []sizeParameter // those of them that are set from that size
	anyRegime bool            // populations need not persist as they do in the scenario
	random    *rand.Rand
	rejected  int
	drawn     [][]float64
	cases     []*analysis.Case
}

type samplerKey struct {
	scenario  *spec.Scenario
	anyRegime bool
}

// sampler returns the samples for the claim.
func (t *test) sampler() *sampler {
	if t.centred != nil {
		return t.centred
	}
	key := samplerKey{t.Scenario, t.isAboutPersistence()}
	if t.samplers[key] == nil {
		t.samplers[key] = newSampler(t.own, key.anyRegime)
	}
	return t.samplers[key]
}

// isAboutPersistence reports a condition on births and deaths alone, such as r < mu. It is about
// whether a population persists, so its samples do not take that for granted.
func (t *test) isAboutPersistence() bool {
	if t.When.Node == nil || t.when.R0 || t.when.Parameters == nil {
		return false
	}
	demographic := regime.Demographic(t.own.Model)
	return !slices.ContainsFunc(t.when.Parameters, func(i int) bool { return !demographic[i] })
}

func newSampler(c *analysis.Case, anyRegime bool) *sampler {
	s := &sampler{
		own: c, anyRegime: anyRegime, count: c.Afford(20, fewestAffordable, usualSamples),
		ranges: make([][2]float64, len(c.P)), limits: make([][2]float64, len(c.P)), random: rand.New(rand.NewPCG(1927, 1)),
	}
	if c.IsPeriodic() {
		s.count = min(s.count, periodicSamples)
	}
	hasAllee := !anyRegime && regime.HasRivalDFE(c)
	shares, near := shareParameters(c), c.At(c.P)
	for i, v := range c.P {
		drawn, steered := within(v, spread), within(v, farthest)
		if v == 0 {
			steered = within(switchedOn, farthest)
		}
		if hasAllee && regime.Demographic(c.Model)[i] {
			drawn, steered = within(v, alleeSpread), within(v, alleeSpread)
		}
		parameter := c.Scenario.Parameters[i]
		switchedOff := v == 0 && parameter.Own
		if parameter.Range != nil && !switchedOff {
			drawn, steered = [2]float64(parameter.Range), [2]float64(parameter.Range)
		} else if c.IsDerived(i) {
			continue
		}
		if isShare := slices.Contains(shares, i) && 0 <= v && v <= 1; isShare {
			drawn, steered = asShare(drawn), asShare(steered)
		}
		s.limits[i] = steered
		near.Move(c.With(c.P, i, v*nudge))
		if drawn[0] < drawn[1] && structure.KeepsBalance(near) {
			s.varied = append(s.varied, i)
			s.ranges[i] = drawn
		}
	}
	s.findSizes()
	return s
}

// within returns the interval within a factor of v.
func within(v, factor float64) [2]float64 {
	return [2]float64{min(v/factor, v*factor), max(v/factor, v*factor)}
}

// asShare cuts an interval to 0 to 1, unless that would leave nothing of it.
func asShare(ends [2]float64) [2]float64 {
	if ends[0] < 1 && ends[1] > 0 {
		return [2]float64{max(0, ends[0]), min(1, ends[1])}
	}
	return ends
}

// shareParameters lists the parameters that are subtracted from 1, as p is in 1 - p, and a
// fractional order.
func shareParameters(c *analysis.Case) []int {
	var parts []*expr.Node
	if c.IsFractional() && c.Spec.Order.Op == expr.Name {
		parts = append(parts, c.Spec.Order.Node)
	}
	for _, share := range c.Shares() {
		for _, part := range share.Args[1:] {
			if part.Args[0].Op == expr.Name {
				parts = append(parts, part)
			}
		}
	}
	return c.Uses(parts...).Parameters
}

// with returns the scenario's parameters with the varied ones given by a function.
func (s *sampler) with(value func(i int) float64) []float64 {
	p, values := slices.Clone(s.own.P), make([]float64, len(s.varied))
	for k, i := range s.varied {
		values[k] = value(i)
	}
	s.own.SetAll(p, s.varied, values)
	return s.withSizes(p)
}

// withSizes returns p with the parameters that follow the size of a population set from it.
func (s *sampler) withSizes(p []float64) []float64 {
	if s.followers != nil {
		c := s.own.At(p)
		for _, n := range s.followers {
			if v := n.ratio * populationSize(c, n.group); v > 0 {
				p = s.own.With(p, n.parameter, v)
			}
		}
	}
	return p
}

func (s *sampler) allows(i int, v float64) bool { return s.ranges[i][0] <= v && v <= s.ranges[i][1] }

// interpolate goes by ratio where it can, so that each decade gets its share.
func interpolate(a, b, share float64) float64 {
	if a*b > 0 && share != 1 {
		return a * math.Pow(b/a, share)
	}
	return a + share*(b-a)
}

// draw returns a new sample, or nil once too many have had to be rejected.
func (s *sampler) draw() *analysis.Case {
	// The first four tries use the whole ranges, and later ones stay ever nearer the scenario.
	const firstReach, shrink = 4.0, 0.7
	for reach := firstReach; s.rejected < rejectionsPerSample*s.count; reach *= shrink {
		p := s.with(func(i int) float64 {
			v := interpolate(s.ranges[i][0], s.ranges[i][1], s.random.Float64())
			return interpolate(s.own.P[i], v, min(1, reach))
		})
		if c := s.at(p); c != nil {
			return c
		}
		s.rejected++
	}
	return nil
}

// at returns the model at p, or nil if p is outside what the scenario takes for granted.
func (s *sampler) at(p []float64) *analysis.Case {
	c := s.own.At(p)
	isMeant := s.anyRegime && structure.Admissible(c.Model, p) || regime.Resembles(c, s.own)
	if !isMeant || s.losesV(c) {
		return nil
	}
	return c
}

// hugeR0 is where V = F - J keeps only nine digits, a hundred times the accuracy asked of a formula.
const hugeR0 = 1e7

// losesV reports a sample, far beyond the scenario, at which rounding in F would swamp V.
func (s *sampler) losesV(c *analysis.Case) bool {
	own, err := generation.Of(s.own)
	if err != nil {
		return false
	}
	g, err := generation.Of(c)
	return err == nil && g.R0 > max(hugeR0, own.R0)
}

func (s *sampler) between(a, b []float64, share float64) []float64 {
	return s.with(func(i int) float64 { return interpolate(a[i], b[i], share) })
}

// samples yields up to that many samples, always the same ones.
func (s *sampler) samples(most int) iter.Seq2[int, *analysis.Case] {
	return func(yield func(int, *analysis.Case) bool) {
		for k := range most {
			if c := s.sample(k); c == nil || !yield(k, c) {
				return
			}
		}
	}
}

// withOwn lists the scenario itself and then some samples, fewer of a large model.
func (s *sampler) withOwn(most int) []*analysis.Case {
	cases := []*analysis.Case{s.own}
	for _, c := range s.samples(min(most, 2*s.count)) {
		cases = append(cases, c)
	}
	return cases
}

// sample returns the kth sample, or nil. The first ones keep their results for the next claim.
func (s *sampler) sample(k int) *analysis.Case {
	for len(s.drawn) <= k {
		c := s.draw()
		if c == nil {
			return nil
		}
		s.drawn = append(s.drawn, c.P)
		if len(s.cases) < 2*s.count {
			s.cases = append(s.cases, c)
		}
	}
	if k < len(s.cases) {
		return s.cases[k]
	}
	return s.own.At(s.drawn[k])
}
