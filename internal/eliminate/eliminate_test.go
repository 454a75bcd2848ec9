package eliminate

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"epirepro/internal/algebra"
	"epirepro/internal/algebra/algebratest"
	"epirepro/internal/realroots"
	"epirepro/internal/signs"
)

// solve takes x and y for the unknowns, a and b for positive parameters, and c for a non-negative one.
func solve(equations string) (*algebratest.Ring, []Branch) {
	r := algebratest.New("x", "y", "c", "a", "b")
	region := signs.New(r.Ring)
	for v, values := range []signs.Range{signs.NonNegative(1), signs.NonNegative(1), signs.NonNegative(1), signs.Positive(1), signs.Positive(1)} {
		region.Declare(algebra.Var(v), values)
	}
	var parsed []algebra.Frac
	for text := range strings.SplitSeq(equations, ",") {
		parsed = append(parsed, r.Parse(text))
	}
	return r, Solve(region, parsed, []algebra.Var{0, 1})
}

// The references are by hand.
func TestEverySolutionIsFoundOnce(t *testing.T) {
	for equations, want := range map[string]string{
		"x*(3 - x - 2*y), y*(2 - x - y)":             "(0 0) (0 2) (1 1) (3 0)",
		"x^2 + y^2 - 25, x*y - 12":                   "(3 4) (4 3)",
		"x^2 + y^2 - 25, x^2 + 2*y^2 - 6*x - 23":     "(3 4)",
		"(x - 1)*y - x^2 + 1, y^2 + x^2 - 5*x*y + 5": "(1 2) (1 3)",
		"x + y + 1, x - y":                           "",
		"x + x*y + y^2, x - y":                       "(0 0)",
		"(x - 1)/(y - 2), x + y - 3":                 "",
	} {
		r, branches := solve(equations)
		var got []string
		for _, b := range branches {
			v, p := algebra.Var(0), r.Power(0, 1)
			if len(b.Free) > 0 {
				v, p = b.Free[0], b.Equations[0]
			}
			for _, root := range realroots.NonNegative(p, v) {
				x, y := root.Value(b.Values[0]), root.Value(b.Values[1])
				if !slices.ContainsFunc(b.NonZero, root.IsRootOf) && x.Sign() >= 0 && y.Sign() >= 0 {
					got = append(got, fmt.Sprintf("(%.4g %.4g)", x.Abs(x), y.Abs(y)))
				}
			}
		}
		slices.Sort(got)
		if strings.Join(got, " ") != want {
			t.Errorf("%s: got %v, want %s", equations, got, want)
		}
	}
}

func TestParameters(t *testing.T) {
	r, branches := solve("a - x*y - b*y, x*y - x")
	if len(branches) != 2 || !branches[0].Values[1].Equal(r.Parse("a/b")) || !branches[1].Values[0].Equal(r.Parse("a - b")) {
		t.Errorf("got %d branches, or the wrong ones", len(branches))
	}
}

func TestAParameterThatMayBeZeroGetsItsOwnBranch(t *testing.T) {
	_, branches := solve("c*x, y - a")
	if len(branches) != 2 || !slices.ContainsFunc(branches, func(b Branch) bool { return len(b.Free) == 1 && len(b.Equations) == 1 }) {
		t.Errorf("got %d branches, with no line of solutions where c = 0", len(branches))
	}
}
