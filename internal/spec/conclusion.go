package spec

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"
)

// A Conclusion is something that the paper sets out to show.
type Conclusion struct {
	ID, Says, Where, Note string
	At                    Pos
	RestsOn               []string // ids of the claims that decide it
}

// A Cause is a fault that the reviewer holds to be behind some claims and findings.
type Cause struct {
	Title, Says, Repair string
	Claims, Findings    []string
}

// Ownership says how a claim bears on the paper.
type Ownership struct {
	Ours        bool   // it is the reviewer's own check
	CorrectedIn *Claim // where the paper states the same quantity again, or nil

	correctedIn *yaml.Node
}

// ownership reads the keys that oursSection adds to a claim.
func (l *loader) ownership(c *Claim, f map[string]*yaml.Node) {
	c.Ours, c.correctedIn = l.flag(f["ours"]) || c.Scenario.Ours, f["corrected_in"]
}

// oursSection marks the scenarios that are not the paper's. It comes before the claims.
var oursSection = section{
	mappings: map[string]string{"scenario": "ours", "claim": "ours corrected_in"},
	read:     (*loader).ourScenarios,
}

// These two come after every section that makes claims.
var (
	conclusionsSection = section{
		key:      "conclusions",
		mappings: map[string]string{"conclusion": "id says where rests_on note"},
		read: func(l *loader, n *yaml.Node) {
			l.corrections()
			l.each(n, MaxConclusions, "conclusions", l.conclusion)
		},
	}
	causesSection = section{
		key:      "causes",
		mappings: map[string]string{"cause": "title says claims findings repair"},
		read:     func(l *loader, n *yaml.Node) { l.each(n, MaxClaims, "causes", l.cause) },
	}
)

func (l *loader) ourScenarios(*yaml.Node) {
	for i, s := range l.Scenarios {
		n := l.scenarioFields[s]["ours"]
		s.Ours = l.flag(n)
		if s.Ours && i == 0 {
			l.errorf(position(n), "the first scenario stands for the paper's model, so it cannot be ours; put one of the paper's before it")
		}
	}
}

// corrections checks that each corrected_in names the paper's other statement of the same quantity.
func (l *loader) corrections() {
	for _, c := range l.Claims {
		if c.correctedIn == nil {
			continue
		}
		i := l.among(c.correctedIn, l.text(c.correctedIn), "claim", l.claimIDs())
		if i < 0 || c.Of == nil || l.Claims[i].Of == nil {
			continue
		}
		other := l.Claims[i]
		if other == c || other.Ours || other.Of.Text != c.Of.Text || other.Scenario != c.Scenario {
			l.errorf(position(c.correctedIn), "corrected_in names another of the paper's claims about %s in the same scenario, and %s is not one", c.Of.Text, other.ID)
		}
		c.CorrectedIn = other
	}
}

func (l *loader) conclusion(n *yaml.Node, number int) {
	f := l.fields(n, "conclusion")
	c := Conclusion{
		ID: cmp.Or(l.text(f["id"]), fmt.Sprint("conclusion-", number)), At: position(n),
		Says: l.text(f["says"]), Where: l.text(f["where"]), Note: l.note(f["note"]), RestsOn: l.claimsNamed(f["rests_on"]),
	}
	c.Says = cmp.Or(c.Says, c.ID)
	for _, other := range l.Conclusions {
		if strings.EqualFold(other.ID, c.ID) {
			l.errorf(position(cmp.Or(f["id"], n)), "duplicate conclusion id %s; line %d has %s", c.ID, other.At.Line, other.ID)
		}
	}
	if len(l.items(f["rests_on"])) == 0 {
		l.errorf(c.At, "the conclusion needs `rests_on`, the ids of the claims that decide it")
	}
	l.Conclusions = append(l.Conclusions, c)
}

func (l *loader) cause(n *yaml.Node, _ int) {
	f := l.fields(n, "cause")
	c := Cause{Title: l.text(f["title"]), Says: l.text(f["says"]), Repair: l.text(f["repair"]), Claims: l.claimsNamed(f["claims"])}
	for _, item := range l.items(f["findings"]) {
		c.Findings = append(c.Findings, l.text(item))
	}
	if c.Title == "" || len(l.items(f["claims"])) == 0 {
		l.errorf(position(n), "the cause needs a `title`, and `claims`, the ids of those that it breaks")
	}
	for _, other := range l.Causes {
		if i := slices.IndexFunc(c.Claims, func(id string) bool { return slices.Contains(other.Claims, id) }); i >= 0 {
			l.errorf(position(f["claims"]), "claim %s already has a cause: %s", c.Claims[i], other.Title)
		}
	}
	l.Causes = append(l.Causes, c)
}

func (l *loader) claimIDs() []string {
	ids := make([]string, len(l.Claims))
	for i, c := range l.Claims {
		ids[i] = c.ID
	}
	return ids
}

// claimsNamed reads a list of ids, each once. The id of a table or of a row stands for all its cells.
func (l *loader) claimsNamed(list *yaml.Node) (named []string) {
	ids := l.claimIDs()
	for _, item := range l.items(list) {
		name := l.text(item)
		matches := slices.DeleteFunc(slices.Clone(ids), func(id string) bool { return !strings.HasPrefix(id, name+".") })
		if len(matches) == 0 || slices.Contains(ids, name) {
			l.among(item, name, "claim", ids)
			matches = []string{name}
		}
		for _, id := range matches {
			if !slices.Contains(named, id) {
				named = append(named, id)
			}
		}
	}
	return named
}
