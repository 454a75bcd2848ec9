package result

// Kinds of explanation that a picture can have, beside ParameterSlip.
const (
	VariedSlip     = "varied"      // one curve of several was drawn with another value than its label says
	InitialSlip    = "initial"     // it was drawn from another initial value
	ChangeTimeSlip = "change-time" // one of its scenario's changes came at another time
	TimeUnitSlip   = "time-unit"   // its axis is in another unit of time
)

// A Picture says how a printed figure was read, and where the recomputed curves leave it.
type Picture struct {
	File string `json:"file"`
	// Frame is left, top, right and bottom in the image's pixels, and X and Y are the values that were
	// taken to be at its edges. Digitised points have none of them.
	Frame []Number `json:"frame,omitempty"`
	X     []Number `json:"x,omitempty"`
	Y     []Number `json:"y,omitempty"`

	Misses []Miss `json:"misses,omitempty"` // the furthest first
}

// A Miss is a stretch of a recomputed curve that the picture does not show.
type Miss struct {
	Curve string `json:"curve"`
	From  Number `json:"from"`
	To    Number `json:"to"`
	// Computed is the time and the value where it is furthest off, and Printed the nearest point of the picture.
	Computed []Number `json:"computed"`
	Printed  []Number `json:"printed"`
	Distance Number   `json:"distance"` // between them, as a share of the plot's diagonal
}
