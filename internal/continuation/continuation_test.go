package continuation

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

type want struct {
	kind string
	λ    float64
}

// verify compares a diagram with the closed forms, and every point of it with the model.
func verify(t *testing.T, p Problem, branches int, points ...want) Diagram {
	t.Helper()
	d := Trace(p)
	if len(d.Branches) != branches || len(d.Warnings) > 0 {
		t.Errorf("got %d branches, want %d; warnings %q", len(d.Branches), branches, d.Warnings)
	}
	if !slices.EqualFunc(d.Points, points, func(got Point, w want) bool {
		return got.Kind == w.kind && math.Abs(got.Lambda-w.λ) <= 1e-9*math.Abs(w.λ)
	}) {
		t.Errorf("got points %v, want %v", d.Points, points)
	}
	g := make([]float64, p.N)
	for _, b := range d.Branches {
		for i, x := range b.X {
			λ := b.Lambda[i]
			if p.Residual(x, λ, g); maxAbs(g) > 1e-9*maxAbs(x) || slices.Min(x) < 0 || λ < p.Low || λ > p.High {
				t.Fatalf("%v at %v is no equilibrium in the region: %v", x, λ, g)
			}
			if i == 0 {
				continue
			}
			if math.Abs(λ-b.Lambda[i-1]) > (p.High-p.Low)/30 {
				t.Fatalf("a gap from %v to %v", b.Lambda[i-1], λ)
			}
			growth := math.Inf(-1)
			for _, z := range p.Spectrum(x, λ) {
				growth = max(growth, real(z))
			}
			if solid := b.Stable[i-1] && b.Stable[i]; math.Abs(growth) > 1e-9 && solid != (growth < 0) {
				t.Fatalf("%v at %v grows at %v, but solid = %v", x, λ, growth, solid)
			}
		}
	}
	return d
}

