package spec

import (
	"slices"

	"gopkg.in/yaml.v3"
)

// A NamedPoint is an equilibrium that the paper names, told by which states vanish there.
type NamedPoint struct {
	Name           string
	Zero, Positive []int  // the other states are free
	Pick           string // Smallest or Largest in the first positive state, or ""
}

// The ways to pick one of several equilibria.
const (
	Smallest = "smallest"
	Largest  = "largest"
)

// A Reproduction is a reproduction number beside R0: that of a strain, a sub-model or an invasion.
type Reproduction struct {
	Name string
	R0
	Point string // the equilibrium that it is taken at, or "" if At gives the state
}

// maxNamed bounds the equilibria and the numbers that a spec names. Five strains have 31 equilibria.
const maxNamed = 100

var equilibriaSection = section{
	key:      "equilibria",
	mappings: map[string]string{"equilibrium": "zero positive pick"},
	read:     (*loader).equilibria,
}

var reproductionSection = section{
	key:   "reproduction",
	read:  (*loader).reproduction,
	names: (*loader).keysOf,
}

// keysOf lists the names that a mapping declares, before it is checked.
func (l *loader) keysOf(n *yaml.Node) (names []string) {
	for _, p := range l.pairsIfAny(n) {
		name, _ := l.spelling(p.key)
		names = append(names, name)
	}
	return names
}

// NamedPoint returns the equilibrium of that name, or nil.
func (s *Spec) NamedPoint(name string) *NamedPoint {
	if i := slices.IndexFunc(s.Equilibria, func(p *NamedPoint) bool { return p.Name == name }); i >= 0 {
		return s.Equilibria[i]
	}
	return nil
}

// Reproduction returns the number of that name, or nil.
func (s *Spec) Reproduction(name string) *Reproduction {
	if i := slices.IndexFunc(s.Numbers, func(r *Reproduction) bool { return r.Name == name }); i >= 0 {
		return s.Numbers[i]
	}
	return nil
}

// For returns the spec whose R0 is another of its numbers.
func (s *Spec) For(number *Reproduction) *Spec {
	sub := *s
	sub.R0, sub.Claims = number.R0, nil
	return &sub
}

func (l *loader) pointNames() []string {
	names := []string{DFE, Endemic}
	for _, p := range l.Equilibria {
		names = append(names, p.Name)
	}
	return names
}

// point reads the name of an equilibrium.
func (l *loader) point(n *yaml.Node) string {
	if name := l.canonical(l.text(n)); l.NamedPoint(name) != nil {
		return name
	}
	return l.oneOf(n, "equilibrium", l.pointNames()...)
}

// ownName reads a name that claims will use as a quantity.
func (l *loader) ownName(key *yaml.Node) string {
	name := l.name(key)
	if kinds[name] != nil || l.NamedPoint(name) != nil {
		l.errorf(position(key), "%s already names a quantity; choose another name", name)
	}
	return name
}

func (l *loader) equilibria(n *yaml.Node) {
	entries := l.pairs(n, "equilibria")
	if !l.atMost(n, len(entries), maxNamed, "equilibria") {
		return
	}
	for _, entry := range entries {
		f := l.fields(entry.value, "equilibrium")
		p := &NamedPoint{
			Name: l.ownName(entry.key), Zero: l.stateList(f["zero"]), Positive: l.stateList(f["positive"]),
			Pick: l.oneOf(f["pick"], "pick", Smallest, Largest),
		}
		both := slices.IndexFunc(p.Zero, func(i int) bool { return slices.Contains(p.Positive, i) })
		switch {
		case f["zero"] == nil && f["positive"] == nil:
			l.errorf(position(entry.key), "say which states are `zero` or `positive` at %s", p.Name)
		case both >= 0:
			l.errorf(position(f["zero"]), "%s cannot be both zero and positive at %s", l.states[p.Zero[both]], p.Name)
		case p.Pick != "" && p.Positive == nil:
			l.errorf(position(f["pick"]), "`pick` goes by the first positive state, and %s lists none", p.Name)
		}
		l.Equilibria = append(l.Equilibria, p)
	}
}

func (l *loader) reproduction(n *yaml.Node) {
	entries := l.pairs(n, "reproduction")
	if !l.atMost(n, len(entries), maxNamed, "reproduction numbers") {
		return
	}
	var infected []int
	for _, entry := range entries {
		number := &Reproduction{Name: l.ownName(entry.key), Point: DFE}
		if slices.ContainsFunc(l.Scenarios, func(s *Scenario) bool { return l.scopes[s].kinds[number.Name] != 0 }) {
			l.errorf(position(entry.key), "%s is already a state, a parameter or a definition; choose another name for the number", number.Name)
		}
		f := l.fields(entry.value, "r0")
		if at := f["at"]; at != nil && at.Kind == yaml.ScalarNode {
			number.Point = l.point(at)
			delete(f, "at")
		} else if at != nil {
			number.Point = ""
		}
		number.R0 = l.generation(entry.key, number.Name, f)
		l.Numbers = append(l.Numbers, number)
		l.publish(number.Published, namedNumber(number.Name), f)
		infected = append(infected, number.Infected...)
	}
	if l.top["r0"] == nil { // then the disease-free state is free of them all
		slices.Sort(infected)
		l.R0.Infected = slices.Compact(infected)
	}
}
