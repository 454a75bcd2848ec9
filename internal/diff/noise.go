package diff

import (
	"math"
	"reflect"
	"regexp"
	"slices"

	"epirepro/internal/printed"
)

const (
	// relative is the square root of the machine's precision, which is how far rounding moves a
	// repeated eigenvalue or the time of a peak.
	relative = 1.5e-8
	// absolute is what rounding leaves of a 0, beside numbers of size 1.
	absolute = 1e-12
	// oneUnit is one unit of a last digit, with room for the error of a binary subtraction.
	oneUnit = 1.001
)

// same reports whether two values differ by rounding at most.
func (p place) same(a, b any) bool {
	x, xNumber := a.(float64)
	y, yNumber := b.(float64)
	s, sText := a.(string)
	t, tText := b.(string)
	switch {
	case xNumber && yNumber:
		return math.Abs(x-y) <= p.noise(x, y)
	case sText && tText && p.worded:
		return s == t || sameSentence(s, t)
	}
	return isEmpty(a) && isEmpty(b) || reflect.DeepEqual(a, b)
}

func (p place) noise(x, y float64) float64 {
	noise := relative * max(math.Abs(x), math.Abs(y))
	switch {
	case p.input:
		return noise
	case x*y <= 0 || p.key == "eigenvalues":
		// These err in proportion to their neighbours. A small state beside a large one does not.
		return noise + absolute*max(1, p.scale)
	}
	return noise + absolute
}

func isEmpty(v any) bool {
	items, isList := v.(list)
	table, isObject := v.(object)
	return v == nil || isList && len(items) == 0 || isObject && len(table) == 0
}

// size returns the largest magnitude in a value.
func size(v any) float64 {
	largest := 0.0
	switch v := v.(type) {
	case float64:
		return math.Abs(v)
	case list:
		for _, item := range v {
			largest = max(largest, size(item))
		}
	case object:
		for _, item := range v {
			largest = max(largest, size(item))
		}
	}
	return largest
}

var number = regexp.MustCompile(`[-−]?\b\d+(\.\d+)?([eE][-+−]?\d+| ?× ?10(⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+|\^[-−]?\d+))?`)

// sameSentence reports whether the words are the same and each number is too, up to the rounding
// of its last digit: a value on the edge between two roundings may fall either way.
func sameSentence(s, t string) bool {
	if !slices.Equal(number.Split(s, -1), number.Split(t, -1)) {
		return false
	}
	return slices.EqualFunc(number.FindAllString(s, -1), number.FindAllString(t, -1), func(a, b string) bool {
		x, xErr := printed.Parse(a, printed.DecimalPoint)
		y, yErr := printed.Parse(b, printed.DecimalPoint)
		if xErr != nil || yErr != nil {
			return a == b
		}
		unit := min(x.Unit, y.Unit)
		isCount := unit == 1
		lastDigit := 0.0
		if !isCount && x.Value*y.Value > 0 {
			lastDigit = oneUnit * unit
		}
		return math.Abs(x.Value-y.Value) <= lastDigit+place{}.noise(x.Value, y.Value)
	})
}
