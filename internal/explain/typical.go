package explain

import (
	"math"
	"strconv"
	"strings"

	"epirepro/internal/numeric"
	"epirepro/internal/printed"
	"epirepro/internal/spec"
)

// A guess is a value for a parameter, and the digits that it takes to specify it.
type guess struct {
	value float64
	cost  float64
	why   string // the slip that would give the stated value, if it is a typical one
}

// significant returns the digits of v with no point, and its decimal exponent.
func significant(v float64) (digits string, exponent int) {
	mantissa, power, _ := strings.Cut(strconv.FormatFloat(printed.Round(math.Abs(v), 12), 'e', -1, 64), "e")
	exponent, _ = strconv.Atoi(power)
	return strings.Replace(mantissa, ".", "", 1), exponent
}

// plain prices a value by its digits, and by how far it is from the stated one.
func plain(stated, v float64) guess {
	digits, exponent := significant(v)
	old, oldExponent := significant(stated)
	g := guess{value: v, cost: float64(len(digits)) + 0.3 + 0.3*min(3, math.Abs(math.Log10(math.Abs(v/stated))))}
	if len(digits) == len(old) && exponent == oldExponent && len(old) > 1 {
		differing := 0
		for i := range old {
			differing += truth(old[i] != digits[i])
		}
		if differing == 1 {
			g.cost, g.why = math.Log10(9*float64(len(old)))+0.2, "one digit changed"
		}
	}
	return g
}

// timeConversions are the factors between the units of time that papers mix.
var timeConversions = []struct {
	factor float64
	why    string
}{
	{365, "days for years"}, {7, "days for weeks"}, {12, "months for years"}, {30, "days for months"},
	{52, "weeks for years"}, {24, "hours for days"}, {365.25, "days for years"},
}

// typical lists the values that a common slip would have turned into the stated one. Each costs
// about log₁₀ of the number of slips of its sort that there are to choose from.
func (s *searcher) typical(scenario *spec.Scenario, i int) []guess {
	own := s.Case(scenario).Values
	v := own[i]
	var list []guess
	add := func(value, cost float64, why string) {
		if value != v && numeric.Finite(value) {
			list = append(list, guess{printed.Round(value, 12), cost, why})
		}
	}
	for k := 1.0; k <= 4; k++ {
		add(v*math.Pow(10, k), 0.3+0.3*k, "a moved decimal point")
		add(v/math.Pow(10, k), 0.3+0.3*k, "a moved decimal point")
	}
	for _, g := range s.elsewhere(scenario, i) {
		add(g.value, g.cost, g.why)
	}
	// Swaps are of the digits as written, so that 0.05 and 0.50, or 0.015 and 0.105, are one apart.
	if text := []byte(strconv.FormatFloat(v, 'f', -1, 64)); len(text) <= 12 {
		for k := 1; k < len(text); k++ {
			swapped, before := []byte(string(text)), k-1-truth(text[k-1] == '.')
			if text[k] != '.' && text[before] != '-' {
				swapped[k], swapped[before] = text[before], text[k]
				value, _ := strconv.ParseFloat(string(swapped), 64)
				add(value, 0.95, "two digits swapped")
			}
		}
	}
	for _, unit := range timeConversions {
		add(v*unit.factor, 1.4, unit.why+", or the reverse")
		add(v/unit.factor, 1.4, unit.why+", or the reverse")
	}
	add(1/v, 1.2, "a duration for a rate, or the reverse")
	add(1-v, 1.4, "a share for its complement")
	for j, value := range own[:min(len(own), 50)] {
		add(value, 0.5+math.Log10(float64(len(own))), "the value of "+scenario.Parameters[j].Name)
	}
	return list
}
