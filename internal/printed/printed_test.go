package printed

import (
	"math"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestParse(t *testing.T) {
	for _, c := range []struct {
		text        string
		style       Style
		value, unit float64
	}{
		{"2.50", Unstated, 2.5, 0.01},
		{"1e-5", Unstated, 1e-5, 1e-5},
		{"5×10^-2", Unstated, 0.05, 0.01},
		{"5 x 10^-2", Unstated, 0.05, 0.01},
		{"134×10^{-5}", Unstated, 134e-5, 1e-5},
		{"2.4·10⁻⁵", Unstated, 2.4e-5, 1e-6},
		{"2.4×10−5", Unstated, 2.4e-5, 1e-6},
		{"10^-5", Unstated, 1e-5, 1e-5},
		{"0·75", Unstated, 0.75, 0.01},
		{"1·234", DecimalComma, 1.234, 0.001},
		{"2·5×10⁻³", Unstated, 2.5e-3, 1e-4},
		{"5·10⁻²", Unstated, 0.05, 0.01},
		{"−0.5", Unstated, -0.5, 0.1},
		{"+0.39", Unstated, 0.39, 0.01},
		{".5", Unstated, 0.5, 0.1},
		{"010", Unstated, 10, 1},
		{"45%", Unstated, 0.45, 0.01},
		{"\u00a010\u202f000\u00a0", Unstated, 10000, 1},
		{"0.000 045 7", Unstated, 4.57e-5, 1e-7},
		{"0,75", Unstated, 0.75, 0.01},
		{"0,561", Unstated, 0.561, 0.001},
		{"1,000,000", Unstated, 1e6, 1},
		{"1,234.5", Unstated, 1234.5, 0.1},
		{"1.234,5", Unstated, 1234.5, 0.1},
		{"10.000", Unstated, 10, 0.001},
		{"10.000", DecimalComma, 10000, 1},
		{"1,000", DecimalComma, 1, 0.001},
		{"1,000", DecimalPoint, 1000, 1},
		{"0.0953", DecimalComma, 0.0953, 1e-4},
	} {
		if n, err := Parse(c.text, c.style); err != nil || n.Value != c.value || n.Unit != c.unit {
			t.Errorf("%q: got %v ± %v (%v), want %v ± %v", c.text, n.Value, n.Unit, err, c.value, c.unit)
		}
	}
}

func TestParseRefuses(t *testing.T) {
	for text, want := range map[string]string{
		"1,000": "numbers: decimal-comma", "5×105": "superscript", "10-5": "superscript", "1e999": "range", "5.10^-2": "times sign", "0.25²³": "reference mark", "1e-999": "range",
		"": "not a number", "1.2.3": "not a number", "1,2,3": "not a number", "1 2": "not a number", "NaN": "not a number", "0x10": "not a number", "1/2": "not a number",
	} {
		if n, err := Parse(text, Unstated); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, %v; want an error with %q", text, n.Value, err, want)
		}
	}
}

func TestParseValues(t *testing.T) {
	for text, want := range map[string][]complex128{
		"-0.2+0.4i": {-0.2 + 0.4i}, "−0.2 − 0.4i": {-0.2 - 0.4i}, "-0.2 ± 0.4i": {-0.2 + 0.4i, -0.2 - 0.4i}, "-0.2+-0.4j": {-0.2 + 0.4i, -0.2 - 0.4i},
		"1e-3+2e-5i": {1e-3 + 2e-5i}, "2e-5i": {2e-5i}, "-i": {-1i}, "1 + i0.5": {1 + 0.5i}, "≤ 0": {0}, "-2×10^-4 + 6×10^-3 I": {-2e-4 + 6e-3i},
	} {
		values, err := ParseValues(text, Unstated)
		if err != nil || len(values) != len(want) {
			t.Errorf("%q: got %v, %v", text, values, err)
			continue
		}
		for i, v := range values {
			if got := complex(v.Re.Value, v.Im.Value); got != want[i] {
				t.Errorf("%q: got %v, want %v", text, got, want[i])
			}
		}
	}
}

func TestPrintedDigitsBracketTheValue(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		x := rapid.Float64Range(-1e12, 1e12).Draw(t, "x")
		text := strconv.FormatFloat(x, rapid.SampledFrom([]byte("ef")).Draw(t, "form"), rapid.IntRange(0, 9).Draw(t, "decimals"), 64)
		if n, err := Parse(text, DecimalPoint); math.Abs(x) > 1e-290 && (err != nil || math.Abs(n.Value-x) > n.Unit/2+1e-15*math.Abs(x)) {
			t.Fatalf("%s: got %v ± %v (%v)", text, n.Value, n.Unit, err)
		}
	})
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"2.50", "1,000", "2.4·10⁻⁵", "-0.2 ± 0.4i", "< 0", "45%", "1e99999999999999999999"} {
		f.Add(seed, 0)
	}
	f.Fuzz(func(t *testing.T, text string, style int) {
		values, err := ParseValues(text, Style(uint(style)%3))
		for _, v := range values {
			if all := v.Re.Value + v.Re.Unit*0 + v.Im.Value*0; err == nil && all-all != 0 {
				t.Fatalf("%q gave %+v", text, v)
			}
		}
	})
}
