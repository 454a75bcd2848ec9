package audit

import (
	"math"
	"math/cmplx"
	"slices"
)

// unpaired marks a computed eigenvalue that has no printed one yet.
const unpaired = -1

// A matching pairs printed eigenvalues, indexed by i, with computed ones, indexed by j.
type matching struct {
	*Comparison
	compare func(i, j int) Pair
	partner []int    // the i of each j
	outer   []string // for each j that has no bearing on stability, why; nil if that is not asked
}

// matchEigenvalues pairs printed and computed eigenvalues so that as many agree as can: a maximum
// bipartite matching by augmenting paths (Kuhn), first of exact pairs and then of near ones.
func (c *Comparison) matchEigenvalues(compare func(i, j int) Pair) {
	n := len(c.Pairs)
	m := matching{Comparison: c, compare: compare, partner: slices.Repeat([]int{unpaired}, n)}
	hasBound := slices.ContainsFunc(c.Pairs, func(p Pair) bool { return p.Printed.Relation != "" })
	if hasBound && c.At != nil && n == len(c.X) {
		m.outer = c.At.Outer(c.Values)
	}
	for _, level := range []Grade{Exact, LastDigit} {
		for i, p := range c.Pairs {
			if !p.Printed.Omitted && !slices.Contains(m.partner, i) {
				m.augment(i, level, make([]bool, n))
			}
		}
	}
	for slices.Contains(m.partner, unpaired) {
		m.pairNearest()
	}
	for j, i := range m.partner {
		c.Pairs[i] = m.pair(i, j)
	}
}

// pair grades i against j. "All negative" speaks only of the eigenvalues that bear on stability.
func (m *matching) pair(i, j int) Pair {
	p := m.compare(i, j)
	isOuter := m.outer != nil && m.outer[j] != ""
	if p.Printed.Relation != "" && !p.Grade.Agrees() && isOuter {
		p.Grade = Skipped
	}
	return p
}

// augment finds i a partner that agrees to the given level, moving others if it must.
func (m *matching) augment(i int, level Grade, seen []bool) bool {
	for j, other := range m.partner {
		if other == unpaired && m.pair(i, j).Grade <= level {
			m.partner[j] = i
			return true
		}
	}
	for j, other := range m.partner {
		if seen[j] || other == unpaired || m.pair(i, j).Grade > level {
			continue
		}
		seen[j] = true
		moved := m.augment(other, level, seen)
		if moved {
			m.partner[j] = i
			return true
		}
	}
	return false
}

// pairNearest pairs the nearest two of those left. An omitted entry is farther than any.
func (m *matching) pairNearest() {
	bestI, bestJ, least := unpaired, unpaired, math.Inf(1)
	for i, p := range m.Pairs {
		if slices.Contains(m.partner, i) {
			continue
		}
		for j, other := range m.partner {
			distance := cmplx.Abs(complex(p.Printed.Re.Value, p.Printed.Im.Value) - m.Values[j])
			if p.Printed.Omitted {
				distance = math.MaxFloat64
			}
			if other == unpaired && (distance < least || bestI == unpaired) {
				bestI, bestJ, least = i, j, distance
			}
		}
	}
	m.partner[bestJ] = bestI
}
