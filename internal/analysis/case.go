// Package analysis computes what epidemic papers print: equilibria, the next-generation matrix,
// stability, sensitivity indices, thresholds and the fate of a run.
//
// A Model holds what is the same at all parameter values, and a Case is the model at one choice of
// them. Whatever cannot be computed comes back as an error that says why, in words for a report.
package analysis

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"epirepro/internal/expr"
	"epirepro/internal/model"
)

// An Absence is the error for a quantity that does not exist, as opposed to one that could not be computed.
type Absence string

func (a Absence) Error() string { return string(a) }

// IsAbsence reports whether err says that the quantity does not exist.
func IsAbsence(err error) bool {
	_, ok := errors.AsType[Absence](err)
	return ok
}

var (
	errTimeDependent = errors.New("the equations depend on time, so the model has no fixed equilibria and no next-generation matrix")
	errNoInfected    = errors.New("the spec does not say which states are infected (r0.infected)")
)

// A Model is a compiled scenario with its structure. It is safe for concurrent use.
type Model struct {
	*model.System
	Constraints []Constraint
	// Demographic marks the parameters that shape the population without infection.
	Demographic func() []bool

	infected        []bool
	publishedStates bool      // the paper's formula for R0 names a state
	probe           []float64 // an arbitrary state
	own             func() *structure
	programs        sync.Map // *expr.Node to *expr.Program

	ownDFE        func() []float64
	ownEquilibria func() []*Equilibrium
	split         func() *split
	susceptibles  func() []bool
	routes        func() []route
	groups        func() [][]int
	onlyInfects   func() []bool
	shares        func() *shares
	remainders    func() *expr.Program
}

// New prepares a system for analysis. The work is done when it is first needed.
func New(sys *model.System) *Model {
	m := &Model{System: sys, infected: make([]bool, sys.N)}
	for _, i := range sys.Infected {
		m.infected[i] = true
	}
	if published := sys.Spec.R0.Published.Node; published != nil {
		m.publishedStates = sys.Uses(published).States != nil
	}
	m.probe = m.arbitraryState(seeded(1))
	m.compileConstraints()
	m.own = sync.OnceValue(func() *structure { return m.Own().findStructure() })
	m.susceptibles = sync.OnceValue(m.findSusceptibles)
	m.split = sync.OnceValue(m.chooseSplit)
	m.routes = sync.OnceValue(m.findRoutes)
	m.groups = sync.OnceValue(m.joinPopulations)
	m.onlyInfects = sync.OnceValue(m.findOnlyInfects)
	m.Demographic = sync.OnceValue(m.findDemographic)
	m.shares = sync.OnceValue(m.findShares)
	m.remainders = sync.OnceValue(func() *expr.Program { return m.Function(m.Remainders()...) })
	m.ownDFE = sync.OnceValue(func() []float64 {
		if dfe, err := m.Own().DFE(); err == nil {
			return dfe.X
		}
		return nil
	})
	m.ownEquilibria = sync.OnceValue(func() []*Equilibrium {
		found, _ := m.Own().search(true)
		return found
	})
	return m
}

func seeded(stream uint64) *rand.Rand { return rand.New(rand.NewPCG(2002, stream)) }

// IsInfected reports whether state i carries infection.
func (m *Model) IsInfected(i int) bool { return m.infected[i] }

// Program compiles an expression once.
func (m *Model) Program(n *expr.Node) *expr.Program {
	p, ok := m.programs.Load(n)
	if !ok {
		p, _ = m.programs.LoadOrStore(n, m.Function(n))
	}
	return p.(*expr.Program)
}

// Afford returns how many times a job of that many Newton steps fits in a fixed budget of work.
func (m *Model) Afford(steps, least, most int) int {
	return max(least, min(most, 400_000_000/(steps*(m.Cost()+1))))
}

// A Case is a model at one choice of parameters. It remembers its results, and is for one goroutine.
type Case struct {
	*Model
	P []float64

	// Thorough asks for the full search for equilibria, where a quick one would do for a sample.
	Thorough bool

	at    *model.Instance
	isOwn bool
	work  workspace
	results
}

// results are forgotten when the parameters move.
type results struct {
	shape      *structure
	dfe        memo[*Equilibrium]
	generation memo[*NextGeneration]
	equilibria memo[[]*Equilibrium]
	fate       memo[*Fate]
	outlook    memo[*Fate]
	indices    memo[[]float64]
	runs       []*model.Run
	critical   []memo[float64]
	threshold  memo[Transcritical]
}

type memo[T any] struct {
	done  bool
	value T
	err   error
}

func (m *memo[T]) get(compute func() (T, error)) (T, error) {
	if !m.done {
		m.value, m.err = compute()
		m.done = true
	}
	return m.value, m.err
}

// Own returns the model at its scenario's own parameters.
func (m *Model) Own() *Case {
	c := m.At(m.Values)
	c.Thorough = true
	return c
}

// At returns the model at the parameters p.
func (m *Model) At(p []float64) *Case {
	c := &Case{Model: m, at: m.System.At(p), isOwn: slices.Equal(p, m.Values)}
	c.P = c.at.P
	return c
}

// Move changes the parameters, and keeps the case's memory for reuse.
func (c *Case) Move(p []float64) {
	c.at.Move(p)
	c.results, c.isOwn = results{}, slices.Equal(p, c.Values)
}

// Rates returns f(x), and the gross flow through each state.
func (c *Case) Rates(x []float64) (f, gross []float64) {
	f, gross = make([]float64, c.N), make([]float64, c.N)
	c.at.F(0, x, f)
	c.at.Gross(gross)
	return f, gross
}

// CleanJacobian is Jacobian with 0 for each entry that is only what rounding left of a cancellation.
func (c *Case) CleanJacobian(x []float64) (jac, gross []float64) {
	jac, gross = c.Jacobian(x), make([]float64, c.N*c.N)
	c.at.GrossJacobian(gross)
	for k, v := range jac {
		if math.Abs(v) < 1e-14*gross[k] {
			jac[k] = 0
		}
	}
	return jac, gross
}

// Jacobian returns ∂f/∂x at x, row by row.
func (c *Case) Jacobian(x []float64) []float64 {
	jac := make([]float64, c.N*c.N)
	c.at.Jacobian(0, x, jac)
	return jac
}
