package algebra_test

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"epirepro/internal/algebra"
	"epirepro/internal/algebra/algebratest"
)

func positiveRing(names ...string) *algebratest.Ring {
	r := algebratest.New(names...)
	r.SignOf = func(p *algebra.Poly) algebra.Sign {
		return p.TermSign(func(algebra.Var) algebra.Sign { return algebra.Positive })
	}
	return r
}

func TestIdentities(t *testing.T) {
	for _, c := range []struct {
		left, right string
		equal       bool
	}{
		{"(a + b)^3", "a^3 + 3*a^2*b + 3*a*b^2 + b^3", true},
		{"1/(a - b) - 1/(a + b)", "2*b/(a^2 - b^2)", true},
		{"0.1 + 0.2", "0.3", true},
		{"a/(a + b)", "a/(a + b) + 1e-30*a*b", false},
		{"sqrt(a*b/c^2)", "sqrt(a)*sqrt(b)/c", true},
		{"sqrt(8*a)", "2*sqrt(2)*sqrt(a)", true},
		{"sqrt(a^2 + 2*a*b + b^2)", "a + b", true},
		{"sqrt(a^2 - 2*a*b + b^2)", "a - b", false},
		{"sqrt((a - b)^4)", "(a - b)^2", true},
		{"sqrt((a - b)/(a - c))^2", "(a - b)/(a - c)", true},
		{"2*c/(b + sqrt(b^2 + 4*a*c))", "(sqrt(b^2 + 4*a*c) - b)/(2*a)", true},
		{"b + sqrt(b^2 - 4*a*c)", "b - sqrt(b^2 - 4*a*c)", false},
		{"sqrt(1 + sqrt(a))^4", "1 + 2*sqrt(a) + a", true},
	} {
		r := positiveRing()
		if got := r.Parse(c.left).Equal(r.Parse(c.right)); got != c.equal {
			t.Errorf("%s = %s: got %v", c.left, c.right, got)
		}
	}
}

func TestFactoring(t *testing.T) {
	for text, want := range map[string]int{
		"(a + b)*(c + b)*(a + c + d)": 3, "(a - b)*(a + b)": 2, "(2*a + 3*b)^2": 1, "a^2 + b^2": 1, "(a + b)^3*(a + 2*b)": 2,
		"a*(a*b + 1)*(a^3 + d^3 + 1)*(c + 1)": 4, "(a*b + a + b)*(a*b + 2*a + 3*b)": 2,
	} {
		r := algebratest.New()
		expanded := r.Parse(text).Numerator()
		if got := expanded.Frac(); len(got.Factors()) != want || !got.Numerator().Equal(expanded) {
			t.Errorf("%s: got %d factors, want %d", text, len(got.Factors()), want)
		}
	}
}

// The reference is the same arithmetic on fractions, at a point.
func TestArithmeticCommutesWithEvaluation(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	values := []*big.Rat{big.NewRat(101, 7), big.NewRat(-13, 97), big.NewRat(57, 31)}
	box := func(v algebra.Var) algebra.Interval { return algebra.Exactly(values[v]) }
	at := func(f algebra.Frac) *big.Rat { value, _ := f.Enclose(box); return value.Low }
	for range 300 {
		r := algebratest.New("a", "b", "c")
		p, q, d := r.Random(random, 3, 4), r.Random(random, 3, 4), r.Random(random, 3, 3)
		if d.IsZero() || q.IsZero() {
			continue
		}
		direct, _ := p.Enclose(box)
		f, g := p.Frac().Div(d.Frac()), q.Frac()
		if at(p.Frac()).Cmp(direct.Low) != 0 || at(f.Add(g)).Cmp(new(big.Rat).Add(at(f), at(g))) != 0 || at(f.Div(g)).Cmp(new(big.Rat).Quo(at(f), at(g))) != 0 {
			t.Fatal("the value of a sum, a quotient or a factorisation differs")
		}
		if back, ok := p.Mul(q).Divide(q); !ok || !back.Equal(p) {
			t.Fatal("pq/q is not p")
		}
		if _, ok := p.Mul(q).Add(r.Small(1)).Divide(q); ok && !q.IsConstant() {
			t.Fatal("q divides pq + 1")
		}
		if !f.Mul(g).Derivative(0).Equal(f.Derivative(0).Mul(g).Add(f.Mul(g.Derivative(0)))) {
			t.Fatal("the product rule fails")
		}
	}
}

