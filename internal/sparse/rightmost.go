package sparse

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"epirepro/internal/numeric"
)

const (
	surveyRatio = 8    // between the shifts of the survey, each of which sees eigenvalues of about its own size
	slowestRate = 1e-9 // of the fastest: the last shift, unless the diagonal has nothing so slow
	maxLeads    = 12   // Ritz values followed, before the search is given up
	maxRounds   = 40   // shifts for each
	// credible is the largest error of a Ritz value, as a share of its distance from the shift, that is more than noise.
	credible = 0.1
	// An eigenvalue has converged when its error, and its move in one round, are this share of the
	// fastest rate. The shift stays further off, where the factors are still accurate.
	converged    = 1e-13
	nearestShift = 1e-10
)

// searchRightmost returns the eigenvalue with the largest real part, in the upper half plane. It surveys the
// spectrum from real shifts of every size, which together see the whole imaginary axis. Then it follows
// each Ritz value that could lie to the right of the best so far, until that converges. Like any Krylov
// method it is a search and no proof. If a lead is left open, there is no answer.
func searchRightmost(a *Matrix) (complex128, error) {
	m, fastest := newArnoldi(a), numeric.Largest(a.Values)
	leads := m.survey(fastest)
	if len(leads) == 0 {
		return 0, ErrUnconverged
	}
	best := complex(math.Inf(-1), 0)
	for followed := 0; len(leads) > 0; followed++ {
		lead := leads[0]
		z, ok := m.follow(lead, fastest)
		if !ok || followed == maxLeads {
			return 0, ErrUnconverged
		}
		if real(z) > real(best) {
			best = z
		}
		leads = slices.DeleteFunc(leads[1:], func(r ritz) bool {
			wasInView := cmplx.Abs(r.value-lead.value) <= 2*lead.error
			return wasInView || r.reach() <= real(best)+nearestShift*fastest
		})
	}
	if imag(best) <= nearestShift*fastest {
		best = complex(real(best), 0)
	}
	return best, nil
}

// reach is how far to the right the eigenvalue may lie.
func (r ritz) reach() float64 { return real(r.value) + r.error }

func (r ritz) isCredible(σ complex128) bool { return r.error <= credible*cmplx.Abs(r.value-σ) }

func upper(z complex128) complex128 { return complex(real(z), math.Abs(imag(z))) }

// survey returns Ritz values from all over the spectrum, those that reach furthest right first. It
// returns nil if a shift fails.
func (m *arnoldi) survey(fastest float64) (leads []ritz) {
	slowest := fastest
	for i := range m.a.N() {
		slowest = min(slowest, max(math.Abs(m.a.Diagonal(i)), slowestRate*fastest))
	}
	const offRound = 1.0471 // so that no shift is itself an eigenvalue
	most := math.Inf(1)
	for σ := offRound * fastest; most > 0; σ /= surveyRatio {
		least := σ / math.Sqrt(surveyRatio)
		if least < slowest {
			least = 0
		}
		found := m.near(complex(σ, 0))
		if found == nil {
			return nil
		}
		for _, r := range found {
			size := cmplx.Abs(r.value)
			if least <= size+r.error && size-r.error <= most && r.isCredible(complex(σ, 0)) {
				leads = append(leads, ritz{upper(r.value), r.error})
			}
		}
		most = least
	}
	slices.SortStableFunc(leads, func(a, b ritz) int { return cmp.Compare(b.reach(), a.reach()) })
	return leads
}

// follow puts a shift just to the right of a Ritz value, and moves to the rightmost one that is seen
// from there, until it stays. The shift comes nearer as the error falls, which parts crowded eigenvalues.
func (m *arnoldi) follow(at ritz, fastest float64) (complex128, bool) {
	moved := 0.0
	for range maxRounds {
		distance := max(at.error, moved, nearestShift*fastest)
		σ := at.value + complex(distance, 0)
		// Far from the shift, rounding in the factors is more than the error shows.
		const view = 100
		found := slices.DeleteFunc(m.near(σ), func(r ritz) bool { return !r.isCredible(σ) })
		inView := slices.DeleteFunc(slices.Clone(found), func(r ritz) bool { return cmplx.Abs(r.value-σ) > view*distance })
		if len(inView) > 0 {
			found = inView
		}
		if len(found) == 0 {
			at.error = view * distance
			continue
		}
		next := slices.MaxFunc(found, func(a, b ritz) int { return cmp.Compare(real(a.value)-a.error, real(b.value)-b.error) })
		next.value = upper(next.value)
		moved = cmplx.Abs(next.value - at.value)
		gained := math.Abs(real(next.value) - real(at.value))
		at = next
		if at.error <= converged*fastest && gained <= nearestShift*fastest {
			return at.value, true
		}
	}
	return 0, false
}
