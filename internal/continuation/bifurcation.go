package continuation

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"
)

// add finds the bifurcations and the stability of a new curve, and keeps it.
func (t *tracer) add(c curve) {
	if len(c) < 2 {
		return
	}
	c = t.markStability(t.markFolds(c))
	for _, end := range []*node{&c[0], &c[len(c)-1]} {
		// A parameter of 0 that empties a population is no bifurcation.
		if end.tangent == nil && end.u.λ() != 0 && t.continues(end.u) {
			end.kind = Transcritical
		}
	}
	t.curves = append(t.curves, c)
	for _, n := range c {
		if n.kind == "" {
			continue
		}
		extent := c.extent()
		i := slices.IndexFunc(t.special, func(s node) bool {
			// A fold however close to the boundary is not the point on it.
			return t.coincide(s.u, n.u, extent) && sameZeros(s.u, n.u) && (s.kind == Hopf) == (n.kind == Hopf)
		})
		if i < 0 {
			t.special = append(t.special, n)
		} else if t.special[i].kind == Fold {
			t.special[i] = n // one arm of a pitchfork turns where it crosses the other
		}
	}
}

// markFolds inserts the points where λ turns back.
func (t *tracer) markFolds(c curve) curve {
	const noise = 1e-11 // a branch on which λ stands still has no folds
	heading := func(n node) float64 { return n.tangent.λ() }
	marked := curve{c[0]}
	for i, b := range c[1:] {
		if a := c[i]; a.tangent != nil && b.tangent != nil {
			fa, fb := heading(a), heading(b)
			if (fa < 0) != (fb < 0) && math.Abs(fa-fb) > noise {
				_, fold := t.locate(curve{a, b}, 0, 1, fa, fb, heading)
				fold.kind = Fold
				marked = append(marked, fold)
			}
		}
		marked = append(marked, b)
	}
	return marked
}

// A spectrum is eigenvalues by falling real part.
type spectrum []complex128

// spectrumAt returns the eigenvalues at n, without the given number of those nearest zero.
func (t *tracer) spectrumAt(n node, zeros int) spectrum {
	return spectrum(slices.Clone(t.Spectrum(n.u.x(), n.u.λ()))).without(zeros)
}

func (s spectrum) without(zeros int) spectrum {
	if len(s) < zeros || slices.ContainsFunc(s, cmplx.IsNaN) {
		return nil
	}
	slices.SortFunc(s, func(a, b complex128) int { return cmp.Compare(cmplx.Abs(a), cmplx.Abs(b)) })
	s = s[zeros:]
	slices.SortFunc(s, func(a, b complex128) int { return cmp.Compare(real(b), real(a)) })
	return s
}

// count returns how many eigenvalues are unstable, how many are on the
// imaginary axis as far as rounding can tell, and how many of those are zero.
func (s spectrum) count() (unstable, neutral, zero int) {
	noise := 0.0
	for _, z := range s {
		noise = max(noise, zeroEigenvalue*cmplx.Abs(z))
	}
	for _, z := range s {
		switch {
		case cmplx.Abs(z) <= noise:
			neutral, zero = neutral+1, zero+1
		case math.Abs(real(z)) <= max(noise, onAxis*cmplx.Abs(z)):
			neutral++
		case real(z) > 0:
			unstable++
		}
	}
	return unstable, neutral, zero
}

// A probe is the spectrum at a node.
type probe struct {
	index    int
	spectrum spectrum
	unstable int
}

// probes returns the spectra at nodes where they leave no doubt, and the
// number of zero eigenvalues, left out of them, that the whole curve has.
func (t *tracer) probes(c curve) (decided []probe, zeros int) {
	var all []probe
	var zeroCounts []int
	for _, i := range t.probeSites(c) {
		if s := t.spectrumAt(c[i], 0); s != nil {
			_, _, zero := s.count()
			all, zeroCounts = append(all, probe{index: i, spectrum: s}), append(zeroCounts, zero)
		}
	}
	if len(all) == 0 {
		t.warn("the stability of the branch from %.6g could not be computed", c[0].u.λ())
		return nil, 0
	}
	slices.Sort(zeroCounts)
	zeros = zeroCounts[len(zeroCounts)/10] // nearly the least, but no single probe decides
	for _, p := range all {
		var neutral int
		p.spectrum = p.spectrum.without(zeros)
		p.unstable, neutral, _ = p.spectrum.count()
		if neutral == 0 && p.spectrum != nil {
			decided = append(decided, p)
		}
	}
	return decided, zeros
}

