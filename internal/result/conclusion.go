package result

// Standings of a conclusion, from best to worst.
const (
	Stands = "stands" // every claim that it rests on holds
	Open   = "open"   // none of the paper's claims under it diverges, but not all hold
	Falls  = "falls"  // one of them diverges
)

// A Conclusion is something that the paper sets out to show, and whether it follows.
type Conclusion struct {
	ID       string   `json:"id"`
	Says     string   `json:"says"`
	Where    string   `json:"where,omitempty"`
	Standing string   `json:"standing"`
	RestsOn  []string `json:"rests_on"` // ids of claims
	// DecidedBy is the first of those claims that gives it its standing.
	DecidedBy string `json:"decided_by"`
	Note      string `json:"note,omitempty"`
	Line      int    `json:"line"` // in the spec
	Column    int    `json:"column"`
}
