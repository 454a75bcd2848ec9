package audit

import (
	"iter"
	"math"
	"math/rand/v2"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/expr"
	"epirepro/internal/spec"
)

// A sampler draws seeded parameter values round a scenario. It keeps what the scenario takes for
// granted, since a formula that relies on it is not wrong: a parameter of 0, births that balance
// deaths, and an N that equals the population.
type sampler struct {
	own       *analysis.Case
	count     int // how many samples a claim can afford
	varied    []int
	ranges    [][2]float64 // by parameter
	sizes     []tie        // every parameter that is a population's size; the ties are those set from it
	anyRegime bool
	ties      []tie
	random    *rand.Rand
	rejected  int
	drawn     [][]float64
	cases     []*analysis.Case
}

// A tie keeps a parameter in proportion to the disease-free size of a population.
type tie struct {
	parameter int
	group     []int
	ratio     float64
}

type samplerKey struct {
	scenario  *spec.Scenario
	anyRegime bool
}

// sampler returns the samples for the claim. A condition on births and deaths alone, such as
// r < mu, is about whether a population persists, so its samples do not take that for granted.
func (t *test) sampler() *sampler {
	demographic := t.own.Demographic()
	key := samplerKey{t.Scenario, t.When.Node != nil && !t.when.R0 && t.when.Parameters != nil &&
		!slices.ContainsFunc(t.when.Parameters, func(i int) bool { return !demographic[i] })}
	if t.samplers[key] == nil {
		t.samplers[key] = newSampler(t.own, key.anyRegime)
	}
	return t.samplers[key]
}

func newSampler(c *analysis.Case, anyRegime bool) *sampler {
	s := &sampler{own: c, anyRegime: anyRegime, count: c.Afford(20, 12, 150), ranges: make([][2]float64, len(c.P)), random: rand.New(rand.NewPCG(1927, 1))}
	rivalled := !anyRegime && c.HasRivalDFE()
	var shares []*expr.Node
	for _, share := range c.Shares() {
		for _, part := range share.Args[1:] {
			if part.Args[0].Op == expr.Name {
				shares = append(shares, part)
			}
		}
	}
	isShare, near := c.Uses(shares...).Parameters, c.At(c.P)
	for i, v := range c.P {
		parameter := c.Scenario.Parameters[i]
		ends := [2]float64{min(v/10, v*10), max(v/10, v*10)}
		if rivalled && c.Demographic()[i] { // farther off, the rival state could take the place of this one
			ends = [2]float64{min(v/1.2, v*1.2), max(v/1.2, v*1.2)}
		}
		if parameter.Range != nil && (v != 0 || !parameter.Own) {
			ends = [2]float64(parameter.Range)
		} else if c.IsDerived(i) {
			continue
		}
		if slices.Contains(isShare, i) && 0 <= v && v <= 1 && ends[0] < 1 && ends[1] > 0 {
			ends = [2]float64{max(0, ends[0]), min(1, ends[1])}
		}
		if near.Move(c.With(c.P, i, v*0.99)); ends[0] < ends[1] && near.KeepsBalance() {
			s.varied, s.ranges[i] = append(s.varied, i), ends
		}
	}
	s.findTies()
	return s
}

func size(c *analysis.Case, group []int) (total float64) {
	dfe, err := c.DFE()
	if err != nil {
		return math.NaN()
	}
	for _, i := range group {
		total += dfe.X[i]
	}
	return total
}

// findTies looks for parameters that equal the size of a population, as N does.
func (s *sampler) findTies() {
	c := s.own
	dfe, err := c.DFE()
	if err != nil {
		return
	}
	var sizes []*expr.Node // what a contact is divided by, or states are subtracted from
	for _, f := range c.Flows() {
		c.Walk(func(n *expr.Node) {
			if n.Op == expr.Inverse && len(f.Drivers) > 1 && c.Uses(n).States == nil {
				sizes = append(sizes, n)
			}
		}, f.Rate)
	}
	for _, n := range c.Remainders() {
		sizes = append(sizes, n.Args[0])
	}
	sizeLike, used := c.Reaches(sizes...), c.Reaches(c.Equations()...)
	elsewhere, tolerance := s.draw(), 2e-3+0.02*float64(truth(dfe.OnLine || c.Laws() != nil))
	for _, group := range c.Groups() {
		total := size(c, group)
		for i, v := range c.P {
			t := tie{i, group, v / total}
			if !(math.Abs(t.ratio-1) < tolerance) || elsewhere != nil && t.holds(elsewhere) {
				continue
			}
			switch sets := !(math.Abs(size(c.At(c.With(c.P, i, 2*v)), group)/total-1) < 1e-9); {
			case !sets && (sizeLike[i] || !used[i]):
				s.ties = append(s.ties, t)
				s.varied = slices.DeleteFunc(s.varied, func(j int) bool { return j == i })
			case sets && (sizeLike[i] || total > 1.5): // a rate of 1 among proportions is chance
				s.varied = slices.DeleteFunc(s.varied, func(j int) bool { return !t.holds(c.At(c.With(c.P, j, 0.9*c.P[j]))) })
			default:
				continue
			}
			s.sizes = append(s.sizes, t)
		}
	}
}

func (t tie) holds(c *analysis.Case) bool {
	return math.Abs(c.P[t.parameter]/size(c, t.group)/t.ratio-1) < 1e-9
}

// with returns the scenario's parameters with the varied ones given by a function.
func (s *sampler) with(value func(i int) float64) []float64 {
	p, values := slices.Clone(s.own.P), make([]float64, len(s.varied))
	for k, i := range s.varied {
		values[k] = value(i)
	}
	s.own.SetAll(p, s.varied, values)
	if s.ties != nil {
		c := s.own.At(p)
		for _, t := range s.ties {
			if v := t.ratio * size(c, t.group); v > 0 {
				p = s.own.With(p, t.parameter, v)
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
	for reach := 4.0; s.rejected < 30*s.count; reach *= 0.7 { // in the end ever nearer the scenario
		if c := s.at(s.with(func(i int) float64 {
			return interpolate(s.own.P[i], interpolate(s.ranges[i][0], s.ranges[i][1], s.random.Float64()), min(1, reach))
		})); c != nil {
			return c
		}
		s.rejected++
	}
	return nil
}

// at returns the model at p, or nil if p is outside what the scenario takes for granted.
func (s *sampler) at(p []float64) *analysis.Case {
	if c := s.own.At(p); s.anyRegime && c.Admissible(p) || c.Resembles(s.own) {
		return c
	}
	return nil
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
		if s.drawn = append(s.drawn, c.P); len(s.cases) < 2*s.count {
			s.cases = append(s.cases, c)
		}
	}
	if k < len(s.cases) {
		return s.cases[k]
	}
	return s.own.At(s.drawn[k])
}