func TestClosedForms(t *testing.T) {
	backward := []want{{Fold, treatmentFold(1.2, 10)}, {Transcritical, 2.2}}
	strains := []want{{Transcritical, 2}, {Transcritical, 8. / 3}, {Transcritical, math.Sqrt(8)}}
	for _, c := range []struct {
		name     string
		p        Problem
		branches int
		points   []want
	}{
		{"backward", treatment(1.2, 10, 1).problem(1, 3, seed(1, 0), seed(2, 0), seed(2, 0.026795), seed(2, 0.373205), seed(2.2, 0), seed(3, 0)), 2, backward},
		{"backward, no endemic seed", treatment(1.2, 10, 1).problem(0, 3, seed(0, 0)), 2, backward},
		{"backward, endemic seed only", treatment(1.2, 10, 1).problem(1, 3, seed(2, 0.373205)), 2, backward},
		{"backward, tiny", treatment(1.2, 10, 1e-9).problem(1, 3, seed(2, 0)), 2, backward},
		{"backward, huge", treatment(1.2, 10, 1e9).problem(1, 3, seed(2, 0)), 2, backward},
		{"backward, narrow", treatment(1.2, 1.84, 1).problem(1, 3, seed(2, 0)), 2, []want{{Fold, treatmentFold(1.2, 1.84)}, backward[1]}},
		{"backward, cut by the range", treatment(1.2, 10, 1).problem(2, 3, seed(2.5, 0), seed(2, 0.373205)), 3, backward[1:]},
		{"predator and prey", predatorPrey.problem(0.2, 6, seed(0.5, 0.5, 0), seed(2, 0, 0), seed(2, 1, 1)), 3, []want{{Transcritical, 1}, {Hopf, 3}}},
		{"SIR of a billion", largeSIR.problem(0, 1, seed(0, 1e9, 0, 0), seed(0.5, 1e9, 1e-20, -1e-19)), 2, []want{{Transcritical, 0.10004}}},
		{"range over decades", largeSIR.problem(1e-6, 1e4, seed(5e3, 1e9, 0, 0)), 2, []want{{Transcritical, 0.10004}}},
		{"threshold near 0", largeSIR.problem(0, 1e5, seed(5e3, 1e9, 0, 0)), 2, []want{{Transcritical, 0.10004}}},
		{"threshold at the edge", largeSIR.problem(0.10004, 1, seed(0.2, 5.002e8, 199840.06, 499600160)), 2, []want{{Transcritical, 0.10004}}},
		{"slow births", field(func(x []complex128, beta complex128) []complex128 { return sir(beta, 100, 1e-6, 1, x) }).
			problem(0, 1e4, seed(1, 1, 0, 0)), 2, []want{{Transcritical, 100.000001}}},
		{"capacity from 0", predatorPrey.problem(0, 6, seed(0.5, 0.5, 0)), 2, []want{{Transcritical, 1}, {Hopf, 3}}},
		{"patches", field(patches).problem(0.5, 3, seed(0.7, 0, 0, 0, 0, 0)), 2, []want{{Transcritical, 1}}},
		{"host and vector", hostVector.problem(0.01, 1, seed(0.5, 1, 0, 0)), 2, []want{{Transcritical, 0.06}}},
		{"two strains", twoStrains.problem(1, 5, seed(1.5, 0, 0), seed(1.5, 0.5, 0)), 4, strains},
		{"recovery from 0", field(func(x []complex128, gamma complex128) []complex128 { return sir(0.3, gamma, 0.01, 1, x) }).
			problem(0, 1, seed(0, 1./30, 29./30, 0), seed(0, 1, 0, 0)), 2, []want{{Transcritical, 0.29}}},
		{"closed loop", field(func(x []complex128, λ complex128) []complex128 { return values(1 - (x[0]-2)*(x[0]-2) - (λ-2)*(λ-2)) }).
			problem(0, 4, seed(2, 1), seed(2, 3), seed(1, 2)), 1, []want{{Fold, 1}, {Fold, 3}}},
		{"leaves x ≥ 0 alone", field(func(x []complex128, λ complex128) []complex128 { return values(λ-x[1], x[1]-1-x[0]) }).
			problem(0, 2, seed(1.5, 0.5, 1.5)), 1, nil},
		{"neutral saddle", field(func(x []complex128, λ complex128) []complex128 { return values(λ*(x[0]-1), 1-x[1]) }).
			problem(0.5, 2, seed(0.7, 1, 1)), 1, nil},
		{"node to focus", field(func(x []complex128, λ complex128) []complex128 { return values(x[1]-1, λ*(1-x[0])+2*(x[1]-1)) }).
			problem(0.5, 2, seed(0.7, 1, 1)), 1, nil},
		{"centre", field(func(x []complex128, λ complex128) []complex128 { return values(x[0]*(λ-x[1]), x[1]*(x[0]-1)) }).
			problem(0.5, 2, seed(0.7, 1, 0.7)), 1, nil},
		{"crossing inside", field(func(x []complex128, λ complex128) []complex128 { return values((x[0] - λ*λ) * (2 - λ - x[0])) }).
			problem(0.5, 1.7, seed(0.7, 0.49)), 2, []want{{Transcritical, 1}}},
		{"pitchfork", field(func(x []complex128, λ complex128) []complex128 {
			return values((x[0] - 2) * (λ - 1 - (x[0]-2)*(x[0]-2)))
		}).problem(0.5, 2, seed(0.7, 2)), 2, []want{{Transcritical, 1}}},
		{"corner", field(func(x []complex128, λ complex128) []complex128 {
			if real(λ) > 1 {
				λ = 1
			}
			return values(λ - x[0])
		}).problem(0.5, 2, seed(0.7, 0.7)), 1, nil},
	} {
		t.Run(c.name, func(t *testing.T) { verify(t, c.p, c.branches, c.points...) })
	}
}

func TestRandomFolds(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 100 {
		c, k, unit := 0.1+3*random.Float64(), math.Pow(10, 4*random.Float64()), math.Pow(10, 18*random.Float64()-9)
		points := []want{{Transcritical, 1 + c}}
		if k > (1+c)/c {
			points = slices.Insert(points, 0, want{Fold, treatmentFold(c, k)})
		}
		f := treatment(complex(c, 0), complex(k, 0), complex(unit, 0))
		verify(t, f.problem(0, 5+50*random.Float64(), seed(5*random.Float64(), 0)), 2, points...)
	}
}

