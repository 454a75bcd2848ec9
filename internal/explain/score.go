package explain

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"epirepro/internal/audit"
	"epirepro/internal/printed"
	"epirepro/internal/quantity"
	"epirepro/internal/result"
	"epirepro/internal/spec"
)

// Scores are in decimal digits.
const (
	// oneBit is what a choice between two is worth: a sign, a word, or which way a number was rounded.
	oneBit = 0.3
	// breakCost is lost for each claim that held and would not, beside its own digits.
	breakCost = 1
	// shortDigits is the most that a lone number can have and still be hit by almost any parameter.
	shortDigits = 3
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

// mends reports that three quarters of a claim's entries now agree, and most of those that did not.
func (r *repair) mends(j *audit.Judgement) bool {
	before := 0
	if j.Comparison != nil {
		before, _ = j.Comparison.Count()
	}
	return r.agreeing > before && 4*r.agreeing >= 3*r.all && 2*(r.agreeing-before) > r.all-before && r.digits >= 0
}

// breaks reports that a claim that held no longer does. One that held by a convention or by rounded
// inputs is not tried in that way again, so it cannot be said to break.
func (r *repair) breaks(j *audit.Judgement) bool {
	heldPlainly := j.Reason == "" || j.Reason == result.Truncated || j.Reason == result.LastDigit || r.by == published
	return heldPlainly && (r.all == 0 || !r.whole())
}

func (c *slip) values() (values []float64) {
	for _, g := range c.guesses {
		values = append(values, g.value)
	}
	return values
}

// atStake is the digits that explaining some claims would account for.
func atStake(claims ...*audit.Judgement) (digits float64) {
	for _, j := range claims {
		for i := range j.Source.Is {
			digits += surprise(j, i)
		}
	}
	return digits
}

// surprise is the printed digits of an entry that the stated parameters get wrong.
func surprise(j *audit.Judgement, i int) float64 {
	v := j.Source.Is[i]
	if !isMeasured(v) || j.Comparison != nil && j.Comparison.Pairs[i].Grade.Agrees() {
		return 0
	}
	all, off := 0.0, 0.0
	count := func(n printed.Number, part func(complex128) float64) {
		all += math.Log10(math.Abs(n.Value)/unitOf(n)+1) + oneBit
		if j.Comparison != nil {
			off += math.Log10(2*math.Abs(part(j.Comparison.Pairs[i].Computed)-n.Value)/unitOf(n) + 1)
		}
	}
	count(v.Re, func(z complex128) float64 { return real(z) })
	if v.Complex {
		count(v.Im, func(z complex128) float64 { return imag(z) })
	}
	if j.Comparison == nil {
		return all
	}
	return min(all, off)
}

// isOneShortNumber reports that all that these claims get wrong is one number of few digits. The
// zeros that end a whole number are not digits that anyone measured.
func isOneShortNumber(claims []*audit.Judgement, digits int) bool {
	var wrong []printed.Value
	for _, j := range claims {
		if j.Source.Formula != nil || j.Source.Of.Printed != nil {
			return false
		}
		for i, v := range j.Source.Is {
			isRepeated := slices.ContainsFunc(wrong, func(other printed.Value) bool { return other.Re.Value == v.Re.Value })
			if surprise(j, i) > 0 && !isRepeated {
				wrong = append(wrong, v)
			}
		}
	}
	if len(wrong) != 1 || wrong[0].Complex {
		return len(wrong) == 0
	}
	if n := wrong[0].Re; n.Unit < 1 {
		return n.Digits() <= digits
	}
	measured, _ := significant(wrong[0].Re.Value)
	return len(measured) <= digits
}

// consider scores a change, both to the table and to the one scenario, and keeps the better.
// It reports that there is no need to try less round values.
func (s *searcher) consider(scenario *spec.Scenario, set []int, guesses []guess) (enough bool) {
	c := &slip{names: nameAll(scenario, set), guesses: guesses, from: scenario, only: scenario}
	key := fmt.Sprint(scenario.Name, scenario.Set, c.names, c.values())
	if enough, done := s.tried[key]; done {
		return enough
	}
	inherited := !slices.ContainsFunc(set, func(i int) bool { return scenario.Parameters[i].Own })
	if len(s.Spec.Scenarios) > 1 || !inherited {
		s.judge(c)
	}
	if inherited {
		table := &slip{names: c.names, guesses: guesses, from: scenario}
		s.judge(table)
		if c.repairs == nil || table.score+oneBit >= c.score {
			c = table
		}
	}
	same := func(o *slip) bool {
		return o.only == c.only && slices.Equal(o.names, c.names) && slices.Equal(o.values(), c.values())
	}
	if len(c.repairs) > 0 && !slices.ContainsFunc(s.pool, same) {
		s.pool = append(s.pool, c)
	}
	isLeft := func(j *audit.Judgement) bool {
		return !j.Holds() && j.Source.Scenario == scenario && (c.repairs[j] == nil || !c.repairs[j].whole())
	}
	s.tried[key] = len(c.repairs) > 0 && c.breaks == nil && !slices.ContainsFunc(s.numbers, isLeft)
	return s.tried[key]
}

// retry compares a claim at other parameters, in whichever way suits it best.
func (s *searcher) retry(j *audit.Judgement, p []float64) (best repair) {
	c := j.Source
	for _, by := range s.ways(c) {
		reading, ok := s.read(c, s.trialAt(c.Scenario, p), by)
		if !ok {
			continue
		}
		r := compareAgain(j, reading)
		r.by = by
		if best.all == 0 || cmp.Or(r.agreeing-best.agreeing, cmp.Compare(r.digits, best.digits)) > 0 {
			best = r
		}
	}
	return best
}

// compareAgain sets a claim beside a new reading, and counts the digits gained and lost.
func compareAgain(j *audit.Judgement, reading quantity.Reading) (r repair) {
	c := j.Source
	comparison := audit.Compare(c.Of, c.Is, nil, reading)
	r.agreeing, r.all = comparison.Count()
	if r.agreeing < r.all && quantity.KindOf(c.Of).Unordered && !hasBound(c) && !j.Holds() {
		if sizes, flipped := bySize(c, reading); sizes.Grade().Agrees() {
			comparison, r.flipped, r.agreeing = sizes, flipped, r.all
		}
	}
	for i, pair := range comparison.Pairs {
		// A repeated value, or a conjugate, says nothing new.
		repeated := slices.ContainsFunc(c.Is[:i], func(v printed.Value) bool { return v.Re.Value == c.Is[i].Re.Value })
		switch {
		case pair.Grade == audit.Skipped || repeated:
		case pair.Grade == audit.Exact:
			r.digits += surprise(j, i)
		case pair.Grade.Agrees():
			r.digits += max(0, surprise(j, i)-oneBit)
		case j.Comparison != nil && j.Comparison.Pairs[i].Grade.Agrees():
			r.digits -= float64(c.Is[i].Re.Digits())
		}
	}
	return r
}

// hintShare keeps the entries of a claim that is not repaired from counting for more than a tie-break.
const hintShare = 0.25

func (s *searcher) judge(c *slip) {
	c.repairs = map[*audit.Judgement]*repair{}
	c.score = -price(c.guesses) - math.Log10(choices(len(s.movable(c.from)), len(c.names)))
	counted := map[string]bool{} // a value that is printed twice is explained once
	for _, j := range s.numbers {
		p := s.apply(j.Source.Scenario, c.names, c.values(), c.only)
		if slices.Equal(p, s.Case(j.Source.Scenario).P) {
			continue
		}
		var r repair
		if p != nil {
			r = s.retry(j, p)
		}
		switch key := j.Of + j.Printed; {
		case j.Holds() && r.breaks(j):
			c.breaks = append(c.breaks, j.ID)
			c.score += min(r.digits, 0) - breakCost
		case j.Holds():
		case r.mends(j):
			c.repairs[j] = &r
			if !counted[key] {
				c.score += r.digits
			}
			counted[key] = true
		default:
			c.hint += hintShare * max(-1, min(1, r.digits))
		}
	}
}

// sweepSteps is the cost past which a word takes a whole sweep of a parameter.
const sweepSteps = 1000

// checkWords sees what a slip does to claims such as "stable", which can be costly to test.
func (s *searcher) checkWords(c *slip) {
	for _, j := range s.words {
		if j.Source.Of.Printed != nil {
			s.checkPicture(c, j)
			continue
		}
		if isLong := j.Source.Of.NeedsRun() || quantity.Steps(j.Source.Of) > sweepSteps; isLong && j.Source.Word != "" && c.score < strongBy-oneBit {
			continue // one bit could not make it strong
		}
		own := s.Case(j.Source.Scenario)
		p := s.apply(j.Source.Scenario, c.names, c.values(), c.only)
		if p == nil || slices.Equal(p, own.P) {
			continue
		}
		switch holds := s.HoldsAt(j.Source, own.At(p)); {
		case holds && !j.Holds():
			c.repairs[j] = &repair{agreeing: 1, all: 1}
			c.score += oneBit
		case !holds && j.Holds():
			c.breaks = append(c.breaks, j.ID)
			c.score -= breakCost
		}
	}
	c.checked = true
}
