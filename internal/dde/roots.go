package dde

import (
	"cmp"
	"errors"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"

	"epirepro/internal/blocks"
)

// Linear is x'(t) = Σ Aₖ x(t - τₖ) in N states. Its characteristic roots are the λ at which
// Δ(λ) = λI - Σ Aₖ exp(-λτₖ) is singular.
type Linear struct {
	N     int
	Terms []Term
}

// A Term is one matrix, row by row, and its delay, which may be 0.
type Term struct {
	Delay  float64
	Matrix []float64
}

// A Spectrum is some characteristic roots, the largest real part first.
type Spectrum struct {
	Roots []complex128
	// Floor is certified: every root whose real part is above it is in Roots. It is -Inf if those
	// are all the roots there are, and +Inf if nothing could be certified.
	Floor float64
	// Error bounds that of each root, by the last correction of Newton's method.
	Error float64
}

// Certain returns the leading roots that are known to be the rightmost.
func (s Spectrum) Certain() []complex128 {
	count := 0
	for count < len(s.Roots) && real(s.Roots[count]) > s.Floor {
		count++
	}
	return s.Roots[:count]
}

// ErrNotFinite reports a matrix or a delay that is not a number, or a negative delay.
var ErrNotFinite = errors.New("the linearised delay equations are not finite, or a delay is negative")

const (
	// The collocation starts with few nodes, and doubles them while roots are missing.
	fewestNodes = 10
	// largestCollocation bounds the order of its matrix, whose eigenvalues cost the cube of that.
	largestCollocation = 200
	// sameRealPart is the relative gap below which no line is drawn between two roots.
	sameRealPart = 1e-6
)

// Rightmost returns the count rightmost roots, and perhaps more, as far as they can be certified.
//
// Candidates come from Chebyshev collocation of the generator (Breda, Maset and Vermiglio 2005).
// Newton's method on det Δ polishes them, and the argument principle shows that none is missing.
func (l Linear) Rightmost(count int) (Spectrum, error) {
	return l.spectrum(func(s Spectrum) bool { return len(s.Certain()) >= count }, count)
}

// Deciding is a cheaper Rightmost, which stops once it has found a root to the right of the
// margin, or certified all that lie on or to the right of the imaginary axis.
func (l Linear) Deciding(margin float64) (Spectrum, error) {
	return l.spectrum(func(s Spectrum) bool {
		return len(s.Roots) > 0 && (s.Floor < 0 || real(s.Roots[0]) > margin)
	}, 1)
}

// RootNear returns the root nearest a guess, of those that Newton's method finds from it, or NaN.
func (l Linear) RootNear(guess complex128) complex128 {
	nearest := cmplx.NaN()
	for _, set := range blocks.Split(l.pattern(), l.N) {
		root, _, ok := newCharacteristic(l, set).polish(guess)
		if imag(guess) < 0 {
			root = cmplx.Conj(root)
		}
		if isFurther := cmplx.Abs(root-guess) > cmplx.Abs(nearest-guess); ok && !isFurther {
			nearest = root
		}
	}
	return nearest
}

// pattern is not 0 wherever some term is not.
func (l Linear) pattern() []float64 {
	pattern := make([]float64, l.N*l.N)
	for _, term := range l.Terms {
		for k, entry := range term.Matrix {
			pattern[k] += math.Abs(entry)
		}
	}
	return pattern
}

func (l Linear) isFinite() bool {
	isNumber := func(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }
	for _, term := range l.Terms {
		if term.Delay < 0 || !isNumber(term.Delay) || !isNumber(floats.Norm(term.Matrix, 1)) {
			return false
		}
	}
	return true
}

func (l Linear) spectrum(enough func(Spectrum) bool, count int) (Spectrum, error) {
	if !l.isFinite() {
		return Spectrum{}, ErrNotFinite
	}
	var searches []*search
	for _, set := range blocks.Split(l.pattern(), l.N) {
		searches = append(searches, &search{characteristic: newCharacteristic(l, set), nodes: fewestNodes})
	}
	var all Spectrum
	for refined := true; refined; {
		refined = false
		for _, s := range searches {
			if s.Roots == nil || s.Floor == all.Floor {
				refined = s.refine(count) || refined
			}
		}
		all = certify(searches, count)
		if enough(all) || math.IsInf(all.Floor, -1) {
			break
		}
	}
	return all, nil
}

// A search is the roots found so far in one irreducible block.
type search struct {
	*characteristic
	Spectrum
	nodes int // for the next collocation; 0 when there will be none
}

// refine looks again with more nodes, and reports false if there can be no more.
func (s *search) refine(count int) bool {
	if s.nodes == 0 {
		return false
	}
	if len(s.delayed) == 0 {
		s.Roots, s.nodes = eigenvalues(slices.Clone(s.present), s.n), 0
		s.Floor = math.Inf(-1)
		if s.Roots == nil {
			s.Floor = math.Inf(1)
		}
		return true
	}
	s.Roots, s.Error = s.polishAll(s.candidates(s.nodes), count)
	s.Floor = math.Inf(1)
	s.nodes *= 2
	if s.n+s.nodes*len(s.laggedStates()) > largestCollocation {
		s.nodes = 0
	}
	return true
}

// certify joins the blocks' roots, and lowers each block's floor as far as it is needed and holds.
func certify(searches []*search, count int) Spectrum {
	all := Spectrum{Floor: math.Inf(-1)}
	for _, s := range searches {
		all.Roots, all.Error = append(all.Roots, s.Roots...), max(all.Error, s.Error)
	}
	sortRoots(all.Roots)
	lines := dividingLines(all.Roots, count)
	for _, s := range searches {
		for _, line := range lines {
			if s.Floor > line && s.hasAllAbove(line) {
				s.Floor = line
			}
		}
		all.Floor = max(all.Floor, s.Floor)
	}
	return all
}

func (s *search) hasAllAbove(line float64) bool {
	count, ok := s.countAbove(line)
	return ok && count == len(Spectrum{Roots: s.Roots, Floor: line}.Certain())
}

// dividingLines returns real parts that lie clear of the roots, from left to right: the first has
// at least count roots to its right, and all those that are not stable.
func dividingLines(roots []complex128, count int) []float64 {
	var lines []float64
	for k, root := range roots {
		// A line far to the left would have exp(-λτ) large, and many roots to count.
		reach := 0.05 * max(math.Abs(real(root)), 0.01*cmplx.Abs(root))
		if reach == 0 || cmplx.Abs(root) < sameRealPart*sameRealPart*cmplx.Abs(roots[len(roots)-1]) {
			reach = sameRealPart * cmp.Or(cmplx.Abs(roots[len(roots)-1]), 1)
		}
		if k+1 < len(roots) {
			gap := real(root) - real(roots[k+1])
			if gap <= sameRealPart*reach {
				continue
			}
			reach = min(reach, gap/2)
		}
		line := real(root) - reach
		if len(lines) == 0 && real(root) < 0 {
			lines = append(lines, real(root)/1000) // enough to show stability
		}
		lines = append(lines, line)
		if k+1 >= count && (line < 0 || count == 1 && real(root) > reach) {
			break
		}
	}
	slices.Reverse(lines)
	return lines
}

func sortRoots(roots []complex128) {
	slices.SortFunc(roots, func(a, b complex128) int {
		return cmp.Or(cmp.Compare(real(b), real(a)), cmp.Compare(imag(b), imag(a)))
	})
}
