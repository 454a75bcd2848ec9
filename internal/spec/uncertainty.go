package spec

import (
	"slices"

	"gopkg.in/yaml.v3"
)

var uncertaintySection = section{
	key:      "uncertainty",
	mappings: map[string]string{"uncertainty": "scenario of samples note assumed"},
	read:     (*loader).uncertainty,
}

// defaultSamples gives a PRCC a standard error of about 0.03.
const defaultSamples = 1000

func (l *loader) uncertainty(n *yaml.Node) {
	if n == nil {
		return
	}
	f := l.fields(n, "uncertainty")
	u := &Uncertainty{Scenario: l.scenarioNamed(f["scenario"]), Samples: l.samples(f["samples"], defaultSamples), Note: l.note(f["note"]), Assumed: l.flag(f["assumed"])}
	u.Of = l.scalar(f["of"], u.Scenario)
	if !slices.ContainsFunc(u.Scenario.Parameters, func(p Parameter) bool { return p.Range != nil }) {
		l.errorf(position(n), "uncertainty samples the parameters that have a range, and none has; add `range: [low, high]` to one")
	}
	l.Uncertainty = u
}
