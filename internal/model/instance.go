package model

import (
	"slices"

	"epirepro/internal/expr"
	"epirepro/internal/ode"
)

// An Instance is a System at given parameter values. It is for one goroutine.
type Instance struct {
	*System
	P []float64

	f, partials *expr.Machine
	entries     []float64
}

// At returns the system at the parameters p.
func (m *System) At(p []float64) *Instance {
	return &Instance{System: m, P: slices.Clone(p), f: m.rhs.Machine(p), partials: m.jacobian.Machine(p), entries: make([]float64, len(m.Entries))}
}

// Move changes the parameters.
func (m *Instance) Move(p []float64) {
	copy(m.P, p)
	m.f.Fix(p)
	m.partials.Fix(p)
}

// F writes f(t, x) to dx.
func (m *Instance) F(t float64, x, dx []float64) { m.f.Run(t, x, dx) }

// Gross writes the total of the flows in and out of each state, at the point last given to F.
func (m *Instance) Gross(dst []float64) { m.f.Gross(dst) }

// Partials returns the Jacobian's Entries. The next call overwrites them.
func (m *Instance) Partials(t float64, x []float64) []float64 {
	m.partials.Run(t, x, m.entries)
	return m.entries
}

// Jacobian writes ∂f/∂x to jac, row by row.
func (m *Instance) Jacobian(t float64, x, jac []float64) {
	clear(jac)
	for k, v := range m.Partials(t, x) {
		jac[m.Entries[k].Row*m.N+m.Entries[k].Column] = v
	}
}

// GrossJacobian writes the size of each entry before cancellation, at the point last given to Jacobian.
func (m *Instance) GrossJacobian(gross []float64) {
	clear(gross)
	m.partials.Gross(m.entries)
	for k, v := range m.entries {
		gross[m.Entries[k].Row*m.N+m.Entries[k].Column] = v
	}
}

// PullF adds the gradient of Σ wᵢ fᵢ(x) to a slice from Inputs.
func (m *Instance) PullF(x, w, inputs []float64) {
	m.f.Run(0, x, nil)
	m.f.Pullback(w, inputs)
}

// PullJacobian adds the gradient of Σ uᵢ Jᵢⱼ(x) vⱼ to a slice from Inputs.
func (m *Instance) PullJacobian(x, u, v, inputs []float64) {
	m.partials.Run(0, x, nil)
	for k, e := range m.Entries {
		m.entries[k] = u[e.Row] * v[e.Column]
	}
	m.partials.Pullback(m.entries, inputs)
}

// Initial returns the starting state at the parameters p, or nil if the spec gives none.
func (m *System) Initial(p []float64) []float64 {
	if m.initial == nil {
		return nil
	}
	return Evaluate(m.initial, p, 0, nil)
}

// PullInitial adds the gradient of Σ wᵢ xᵢ(0) to a slice from Inputs.
func (m *System) PullInitial(p, w, inputs []float64) {
	machine := m.initial.Machine(p)
	defer machine.Release()
	machine.Run(0, nil, nil)
	machine.Pullback(w, inputs)
}

// Holding returns the ordinary equations with some states kept where they start.
func (m *Instance) Holding(held []int) ode.System {
	return ode.System{
		Sparse: m.sparseHolding(held), Entries: len(m.Entries),
		F: func(t float64, x, dx []float64) {
			m.F(t, x, dx)
			for _, i := range held {
				dx[i] = 0
			}
		},
		Jacobian: func(t float64, x, jac []float64) {
			m.Jacobian(t, x, jac)
			for _, i := range held {
				for j := range m.N {
					jac[i*m.N+j], jac[j*m.N+i] = 0, 0
				}
			}
		},
	}
}
