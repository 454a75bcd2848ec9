// Package analysis is the ground that the subjects in its folders share: a Model, which holds what
// is the same at all parameter values, and a Case, which is the model at one choice of them.
//
// Each subject is a package of functions on a Case, such as generation.R0(c), and keeps its results
// in a Memo. Whatever cannot be computed comes back as an error that says why, in words for a report.
package analysis

import (
	"cmp"
	"errors"
	"math/rand/v2"
	"slices"
	"sync"

	"epirepro/internal/expr"
	"epirepro/internal/model"
	"epirepro/internal/numeric"
	"epirepro/internal/sparse"
)

// An Absence is the error for a quantity that does not exist, as opposed to one that could not be computed.
type Absence string

func (a Absence) Error() string { return string(a) }

// IsAbsence reports whether err says that the quantity does not exist.
func IsAbsence(err error) bool {
	_, ok := errors.AsType[Absence](err)
	return ok
}

// The kinds of state. One is Unclassified if the spec names no infected states.
const (
	DiseaseFree  = "disease-free"
	Endemic      = "endemic"
	Unclassified = "unclassified"
)

// A Model is a compiled scenario. It is safe for concurrent use.
type Model struct {
	*model.System
	// Probe is an arbitrary state, at which identities are tested. It must not be changed.
	Probe []float64
	// Part is set if the model's R0 stands for a named reproduction number.
	Part *Part

	infected []bool
	programs sync.Map // *expr.Node to *expr.Program
	along    sync.Map // the same, for runs
	shared   []sharedSlot
}

// New prepares a system for analysis. The work is done when it is first needed.
func New(sys *model.System) *Model {
	m := &Model{System: sys, infected: make([]bool, sys.N), shared: make([]sharedSlot, sharedSlots)}
	for _, i := range sys.Infected {
		m.infected[i] = true
	}
	m.Probe = m.ArbitraryState(Seeded(1))
	return m
}

// Seeded returns one of many repeatable streams of random numbers.
func Seeded(stream uint64) *rand.Rand { return rand.New(rand.NewPCG(2002, stream)) }

// ArbitraryState returns a state of the model's own size with no special relation among its entries.
func (m *Model) ArbitraryState(random *rand.Rand) []float64 {
	size := cmp.Or(numeric.Largest(m.Initial(m.Values)), 1) / float64(4*m.N)
	x := make([]float64, m.N)
	for i := range x {
		x[i] = size * (1 + random.Float64())
	}
	return x
}

// States returns the index of every state but those left out.
func (m *Model) States(leftOut ...int) []int {
	var states []int
	for i, place := range sparse.Places(leftOut, m.N) {
		if place < 0 {
			states = append(states, i)
		}
	}
	return states
}

// IsInfected reports whether i is a state that carries infection. The outside of a flow does not.
func (m *Model) IsInfected(i int) bool { return i != model.Outside && m.infected[i] }

// HasInfection reports whether any infected state of x is not 0.
func (m *Model) HasInfection(x []float64) bool {
	return slices.ContainsFunc(m.Infected, func(i int) bool { return x[i] != 0 })
}

// Classify returns the kind of the state x.
func (m *Model) Classify(x []float64) string {
	switch {
	case m.Infected == nil:
		return Unclassified
	case m.HasInfection(x):
		return Endemic
	}
	return DiseaseFree
}

// Program compiles an expression once.
func (m *Model) Program(n *expr.Node) *expr.Program {
	p, ok := m.programs.Load(n)
	if !ok {
		p, _ = m.programs.LoadOrStore(n, m.Function(n))
	}
	return p.(*expr.Program)
}

// ProgramAlong is Program for an expression that is followed along a run: see model.System.Along.
func (m *Model) ProgramAlong(n *expr.Node) *expr.Program {
	if m.Lags() == nil && !m.IsOptimised() {
		return m.Program(n)
	}
	p, ok := m.along.Load(n)
	if !ok {
		p, _ = m.along.LoadOrStore(n, m.Along(n))
	}
	return p.(*expr.Program)
}

// workBudget is the arithmetic that one job may take: a few tenths of a second.
const workBudget = 400_000_000

// Afford returns how many times a job of that many Newton steps fits in a fixed budget of work.
func (m *Model) Afford(steps, least, most int) int {
	return max(least, min(most, workBudget/(steps*(m.Cost()+1))))
}
