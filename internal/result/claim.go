package result

// Verdicts, from best to worst.
const (
	Reproduced = "reproduced"
	Consistent = "consistent"
	Undecided  = "undecided"
	Diverges   = "diverges"
)

// Reasons why a claim is consistent.
const (
	Truncated     = "truncated"
	LastDigit     = "last-digit"
	RoundedInputs = "rounded-inputs"
	Convention    = "convention"
)

// What a verdict rests on.
const (
	Computed = "computed" // one computation in floating point
	Samples  = "samples"  // many, at seeded values of the parameters
	Proof    = "proof"    // exact arithmetic
)

// Severities of a divergence, and strengths of an explanation.
const (
	Major  = "major"
	Minor  = "minor"
	Strong = "strong"
	Weak   = "weak"
)

// A Claim is the verdict on one thing that the paper prints.
type Claim struct {
	ID       string `json:"id"`
	Where    string `json:"where,omitempty"`
	Says     string `json:"says,omitempty"` // the claim in words
	Scenario string `json:"scenario"`
	Of       string `json:"of"`
	When     string `json:"when,omitempty"`
	Ours     bool   `json:"ours,omitempty"` // the spec's own check, which never counts against the paper
	// Setting holds the values that the claim sets for itself, as written; an initial one is like S(0).
	Setting  Table[string] `json:"setting,omitempty"`
	Possible bool          `json:"possible,omitempty"` // it says only that this can happen
	Line     int           `json:"line"`               // in the spec
	Column   int           `json:"column"`

	// Printed is the paper's number, word, tuple or formula, as text.
	Printed string `json:"printed"`
	// Formula holds a closed form's entries as expressions, with "" for one that is left out.
	// A matrix is flat, and Columns is its width.
	Formula []string `json:"formula,omitempty"`
	Columns int      `json:"columns,omitempty"`
	// Derived is the right formula, entry by entry, where the printed one diverges. It may use DerivedNames.
	Derived      []string      `json:"derived,omitempty"`
	DerivedNames Table[string] `json:"derived_names,omitempty"`
	// Computed is a Number, a word, a list of Numbers or Complexes, rows of Numbers, or null. For a
	// formula or a theorem it is the value at the counterexample, or else in the scenario.
	Computed any `json:"computed"`
	// PrintedText and ComputedText are short enough for a table cell, and compare like with like:
	// for a formula, the first is its value; for a long tuple, both are the worst entry.
	PrintedText  string `json:"printed_text"`
	ComputedText string `json:"computed_text"`
	// Entries compares a tuple or a matrix entry by entry.
	Entries []Entry `json:"entries,omitempty"`

	Verdict  string `json:"verdict"`
	Basis    string `json:"basis"`
	Reason   string `json:"reason,omitempty"`
	Severity string `json:"severity,omitempty"`
	Message  string `json:"message"` // the difference, the evidence or the cause, in a plain sentence or two
	// Qualitative marks a major divergence that is not only large: it changes a sign, the side of
	// R0 = 1, a stability or whether something exists.
	Qualitative bool `json:"qualitative,omitempty"`

	Samples        int           `json:"samples,omitempty"`        // the points at which a formula or theorem was tested
	Counterexample Table[Number] `json:"counterexample,omitempty"` // every parameter, and for a rate the states
	Example        Table[Number] `json:"example,omitempty"`        // every parameter, where something possible happens
	Residual       *Residual     `json:"residual,omitempty"`
	Picture        *Picture      `json:"picture,omitempty"`
	Explanations   []Explanation `json:"explanations,omitempty"` // best first

	Note   string `json:"note,omitempty"`
	Expect string `json:"expect,omitempty"`
}

// Unexpected reports whether `report check` fails on the claim: it is not as its `expect` says, or
// it has none, is the paper's, and diverges or is undecided.
func (c Claim) Unexpected() bool {
	if c.Expect != "" {
		return c.Expect != c.Verdict
	}
	return !c.Ours && !c.Holds()
}

// Holds reports whether the claim is reproduced or consistent.
func (c Claim) Holds() bool { return c.Verdict == Reproduced || c.Verdict == Consistent }

// An Entry is one place of a tuple or a matrix.
type Entry struct {
	Name     string `json:"name"` // a state, λ1, a2, or a row and a column
	Printed  string `json:"printed"`
	Computed string `json:"computed"`
	Verdict  string `json:"verdict"`
}

// A Residual says how far a printed equilibrium is from solving the equations.
type Residual struct {
	Value   Number `json:"value"` // the largest time derivative there, in size
	State   string `json:"state"` // whose derivative that is
	Message string `json:"message"`
}

// Kinds of explanation.
const (
	ParameterSlip = "parameters" // the printed values follow from other parameter values
	FormulaSlip   = "formula"    // a small edit makes the formula hold
	EquationSlip  = "equations"  // the printed results follow from the model with one term changed
	SignSlip      = "signs"      // the sizes match, and some signs do not
	Follows       = "follows"    // it follows from another claim's formula, which diverges
)

// An Explanation is a hypothesis about why a claim diverges.
type Explanation struct {
	Kind     string        `json:"kind"`
	Strength string        `json:"strength"`
	Message  string        `json:"message"` // whole sentences, worded as a hypothesis
	Changes  Table[Number] `json:"changes,omitempty"`
	Scenario string        `json:"scenario,omitempty"` // if the changes are in that one only
	Formula  string        `json:"formula,omitempty"`  // repaired; a tuple is a list in [ ]
	Source   string        `json:"source,omitempty"`   // the claim that it follows from
	Explains []string      `json:"explains,omitempty"` // the diverging claims that it accounts for, wholly or mostly
	Breaks   []string      `json:"breaks,omitempty"`   // the claims that held, and would not
}

// A Cause groups the diverging claims that one strong explanation accounts for, or that the spec
// groups. Any other claim is a Cause of its own, with no Strength.
type Cause struct {
	Title    string   `json:"title"`   // a short headline
	Message  string   `json:"message"` // the hypothesis, or that no small change explains it
	Strength string   `json:"strength,omitempty"`
	Severity string   `json:"severity"` // the worst of its claims
	Claims   []string `json:"claims"`   // ids, worst first

	// These are for a cause that the spec states. Its Message is then the spec's.
	Stated   bool     `json:"stated,omitempty"`
	Findings []string `json:"findings,omitempty"` // the codes of those that it accounts for
	Repair   string   `json:"repair,omitempty"`
}
