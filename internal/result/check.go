package result

// A Check is a "# check:" comment that is still in the spec: a doubt about the transcription
// that nobody has settled.
type Check struct {
	Line int    `json:"line"`
	Name string `json:"name,omitempty"` // the key or the claim that it stands beside
	Text string `json:"text"`
}
