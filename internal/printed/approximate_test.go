package printed

import (
	"math"
	"testing"
)

func TestApproximateValuesCoverAnInterval(t *testing.T) {
	for text, want := range map[string][2]float64{
		"about 12": {10.8, 13.2}, "≈ 12": {10.8, 13.2}, "~20": {15, 25}, "roughly 1000": {500, 1500}, "about 0.30": {0.25, 0.35},
		"12 ± 1": {11, 13}, "12 +/- 1.5": {10.5, 13.5}, "200 ± 5%": {190, 210}, "40% ± 5%": {0.35, 0.45},
		"3 to 5": {3, 5}, "5 to 3": {3, 5}, "between -1 and 2": {-1, 2}, "30 to 50%": {0.3, 0.5},
	} {
		values, err := ParseValues(text, Unstated)
		if err != nil || len(values) != 1 || !values[0].Re.Approximate {
			t.Errorf("%s: got %v, %v", text, values, err)
			continue
		}
		n := values[0].Re
		if low, high := n.Value-n.Unit/2, n.Value+n.Unit/2; math.Abs(low-want[0])+math.Abs(high-want[1]) > 1e-9 {
			t.Errorf("%s covers %v to %v, want %v", text, low, high, want)
		}
	}
}

func TestConjugatePairIsNoMargin(t *testing.T) {
	for _, text := range []string{"-0.2 ± 0.4i", "≈ -0.2 ± 0.4i"} {
		if values, err := ParseValues(text, Unstated); err != nil || len(values) != 2 || values[0].Re.Approximate {
			t.Errorf("%s: got %v, %v", text, values, err)
		}
	}
}
