package figures

// A Plot is a grid of panels, lettered when there are several. Panels whose
// legend entries agree share one legend.
type Plot struct{ Panels []Panel }

// A Panel is one pair of axes and what is drawn on them.
type Panel struct {
	Title  string
	X, Y   Axis
	Series []Series
	Rules  []Rule
	Field  *Field
}

// An Axis is a labelled scale.
type Axis struct {
	Label    string
	Name     string  // plain column name in the CSV
	Log      bool    // values <= 0 are left out; linear if no value is positive
	Min, Max float64 // both 0: fit the data; NaN fits one end
}

// A Series is a curve, a set of points or a histogram.
type Series struct {
	Label  string    // "" keeps it out of the legend; equal labels appear once
	Name   string    // plain column name in the CSV
	X, Y   []float64 // NaN breaks the line
	Colour int       // index in a colour-blind-safe palette; -1 is black
	Style  Style
	Arrows bool   // arrowheads along the curve
	Note   string // short text beside the first point
}

// A Style says how a series is drawn.
type Style int

// The styles of a series.
const (
	Line      Style = iota // dashed by colour when there are many, to print in grey
	Solid                  // always solid
	Dashed                 // always dashed
	Dots                   // filled circles
	Rings                  // open circles
	Crosses                // diagonal crosses
	Diamonds               // open diamonds
	Histogram              // X holds n+1 bin edges and Y n counts
)

// A Rule is a thin dotted reference line, which the axis grows to include. A
// vertical rule's label stands beside it, a horizontal one's in the legend.
type Rule struct {
	Label    string
	At       float64
	Vertical bool
	Colour   int
}

// A Field is a function of two variables, drawn as a filled contour map.
type Field struct {
	Label, Name string
	X, Y        []float64   // in order
	Z           [][]float64 // Z[j][i] is at X[i], Y[j]; NaN is drawn grey
	Level       float64
	LevelLabel  string      // if not "", the contour at Level is bold and in the legend
	Threshold   [][]float64 // if not nil, the bold contour comes from this grid, not Z
}

// Bars is a chart of horizontal bars, one row per label.
type Bars struct {
	Axis   string   // label of the value axis
	Names  []string // plain row names in the CSV
	Labels []string
	Groups []BarGroup
}

// A BarGroup has one value for each row of [Bars].
type BarGroup struct {
	Label, Name string
	Values      []float64 // NaN: none in this row
	Low, High   []float64 // optional interval
	Marks       bool      // markers over the bars of the group before, not bars
}

// A Diagram is a compartment diagram, laid out left to right in flow order.
type Diagram struct {
	Nodes  []Node
	Arrows []Arrow
}

// A Node is a compartment.
type Node struct {
	Label    string
	Infected bool
}

// An Arrow is a flow between compartments.
type Arrow struct {
	From, To  int // index in Nodes; -1 is the outside
	Label     string
	Influence bool // dashed: From drives a flow into To and loses nothing
}
