// Package spec turns a paper's YAML file into a checked Spec. Whatever it returns without error
// can be compiled: every name resolves, nothing is defined in a circle, and every tuple fits.
//
// A spec is loaded in three stages. Package document reads the YAML into nodes with positions. The
// expansions rewrite short forms as long ones. Then the model and the sections check the meaning.
package spec

import (
	"fmt"
	"slices"
	"strings"

	"epirepro/internal/expr"
	"epirepro/internal/printed"
	"epirepro/internal/spec/document"
	"epirepro/internal/spec/indexed"
)

// Version is the spec format that this package reads.
const Version = 1

// Limits, set well above real papers. docs/limits.md lists them for users.
const (
	MaxBytes       = document.MaxBytes
	MaxStates      = 1000
	MaxNames       = 50_000 // parameters and defined names
	MaxScenarios   = 200
	MaxClaims      = 2000
	MaxConclusions = 100
	MaxFigures     = 200
	MaxCurves      = 200 // in one panel
	MaxPanels      = 12
	MaxChanges     = 1000
	MaxLags        = 1000 // different past values, such as I(t - tau), in one scenario
	MaxSamples     = 100_000
)

// A Spec is one paper: its model, its numbers and its claims.
type Spec struct {
	ID     string
	File   string
	Source []byte // as it was read, for the archive
	Files  []File // the others that it names, in the order first read

	// Notices say where the text may not have been read as it was meant.
	Notices []*Error
	Checks  []Check // the doubts of a draft that are still open

	Title   string
	Paper   Paper
	Note    string   // Markdown
	Assumed []string // what the paper leaves out and the spec supplies

	States      []State
	TimeUnit    string
	Where       string // of the equations
	Constraints []Expr // each a single comparison
	Period      Expr   // with which the equations repeat
	Order       Expr   // of a fractional derivative
	Derivative  string // Caputo or another, if there is an Order
	Scenarios   []*Scenario
	R0          R0
	Equilibria  []*NamedPoint
	Numbers     []*Reproduction // beside R0
	Claims      []*Claim
	Figures     []*Figure
	Uncertainty *Uncertainty
	Data        []*Dataset
	Fit         *Fit
	Control     *Control
	Conclusions []Conclusion
	Causes      []Cause

	// An indexed model has an ordinary state, parameter or definition for each entry, such as S[3].
	Indexed indexed.Model
	Written Written

	stateIndex map[string]int
}

// A Paper is a citation.
type Paper struct {
	Authors                        []string
	Year, Title, Journal, DOI, URL string
}

// An Expr is an expression with its place. Its Node is nil if the spec gives none.
type Expr struct {
	*expr.Node
	Text string
	At   Pos

	Generated bool // it is the total of a family, or a sum that all groups share

	locate func(offset int) Pos
}

// A State is a compartment.
type State struct{ Name, Label string }

// A Definition names an expression.
type Definition struct {
	Name string
	Expr
}

// A Parameter is a row of a paper's table, or an initial value.
type Parameter struct {
	Name               string
	Value              Expr
	About, Unit, Where string
	Range              []float64 // low and high, or nil
	RangeBeside        bool      // the range was given together with this value
	Rounding           float64   // half a unit of the last digit if it is marked rounded, else 0
	Assumed            bool
	Own                bool // set by the scenario, not inherited
	Held               bool // set by a claim, which speaks of that value alone
	Omitted            bool // an initial value that is 0 only because none is given

	number *printed.Number // if the value is a single number
}

// A Scenario is the whole model as one experiment sees it, with its overrides applied.
type Scenario struct {
	Name, About, Where string
	Equations          []Expr // one for each state
	Define             []Definition
	Parameters         []Parameter
	Initial            []Parameter  // one for each state, or nil if the spec gives no start
	History            []Definition // states before time 0; any other has always been where it starts
	Changes            []Change
	Optimise           []string // the controls that are left to the solver
	Restructured       bool     // it overrides an equation or a definition

	// A claim with values of its own has a scenario that the spec does not list, made from Base.
	Base    *Scenario
	Set     []Definition // those values; an initial one is named like S(0)
	Ours    bool         // the paper does not have it
	Written Written      // what it overrides, in an indexed model

	parameterIndex map[string]int // a hint, checked on use
}

// R0 says how to form the next-generation matrix.
type R0 struct {
	Infected      []int        // indices of states; nil if the spec does not say
	NewInfections []Definition // nil to infer them
	At            []Definition
	Published     Expr
}

// A Claim is something that the paper prints or asserts.
type Claim struct {
	ID, Where, Says, Note, Expect string
	At                            Pos
	Scenario                      *Scenario
	AnyScenario                   bool // none was named, so a theorem speaks of them all
	Of                            *Quantity

	// Exactly one of these three is set. Tuples and matrices are flat, row by row.
	Word    string
	Is      []printed.Value
	Formula []Expr // an entry that the paper omits has no Node

	Possible bool // it says that this can happen, so one example is enough
	When     Expr
	Until    float64 // the end of the run that a peak is read from; 0 for no end
	Samples  int     // how many the paper drew, for a PRCC

	Ownership
}

// A Figure is a picture to draw.
type Figure struct {
	ID, Kind, Where, Title, Note, Assumed string
	Ours                                  bool // not in the paper
	Panels                                []Panel
	Flows                                 []Flow
	Printed                               []*Printed // the paper's own pictures of it
}

// A Panel is one pair of axes; which fields apply depends on the figure's kind.
type Panel struct {
	Title        string
	Scenarios    []*Scenario
	Columns      []Expr // states, or expressions of them
	Until        float64
	Vary         []Sweep // trajectory: the values to try
	Over         []Sweep // bifurcation and contour: low and high
	Of           *Quantity
	Starts       [][]Definition
	Marks        []*Claim // the values that they print are drawn as lines
	Log, LogTime bool
}

// A Sweep gives values of one parameter.
type Sweep struct {
	Parameter string
	Values    []float64
}

// A Flow is an arrow that a diagram lists itself. An empty end is the outside.
type Flow struct {
	From, To  string
	Rate      Expr
	Influence bool
}

// Uncertainty asks for a study of one quantity over the parameters that have a range.
type Uncertainty struct {
	Scenario *Scenario
	Of       *Quantity
	Samples  int
	Note     string
	Assumed  bool // the ranges are not the paper's
}

// State returns the index of a state, or -1.
func (s *Spec) State(name string) int {
	if i, ok := s.stateIndex[name]; ok {
		return i
	}
	if s.stateIndex != nil && len(s.stateIndex) == len(s.States) {
		return -1
	}
	return slices.IndexFunc(s.States, func(x State) bool { return x.Name == name })
}

// Parameter returns the index of a parameter, or -1.
func (s *Scenario) Parameter(name string) int {
	i, ok := s.parameterIndex[name]
	if ok && i < len(s.Parameters) && s.Parameters[i].Name == name {
		return i
	}
	if !ok && len(s.parameterIndex) == len(s.Parameters) {
		return -1
	}
	return slices.IndexFunc(s.Parameters, func(p Parameter) bool { return p.Name == name })
}

// Scenario returns the scenario of that name, or the first if the name is empty.
func (s *Spec) Scenario(name string) (*Scenario, error) {
	var names []string
	for _, scenario := range s.Scenarios {
		if name == "" || name == scenario.Name {
			return scenario, nil
		}
		names = append(names, scenario.Name)
	}
	return nil, fmt.Errorf("unknown scenario %s (%s has %s)%s", name, s.File, strings.Join(names, ", "), Suggest(name, names))
}
