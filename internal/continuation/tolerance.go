package continuation

// Every tolerance here is relative, in the units of tracer.scale.

// Newton's corrector (Allgower and Georg, Introduction to Numerical Continuation Methods, chapter 6).
const (
	maxNewton        = 10    // from a good prediction it needs three or four
	converged        = 1e-10 // a correction this small leaves an error near rounding
	nearlyConverged  = 1e-6  // corrections that stop shrinking below this are rounding, as near a singular point
	smallResidual    = 1e-6  // guards against a small correction from a nearly singular system
	wildCorrection   = 2     // more than twice a state's size means that the guess was too far
	smallestPivot    = 1e-14 // rows are scaled to 1, so a smaller pivot is rounding
	prunedShare      = 1e-3  // a state that one correction shrinks to this share is on its way to 0
	leastScale       = 1e-6  // of the range: the unit of λ where λ passes through 0
	standInPivot     = 1e-30 // for an exact 0 in inverse iteration, which only needs the direction
	inverseIteration = 3     // rounds; each gains the ratio of the two smallest eigenvalues
)

// When two points are one. Each is well above the corrector's error at a bifurcation, which is
// about the square root of its error elsewhere.
const (
	seedNoise    = 1e-12 // a seed this little below 0 is non-negative
	edgeOfRange  = 1e-7
	sameLambda   = 1e-6
	sameState    = 1e-5
	nearBranch   = 0.05 // only a point this near a segment is worth correcting onto it
	segmentSlack = 1e-3 // a point at a node belongs to the segments on both sides
	sameFold     = 1e-4 // an eigenvalue's zero this near a fold is the fold's own
	samePassage  = 1e-6 // in nodes along the curve
	visibleMove  = 2e-3 // of a plot's axis: about a pixel
)

// Locating a zero along a curve. Positions are in nodes.
const (
	maxLocateSteps = 100 // more than bisection alone would need
	located        = 1e-11
	converging     = 1e-4 // the step before the last; a tiny step after a long one may be luck
	edgeBisections = 40   // to the edge of the feasible region: 1e-12 of a segment
)

// The ends of a branch.
const (
	reachedBoundary  = 1e-7 // what λ and the other states may have left to go as some states vanish
	stalledBoundary  = 1e-4 // the same where no further step succeeds
	boundaryNodes    = 3    // in a row; a single one might be a fold
	stalledAtEdge    = 1e-6 // of the range; a rate of 0 often makes a model degenerate, which needs no warning
	probeStep        = 1e-4 // into the range, to see whether a branch goes on
	verticalHeading  = 1e-3 // λ all but stands still,
	unboundedGrowth  = 1e9  // and a state is this many times the seeds': the branch runs off to infinity
	shownUnbounded   = 10   // such a branch is drawn up to this many times the seeds
	fewestClosedLoop = 5    // nodes; fewer are still near the start
)

// Reading a spectrum.
const (
	zeroEigenvalue = 1e-13 // of the largest: the error of the QR algorithm
	onAxis         = 1e-10 // of the eigenvalue's own size: the error that the equilibrium's brings
	complexPair    = 1e3   // at a Hopf point the imaginary part is at least this many times the real
	jumpsAcross    = 1e-3  // of its change between probes: an eigenvalue left this far from the axis jumped
)

// Switching to the branch that crosses.
const (
	signNoise      = 1e-9  // of the null vector's largest part in the states that are zero
	noGrowth       = 1e-14 // of the whole null vector: those states stay zero
	firstInvasion  = 1e-5  // the change that the invading states may cause in the rest
	smallInvasion  = 1e-4  // the change that is accepted after correcting
	invasionTries  = 10
	invasionShrink = 100  // with invasionTries, spans twenty orders of size
	splitStep      = 1e-3 // far enough from the crossing for a regular system
)
