package result

// A ClosedForm is a scenario's analysis with its parameters as symbols. Its expressions may use the
// names in Sums and Terms, and R0.
type ClosedForm struct {
	Assumed []string      `json:"assumed,omitempty"` // equations such as b = mu, without which the forms do not hold
	Sums    Table[string] `json:"sums,omitempty"`    // repeated sums, such as k1 = mu + gamma
	DFE     Table[string] `json:"dfe,omitempty"`
	F       [][]string    `json:"f,omitempty"`
	V       [][]string    `json:"v,omitempty"`

	R0      string        `json:"r0,omitempty"`
	Route   string        `json:"route,omitempty"` // what R0 counts, if it has no terms
	Terms   []Term        `json:"terms,omitempty"`
	Indices Table[string] `json:"indices,omitempty"` // of R0, for the parameters whose index is short enough to read

	Endemic      []EndemicForm `json:"endemic,omitempty"`
	EndemicCause string        `json:"endemic_cause,omitempty"`
}

// A Term is a named part of R0.
type Term struct {
	Name    string `json:"name"`
	Formula string `json:"formula"`
	Route   string `json:"route"` // what it counts, in words
}

// An EndemicForm is one family of endemic equilibria. It exists where its states are non-negative.
type EndemicForm struct {
	State Table[string] `json:"state"`
	// Unknown, if there is one, is a name in State. It is a positive root of Polynomial, which uses
	// the names in Coefficients. If it is not a state, Meaning gives it in terms of them.
	Unknown      string        `json:"unknown,omitempty"`
	Meaning      string        `json:"meaning,omitempty"`
	Polynomial   string        `json:"polynomial,omitempty"`
	Coefficients Table[string] `json:"coefficients,omitempty"`
}
