package condition

import (
	"reflect"
	"testing"

	"epirepro/internal/expr"
	"epirepro/internal/model"
	"epirepro/internal/spec"
)

// system has a = 0.1, b = 0.3, and the expression as its defined name x.
func system(t *testing.T, expression string) (*model.System, *expr.Node) {
	t.Helper()
	s, err := spec.Parse("test.yaml", []byte("spec: 1\nparameters: {a: 0.1, b: 0.3}\nmodel: {equations: {S: -S}, define: {x: \""+expression+"\"}}"))
	if err != nil {
		t.Fatal(err)
	}
	return model.Compile(s, s.Scenarios[0]), expr.Variable("x")
}

func side(m *model.System, n *expr.Node) Side {
	k := New(m, n)
	return k.Side(k.Margins(m.Values, nil))
}

// In floating point, 3*a is a little over b.
func TestSide(t *testing.T) {
	for text, want := range map[string]Side{
		"a < b": Inside, "a > b": Outside, "a != b": Inside, "a = b": Outside,
		"3*a > b": Outside, "3*a < b": Outside, "3*a != b": Outside,
		"3*a >= b": OnEdge, "3*a <= b": OnEdge, "3*a = b": OnEdge,
		"3*a - b > 0": Outside, "3.00000001*a > b": Inside,
		"not (3*a > b)": OnEdge, "not (a < b or a > b)": Outside, "not (a < b and a > b)": Inside,
		"a < b and 3*a >= b": OnEdge, "a < b or 3*a >= b": Inside, "0 < a < b < 1": Inside,
		"log(-a) > 0": Undefined, "log(-a) > 0 or a < b": Inside, "log(-a) > 0 and a > b": Outside,
	} {
		if got := side(system(t, text)); got != want {
			t.Errorf("%s: got %d, want %d", text, got, want)
		}
	}
}

func TestWaysTakeEachPartOfAnOr(t *testing.T) {
	k := New(system(t, "a > 0 and (a > 1 or b > 1)"))
	if got := [][]int{k.Way(0), k.Way(1), k.Way(2)}; !reflect.DeepEqual(got, [][]int{{0, 1}, {0, 2}, {0, 1}}) {
		t.Errorf("got %v", got)
	}
}

func TestJustTheBranchInForceIsMet(t *testing.T) {
	for text, want := range map[string][]Side{
		"max(a, b, a/2)":  {Outside, Inside, Outside},
		"min(a, b)":       {Inside, Outside},
		"abs(a - b)":      {Outside, Inside},
		"if(a < b, 1, 2)": {Inside, Outside},
		"exp(a)":          nil,
	} {
		m, n := system(t, text)
		var got []Side
		for _, branch := range Branches(m, n) {
			got = append(got, side(m, branch))
		}
		if !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %v, want %v", text, got, want)
		}
	}
}
