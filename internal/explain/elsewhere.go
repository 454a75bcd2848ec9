package explain

import (
	"cmp"
	"math"

	"epirepro/internal/audit"
	"epirepro/internal/spec"
)

// elsewhereCost is the price of a value that the paper itself gives for the parameter, in another place.
const elsewhereCost = 0.5

// elsewhere lists those values: in other scenarios, on claims and in tables, in figures, and at the
// ends of its range.
func (s *searcher) elsewhere(scenario *spec.Scenario, i int) (list []guess) {
	name := scenario.Parameters[i].Name
	for _, other := range s.Spec.Scenarios {
		if j := other.Parameter(name); j >= 0 && !other.Ours {
			list = append(list, guess{s.Case(other).Values[j], elsewhereCost, "its value in scenario " + other.Name})
		}
	}
	var more []guess
	for _, c := range s.Spec.Claims {
		if j := c.Scenario.Parameter(name); j >= 0 && c.Scenario.Parameters[j].Held && !c.Ours {
			more = append(more, guess{value: s.Case(c.Scenario).Values[j], why: "its value for " + c.ID})
		}
	}
	for _, figure := range s.Spec.Figures {
		for _, panel := range figure.Panels {
			for _, sweep := range panel.Vary {
				for _, v := range sweep.Values {
					if sweep.Parameter == name && !figure.Ours {
						more = append(more, guess{value: v, why: "one of its values in " + cmp.Or(figure.Where, figure.ID)})
					}
				}
			}
		}
	}
	for _, end := range scenario.Listed().Parameters[i].Range {
		more = append(more, guess{value: end, why: "an end of its range"})
	}
	for _, g := range more { // the more there are, the likelier that one fits by chance
		g.cost = elsewhereCost + math.Log10(float64(len(more)))
		list = append(list, g)
	}
	return list
}

// tryOtherScenarios looks for printed values that belong to another scenario, which may differ in
// any number of parameters.
func (s *searcher) tryOtherScenarios() {
	for _, j := range s.targets {
		scenario := j.Source.Scenario
		movable, own := s.movable(scenario), s.Case(scenario).P
		for _, other := range s.Spec.Scenarios {
			var set []int
			var guesses []guess
			for _, i := range movable {
				k := other.Parameter(scenario.Parameters[i].Name)
				if k >= 0 && s.Case(other).P[k] != own[i] && !scenario.Parameters[i].Held {
					set = append(set, i)
					guesses = append(guesses, guess{value: s.Case(other).P[k], why: "the values of scenario " + other.Name})
				}
			}
			if len(set) < 2 || other.Ours || s.settled(j) || s.exhausted() { // one value is a typical slip
				continue
			}
			// Naming the scenario names its parameters too.
			guesses[0].cost = math.Log10(float64(len(s.Spec.Scenarios))) - math.Log10(choices(len(movable), len(set)))
			f := s.against([]*audit.Judgement{j}, s.ways(j.Source)[0], nameAll(scenario, set), scenario)
			if misses, _ := f((&slip{guesses: guesses}).values()); misses != nil && mostlyWithin(misses, 1) {
				s.consider(scenario, set, guesses)
			}
		}
	}
}
