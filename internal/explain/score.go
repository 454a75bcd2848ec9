package explain

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/combin"

	"epirepro/internal/audit"
	"epirepro/internal/printed"
	"epirepro/internal/quantity"
	"epirepro/internal/result"
	"epirepro/internal/spec"
)

// A slip is a change of parameters, judged on all the paper's claims.
type slip struct {
	names   []string
	guesses []guess
	from    *spec.Scenario // whose stated values it changes
	only    *spec.Scenario // nil if it is to the table, for every scenario that inherits it

	repairs map[*audit.Judgement]*repair
	breaks  []string
	score   float64 // digits explained, less those spent and those broken
	hint    float64 // from entries of claims that it does not repair; it only breaks ties
	checked bool    // against the printed words too
}

// A repair is how well a diverging claim does under a slip.
type repair struct {
	agreeing, all int
	flipped       []complex128 // values that agree only in size
	by            way
	digits        float64
}

func (r *repair) whole() bool { return r.agreeing == r.all && r.flipped == nil }

func (c *slip) values() (values []float64) {
	for _, g := range c.guesses {
		values = append(values, g.value)
	}
	return values
}

// surprise is the printed digits of an entry that the stated parameters get wrong.
func surprise(j *audit.Judgement, i int) float64 {
	v := j.Source.Is[i]
	if !isMeasured(v) {
		return 0
	}
	digits := func(n printed.Number) float64 { return math.Log10(math.Abs(n.Value)/unitOf(n)+1) + 0.3 }
	all := digits(v.Re) + digits(v.Im)*float64(truth(v.Complex))
	if j.Comparison == nil {
		return all
	}
	p := j.Comparison.Pairs[i]
	if p.Grade.Agrees() {
		return 0
	}
	off := math.Log10(2*math.Abs(real(p.Computed)-v.Re.Value)/unitOf(v.Re) + 1)
	if v.Complex {
		off += math.Log10(2*math.Abs(imag(p.Computed)-v.Im.Value)/unitOf(v.Im) + 1)
	}
	return min(all, off)
}

// consider scores a change, both to the table and to the one scenario, and keeps the better.
// It reports that there is no need to try less round values.
func (s *searcher) consider(scenario *spec.Scenario, set []int, guesses []guess) (enough bool) {
	c := &slip{names: nameAll(scenario, set), guesses: guesses, from: scenario, only: scenario}
	key := fmt.Sprint(scenario.Name, c.names, c.values())
	if enough, done := s.tried[key]; done {
		return enough
	}
	inherited := !slices.ContainsFunc(set, func(i int) bool { return scenario.Parameters[i].Own })
	if len(s.Spec.Scenarios) > 1 || !inherited {
		s.judge(c)
	}
	if inherited {
		table := &slip{names: c.names, guesses: guesses, from: scenario}
		if s.judge(table); c.repairs == nil || table.score+0.3 >= c.score {
			c = table
		}
	}
	same := func(o *slip) bool {
		return o.only == c.only && slices.Equal(o.names, c.names) && slices.Equal(o.values(), c.values())
	}
	if len(c.repairs) > 0 && !slices.ContainsFunc(s.pool, same) {
		s.pool = append(s.pool, c)
	}
	enough = len(c.repairs) > 0 && c.breaks == nil
	for _, j := range s.numbers {
		enough = enough && (j.Holds() || j.Source.Scenario != scenario || c.repairs[j] != nil && c.repairs[j].whole())
	}
	s.tried[key] = enough
	return enough
}

// retry compares a claim at other parameters, in whichever way suits it best.
func (s *searcher) retry(j *audit.Judgement, p []float64) (best repair) {
	c := j.Source
	for _, by := range s.ways(c) {
		reading, ok := s.read(c, s.world(c.Scenario, p), by)
		if !ok {
			continue
		}
		r, comparison := repair{by: by}, audit.Compare(c.Of, c.Is, nil, reading)
		if r.agreeing, r.all = comparison.Count(); r.agreeing < r.all && quantity.KindOf(c.Of).Unordered && !hasBound(c) && !j.Holds() {
			if sizes, flipped := bySize(c, reading); sizes.Grade().Agrees() {
				comparison, r.flipped, r.agreeing = sizes, flipped, r.all
			}
		}
		for i, pair := range comparison.Pairs {
			// A repeated value, or a conjugate, says nothing new.
			repeated := slices.ContainsFunc(c.Is[:i], func(v printed.Value) bool { return v.Re.Value == c.Is[i].Re.Value })
			switch {
			case pair.Grade == audit.Skipped || repeated:
			case pair.Grade.Agrees():
				r.digits += max(0, surprise(j, i)-0.3*float64(truth(pair.Grade != audit.Exact)))
			case j.Comparison != nil && j.Comparison.Pairs[i].Grade.Agrees():
				r.digits -= float64(c.Is[i].Re.Digits())
			}
		}
		if best.all == 0 || r.agreeing > best.agreeing || r.agreeing == best.agreeing && r.digits > best.digits {
			best = r
		}
	}
	return best
}

func (s *searcher) judge(c *slip) {
	c.repairs = map[*audit.Judgement]*repair{}
	c.score = -price(c.guesses) - math.Log10(combin.GeneralizedBinomial(float64(len(s.movable(c.from))), float64(len(c.names))))
	counted := map[string]bool{}
	for _, j := range s.numbers {
		p := s.apply(j.Source.Scenario, c.names, c.values(), c.only)
		if slices.Equal(p, s.Case(j.Source.Scenario).P) {
			continue
		}
		var r repair
		if p != nil {
			r = s.retry(j, p)
		}
		before := 0
		if j.Comparison != nil {
			before, _ = j.Comparison.Count()
		}
		switch key := j.Of + j.Printed; {
		case j.Holds() && (r.all == 0 || !r.whole()) && (j.Reason == "" || j.Reason == result.Truncated || j.Reason == result.LastDigit || r.by == published):
			c.breaks, c.score = append(c.breaks, j.ID), c.score+min(r.digits, 0)-1
		case j.Holds():
		case r.agreeing > before && 4*r.agreeing >= 3*r.all && r.digits >= 0 && 2*(r.agreeing-before) > r.all-before:
			if c.repairs[j] = &r; !counted[key] {
				c.score, counted[key] = c.score+r.digits, true
			}
		default:
			c.hint += max(-1, min(1, r.digits)) / 4
		}
	}
}

// checkWords sees what a slip does to claims such as "stable", which can be costly to test.
func (s *searcher) checkWords(c *slip) {
	for _, j := range s.words {
		if j.Source.Of.Printed != nil {
			s.checkPicture(c, j)
			continue
		}
		own := s.Case(j.Source.Scenario)
		p := s.apply(j.Source.Scenario, c.names, c.values(), c.only)
		if p == nil || slices.Equal(p, own.P) {
			continue
		}
		if holds := s.HoldsAt(j.Source, own.At(p)); holds && !j.Holds() {
			c.repairs[j], c.score = &repair{agreeing: 1, all: 1}, c.score+0.3
		} else if !holds && j.Holds() {
			c.breaks, c.score = append(c.breaks, j.ID), c.score-1
		}
	}
	c.checked = true
}
