package spec

import "gopkg.in/yaml.v3"

// needsDense refuses something that is computed with dense matrices, or state by state, in an indexed
// model that is too large for that. It reports whether the model is small enough.
func (l *loader) needsDense(n *yaml.Node, what string) bool {
	isSmall := len(l.states) <= MaxStates
	if !isSmall {
		l.errorf(position(n), "%s is limited to %d states, and the model has %d", what, MaxStates, len(l.states))
	}
	return isSmall
}
