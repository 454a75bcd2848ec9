// Package ode integrates x' = F(t, x) with adaptive steps and dense output.
//
// A Solver starts with the explicit Dormand-Prince 5(4) pair, changes to the
// implicit Radau IIA method of order 5 where the problem is stiff enough to
// repay its linear algebra, and changes back where it is not. Both follow
// Hairer, Nørsett and Wanner, Solving Ordinary Differential Equations I and II.
package ode

import (
	"fmt"

	"epirepro/internal/sparse"
)

// System is a set of differential equations.
type System struct {
	// F stores the derivative at (t, x) in dx.
	F func(t float64, x, dx []float64)
	// Jacobian overwrites jac with dF/dx, row by row. Differences stand in
	// for entries that are not finite, and for all of them if it is nil.
	Jacobian func(t float64, x, jac []float64)
	// Sparse, if not nil, is used in place of Jacobian, and has about that many Entries.
	Sparse  func(t float64, x []float64) *sparse.Matrix
	Entries int
}

// Options set the accuracy and bound the work. Each step keeps the error of
// state i under AbsTol[i] + RelTol*|x[i]|.
type Options struct {
	RelTol float64
	AbsTol []float64 // per state, positive; a tiny one asks for relative accuracy alone
	// RisingTol, if above a state's AbsTol, stands in for it until that state first rises clear of it. Far
	// down a chain, a state grows from 0 like a high power of t, which relative accuracy makes slow to follow.
	RisingTol float64
	MaxSteps  int     // accepted and rejected, over the solver's life
	MaxStep   float64 // the longest step; 0 for no bound
}

// Cause is the reason an integration stopped.
type Cause int

// The causes of an Error.
const (
	BlowUp       Cause = iota + 1 // a state grows without bound
	NotFinite                     // F is NaN or infinite however short the step
	StepTooSmall                  // no step that the time can resolve is accurate
	TooManySteps                  // Options.MaxSteps is spent
)

func (c Cause) String() string {
	switch c {
	case BlowUp:
		return "the solution grows without bound"
	case NotFinite:
		return "the derivative is not a finite number"
	case StepTooSmall:
		return "the step became too small"
	default:
		return "too many steps"
	}
}

// Error says why and where an integration stopped.
type Error struct {
	Cause Cause
	Time  float64
	State int // the state most at fault
}

func (e *Error) Error() string {
	return fmt.Sprintf("%v at t = %g (state %d)", e.Cause, e.Time, e.State)
}
