package result

// FitsAsWell is the reason why an estimate is consistent though it is not ours: with it held, the
// data are fitted about as well.
const FitsAsWell = "fits-as-well"

// Unidentifiable is the code of the finding that the data do not determine what the fit estimates.
const Unidentifiable = "unidentifiable"

// DataFigure is the role of a figure that draws a data set with the model's curves.
const DataFigure = "data"

// A Dataset is a table of observations, and how near the model comes to it.
type Dataset struct {
	Name         string     `json:"name"`
	About        string     `json:"about,omitempty"`
	Where        string     `json:"where,omitempty"`
	File         string     `json:"file,omitempty"`
	Start        string     `json:"start,omitempty"` // the date of time 0, if the times are dates
	Observations int        `json:"observations"`
	Times        []Number   `json:"times"`
	Observed     []Observed `json:"observed"`
	Curves       []Curve    `json:"curves"`
}

// FigureKind is the Kind of the figure that draws the data, and its id unless the spec has taken that.
func (d Dataset) FigureKind() string { return "data-" + d.Name }

// An Observed is one column. Its lists have an entry for each time, which is null at a gap.
type Observed struct {
	Name     string   `json:"name"`
	Observes string   `json:"observes"` // as the spec has it
	Values   []Number `json:"values"`
	// These are at the best fit. A residual is the value less the fitted one, and a standardised one
	// is that over the standard deviation which the loss gives it.
	Fitted       []Number `json:"fitted,omitempty"`
	Residuals    []Number `json:"residuals,omitempty"`
	Standardised []Number `json:"standardised_residuals,omitempty"`
}

// Where the values of a Curve come from.
const (
	ScenarioCurve = "scenario" // the scenario's own
	PrintedCurve  = "printed"  // the estimates that the claims give
	BestCurve     = "best-fit"
)

// A Curve measures the model against a data set, at one choice of its values.
type Curve struct {
	Name     string `json:"name"` // a label, such as "best fit"
	Source   string `json:"source"`
	Scenario string `json:"scenario"`
	SSE      Number `json:"sse"`
	RMSE     Number `json:"rmse"`
	R2       Number `json:"r2"`
	Cause    string `json:"cause,omitempty"`
}

// A Fit is the best estimate of the spec's unknowns.
type Fit struct {
	Scenario string   `json:"scenario"`
	Data     []string `json:"data"`
	Loss     string   `json:"loss"`
	Where    string   `json:"where,omitempty"`
	Note     string   `json:"note,omitempty"`
	Cause    string   `json:"cause,omitempty"`

	// Minimum is the least sum of squares, or else the least negative log-likelihood.
	Minimum   Number     `json:"minimum"`
	Estimates []Estimate `json:"estimates"`
	R0        *Estimate  `json:"r0,omitempty"`
	R0Cause   string     `json:"r0_cause,omitempty"`
	// Confounded lists the sets of unknowns that the data cannot tell apart.
	Confounded [][]string `json:"confounded,omitempty"`
	// Rivals are separate optima that fit about as well.
	Rivals   []Rival  `json:"rivals,omitempty"`
	Search   Search   `json:"search"`
	Warnings []string `json:"warnings,omitempty"` // whole sentences
}

// What ends an Estimate's interval.
const (
	EndsByData    = "data"       // the fit becomes significantly worse
	EndsAtBound   = "bound"      // a range, or the edge of where the model can be run, comes first
	EndsNowhere   = "none"       // the data set no limit, and the end is null
	EndIsNotKnown = "unfinished" // the work ran out, and the end is null
)

// An Estimate is a fitted value with its profile-likelihood interval.
type Estimate struct {
	Name     string    `json:"name"`
	Own      Number    `json:"own"`     // the scenario's value
	Printed  Number    `json:"printed"` // the first that a claim gives
	Value    Number    `json:"value"`
	Interval Interval  `json:"interval"`
	Ends     [2]string `json:"ends"`
}

// A Rival is another local optimum.
type Rival struct {
	Minimum   Number        `json:"minimum"`
	Estimates Table[Number] `json:"set"`
}

// A Search says how the optimum was found.
type Search struct {
	Starts int  `json:"starts"`
	Hits   int  `json:"hits"`                // the starts that ended at it
	Exact  bool `json:"exact_sensitivities"` // else they are differences
}
