// Package unit recognises the units that papers print beside values. It converts nothing.
package unit

import (
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// A Time is a unit of time, by its English name.
type Time string

var times = []struct {
	name      Time
	days      float64
	spellings string
}{
	{"second", 1.0 / 86400, "s sec secs second seconds"},
	{"minute", 1.0 / 1440, "min mins minute minutes"},
	{"hour", 1.0 / 24, "h hr hrs hour hours hourly"},
	{"day", 1, "d day days daily"},
	{"week", 7, "wk wks week weeks weekly"},
	{"month", 365.25 / 12, "mo mth month months monthly"},
	{"year", 365.25, "y yr yrs year years yearly annum annual annually"},
}

// Days returns the length of the unit.
func (u Time) Days() float64 {
	for _, t := range times {
		if t.name == u {
			return t.days
		}
	}
	return 0
}

func timeNamed(word string) Time {
	if len(word) > 1 { // S and H are no units
		word = strings.ToLower(word)
	}
	for _, t := range times {
		if slices.Contains(strings.Fields(t.spellings), word) {
			return t.name
		}
	}
	return ""
}

// otherWords may be part of a unit. None scales a value, as "million" or the "cent" of "per cent" would.
var otherWords = strings.Fields(`per unit time dimensionless unitless capita person people individual ind human host vector
	mosquito mosquitoes animal bird head cell virion virus particle copy copies bacteria bacterium parasite larva larvae egg
	contact bite case birth death dose population ml µl μl mm km kg mg litre liter cfu`)

var (
	word = regexp.MustCompile(`\pL+`)
	// What joins the words of a unit: powers, brackets, and signs for times and per.
	joint      = regexp.MustCompile(`^(?:[ ()\[\]{}/·⋅×*.]|\^ ?[({]?[-−–]?[1-3]\b|[-−–] ?1\b|[⁻⁺]?[¹²³]|-)*$`)
	texWrapper = regexp.MustCompile(`\\(?:text|textrm|textit|mathrm|mathit|mbox|rm)\b ?(?:\{([^{}]*)\})?|\\[,;: ]|[~$]`)
	// The start of a unit, before its first word: the 1/ of 1/day, a slash, or a bracket.
	opening     = regexp.MustCompile(`(?: +[(\[]? ?1 ?/ ?\(?|[(\[]1/\(?| ?[(\[]? ?/ ?\(?| ?[(\[]) ?$`)
	endsInValue = regexp.MustCompile(`[\d)}%⁰¹²³⁴⁵⁶⁷⁸⁹]$`)
)

// longest bounds a value with its unit, in bytes. Anything longer is a formula.
const longest = 200

// Cut parts a value from the unit after it, as in 0.45 per day, 1/14 day⁻¹ or 25 (people/year).
func Cut(text string) (value, unit string, found bool) {
	if len(text) > longest || !strings.ContainsFunc(text, unicode.IsLetter) {
		return "", "", false
	}
	text = strings.Join(strings.Fields(texWrapper.ReplaceAllString(text, " $1")), " ")
	for _, at := range word.FindAllStringIndex(text, -1) {
		start := at[0]
		if m := opening.FindStringIndex(text[:start]); m != nil {
			start = m[0]
		}
		value, unit = strings.TrimSpace(text[:start]), strings.TrimSpace(text[start:])
		if endsInValue.MatchString(value) && isUnit(unit) && !slices.Contains(Words(value), "per") {
			return value, tidy(unit), true
		}
	}
	return "", "", false
}

func isUnit(text string) bool {
	if strings.Count(text, "(") != strings.Count(text, ")") {
		return false
	}
	words := Words(text)
	between := word.Split(text, -1)[1:]
	isForeign := func(w string) bool {
		lower := strings.ToLower(w)
		return timeNamed(w) == "" && !slices.Contains(otherWords, lower) && !slices.Contains(otherWords, strings.TrimSuffix(lower, "s"))
	}
	isArithmetic := func(s string) bool { return !joint.MatchString(s) }
	return !slices.ContainsFunc(words, isForeign) && !slices.ContainsFunc(between, isArithmetic) && words[len(words)-1] != "per"
}

var (
	bracketed = regexp.MustCompile(`^\(([^()]*)\)$|^\[(.*)\]$`)
	inverse   = regexp.MustCompile(` ?(?:\^ ?(?:\{[-−–]1\}|\([-−–]1\)|[-−–]1)|[-−–] ?1)`)
)

func tidy(unit string) string {
	unit = inverse.ReplaceAllString(bracketed.ReplaceAllString(unit, "$1$2"), "⁻¹")
	if strings.HasPrefix(unit, "/") {
		return "1/" + strings.TrimSpace(unit[1:])
	}
	return unit
}

// Words lists the words of a unit.
func Words(unit string) []string { return word.FindAllString(unit, -1) }

// Times lists the different units of time in a unit: one in "per person per day", two in "days/year".
func Times(unit string) []Time {
	var found []Time
	for _, w := range Words(strings.ReplaceAll(unit, "'s", "")) {
		if t := timeNamed(w); t != "" && !slices.Contains(found, t) {
			found = append(found, t)
		}
	}
	return found
}

// calendarSlack lets 360, 364 and 365 days stand for a year, 30 or 31 for a month, and 52 weeks for a year.
const calendarSlack = 0.025

// IsConversion reports whether x or 1/x turns one unit of time into another, as 365, 52 and 7 do.
func IsConversion(x float64) bool {
	for _, from := range times {
		for _, to := range times {
			if from != to && math.Abs(x*to.days/from.days-1) < calendarSlack {
				return true
			}
		}
	}
	return false
}
