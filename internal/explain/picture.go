package explain

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/audit"
	"epirepro/internal/printed"
	"epirepro/internal/redraw"
	"epirepro/internal/result"
)

// A redrawing is a value for one input of a figure under which the picture shows its curves.
type redrawing struct {
	redraw.Input
	guess
}

// timeUnits are the model's time in one unit of a picture's, where the two are in different units.
var timeUnits = []guess{
	{7, 1, "days for weeks"}, {365, 1, "days for years"}, {30, 1.2, "days for months"}, {12, 1.2, "months for years"},
	{52, 1.4, "weeks for years"}, {24, 1.4, "hours for days"}, {10, 1.2, "a moved decimal point"}, {100, 1.4, "a moved decimal point"},
}

// pictureStake is the digits that drawing a picture would account for. A curve that comes right does so in
// about three ways, its height, its timing and its shape, each by the ratio of its miss to the tolerance.
// That it is of the right family at all counts for two digits more.
func pictureStake(figure *redraw.Figure) float64 {
	const most = 7
	c, err := figure.Compare()
	if err != nil || c.Misses == nil {
		return 0
	}
	return min(most, 2+3*math.Log10(2*c.Misses[0].Distance/c.Tolerance))
}

// fitPictures looks for the one input that would have drawn each picture that diverges. A parameter
// joins the other slips, to be judged on all the paper's claims.
func (s *searcher) fitPictures() {
	for _, j := range s.words {
		if j.Source.Of.Printed == nil || j.Verdict != result.Diverges || s.ctx.Err() != nil {
			continue
		}
		figure, _ := s.Figure(j.Source) // it has been read, or it could not diverge
		inputs := figure.Inputs()
		found := s.redrawings(figure, inputs)
		for _, r := range found {
			var otherwise []string
			if r.Role == redraw.Parameter {
				c := s.slipOf(r)
				if c.breaks == nil || len(c.repairs) > 1 {
					s.pool = append(s.pool, c)
					continue
				}
				// The rest of the paper bears out the stated value, so only the figure was drawn with another.
				otherwise = c.breaks
			}
			score := pictureStake(figure) - r.cost - math.Log10(float64(len(inputs)))
			isRivalled := r.cost-found[0].cost >= 1
			h := s.phraseRedrawing(r, score, score >= strongBy && !isRivalled)
			if otherwise != nil {
				h.Message += " That would be in this figure alone, since the stated value gives " + s.cite(otherwise) + "."
			}
			s.add(j, h)
		}
	}
}

// redrawings returns the roundest value of each input that draws the picture, the cheapest first.
func (s *searcher) redrawings(figure *redraw.Figure, inputs []redraw.Input) []redrawing {
	const (
		promising = 0.8 // of the misfit as it stands
		asGood    = 0.1 // more misfit than the least: about a third of the tolerance, everywhere
		verified  = 4   // guesses for one input, each of which takes a full comparison
	)
	search := figure.NewSearch()
	stated := search.Misfit(figure)
	var found []redrawing
	for _, in := range inputs {
		isFound := func(r redrawing) bool {
			return r.Role == redraw.Initial && r.Name == in.Name && r.Scenario == in.Scenario
		}
		if search.Exhausted() || in.Balance != "" && slices.ContainsFunc(found, isFound) {
			continue
		}
		value, least := search.Fit(in)
		if !(least < promising*stated) {
			continue
		}
		tries := 0
		for _, g := range s.guessesFor(in, value) {
			other := figure.With(in, g.value)
			if tries == verified || search.Misfit(other) > least+asGood {
				continue
			}
			tries++
			if other.Mends(figure) {
				found = append(found, redrawing{in, g})
				break
			}
		}
	}
	slices.SortStableFunc(found, func(a, b redrawing) int { return cmp.Compare(a.cost, b.cost) })
	return found
}