// The conservation law takes the row of R, which is zero without infection, and the spectrum keeps its zero.
func TestConservedTotal(t *testing.T) {
	sirs := field(func(x []complex128, beta complex128) []complex128 {
		incidence := beta * x[0] * x[1] / 1000
		return values(0.05*x[2]-incidence, incidence-0.1*x[1], 0.1*x[1]-0.05*x[2])
	})
	p := field(func(x []complex128, beta complex128) []complex128 {
		return append(sirs(x, beta)[:2], x[0]+x[1]+x[2]-1000)
	}).problem(0, 1, seed(0.5, 1000, 0, 0))
	p.Spectrum = sirs.spectrum
	d := Trace(p)
	if len(d.Branches) != 2 || len(d.Points) != 1 || math.Abs(d.Points[0].Lambda-0.1) > 1e-10 || d.Warnings != nil {
		t.Fatalf("got %d branches, %v, %q", len(d.Branches), d.Points, d.Warnings)
	}
	for _, x := range d.Branches[0].X {
		if x[1] != 0 || x[2] != 0 {
			t.Fatalf("the disease-free branch holds %v", x)
		}
	}
	if endemic := d.Branches[1]; slices.Contains(endemic.Stable, false) || endemic.X[0][1] != 0 || slices.Max(endemic.Lambda) != 1 {
		t.Errorf("the endemic branch is %v", endemic)
	}
}

func TestConstraintEndsBranch(t *testing.T) {
	p := treatment(0, 0, 1).problem(0.5, 4, seed(0.7, 0))
	p.Feasible = func(x []float64, _ float64) bool { return x[0] <= 0.5 }
	if end := slices.Max(verify(t, p, 2, want{Transcritical, 1}).Branches[1].Lambda); math.Abs(end-2) > 1e-9 {
		t.Errorf("ends at %v, want 2", end)
	}
}

func TestWarnings(t *testing.T) {
	noSpectrum := treatment(0, 0, 1).problem(0, 2, seed(0.5, 0))
	noSpectrum.Spectrum = func([]float64, float64) []complex128 { return nil }
	for warning, p := range map[string]Problem{
		"singular": field(func(x []complex128, λ complex128) []complex128 { return values(λ*x[1]-x[0], x[0]-λ*x[1]) }).
			problem(0.5, 2, seed(1, 1, 1), seed(1.5, 3, 2)),
		"without bound": field(func(x []complex128, λ complex128) []complex128 { return values(1 - λ*x[0]) }).problem(0, 2, seed(1, 1)),
		"past 1.5": field(func(x []complex128, λ complex128) []complex128 {
			if real(λ) > 1.5 {
				return values(cmplx.NaN())
			}
			return values(λ - x[0])
		}).problem(0.5, 2, seed(1, 1)),
		"limit on work": field(func(x []complex128, λ complex128) []complex128 { return values(2 + cmplx.Sin(1e4*λ) - x[0]) }).
			problem(0, 2, seed(0, 2)),
		"stability":         noSpectrum,
		"nothing to follow": predatorPrey.problem(1, 1, seed(1, 0, 0)),
	} {
		if got := Trace(p).Warnings; len(got) != 1 || !strings.Contains(got[0], warning) {
			t.Errorf("got %q, want one warning with %q", got, warning)
		}
	}
}

func BenchmarkTrace(b *testing.B) {
	for name, p := range map[string]Problem{
		"SIR":        largeSIR.problem(0, 1, seed(0.5, 1e9, 0, 0)),
		"Patches20":  field(patches).problem(0.5, 3, Seed{make([]float64, 20), 0.7}),
		"Patches200": field(patches).problem(0.5, 3, Seed{make([]float64, 200), 0.7}),
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if d := Trace(p); len(d.Branches) != 2 || len(d.Points) == 0 {
					b.Fatalf("got %d branches; %q", len(d.Branches), d.Warnings)
				}
			}
		})
	}
}