// probeSites returns the nodes at which to test stability: all of them if
// that is affordable, else an even spread with both sides of every fold.
func (t *tracer) probeSites(c curve) []int {
	regular := func(i int) bool { return i >= 0 && i < len(c) && c[i].tangent != nil && c[i].kind == "" }
	stride := 1 + len(c)/t.spectra
	var sites []int
	for i := range c {
		if regular(i) && (i%stride == 0 || !regular(i-1) || !regular(i+1)) {
			sites = append(sites, i)
		}
	}
	return sites
}

// A passage is a place where an eigenvalue crosses the imaginary axis.
type passage struct {
	position float64
	node
}

// markStability sets the stability of every node, and inserts the points
// where an eigenvalue crosses the imaginary axis. Counting unstable
// eigenvalues, unlike a test function, is not misled by a neutral saddle.
func (t *tracer) markStability(c curve) curve {
	probes, zeros := t.probes(c)
	if len(probes) == 0 {
		return c
	}
	setFrom := func(position float64, stable bool) {
		for i := int(math.Ceil(position)); i < len(c); i++ {
			c[i].stable = stable
		}
	}
	setFrom(0, probes[0].unstable == 0)
	var passages []passage
	for i, b := range probes[1:] {
		a := probes[i]
		end := min(max(a.unstable, b.unstable), len(a.spectrum), len(b.spectrum))
		for rank := min(a.unstable, b.unstable); rank < end; rank++ {
			t.passages--
			if t.passages < 0 && rank > 0 {
				t.warn("some bifurcations of unstable equilibria were not located, at the limit on work")
				break
			}
			p := t.locatePassage(c, a, b, rank, zeros)
			p.stable = rank == 0
			if p.stable {
				setFrom(p.position, b.unstable == 0)
			}
			if p.kind == Hopf {
				rank++ // its conjugate crosses too
			}
			if !slices.ContainsFunc(passages, func(q passage) bool { return math.Abs(p.position-q.position) < samePassage }) {
				passages = append(passages, p)
			}
		}
	}
	slices.SortStableFunc(passages, func(p, q passage) int { return cmp.Compare(q.position, p.position) })
	for _, p := range passages {
		if p.kind == Fold {
			c[int(p.position)].stable = p.stable
		} else {
			c = slices.Insert(c, int(math.Ceil(p.position)), p.node)
		}
	}
	return c
}

// locatePassage finds where the eigenvalue of the given rank crosses the axis between two probes.
func (t *tracer) locatePassage(c curve, a, b probe, rank, zeros int) passage {
	fa, fb := real(a.spectrum[rank]), real(b.spectrum[rank])
	var z complex128
	position, n := t.locate(c, float64(a.index), float64(b.index), fa, fb, func(n node) float64 {
		s := t.spectrumAt(n, zeros)
		if rank >= len(s) {
			return math.NaN()
		}
		z = s[rank]
		return real(z)
	})
	isComplex := math.Abs(imag(z)) > complexPair*math.Abs(real(z))
	for i := a.index; i < b.index && !isComplex; i++ {
		if c[i].kind == Fold && t.distance(c[i].u, n.u) < sameFold {
			return passage{float64(i), c[i]}
		}
	}
	switch {
	case math.Abs(real(z)) > jumpsAcross*math.Abs(fa-fb):
		n.kind = "" // the eigenvalue jumps across, at a corner
	case isComplex:
		n.kind = Hopf
	default:
		n.kind = Transcritical
	}
	return passage{position, n}
}