// guessesFor lists typical slips and short decimals near a fitted value, the cheapest first.
func (s *searcher) guessesFor(in redraw.Input, fitted float64) []guess {
	const (
		mostDigits = 3    // that a picture can fix
		near       = 0.15 // of the fitted value
		negligible = 0.2  // of the stated one
	)
	var zero, list []guess
	// A fit that runs off towards 0 says that the term is missing, not how small it is.
	if in.Role != redraw.TimeUnit && math.Abs(fitted) < negligible*math.Abs(in.Stated) {
		zero = []guess{{0, 0.5, "left out"}}
	}
	switch in.Role {
	case redraw.Parameter:
		return append(zero, s.roundings(in.Scenario, in.Scenario.Parameter(in.Name), fitted, mostDigits)...)
	case redraw.TimeUnit:
		for _, unit := range timeUnits {
			list = append(list, unit, guess{1 / unit.value, unit.cost, unit.why})
		}
	default:
		for k := 1.0; k <= 4; k++ {
			moved := guess{in.Stated * math.Pow(10, k), 0.3 + 0.3*k, "a moved decimal point"}
			list = append(list, moved, guess{in.Stated / math.Pow(10, k), moved.cost, moved.why})
		}
	}
	list = slices.DeleteFunc(list, func(g guess) bool { return !(math.Abs(g.value/fitted-1) < near) })
	for digits := 1; digits <= mostDigits; digits++ {
		list = append(list, plain(in.Stated, printed.Round(fitted, digits)))
	}
	slices.SortStableFunc(list, func(a, b guess) int { return cmp.Compare(a.cost, b.cost) })
	return append(zero, list...)
}

// slipOf judges a parameter's value on all the claims: as a change to the table, or else to one scenario.
func (s *searcher) slipOf(r redrawing) *slip {
	table := &slip{names: []string{r.Name}, guesses: []guess{r.guess}, from: r.Scenario}
	local := &slip{names: table.names, guesses: table.guesses, from: r.Scenario, only: r.Scenario}
	candidates := []*slip{table, local}
	if r.Own {
		candidates = candidates[1:]
	}
	for _, c := range candidates {
		s.judge(c)
		s.checkWords(c)
	}
	return slices.MinFunc(candidates, better)
}

// checkPicture sees what a slip does to a picture, which counts for it or against it like printed digits.
func (s *searcher) checkPicture(c *slip, j *audit.Judgement) {
	const brokenDigits = 2 // a picture that holds would not do so by chance
	figure, _ := s.Figure(j.Source)
	changed := false
	other := figure.At(func(own *analysis.Model) []float64 {
		p := s.apply(own.Scenario, c.names, c.values(), c.only)
		changed = changed || !slices.Equal(p, own.Values)
		return p
	})
	if other == nil || !changed {
		return
	}
	switch {
	case !j.Holds() && other.Mends(figure):
		c.repairs[j] = &repair{agreeing: 1, all: 1}
		c.score += pictureStake(figure)
	case j.Verdict == result.Reproduced && !other.Agrees():
		c.breaks = append(c.breaks, j.ID)
		c.score -= brokenDigits
	}
}

// phraseRedrawing words a change that is to one figure only.
func (s *searcher) phraseRedrawing(r redrawing, score float64, strong bool) hypothesis {
	const digits = 10
	value, stated := printed.Format(r.value, digits), printed.Format(r.Stated, digits)
	e := result.Explanation{Strength: strength(strong)}
	var title, change string
	switch r.Role {
	case redraw.TimeUnit:
		e.Kind, title = result.TimeUnitSlip, "The picture fits another unit of time"
		change = "a time axis on which 1 stands for " + value + " of the model's units"
		if r.value < 1 {
			change = "a time axis on which " + printed.Format(1/r.value, 3) + " stands for 1 of the model's units"
		}
	case redraw.Varied:
		e.Kind, title = result.VariedSlip, "One curve of the picture fits "+r.Name+" = "+value
		change = fmt.Sprintf("%s = %s for the curve labelled %s", r.Name, value, stated)
	case redraw.ChangeTime:
		e.Kind, title = result.ChangeTimeSlip, "The picture fits a change at t = "+value
		change = fmt.Sprintf("a change at t = %s, where the paper states %s", value, stated)
	default:
		e.Kind = result.InitialSlip
		if r.Role == redraw.Parameter {
			e.Kind = result.ParameterSlip
		}
		title = "The picture fits " + r.Label() + " = " + value
		change = fmt.Sprintf("%s = %s, where the paper states %s", r.Label(), value, stated)
		if r.Balance != "" {
			change += ", with " + r.Balance + "(0) making up the same total"
		}
	}
	e.Changes.Add(r.Key(), result.Number(printed.Round(r.value, digits)))
	if r.Own && len(s.Spec.Scenarios) > 1 {
		e.Scenario = r.Scenario.Name
		change += ", in scenario " + e.Scenario
	}
	if r.why != "" {
		change += " (" + r.why + ")"
	}
	e.Message = "The picture would follow from " + change + "."
	return hypothesis{e, score, cause{change, title, e.Message}}
}
