// Package result is the data of results.json. Every report is a view of one Report.
//
// Text here is plain, except a Note, which is a reviewer's Markdown. An expression is source text
// that expr.Parse reads. A field named Cause says, in one clause, why something is missing.
package result

import (
	"bytes"
	"encoding/json"
)

// Format is the version of results.json. Fields may be added to it, but never change or go.
const Format = 1

// A Report is everything found about one paper.
type Report struct {
	Format  int      `json:"format"`
	ID      string   `json:"id"`
	Title   string   `json:"title"`
	Paper   Paper    `json:"paper"`
	Note    string   `json:"note,omitempty"`
	Checks  []Check  `json:"open_checks,omitempty"`
	Notices []Notice `json:"notices,omitempty"`
	Summary Summary  `json:"summary"`

	Conclusions  []Conclusion  `json:"conclusions,omitempty"` // in the order of the spec
	Causes       []Cause       `json:"causes"`                // every diverging claim of the paper is in exactly one; worst first
	Claims       []Claim       `json:"claims"`                // in the order of the spec
	Findings     []Finding     `json:"findings"`
	Model        Model         `json:"model"`
	Scenarios    []Scenario    `json:"scenarios"`
	Figures      []Figure      `json:"figures"`
	Bifurcations []Bifurcation `json:"bifurcations"`
	Data         []Dataset     `json:"data,omitempty"`
	Fit          *Fit          `json:"fit,omitempty"`
	Control      *Control      `json:"control,omitempty"`
	Uncertainty  *Uncertainty  `json:"uncertainty,omitempty"`
	Assumptions  []string      `json:"assumptions"` // all that the spec supplies and the paper does not
}

// JSON returns the text of results.json.
func (r *Report) JSON() ([]byte, error) {
	var b bytes.Buffer
	out := json.NewEncoder(&b)
	out.SetEscapeHTML(false)
	out.SetIndent("", " ")
	err := out.Encode(r)
	return b.Bytes(), err
}

// A Paper is a citation.
type Paper struct {
	Authors []string `json:"authors,omitempty"`
	Year    string   `json:"year,omitempty"`
	Title   string   `json:"title,omitempty"`
	Journal string   `json:"journal,omitempty"`
	DOI     string   `json:"doi,omitempty"`
	URL     string   `json:"url,omitempty"`
}

// A Summary counts the verdicts on the paper's claims, and the standings of its conclusions.
type Summary struct {
	Claims     int `json:"claims"`
	Reproduced int `json:"reproduced"`
	Consistent int `json:"consistent"`
	Diverges   int `json:"diverges"`
	Undecided  int `json:"undecided"`
	Major      int `json:"major"`    // of those that diverge
	Accepted   int `json:"accepted"` // of those that diverge, the ones with `expect: diverges`
	Findings   int `json:"findings"`

	General int `json:"formulas_and_theorems,omitempty"`
	Proved  int `json:"proved,omitempty"`          // of those
	Refuted int `json:"refuted_exactly,omitempty"` // likewise

	Ours        int `json:"ours,omitempty"` // the spec's own checks, which are in no other count
	Conclusions int `json:"conclusions,omitempty"`
	Falling     int `json:"conclusions_falling,omitempty"`
	Open        int `json:"conclusions_open,omitempty"`
}

// A Finding is a fault of the model that needs no claim.
type Finding struct {
	Code      string   `json:"code"`
	Message   string   `json:"message"`
	Scenarios []string `json:"scenarios,omitempty"` // where it was seen, if the spec has several
}

// A Model is the equations of the first scenario.
type Model struct {
	Where         string        `json:"where,omitempty"`
	TimeUnit      string        `json:"time_unit,omitempty"`
	Period        string        `json:"period,omitempty"`
	Order         string        `json:"order,omitempty"`      // of a fractional derivative
	Derivative    string        `json:"derivative,omitempty"` // which one
	Labels        Table[string] `json:"labels,omitempty"`
	Equations     Table[string] `json:"equations"`
	Define        Table[string] `json:"define,omitempty"`         // the names that the equations use
	ClaimDefine   Table[string] `json:"claim_define,omitempty"`   // the names that only claims use
	Constraints   []string      `json:"constraints,omitempty"`    // comparisons
	Conserved     []string      `json:"conserved,omitempty"`      // totals that never change
	Infected      []string      `json:"infected,omitempty"`       // the rows and columns of F and V
	NewInfections Table[string] `json:"new_infections,omitempty"` // the terms of F, by state
	Inferred      bool          `json:"new_infections_inferred"`
	Published     string        `json:"r0_published,omitempty"` // the paper's formula
	Indexed       *Indexed      `json:"indexed,omitempty"`
}

