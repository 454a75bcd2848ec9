package audit

// Tolerances that decide a verdict. docs/verdicts.md states them for users. All are relative.
const (
	// exactness is the difference below which two exact values, such as a formula's and the computed
	// one, are the same. Equilibria close to a bifurcation are known to little better than this.
	exactness = 1e-7
	// majorError is the error past which a divergence is major, and cut digits are no excuse.
	majorError = 0.1
	// lastDigitError bounds a slip in the last digit, which in a short number would be a large error.
	lastDigitError = 0.01
	// negligibleError is harmless however many digits are printed: single precision gives as much.
	negligibleError = 1e-6
	// noticeableError is the difference at which a message sets the paper's R0 beside the computed one.
	noticeableError = 1e-3
)

// Bounds on our own rounding error, which must never count against a paper. Each is relative to
// the gross size of the terms that make up a value, and some orders above what is seen in practice.
const (
	formulaNoise     = 1e-11 // of an expression evaluated directly, or a spectral radius
	rootNoise        = 1e-9  // of an equilibrium, of the flows there, and of an exact index
	differenceNoise  = 1e-7  // of an index taken by finite differences
	runNoise         = 1e-6  // of a value read off a run
	runFloor         = 1e-12 // of its start: below this a state of a run is taken to have died out
	decimalNoise     = 1e-9  // of a decimal unit such as 0.001, which has no exact binary form
	machinePrecision = 1e-13 // of a short sum: below it a residual is exactly 0
)
