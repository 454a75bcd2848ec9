package result

// A Reproduction is a reproduction number that the spec names beside R0, in one scenario.
type Reproduction struct {
	Name        string        `json:"name"`
	Infected    []string      `json:"infected"`
	At          string        `json:"at,omitempty"` // the equilibrium that it is taken at
	Value       Number        `json:"value"`
	Published   Number        `json:"published"` // by the paper's formula
	Cause       string        `json:"cause,omitempty"`
	Sensitivity Table[Number] `json:"sensitivity,omitempty"`
}
