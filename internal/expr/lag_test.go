package expr

import "testing"

func TestLagsPrintAsTheyParse(t *testing.T) {
	for source, delay := range map[string]string{
		"I(t - tau)":     "tau",
		"I(t - q*t)":     "q*t",
		"I(t - (a + b))": "a + b",
		"I(t - a - b)":   "a + b",
		"I(t - a + b)":   "a - b",
	} {
		n, err := Parse(source)
		if err != nil || !n.IsLag() || n.Args[1].String() != delay {
			t.Fatalf("%s: got %v, %v, want the delay %s", source, n, err, delay)
		}
		if again, err := Parse(n.String()); err != nil || again.String() != n.String() {
			t.Errorf("%s prints as %s, which reads as %v, %v", source, n, again, err)
		}
		if got := n.Evaluate(func(name string) float64 { return map[string]float64{"I": 7}[name] }); got != 7 {
			t.Errorf("%s is %g at rest, want the present value", source, got)
		}
	}
	for _, source := range []string{"I(t + 1)", "I(1 - t)", "I(t - 1, 2)", "I(t - 1 > 0)"} {
		if n, err := Parse(source); err == nil {
			t.Errorf("%s was read as %s", source, n)
		}
	}
}
