package signs

import (
	"math"
	"math/rand/v2"
	"testing"

	"epirepro/internal/algebra"
	"epirepro/internal/algebra/algebratest"
)

// testRegion has a to e positive, p within (0, 1), u within [1, 3], and x to z non-negative.
func testRegion() (*algebratest.Ring, *Region) {
	r := algebratest.New("a", "p", "u", "x", "b", "c", "d", "e", "y", "z", "s")
	region := New(r.Ring)
	for _, name := range "abcde" {
		region.Declare(r.Var(string(name)), Positive(1))
	}
	for _, name := range "xyz" {
		region.Declare(r.Var(string(name)), NonNegative(1))
	}
	region.Declare(r.Var("p"), Range{Low: algebra.Decimal(0), High: algebra.Decimal(1), LowOpen: true, HighOpen: true})
	region.Declare(r.Var("u"), Range{Low: algebra.Decimal(1), High: algebra.Decimal(3)})
	r.SignOf = region.PolySign
	return r, region
}

func TestSigns(t *testing.T) {
	for _, c := range []struct {
		f, positive, zero string
		want              algebra.Sign
	}{
		{"a*x + b", "", "", algebra.Positive},
		{"-a*x", "", "", algebra.NonPositive},
		{"a - b", "", "", algebra.Unknown},
		{"a - a*p + b*x", "", "", algebra.Positive},
		{"3 - u", "", "", algebra.NonNegative},
		{"2.999999999999 - u", "", "", algebra.Unknown},
		{"u^2 - 4*u + 4.01", "", "", algebra.Positive},
		{"u^2 - 4*u + 3.999999999999", "", "", algebra.Unknown},
		{"u^3 - 4*u^2 + 4*u + 0.1", "", "", algebra.Positive},
		{"a^2 - a*b + b^2", "", "", algebra.Positive},
		{"3 - a - b/a - 1/b", "", "", algebra.NonPositive},
		{"3.000001 - a - b/a - 1/b", "", "", algebra.Unknown},
		{"a*b*(c + d) - c*d*e", "a*b - d*e", "", algebra.Positive},
		{"c + d - a", "1 - a/c", "", algebra.Positive},
		{"c - a - 1e-12*d", "1 - a/c", "", algebra.Unknown},
		{"(a - b)*(c - d)/e", "(a - b)/(c - d)", "", algebra.Positive},
		{"a*b - c", "1 - sqrt(a*b/c)", "", algebra.Negative},
		{"sqrt(a^2 + 4*a*b) - a", "", "", algebra.Positive},
		{"a + b - sqrt(a^2 + 4*a*b)", "", "", algebra.Unknown},
		{"a - b*(x + y) - c*y", "", "x + y - a/b", algebra.NonPositive},
		{"u - x - y*p", "", "x + y + z - u", algebra.NonNegative},
		{"a - b", "-c", "", 0},
	} {
		r, region := testRegion()
		if c.positive != "" {
			region = region.Where(r.Parse(c.positive), algebra.Positive)
		}
		if c.zero != "" {
			region = region.Where(r.Parse(c.zero), algebra.Zero)
		}
		if got := region.Sign(r.Parse(c.f)); got != c.want {
			t.Errorf("%s, given %s > 0 and %s = 0: got %v, want %v", c.f, c.positive, c.zero, got, c.want)
		}
	}
}

// Whatever is certified must hold exactly at a grid that has the ends of the ranges.
func TestCertificatesSurviveSampling(t *testing.T) {
	random, certified := rand.New(rand.NewPCG(3, 3)), 0
	grid := [][]float64{{1e-9, 0.5, 1, 2, 1e9}, {1e-9, 0.25, 0.5, 0.999999999}, {1, 1.5, 2, 3}, {0, 1e-9, 1, 3, 1e9}}
	for range 800 {
		r, region := testRegion()
		given, p := r.Random(random, 4, 3), r.Random(random, 4, 5)
		assumed := []algebra.Sign{algebra.Positive, algebra.NonNegative, algebra.Negative, algebra.Zero}[random.IntN(4)]
		sign := algebra.Unknown
		if r.Within(50_000, func() { sign = region.Where(given.Frac(), assumed).Sign(p.Frac()) }) != nil || sign == algebra.Unknown {
			continue
		}
		certified++
		for range 25 {
			var values [4]algebra.Interval
			for v := range values {
				values[v] = algebra.Exactly(algebra.Decimal(grid[v][random.IntN(len(grid[v]))]))
			}
			at := func(v algebra.Var) algebra.Interval { return values[v] }
			if condition, _ := given.Enclose(at); !condition.Sign().Is(assumed) {
				continue
			}
			if value, _ := p.Enclose(at); !value.Sign().Is(sign) {
				t.Fatalf("certified %v 0, but it is %v at %v", sign, value.Low, values)
			}
		}
	}
	if certified < 300 {
		t.Errorf("only %d signs were certified", certified)
	}
}

func TestHuntFindsAThinCorner(t *testing.T) {
	r, region := testRegion()
	region = region.Where(r.Parse("1 - a*u/b"), algebra.Positive)
	goal := r.Parse("a*u*u*p/b - 2.999")
	for x := range region.Hunt(100, goal) {
		if ratio := r.Parse("a*u/b").At(x); !(goal.At(x) > 0 && ratio < 1 && x[r.Var("u")] <= 3) {
			t.Errorf("the lead %v is outside the region, or misses the goal", x[:5])
		}
		return
	}
	t.Error("no lead")
}

func TestStability(t *testing.T) {
	companion := []string{"0", "1", "0", "0", "0", "1", "-c", "-b", "-a"} // of s³ + as² + bs + c
	for _, c := range []struct {
		entries          []string
		positive         string
		stable, unstable bool
	}{
		{companion, "a*b - c", true, false},
		{companion, "c - a*b", false, true},
		{companion, "a", false, false},
		{[]string{"-a", "b", "c", "-d"}, "a*d - b*c", true, false},
		{[]string{"-a", "b", "c", "-d"}, "b*c - a*d", false, true},
		{[]string{"0", "a", "-b", "0"}, "a", false, false},
		{[]string{"-a", "0", "b - c", "-x"}, "a", false, false},
	} {
		r, region := testRegion()
		region = region.Where(r.Parse(c.positive), algebra.Positive)
		n := int(math.Sqrt(float64(len(c.entries))))
		m := algebra.NewMatrix(n, n, func(i, j int) algebra.Frac { return r.Parse(c.entries[i*n+j]) })
		stable, unstable := region.Stable(m, r.Var("s")), region.Unstable(m, r.Var("s"))
		if stable.Proved != c.stable || unstable.Proved != c.unstable || stable.Proved == (stable.Blockers != nil) {
			t.Errorf("%v, given %s > 0: got stable %v, unstable %v", c.entries, c.positive, stable.Proved, unstable.Proved)
		}
	}
}
