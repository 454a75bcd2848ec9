package result

// Seasons is the analysis of a periodic scenario along its disease-free cycle.
type Seasons struct {
	Period     Number `json:"period"`
	R0Averaged Number `json:"r0_averaged"` // of the equations averaged over the period

	// Low and High are the range of each state along the cycle.
	Low  Table[Number] `json:"low,omitempty"`
	High Table[Number] `json:"high,omitempty"`

	// Exponents are the Floquet exponents that decide stability, the largest real part first. A
	// multiplier is exp(exponent × period), and may be too large to write.
	Exponents  []Complex `json:"exponents"`
	Multiplier Number    `json:"multiplier"` // the modulus of the largest
	Stability  string    `json:"stability"`
	Cause      string    `json:"cause,omitempty"`
}
