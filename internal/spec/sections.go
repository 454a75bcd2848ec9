package spec

import (
	"slices"
	"strings"

	"gopkg.in/yaml.v3"
)

// A section is a part of a spec that is read after the model and its scenarios.
type section struct {
	// key is its key at the top level, or "" if it only adds keys to other mappings.
	key string
	// mappings gives the keys, between spaces, that it adds to each kind of mapping in Keys.
	mappings map[string]string
	// read is always called, with nil if the spec lacks the key.
	read func(*loader, *yaml.Node)
	// names, if not nil, lists the names that it declares for use in expressions. Pasted text is
	// split by them, and never splits one of them.
	names func(*loader, *yaml.Node) []string
}

// sections are read in this order, so each can refer to those above it.
var sections = []section{
	historySection,
	orderSection,
	periodSection,
	controlSection,
	r0Section,
	equilibriaSection,
	reproductionSection,
	dataSection,
	fitSection,
	uncertaintySection,
	oursSection,
	{key: "claims", read: (*loader).claims},
	{key: "figures", read: (*loader).figures},
	printedSection,
	conclusionsSection, // after every section that makes claims
	causesSection,
}

// Keys lists the keys that each kind of mapping may have. The JSON Schema is tested against it.
var Keys = map[string][]string{
	"spec":      strings.Fields("spec title paper note assumed numbers model parameters initial scenarios"),
	"paper":     strings.Fields("authors year title journal doi url"),
	"model":     strings.Fields("states define equations constraints time where indices"),
	"parameter": strings.Fields("value about unit where range rounded assumed file column"),
	"scenario":  strings.Fields("about where parameters initial define equations changes"),
	"change":    strings.Fields("at when after once at_start parameters states"),
	"claim":     strings.Fields("id where says scenario of is formula when possible parameters initial table until samples note expect"),
	"figure":    slices.Concat(strings.Fields("id kind where note assumed ours flows panels"), panelKeys),
	"panel":     panelKeys,
	"table":     strings.Fields("columns rows"),
	"flow":      strings.Fields("from to rate influence"),
}

var panelKeys = strings.Fields("title scenario scenarios states until vary parameter range over of starts mark log log_time printed")

func init() {
	for _, s := range sections {
		if s.key != "" {
			Keys["spec"] = append(Keys["spec"], s.key)
		}
		for kind, keys := range s.mappings {
			Keys[kind] = slices.Concat(Keys[kind], strings.Fields(keys))
		}
	}
}

func (l *loader) claims(n *yaml.Node) { l.each(n, MaxClaims, "claims", l.claim) }

func (l *loader) figures(n *yaml.Node) { l.each(n, MaxFigures, "figures", l.figure) }

// each reads the items of a list, numbered from 1, unless there are too many.
func (l *loader) each(list *yaml.Node, limit int, what string, read func(item *yaml.Node, number int)) {
	items := l.items(list)
	if !l.atMost(list, len(items), limit, what) {
		return
	}
	for i, item := range items {
		read(item, i+1)
	}
}
