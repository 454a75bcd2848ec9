package spec

import "slices"

// ReplaceState puts another state in place i of a copy of a spec, and leaves the original as it is.
func (s *Spec) ReplaceState(i int, state State) {
	s.States = slices.Clone(s.States)
	s.States[i], s.stateIndex = state, nil
}
