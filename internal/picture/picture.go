// Package picture judges whether a printed plot shows given curves. The plot is a PNG or JPEG image, or
// points digitised from one. The package knows nothing of what the curves mean.
//
// It does not trace the drawn curves, which cross, dash and hide one another. It finds the frame and the
// ink inside it, lays each given curve over them, and looks for stretches with no ink near.
package picture

// A Curve is a line through points in the units of the axes, with X increasing. NaN breaks it.
type Curve struct {
	Name string
	X, Y []float64
}

// A Reference is a printed plot. It is safe for concurrent use.
type Reference interface {
	// Compare judges whether the plot shows all the curves.
	Compare(curves []Curve) Comparison
	// Misfit is a cheap and continuous measure of how far the curves are from the plot, for a search
	// to minimise. It is never negative, and only Compare can say whether its minimum is a match.
	Misfit(curves []Curve) float64
}

// An Outcome is the answer of a comparison.
type Outcome int

// The outcomes, from best to worst.
const (
	Agrees Outcome = iota
	Unclear
	Departs
)

// A Comparison is what was found by laying curves over a plot.
type Comparison struct {
	Outcome Outcome
	Cause   string // why it is Unclear, and what would help
	Misses  []Miss // the furthest first

	Tolerance float64 // the distance that still agrees, as a share of the frame's diagonal
	Hidden    float64 // the share of the curves' length that the plot hides or clips
	Unseen    int     // how many curves it hides or clips almost wholly
	View      *View   // how an image was read; nil for points, or if it has no frame
}

// A Miss is a stretch of a curve that the plot does not show.
type Miss struct {
	Curve    int
	From, To float64 // in x
	Ours     Point   // where it is furthest from the plot
	Theirs   Point   // the nearest that the plot shows there
	Distance float64 // between them, as a share of the frame's diagonal
	Clear    bool    // too far and too long to be a fault of drawing or reading
}

// A Point is a position, in pixels or in the units of the axes.
type Point struct{ X, Y float64 }

// Axes is what the user says of a plot.
type Axes struct {
	X, Y Axis
	// Frame is where the plot is in the image. If it is nil the frame is looked for.
	Frame *Box
}

// An Axis gives the values at the edges of the frame, or at its outer ticks.
type Axis struct {
	From, To float64 // left to right, or bottom to top; both 0 if not known
	Log      bool
	// EitherScale says that Log is a guess, so the other scale is tried too.
	EitherScale bool
}

// A Box is a rectangle in pixels from the top left of an image.
type Box struct{ Left, Top, Right, Bottom float64 }
