package analysis

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"epirepro/internal/model"
)

// origin returns the state that fixes the conserved totals: the initial one, put on the constraints.
func (c *Case) origin() ([]float64, error) {
	if i := c.structure().undefined; i >= 0 {
		return nil, fmt.Errorf("the equation of %s has no finite value at any state tried", c.Name(i))
	}
	x := c.Initial(c.P)
	if x == nil {
		x = slices.Repeat([]float64{1}, c.N)
		if c.Spec.R0.At != nil {
			clear(x)
			c.fix(x)
		} else if err := c.totalsKnown(); err != nil {
			return nil, err
		}
	}
	if !finite(x...) {
		return nil, errors.New("the initial state is not finite")
	}
	if on := slices.Clone(x); c.Constraints != nil && c.Project(on) {
		x = on
	}
	return x, nil
}

// totalsKnown checks that a constraint gives each conserved total, where no initial state does.
func (c *Case) totalsKnown() error {
	s := c.structure()
	for _, law := range slices.Concat(s.whole.laws, s.free.laws) {
		if !slices.ContainsFunc(c.Constraints, func(k Constraint) bool { return k.Equality && slices.Contains(k.States, law.pivot) }) {
			return fmt.Errorf("the population that includes %s is closed, and the spec does not give its size; add `initial`, or a constraint for the total", c.Name(law.pivot))
		}
	}
	return nil
}

// fix sets the states that r0.at gives.
func (c *Case) fix(x []float64) {
	for _, d := range c.Spec.R0.At {
		x[c.Spec.State(d.Name)] = model.Evaluate(c.Program(d.Node), c.P, 0, nil)[0]
	}
}

// DFE returns where the model rests with the infected held at 0. If their own equations do not
// vanish there, the point's Rests is false.
func (c *Case) DFE() (*Equilibrium, error) { return c.dfe.get(c.findDFE) }

func (c *Case) findDFE() (*Equilibrium, error) {
	switch {
	case c.Infected == nil:
		return nil, errNoInfected
	case c.TimeDependent:
		return nil, errTimeDependent
	}
	start, err := c.origin()
	if err != nil {
		return nil, err
	}
	s := c.structure()
	if s.free.laws != nil || s.free.surfaces != nil {
		c.makeSusceptible(start)
	}
	for _, i := range c.Infected {
		start[i] = 0
	}
	if c.fix(start); !finite(start...) {
		return nil, errors.New("r0.at does not give finite values")
	}
	x, err := c.restWithoutInfection(start)
	// With no initial state to go by, take the rest that has the most populations in it.
	for _, size := range []float64{1e3, 1e6, 1e9}[:3*truth(c.Scenario.Initial == nil && c.Spec.R0.At == nil && !s.linear && s.free.laws == nil && s.free.surfaces == nil)] {
		if err == nil && !slices.ContainsFunc(s.free.active, func(i int) bool { return x[i] == 0 && c.susceptibles()[i] }) {
			break
		}
		larger := slices.Clone(start)
		floats.Scale(size, larger)
		if y, failure := c.restWithoutInfection(larger); failure == nil && (err != nil || floats.Count(isPositive, y) > floats.Count(isPositive, x)) {
			x, err = y, nil
		}
	}
	if err != nil {
		return nil, err
	}
	e := c.equilibrium(x)
	e.Kind, e.Rests = DiseaseFree, c.rests(x, s.whole.active)
	e.OnLine = len(s.free.laws) > len(s.whole.laws)
	return e, nil
}

func (c *Case) restWithoutInfection(start []float64) ([]float64, error) {
	s := c.structure()
	// Constraints guide the search, but a model that always makes infection cannot rest on them.
	loose := subspace{active: s.free.active, laws: s.free.laws}
	solve := func(from []float64, space subspace) []float64 {
		v, x := c.solver(space, start), slices.Clone(from)
		v.signed = true
		if !v.newton(x) || space.surfaces != nil && !c.solver(loose, start).newton(x) {
			return nil
		}
		return x
	}
	if s.linear {
		x := solve(start, loose)
		if x == nil && c.solver(loose, start).residual(start) != 0 { // such as 0/0 at the only root
			return c.settleWithoutInfection(start)
		}
		if i := slices.IndexFunc(x, func(v float64) bool { return v < 0 }); i >= 0 {
			return nil, Absence(fmt.Sprintf("with no infection the model rests only where %s is negative", c.Name(i)))
		}
		return x, nil
	}
	// A sample stays near the scenario's own state, which saves a run.
	if !c.isOwn && c.ownDFE() != nil {
		near := slices.Clone(c.ownDFE())
		c.fix(near)
		if x := solve(near, s.free); x != nil && SameSupport(x, near) && c.growth(x, s.free) < 0 {
			return x, nil
		}
	}
	x, err := c.settleWithoutInfection(start)
	if err != nil && !IsAbsence(err) { // it cycles, perhaps round an equilibrium
		if x := solve(start, s.free); x != nil && SameSupport(x, start) {
			return x, nil
		}
	}
	return x, err
}

func isPositive(v float64) bool { return v > 0 }

// SameSupport reports whether x is non-negative, and 0 in just the states where y is.
func SameSupport(x, y []float64) bool {
	return slices.EqualFunc(x, y, func(a, b float64) bool { return a >= 0 && (a == 0) == (b == 0) })
}

func (c *Case) settleWithoutInfection(start []float64) ([]float64, error) {
	free, x := c.structure().free, slices.Clone(start)
	for _, i := range free.active {
		// Vectors that all start infected would otherwise vanish with the infection.
		if x[i] == 0 && c.susceptibles()[i] && !slices.ContainsFunc(free.laws, func(l Law) bool { return l.Weights[i] != 0 }) {
			x[i] = 1e-6 * cmp.Or(largest(start), 1)
		}
	}
	if c.rests(x, free.active) {
		return x, nil
	}
	run := c.Start(c.P, x, model.RunOptions{Tolerance: model.Coarse, MaxSteps: 2000 + 18_000*truth(c.isOwn), NoChanges: true, Hold: append([]int{}, c.without(free.active)...)})
	fate, err := c.follow(run, func(c *Case) subspace {
		s := c.structure().free
		return subspace{active: s.active, laws: s.laws}
	}, nil)
	switch {
	case err != nil:
		return nil, fmt.Errorf("no disease-free state was found: %w", err)
	case fate.Kind == Unbounded:
		return nil, Absence(fmt.Sprintf("with no infection the model never rests: %s grows without bound", c.Name(fate.State)))
	case fate.Kind == Oscillates:
		return nil, errors.New("with no infection the model oscillates, so it has no disease-free state to settle at")
	}
	if i := slices.IndexFunc(fate.X, func(v float64) bool { return v < 0 }); i >= 0 {
		return nil, Absence(fmt.Sprintf("with no infection the model rests only where %s is negative", c.Name(i)))
	}
	return fate.X, nil
}
