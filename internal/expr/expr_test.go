package expr

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// x and y are the moving inputs, then comes time, and a is the fixed one.
var slots = []string{"x", "y", "t", "a"}

func lower(t testing.TB, source string) (*Graph, ID) {
	t.Helper()
	n, err := Parse(source)
	if err != nil {
		t.Fatalf("%s: %v", source, err)
	}
	g := NewGraph(3, 1)
	return g, g.Add(n, func(name string) ID { return g.Input(max(0, slices.Index(slots, name))) })
}

func run(g *Graph, id ID, at []float64) float64 {
	out := []float64{0}
	g.Compile([]ID{id}).Machine(at[3:]).Run(at[2], at[:2], out)
	return out[0]
}

func TestValues(t *testing.T) {
	at := []float64{3, 2, 0, 0.5}
	for source, want := range map[string]float64{
		"-x^2": -9, "2^3^2": 512, "2**-1": 0.5, "x - y - 1": 0, "x/y/2": 0.75, "x*-y": -6, "x² − y·2": 5, "[x + 1]*{y}": 8,
		"if(x > y, a, 1/0)": 0.5, "1 < y < x": 1, "not x = 3 or y != 2": 0, "min(x, y, 7) + max(1,5)": 7, "mod(-7, x)": 2,
		"0,5*x": 1.5, "50%*y": 1, "floor(49*x/49)": 3, "abs(-x) + sign(-a)": 2, "10^{-1}": 0.1, "factorial(x)": 6,
		"5×10−1*y": 1, "5 x 10^-1/y": 0.25, "5·10⁻¹*y": 1, "x*10-3": 27,
	} {
		n, _ := Parse(source)
		g, id := lower(t, source)
		if got, direct := run(g, id, at), n.Evaluate(func(name string) float64 { return at[slices.Index(slots, name)] }); got != want || direct != want {
			t.Errorf("%s: got %v compiled and %v directly, want %v", source, got, direct, want)
		}
	}
}

func TestErrors(t *testing.T) {
	for source, want := range map[string]struct {
		Pos     int
		Message string
	}{
		"beta S I":                     {5, "did you mean beta*S?"},
		"2S":                           {1, "did you mean 2*S?"},
		"beta(1 - p)":                  {0, "write beta*(...)"},
		`\beta*S`:                      {0, "write beta, without the backslash"},
		"\beta*S":                      {0, "write beta, without the backslash"},
		"S(t)*2":                       {0, "without (t)"},
		"β*(S + I":                     {2, "never closed"},
		"a +":                          {3, "ends"},
		"a + * b":                      {4, "got *"},
		"exp(1, 2)":                    {0, "takes 1"},
		"1,000*a":                      {0, "decimal-comma"},
		"mu_{h}":                       {3, "mu_h"},
		"a*0·75":                       {2, "two ways"},
		"a*2×105":                      {2, "two ways"},
		"1/2.5×10⁻²":                   {2, "add brackets"},
		"a*4.7*10-4":                   {2, "4.7*10^-4"},
		"4.7 × 10 − 4*a":               {0, "4.7*10^-4"},
		"a)":                           {1, "got )"},
		strings.Repeat("(", 500) + "1": {201, "nested"},
	} {
		var got *Error
		if _, err := Parse(source); !errors.As(err, &got) || got.Pos != want.Pos || !strings.Contains(got.Message, want.Message) {
			t.Errorf("%.20s: got %+v, want %+v", source, got, want)
		}
	}
}

func TestNames(t *testing.T) {
	n, err := Parse("µ + μ + ϵ*ε + and*not - or + exp + S₁")
	if want := []string{"μ", "ε", "and", "not", "or", "exp", "S1"}; err != nil || !slices.Equal(n.Names(), want) {
		t.Errorf("got %v (%v), want %v", n, err, want)
	}
}

func TestLongSumIsNotDeep(t *testing.T) {
	g, id := lower(t, "x"+strings.Repeat(" + x*y", 50_000))
	if got := run(g, g.Gradient(id)[0].Value, []float64{1, 2, 0, 0}); got != 100_001 {
		t.Errorf("got %v", got)
	}
}

// These slopes at 0 are what the next-generation matrix is made of.
func TestSlopesAtZero(t *testing.T) {
	for source, want := range map[string]float64{"x^2": 0, "x^3": 0, "x^(2*a)": 1, "max(0, x)": 1, "abs(x)": 1, "if(x > 0, x*log(x), 2*x)": 2, "x/(1 + x)": 1} {
		if g, id := lower(t, source); run(g, g.Gradient(id)[0].Value, []float64{0, 1, 0, 0.5}) != want {
			t.Errorf("%s: want slope %v", source, want)
		}
	}
}

func arbitrary(random *rand.Rand, depth int) string {
	if depth == 0 {
		return []string{"x", "y", "a", "2", "0.3"}[random.IntN(5)]
	}
	forms := []string{"(@ + @)", "(@ - @ - @)", "@*@", "@*@*@", "@/(3 + (@)^2)", "(-@)", "exp(sin(@))", "sqrt(1 + (@)^2)", "(2 + cos(@))^(tanh(@))", "log(3 + atan(@))", "if(x < 9, @, @)"}
	form := forms[random.IntN(len(forms))]
	for strings.Contains(form, "@") {
		form = strings.Replace(form, "@", arbitrary(random, random.IntN(depth)), 1)
	}
	return form
}

// The reference is the tree evaluated directly, and central differences of that.
func TestArbitraryExpressions(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 1000 {
		source, at := arbitrary(random, 5), []float64{random.Float64(), random.Float64(), 0, random.Float64()}
		n, _ := Parse(source)
		again, err := Parse(n.String())
		if err != nil {
			t.Fatalf("%s printed as %s: %v", source, n, err)
		}
		value := func(n *Node, slot int, by float64) float64 {
			return n.Evaluate(func(name string) float64 { return at[slices.Index(slots, name)] + by*truth(name == slots[slot]) })
		}
		check := func(what string, got, want, tolerance float64) {
			if !(math.Abs(got-want) <= tolerance*(1+math.Abs(want))) {
				t.Fatalf("%s of %s at %v: got %v, want %v", what, source, at, got, want)
			}
		}
		g, id := lower(t, source)
		check("value", run(g, id, at), value(n, 0, 0), 1e-12)
		check("reprint", value(again, 0, 0), value(n, 0, 0), 1e-12)
		machine, pulled, symbolic := g.Compile([]ID{id}).Machine(at[3:]), make([]float64, 4), make([]float64, 4)
		machine.Run(0, at[:2], nil)
		machine.Pullback([]float64{1}, pulled)
		for _, partial := range g.Gradient(id) {
			symbolic[partial.Input] = run(g, partial.Value, at)
		}
		for slot := range slots {
			check("pullback", pulled[slot], (value(n, slot, 1e-6)-value(n, slot, -1e-6))/2e-6, 1e-6)
			if slot < 2 {
				check("derivative", symbolic[slot], pulled[slot], 1e-11)
			}
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"beta*S*I/(1 + k*I)", "-x^2", "if(t > 30 and not a, 1e-5, 0,5)", "x⁻¹", "0 < p <= 1", `\frac{a}{b}`, "not not - 1"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, source string) {
		n, err := Parse(source)
		if err != nil {
			if fault := err.(*Error); fault.Pos < 0 || fault.Pos > len([]rune(source)) {
				t.Fatalf("position %d is outside %q", fault.Pos, source)
			}
			return
		}
		g, id := lower(t, source)
		g.Gradient(id)
		run(g, id, []float64{1, 2, 3, 4})
		_ = n.String()
	})
}
