// Package continuation follows the non-negative equilibria G(x, λ) = 0 of a
// model over a range of one parameter, by pseudo-arclength continuation, and
// locates their transcritical, fold and Hopf points.
//
// Every state is measured relative to its own size, and states that are
// exactly zero are no unknowns at all. So a branch keeps its zeros, and near a
// transcritical point the tiny infected states still give a regular system
// that cannot slip onto the disease-free branch.
package continuation

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// Problem is N equations in N states and a parameter λ from Low to High.
type Problem struct {
	N         int
	Low, High float64
	Residual  func(x []float64, λ float64, g []float64)
	// Jacobian stores dG/dx row by row in gx, and dG/dλ in gλ.
	Jacobian func(x []float64, λ float64, gx []float64, gλ []float64)
	// Spectrum returns the eigenvalues that decide stability, or nil on failure.
	Spectrum func(x []float64, λ float64) []complex128
	// Feasible tests any constraints beyond x ≥ 0. It may be nil.
	Feasible func(x []float64, λ float64) bool
	Seeds    []Seed
}

// Seed is a known equilibrium. Many may lie on one branch.
type Seed struct {
	X      []float64
	Lambda float64
}

// Diagram is all that Trace found.
type Diagram struct {
	Branches []Branch
	Points   []Point  // by rising λ
	Warnings []string // what could not be followed, and where
}

// Branch is a curve of equilibria, in order along it. A point where the
// stability changes counts as stable: a segment is stable if both its ends are.
type Branch struct {
	Lambda []float64
	X      [][]float64
	Stable []bool
}

// Point is a bifurcation.
type Point struct {
	Kind   string // Transcritical, Fold or Hopf
	Lambda float64
	X      []float64
}

// The kinds of Point. Transcritical stands for any crossing of two branches.
const (
	Transcritical = "transcritical"
	Fold          = "fold"
	Hopf          = "hopf"
)

// maxBranches is more than a diagram can show; n strains or patches can give 2ⁿ.
const maxBranches = 64

// A vector is the N states followed by λ.
type vector []float64

func (u vector) x() []float64 { return u[: len(u)-1 : len(u)-1] }
func (u vector) λ() float64   { return u[len(u)-1] }

// tracer holds the work of one Trace.
type tracer struct {
	Problem
	workspace
	effort
	largest  float64 // of all the states of all the seeds
	curves   []curve
	special  []node // the bifurcations, each once
	warnings []string
}

// effort sets how finely to work, which the cost of the linear algebra decides.
type effort struct {
	longest  float64 // step, as a relative change
	across   float64 // the fewest steps across the range
	spectra  int     // the most stability tests on a branch
	steps    int     // left for all branches together
	passages int     // eigenvalue crossings left to locate
}

// effortFor gives each kind of work about ten million operations, at n³ for a spectrum and n² for a
// step, on top of the least that draws a simple branch.
func effortFor(n int) effort {
	const work = 10_000_000
	size := float64(n)
	return effort{
		longest:  min(0.1+size/300, 0.5),
		across:   max(200-2*size, 40),
		spectra:  12 + work/(n*n*n),
		passages: 4 + work/2/(n*n*n),
		steps:    1500 + work/(100+n*n),
	}
}

// Trace follows the branches through the seeds, and those that cross them.
func Trace(p Problem) Diagram {
	if width := p.High - p.Low; p.N < 1 || !(width > 0) || math.IsInf(width, 0) {
		return Diagram{Warnings: []string{fmt.Sprintf("there is nothing to follow from %g to %g", p.Low, p.High)}}
	}
	t := &tracer{Problem: p, workspace: newWorkspace(p.N), effort: effortFor(p.N)}
	var stuck []vector
	for _, u := range t.usableSeeds() {
		followed := t.start(u, t.axis(p.N))
		if !followed {
			stuck = append(stuck, u)
		}
	}
	var points []Point
	for i := 0; i < len(t.special); i++ { // the list grows
		s, feasible := t.special[i], true
		if s.kind == Transcritical {
			feasible = t.switchBranch(s)
		}
		if feasible {
			points = append(points, Point{s.kind, s.u.λ(), slices.Clone(s.u.x())})
		}
	}
	slices.SortStableFunc(points, func(a, b Point) int { return cmp.Compare(a.Lambda, b.Lambda) })
	t.reportStuck(stuck)

	d := Diagram{Points: points, Warnings: t.warnings}
	for _, c := range t.curves {
		d.Branches = append(d.Branches, t.branch(c))
	}
	return d
}

// usableSeeds returns the seeds in the feasible region. Those at the ends of
// the range come last, as a rate of 0 often makes a model degenerate.
func (t *tracer) usableSeeds() []vector {
	var inner, outer []vector
	for _, seed := range t.Seeds {
		u, size := append(vector(slices.Clone(seed.X)), seed.Lambda), maxAbs(seed.X)
		if !allFinite(u) || u.λ() < t.Low || u.λ() > t.High || slices.Min(u.x()) < -seedNoise*size {
			continue
		}
		for i, x := range u.x() {
			u[i] = max(x, 0)
		}
		t.largest = max(t.largest, size)
		if t.atEdge(u) {
			outer = append(outer, u)
		} else {
			inner = append(inner, u)
		}
	}
	return append(inner, outer...)
}

// reportStuck warns of the first seed that led nowhere and that no branch accounts for.
func (t *tracer) reportStuck(seeds []vector) {
	for _, u := range seeds {
		accounted := slices.ContainsFunc(t.curves, func(c curve) bool {
			return t.atEdge(u) || slices.ContainsFunc(c, func(n node) bool { return t.coincide(n.u, u, c.extent()) })
		})
		if !accounted {
			t.warn("no branch could be followed from the equilibrium at %.6g, where the Jacobian is singular or not finite", u.λ())
			return
		}
	}
}

func (t *tracer) warn(format string, args ...any) {
	if message := fmt.Sprintf(format, args...); !slices.Contains(t.warnings, message) {
		t.warnings = append(t.warnings, message)
	}
}

func (t *tracer) feasible(u vector) bool { return t.Feasible == nil || t.Feasible(u.x(), u.λ()) }

func (t *tracer) atEdge(u vector) bool {
	return min(u.λ()-t.Low, t.High-u.λ()) <= edgeOfRange*t.scale(u).λ()
}