// A Parameter is a row of a table of values.
type Parameter struct {
	Name    string   `json:"name"`
	Value   Number   `json:"value"`
	Text    string   `json:"text"` // as the spec has it
	About   string   `json:"about,omitempty"`
	Unit    string   `json:"unit,omitempty"`
	Where   string   `json:"where,omitempty"`
	Range   []Number `json:"range,omitempty"`
	Rounded bool     `json:"rounded,omitempty"`
	Assumed bool     `json:"assumed,omitempty"`
}

// A Scenario is the analysis at one set of parameters.
type Scenario struct {
	Name       string        `json:"name"`
	About      string        `json:"about,omitempty"`
	Where      string        `json:"where,omitempty"`
	Ours       bool          `json:"ours,omitempty"` // the spec adds it
	Parameters []Parameter   `json:"parameters"`
	Initial    Table[Number] `json:"initial,omitempty"`
	Equations  Table[string] `json:"equations,omitempty"` // those that differ from the model's
	Define     Table[string] `json:"define,omitempty"`    // likewise
	History    Table[string] `json:"history,omitempty"`   // the states before time 0
	Changes    []Change      `json:"changes,omitempty"`

	R0          Number        `json:"r0"`
	R0Published Number        `json:"r0_published"`
	R0Cause     string        `json:"r0_cause,omitempty"`
	DFE         Table[Number] `json:"dfe,omitempty"` // where F and V are taken
	DFERests    bool          `json:"dfe_is_equilibrium"`
	F           [][]Number    `json:"f,omitempty"`
	V           [][]Number    `json:"v,omitempty"`

	Reproduction []Reproduction `json:"reproduction,omitempty"` // the numbers that the spec names

	Sensitivity      Table[Number] `json:"sensitivity"` // of R0, for every parameter; 0 if it has no part in it
	SensitivityCause string        `json:"sensitivity_cause,omitempty"`
	// Critical holds, for parameters of R0, the value at which R0 crosses 1, or null if none was
	// found. In a large model it has only the parameters with the largest indices.
	Critical  Table[Number] `json:"critical,omitempty"`
	Threshold *Threshold    `json:"threshold,omitempty"`

	// Switches holds, for each parameter that sets a delay or the order, the smallest value at which
	// an equilibrium changes its stability through a complex pair, or null if a scan found none.
	Switches Table[Number] `json:"switches,omitempty"`
	Seasons  *Seasons      `json:"seasons,omitempty"`

	Equilibria      []Equilibrium `json:"equilibria"`
	EquilibriaCause string        `json:"equilibria_cause,omitempty"`
	// EquilibriaComplete reports that the list is certified to hold every non-negative equilibrium on
	// the conserved totals and equality constraints. Otherwise it is what a search found.
	EquilibriaComplete bool   `json:"equilibria_complete"`
	IncompleteCause    string `json:"equilibria_incomplete_cause,omitempty"`

	R0Formula      string      `json:"r0_formula,omitempty"` // in the spec's own names
	R0FormulaCause string      `json:"r0_formula_cause,omitempty"`
	ClosedForm     *ClosedForm `json:"closed_form,omitempty"`
}

// A Change is an intervention, at a time or when a condition turns true.
type Change struct {
	At         string        `json:"at"` // empty if it has a condition
	When       string        `json:"when,omitempty"`
	After      string        `json:"after,omitempty"` // the wait once it is triggered
	Once       bool          `json:"once,omitempty"`
	NotAtStart bool          `json:"not_at_start,omitempty"`
	Set        Table[string] `json:"set"`
}

// A Threshold is the bifurcation at R0 = 1, reached by moving one parameter or, if none is named, all
// the contact rates together.
type Threshold struct {
	Parameter string `json:"parameter,omitempty"`
	Value     Number `json:"value"`
	Direction string `json:"direction,omitempty"` // forward or backward
	Cause     string `json:"cause,omitempty"`     // why there is no direction
}

