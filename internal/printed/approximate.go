package printed

import (
	"fmt"
	"math"
	"regexp"
	"strings"
)

// aboutShare is how far "about 12" reaches, unless its last non-zero digit reaches farther.
const aboutShare = 0.1

var (
	about      = regexp.MustCompile(`(?i)^(?:≈|≃|≅|~|∼|about |approximately |approx\.? |around |roughly |nearly )\s*(.+)$`)
	withMargin = regexp.MustCompile(`^(.+?)\s*±\s*(.+)$`)
	fromTo     = regexp.MustCompile(`(?i)^(?:from (.+) to (.+)|between (.+) and (.+)|(.+) to (.+))$`)
)

// parseApproximate reads "about 12", "12 ± 1" or "3 to 5". It returns ErrSyntax for other text.
func parseApproximate(text string, style Style) (Number, error) {
	if m := about.FindStringSubmatch(text); m != nil {
		n, err := Parse(m[1], style)
		return n.widened(max(aboutShare*math.Abs(n.Value), lastNonZeroUnit(n)/2), 0), err
	}
	if m := withMargin.FindStringSubmatch(text); m != nil {
		centre, margin, err := parsePair(m[1], m[2], style)
		if err == nil && margin.Value < 0 {
			err = fmt.Errorf("the margin in %s is negative", text)
		}
		// In 12% ± 5% the margin is a value. In 12 ± 5% it is a share of the value, unless the sign is for both.
		if strings.HasSuffix(m[2], "%") && !strings.HasSuffix(m[1], "%") {
			if both, err := parseApproximate(m[1]+"% ± "+m[2], style); err == nil {
				centre.InPercent = &both
			}
			margin.Value *= math.Abs(centre.Value)
			margin.Unit *= math.Abs(centre.Value)
		}
		return centre.widened(max(margin.Value, centre.Unit/2), margin.Unit/2), err
	}
	if m := fromTo.FindStringSubmatch(text); m != nil {
		return parseRange(m[1]+m[3]+m[5], m[2]+m[4]+m[6], style)
	}
	return Number{}, ErrSyntax
}

func parseRange(from, to string, style Style) (Number, error) {
	if strings.HasSuffix(to, "%") && !strings.HasSuffix(from, "%") { // 30 to 50%
		from += "%"
	}
	low, high, err := parsePair(from, to, style)
	middle := Number{Text: from + " to " + to, Value: (low.Value + high.Value) / 2, Comma: low.Comma || high.Comma}
	return middle.widened(max(math.Abs(high.Value-low.Value), low.Unit)/2, max(low.Unit, high.Unit)/2), err
}

func parsePair(first, second string, style Style) (a, b Number, err error) {
	a, err = Parse(first, style)
	if err != nil {
		return a, b, err
	}
	b, err = Parse(second, style)
	return a, b, err
}

// widened returns the number that stands for all values within a distance of n.
func (n Number) widened(distance, endRounding float64) Number {
	n.Unit, n.Approximate, n.EndRounding = 2*distance, true, endRounding
	return n
}

// lastNonZeroUnit returns the place of the last digit that is not 0: 100 for 1200.
func lastNonZeroUnit(n Number) float64 {
	unit := n.Unit
	if n.Value == 0 || unit == 0 {
		return unit
	}
	for digits := math.Round(math.Abs(n.Value) / unit); digits > 0 && math.Mod(digits, 10) == 0; digits /= 10 {
		unit *= 10
	}
	return unit
}
