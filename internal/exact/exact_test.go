package exact_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"epirepro/internal/algebra"
	"epirepro/internal/algebra/algebratest"
	"epirepro/internal/exact"
	"epirepro/internal/expr"
	"epirepro/internal/model"
	"epirepro/internal/spec"
)

func compile(t *testing.T, paper string) *model.System {
	t.Helper()
	s, err := spec.Parse("test.yaml", []byte("spec: 1\n"+paper))
	if err != nil {
		t.Fatal(err)
	}
	return model.Compile(s, s.Scenarios[0])
}

func node(source string) *expr.Node {
	n, _ := expr.Parse(source)
	return n
}

const shares = `
model: {equations: {x: (1 - p)*a - (1 - q - r)*x*y, y: n*x - y*u}}
parameters: {a: 2, p: 0.3, q: 0.2, r: 0.1, u: {value: 3, range: [2, 5]}, n: 2*a, zero: 0, minus: -4}`

func TestTheRegion(t *testing.T) {
	s := exact.Symbolic(algebra.NewRing(), compile(t, shares), exact.Options{})
	for source, want := range map[string]algebra.Sign{
		"1 - p": algebra.Positive, "1 - q": algebra.Positive, "0.9 - p": algebra.Unknown, "u - 2": algebra.NonNegative, "a - 1": algebra.Unknown,
		"n - 2*a": algebra.Zero, "zero": algebra.NonNegative, "minus": algebra.Negative, "x": algebra.NonNegative,
		"max(u, 1) - u": algebra.Zero, "abs(minus) + minus": algebra.Zero,
	} {
		if got := s.Region.Sign(s.Anywhere.Value(node(source))); got != want {
			t.Errorf("%s: got %v, want %v", source, got, want)
		}
	}
}

func TestSlopes(t *testing.T) {
	s := exact.Symbolic(algebra.NewRing(), compile(t, shares), exact.Options{})
	for source, want := range map[string]string{
		"a*x^3/(x + y)": "a*x^2*(2*x + 3*y)/(x + y)^2", "x - a*log(x/a) + log(y)": "1 - a/x", "pow(x, -2) + sqrt(a)": "-2/x^3",
		"x*log(x)": "", "exp(x)": "", "x^a": "", "sqrt(x)": "", "max(y, x)": "",
	} {
		var got algebra.Frac
		err := s.Ring.Within(10_000, func() { got = s.Anywhere.Jacobian([]*expr.Node{node(source)}, []int{0})[0][0] })
		if (err != nil) != (want == "") || err == nil && !got.Equal(s.Anywhere.Value(node(want))) {
			t.Errorf("%s: got the wrong slope, or %v", source, err)
		}
	}
}

// The references are by hand. With S = 1000 - I, the first model's endemic I solve
// (b*(1000 - I) - 0.12)*(1 + I/20) = 0.3, which has a double root at b = 0.00018253764016710670.
func TestEquilibria(t *testing.T) {
	treated := func(b string) string {
		return "model: {equations: {I: b*(1000 - I)*I - 0.12*I - 0.3*I/(1 + I/20)}}\nparameters: {b: " + b + "}"
	}
	for paper, want := range map[string][]float64{
		treated("0.0001825376401671068"): {0, 161.30066, 161.30068},
		treated("0.0001825376401671066"): {0},
		treated("0.00042"):               {0, 4860.0 / 7},
		"model: {equations: {I: 0.5*S*I/(S + I) - 0.2*I, S: 10 - 0.5*S*I/(S + I) - 0.1*S}}": {0, 37.5},
	} {
		m := compile(t, paper)
		var got []float64
		for _, x := range exact.Numeric(algebra.NewRing(), m, m.Values).Reduce(exact.Structure{}).Equilibria() {
			got = append(got, x[0])
		}
		slices.Sort(got)
		if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= 1e-6*b }) || len(slices.Compact(got)) != len(want) {
			t.Errorf("%s: got %v, want %v", paper, got, want)
		}
	}
}

func TestTotalsAreConfirmed(t *testing.T) {
	m := compile(t, "model: {equations: {S: b*I - S*I, I: S*I - d*I}}\nparameters: {b: 2, d: 2}\ninitial: {S: 9, I: 1}")
	totals := exact.Structure{Laws: [][]float64{{1, 1}}, Origin: []float64{9, 1}}
	if !exact.Symbolic(algebra.NewRing(), m, exact.Options{}).Reduce(totals).Unconfirmed {
		t.Error("a total that needs b = d was confirmed for all parameters")
	}
	got := exact.Numeric(algebra.NewRing(), m, m.Values).Reduce(totals).Equilibria()
	if !slices.EqualFunc(got, [][]float64{{10, 0}, {2, 8}}, slices.Equal) {
		t.Errorf("got %v", got)
	}
}

func TestWriting(t *testing.T) {
	for source, want := range map[string]string{
		"a*b*c - m*(s*g + s*m + m*g + m^2)": "a*b*c - m*k*(g + m)", "(b - a)/(2*s + 2*m)": "(b - a)/(2*k)",
		"sqrt(a/b)*c": "c*sqrt(a/b)", "-3*a^2/b": "-3*a^2/b", "a*b + a*c + a*g + s": "a*(b + c + g) + s",
	} {
		r := algebratest.New(strings.Fields("a b c s g m")...)
		r.SignOf = func(p *algebra.Poly) algebra.Sign {
			return p.TermSign(func(algebra.Var) algebra.Sign { return algebra.Positive })
		}
		w := exact.NewWriter(r.Ring)
		w.Name(r.Parse("s + m").Factors()[0].Poly, "k")
		if got := w.Write(r.Parse(source)).String(); got != want {
			t.Errorf("%s: got %s, want %s", source, got, want)
		}
	}
}

func TestAModelOfOneCounterRestsAnywhere(t *testing.T) {
	m := compile(t, "model: {equations: {x: a}}\nparameters: {a: 2}")
	if got := exact.Numeric(algebra.NewRing(), m, m.Values).Reduce(exact.Structure{Counters: []int{0}}).Equilibria(); len(got) != 1 {
		t.Errorf("got %v", got)
	}
}