// An Equilibrium is a non-negative state of rest.
type Equilibrium struct {
	Kind      string        `json:"kind"`                // disease-free or endemic; unclassified with no r0.infected
	Names     []string      `json:"names,omitempty"`     // the spec's names that fit it
	Feasible  bool          `json:"feasible"`            // it meets the constraints
	Continuum bool          `json:"continuum,omitempty"` // it stands for a whole line of equilibria
	State     Table[Number] `json:"state"`               // null for a counter that is still counting

	Eigenvalues []Complex `json:"eigenvalues"` // of the full Jacobian, the largest real part first
	// LeadingOnly reports that a large indexed model lists only the first of those that bear on stability.
	LeadingOnly bool `json:"leading_eigenvalues_only,omitempty"`
	// Excluded says, for each eigenvalue, why it has no bearing on stability, or "" if it has.
	Excluded       []string `json:"excluded,omitempty"`
	Stability      string   `json:"stability"` // stable, unstable, marginal, or undecided with a cause
	StabilityCause string   `json:"stability_cause,omitempty"`

	// These are left out for a large model. Hurwitz holds the Hurwitz determinants of the
	// eigenvalues that are not excluded: the equilibrium is stable exactly when all are positive.
	Jacobian [][]Number `json:"jacobian,omitempty"`
	Charpoly []Number   `json:"charpoly,omitempty"` // after the leading 1
	Hurwitz  []Number   `json:"hurwitz,omitempty"`

	// Sensitivity holds the indices of the states at an endemic equilibrium, by state and then by
	// parameter. A large model has only its total infection.
	Sensitivity Table[Table[Number]] `json:"sensitivity,omitempty"`
}

// The roles of a figure, which say where a report shows it.
const (
	PaperFigure       = "paper"       // one of the paper's own
	AddedFigure       = "added"       // one that the spec adds
	IndicesFigure     = "indices"     // the bar chart of sensitivity indices
	EigenvaluesFigure = "eigenvalues" // the real parts of the eigenvalues
	UncertaintyFigure = "uncertainty" // the plots of the uncertainty study
)

// A Figure is a picture and its files.
type Figure struct {
	ID      string `json:"id"`
	Kind    string `json:"kind"` // as in the spec; "other" is in the paper but is not a computed result
	Role    string `json:"role"`
	Where   string `json:"where,omitempty"`
	Caption string `json:"caption"`
	Note    string `json:"note,omitempty"`
	Assumed string `json:"assumed,omitempty"`
	// Files are paths from the paper's folder, such as figures/figure-1.png. There are none for
	// kind "other", with --no-figures, or if there is a Cause.
	Files    []string `json:"files,omitempty"`
	Cause    string   `json:"cause,omitempty"`
	Warnings []string `json:"warnings,omitempty"` // what is missing from a figure that was drawn

	// Narrow is the path of the figure as laid out for a phone, which is not among the Files.
	Narrow string `json:"narrow,omitempty"`

	Content       [][]byte `json:"-"` // of each of the Files
	NarrowContent []byte   `json:"-"`
}

// A Bifurcation lists the special points of one bifurcation figure.
type Bifurcation struct {
	Figure    string  `json:"figure"`
	Parameter string  `json:"parameter"`
	Direction string  `json:"direction,omitempty"` // at R0 = 1: forward or backward
	Points    []Point `json:"points"`
}

// A Point is a transcritical, fold or hopf bifurcation.
type Point struct {
	Kind  string        `json:"kind"`
	Value Number        `json:"value"`
	R0    Number        `json:"r0"`
	State Table[Number] `json:"state"`
}

// An Interval is a 95% confidence interval.
type Interval [2]Number

// Uncertainty is a Latin hypercube study of one quantity.
type Uncertainty struct {
	Scenario string          `json:"scenario"`
	Of       string          `json:"of"`
	Note     string          `json:"note,omitempty"`
	Assumed  bool            `json:"assumed"` // the ranges are not the paper's
	Ranges   Table[Interval] `json:"ranges"`
	Samples  int             `json:"samples"`
	Failed   int             `json:"failed"`
	Failures Table[int]      `json:"failures,omitempty"` // by cause
	Cause    string          `json:"cause,omitempty"`

	Mean         Number   `json:"mean"`
	MeanInterval Interval `json:"mean_interval"`
	SD           Number   `json:"sd"`
	Median       Number   `json:"median"`
	Middle       Interval `json:"middle_95"` // the 2.5% and 97.5% quantiles
	Min          Number   `json:"min"`
	Max          Number   `json:"max"`

	ShareAboveOne         Number   `json:"share_r0_above_1"` // of the samples where R0 exists
	ShareAboveOneInterval Interval `json:"share_r0_above_1_interval"`

	PRCC         Table[Number]   `json:"prcc"`
	PRCCInterval Table[Interval] `json:"prcc_interval"`
	NonMonotone  []string        `json:"non_monotone,omitempty"` // parameters whose PRCC misleads
	Sobol        Table[Sobol]    `json:"sobol"`
	SobolRuns    int             `json:"sobol_runs"`
	SobolFailed  int             `json:"sobol_failed"`
	Warnings     []string        `json:"warnings,omitempty"` // whole sentences, failures and non-monotone responses included
}

// Sobol holds the shares of variance that one parameter accounts for.
type Sobol struct {
	First         Number   `json:"first"`
	Total         Number   `json:"total"`
	FirstInterval Interval `json:"first_interval"`
	TotalInterval Interval `json:"total_interval"`
}