func TestDerivativeAndSubstitutionReachUnderRoots(t *testing.T) {
	r := positiveRing("x")
	f := r.Parse("x + sqrt(x^2 + a)")
	if !f.Derivative(0).Equal(r.Parse("1 + x/sqrt(x^2 + a)")) {
		t.Error("wrong derivative")
	}
	if !f.Substitute(0, r.Parse("(a - 1)/2")).Equal(r.Parse("a")) {
		t.Error("wrong substitution")
	}
	if norm := r.Parse("x - sqrt(a)").Numerator().Norm(); !norm.Frac().Equal(r.Parse("x^2 - a")) {
		t.Error("wrong norm")
	}
}

func TestEnclosureOfARoot(t *testing.T) {
	r := positiveRing("x")
	two := func(algebra.Var) algebra.Interval { return algebra.Exactly(big.NewRat(2, 1)) }
	for text, want := range map[string]algebra.Sign{
		"sqrt(x) - 1.41421356237309504880168872": algebra.Positive, "sqrt(x) - 1.41421356237309504880168873": algebra.Negative,
	} {
		if got, ok := r.Parse(text).Enclose(two); !ok || got.Sign() != want {
			t.Errorf("%s: got %v", text, got.Sign())
		}
	}
	if _, ok := r.Parse("1/(x - 2)").Enclose(two); ok {
		t.Error("a division by zero has a value")
	}
	if got := r.Parse("3*sqrt(x)/(x + 1)").At(&algebra.Point{2}); math.Abs(got-math.Sqrt2) > 1e-15 {
		t.Errorf("got %v", got)
	}
}

func TestMatrices(t *testing.T) {
	r := algebratest.New("x")
	texts := [][]string{{"-a", "b", "0"}, {"c", "-d", "0"}, {"e", "1/a", "-f"}}
	m := algebra.NewMatrix(3, 3, func(i, j int) algebra.Frac { return r.Parse(texts[i][j]) })
	if !m.Det().Equal(r.Parse("f*(b*c - a*d)")) || !m.Characteristic(0).Equal(r.Parse("(x + f)*((x + a)*(x + d) - b*c)")) {
		t.Error("wrong determinant or polynomial")
	}
	if blocks := m.Blocks(); len(blocks) != 2 || len(blocks[0]) != 2 {
		t.Errorf("got the blocks %v", blocks)
	}
	for i, row := range m.Mul(m.Inverse()) {
		for j, entry := range row {
			if entry.IsZero() == (i == j) || i == j && !entry.Equal(r.Int(1)) {
				t.Errorf("M M⁻¹ is wrong at %d, %d", i, j)
			}
		}
	}
	quartic := []algebra.Frac{r.Parse("d"), r.Parse("c"), r.Parse("b"), r.Parse("a"), r.Int(1)}
	if !algebra.Hurwitz(quartic, 3).Equal(r.Parse("a*b*c - c^2 - a^2*d")) {
		t.Error("wrong Hurwitz determinant")
	}
}

func TestGCD(t *testing.T) {
	r := algebratest.New("x")
	poly := func(text string) *algebra.Poly { return r.Parse(text).Numerator() }
	if got := algebra.GCD(poly("(x^3 + x + 1)*(2*x - 1)"), poly("(x^3 + x + 1)*(x^2 + 5)"), 0); !got.Equal(poly("x^3 + x + 1")) {
		t.Error("wrong common factor")
	}
	// These agree modulo the prime of the quick test.
	if !algebra.GCD(poly("x + 1"), poly("x + 2147483648"), 0).IsConstant() {
		t.Error("coprime polynomials have a common factor")
	}
}

func TestSignsAreThoseOfNumbers(t *testing.T) {
	for s := algebra.Sign(1); s <= algebra.Unknown; s++ {
		for u := algebra.Sign(1); u <= algebra.Unknown; u++ {
			for a := -2; a <= 2; a++ {
				for b := -2; b <= 2 && s.May(algebra.SignOfInt(a)); b++ {
					holds := s.Add(u).May(algebra.SignOfInt(a+b)) && s.Mul(u).May(algebra.SignOfInt(a*b)) && s.Pow(2).May(algebra.SignOfInt(a*a))
					if u.May(algebra.SignOfInt(b)) && !holds {
						t.Fatalf("%d and %d escape the signs %v and %v", a, b, s, u)
					}
				}
			}
		}
	}
}

func TestLimits(t *testing.T) {
	r := algebratest.New()
	for text, want := range map[string]error{
		"(a + b + c + d + e + f)^30 + 1": algebra.ErrTooLarge, "(a^100)^2": algebra.ErrTooLarge, "1/(a - a)": algebra.ErrDivisionByZero, "a + 1": nil,
	} {
		if err := r.Within(10_000, func() { r.Parse(text) }); !errors.Is(err, want) {
			t.Errorf("%s: got %v, want %v", text, err, want)
		}
	}
}
