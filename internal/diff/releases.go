package diff

// Releases names the releases of report that wrote two results. One that is not known is "".
type Releases struct{ Before, After string }

// Differ reports whether both are known, and are not the same.
func (r Releases) Differ() bool { return r.Before != "" && r.After != "" && r.Before != r.After }

// mayDiffer reports whether a change of wording or of fields could be the program's doing.
func (r Releases) mayDiffer() bool { return r.Before != r.After || r.Before == "" }

// isReleasesOwn reports whether a member of two objects may differ only because two releases wrote
// them, with no change in any result.
func (p place) isReleasesOwn(key string, before, after object) bool {
	if !p.releases.mayDiffer() {
		return false
	}
	_, inBefore := before[key]
	_, inAfter := after[key]
	oneSided := inBefore != inAfter
	switch {
	case p.table:
		return oneSided && growing.has(p.key)
	case restated.has(key) || commentary.has(key):
		return true
	case key == "computed" && (isSampled(before) || isSampled(after)):
		return true // it is the value at whichever point the release chose to show
	}
	return oneSided && !optional[p.key].has(key)
}

// isSampled reports whether a claim is about a region of parameter values, not one point.
func isSampled(claim object) bool {
	return claim["samples"] != nil || claim["counterexample"] != nil
}

// isLaterFinding reports whether a record that only one side has is a finding which the other
// side's release may not have looked for.
func (p place) isLaterFinding(record object) bool {
	code, _ := record["code"].(string)
	return p.releases.mayDiffer() && p.key == "findings" && !firstFindings.has(code)
}
