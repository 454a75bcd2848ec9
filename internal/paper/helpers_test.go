package paper

import (
	"math"
	"slices"
	"testing"

	"epirepro/internal/result"
	"epirepro/internal/spec"
)

var shipped = []string{"dengue", "diabetes-seir", "diarrhea-sirt", "diarrhea-sis", "tb-diabetes"}

func loadPaper(t testing.TB, id string) *spec.Spec {
	t.Helper()
	s, err := spec.Load("../../papers/" + id + ".yaml")
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func parse(t testing.TB, text string) *spec.Spec {
	t.Helper()
	s, err := spec.Parse("test.yaml", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func examineSpec(t testing.TB, s *spec.Spec, depth Depth) *result.Report {
	t.Helper()
	r, err := Examine(t.Context(), s, Options{Depth: depth})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func examine(t testing.TB, text string) *result.Report {
	t.Helper()
	return examineSpec(t, parse(t, text), NoFigures)
}

func claim(t testing.TB, r *result.Report, id string) result.Claim {
	t.Helper()
	i := slices.IndexFunc(r.Claims, func(c result.Claim) bool { return c.ID == id })
	if i < 0 {
		t.Fatalf("%s has no claim %s", r.ID, id)
	}
	return r.Claims[i]
}

func codes(r *result.Report) (list []string) {
	for _, f := range r.Findings {
		list = append(list, f.Code)
	}
	return list
}

func values(table result.Table[result.Number]) (list []float64) {
	for _, entry := range table {
		list = append(list, float64(entry.Value))
	}
	return list
}

// near checks numbers to a relative tolerance.
func near(t testing.TB, what string, tolerance float64, got []float64, want ...float64) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= tolerance*math.Abs(b) }) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func one(n result.Number) []float64 { return []float64{float64(n)} }
