package closed

import (
	"errors"
	"slices"

	"gonum.org/v1/gonum/mat"

	"epirepro/internal/algebra"
	"epirepro/internal/numeric"
)

// A Cycle is a set of kinds of infection that lead to one another: a diagonal block of F V⁻¹. R0 is
// the largest of their spectral radii, wherever F V⁻¹ is non-negative.
//
// Its characteristic polynomial is a power of x times y + c₁ or y² + c₁y + c₂, where y = xᵖ. Its
// entries can be long once they are multiplied out, so that is put off until a proof needs them.
type Cycle struct {
	g      *Generation
	kinds  []kind
	period int // p
	order  int // the degree in y
	matrix derived[algebra.Matrix]
	radius derived[algebra.Frac]
}

// A kind is a set of infected states that are entered in fixed proportions: the rows of F that are
// multiples of one another. Most are a single state.
type kind struct {
	entries []int          // places in Infected
	row     []algebra.Frac // the sum of their rows
	shares  []algebra.Frac // of that sum
}

var (
	errHighDegree  = errors.New("R0 is the root of a polynomial of degree 3 or more")
	errNoInfection = errors.New("no infection leads to another at the disease-free state")
)

// Cycles returns the parts of which R0 is the largest.
func (g *Generation) Cycles() []*Cycle {
	return g.cycles.get(g.ring, generationWork, func() (cycles []*Cycle) {
		var single []kind
		for i, row := range g.F {
			if slices.ContainsFunc(row, isNonZero) {
				single = append(single, kind{[]int{i}, row, []algebra.Frac{g.ring.Int(1)}})
			}
		}
		for _, block := range g.pattern(single, algebra.NewRing()).Blocks() {
			var kinds []kind
			for _, k := range block {
				kinds = append(kinds, single[k])
			}
			if len(kinds) > 1 || g.causes(kinds[0], kinds[0]) {
				cycles = append(cycles, g.cycleOf(kinds))
			}
		}
		if cycles == nil {
			algebra.Abandon(errNoInfection)
		}
		return cycles
	})
}

func isNonZero(f algebra.Frac) bool { return !f.IsZero() }

// causes reports whether an infection of one kind can reach a state that makes the other.
func (g *Generation) causes(caused, cause kind) bool {
	reached := slices.Clone(cause.entries)
	for k := 0; k < len(reached); k++ {
		for next, row := range g.V {
			if !row[reached[k]].IsZero() && !slices.Contains(reached, next) {
				reached = append(reached, next)
			}
		}
	}
	return slices.ContainsFunc(reached, func(j int) bool { return !caused.row[j].IsZero() })
}

// pattern returns a matrix in another ring, with a 1 wherever one kind causes another.
func (g *Generation) pattern(kinds []kind, ring *algebra.Ring) algebra.Matrix {
	return algebra.NewMatrix(len(kinds), len(kinds), func(a, b int) algebra.Frac {
		if g.causes(kinds[a], kinds[b]) {
			return ring.Int(1)
		}
		return ring.Int(0)
	})
}

// A block's polynomial is looked at only up to this size, and with this much work.
const (
	maxKinds    = 8
	patternWork = 20_000
)

// rank returns that of some rows of F at the scenario's parameters.
func (g *Generation) rank(kinds []kind) int {
	const dependent = 1e-12 // the share of the largest singular value below which one is 0
	rows := mat.NewDense(len(kinds), len(g.F), nil)
	rows.Apply(func(a, j int, _ float64) float64 { return kinds[a].row[j].At(g.own) }, rows)
	var svd mat.SVD
	if !numeric.Finite(rows.RawMatrix().Data...) || !svd.Factorize(rows, mat.SVDNone) {
		return 0
	}
	return svd.Rank(dependent)
}

// cycleOf finds the form of one block's polynomial. Where infection alternates between populations,
// each state stays a kind of its own if it can, since that is how authors write it.
func (g *Generation) cycleOf(single []kind) *Cycle {
	merged := mergeKinds(single)
	readings := [][]kind{merged}
	if len(merged) > 1 && len(single) <= maxKinds && !slices.ContainsFunc(single, func(k kind) bool { return g.causes(k, k) }) {
		readings = [][]kind{single, merged}
	}
	if len(merged) > maxKinds {
		algebra.Abandon(errHighDegree)
	}
	for _, kinds := range readings {
		cycle, names, fits := &Cycle{g: g, kinds: kinds}, algebra.NewRing(), false
		_ = names.Within(patternWork, func() { fits = cycle.fits(principalSums(cycle.symbols(names, "K"))) })
		if fits {
			return cycle
		}
	}
	// Terms of the polynomial may still cancel, where the rows of F are not independent.
	cycle := &Cycle{g: g, kinds: merged}
	if g.rank(merged) == len(merged) || !cycle.fits(principalSums(cycle.entries())) {
		algebra.Abandon(errHighDegree)
	}
	return cycle
}

// fits sets the period and the order from the polynomial's coefficients, if it has the right form.
func (c *Cycle) fits(coefficients []algebra.Frac) bool {
	var present []int
	for k := 1; k < len(coefficients); k++ {
		if !coefficients[k].IsZero() {
			present = append(present, k)
		}
	}
	if len(present) != 1 && (len(present) != 2 || present[1] != 2*present[0]) {
		return false
	}
	c.period, c.order = present[0], len(present)
	return true
}

// symbols returns the cycle's matrix with a new variable of a ring for each entry that is not 0.
func (c *Cycle) symbols(ring *algebra.Ring, prefix string) algebra.Matrix {
	return algebra.NewMatrix(len(c.kinds), len(c.kinds), func(a, b int) algebra.Frac {
		if !c.g.causes(c.kinds[a], c.kinds[b]) {
			return ring.Int(0)
		}
		return ring.Of(ring.NewVar(prefix + string(rune('1'+a)) + string(rune('1'+b))))
	})
}

// entries returns how many infections of each kind one of each kind causes.
func (c *Cycle) entries() algebra.Matrix {
	ring := c.g.ring
	return c.matrix.get(ring, radiusWork, func() algebra.Matrix {
		// The rows of F times V⁻¹, which is the transpose of the solution of Vᵀx = Fᵀ.
		n := len(c.g.V)
		transposed := algebra.NewMatrix(n, n, func(i, j int) algebra.Frac { return c.g.V[j][i] })
		caused := transposed.Solve(algebra.NewMatrix(n, len(c.kinds), func(j, a int) algebra.Frac { return c.kinds[a].row[j] }))
		return algebra.NewMatrix(len(c.kinds), len(c.kinds), func(a, b int) algebra.Frac {
			sum := ring.Int(0)
			for k, i := range c.kinds[b].entries {
				sum = sum.Add(c.kinds[b].shares[k].Mul(caused[i][a]))
			}
			return sum
		})
	})
}

// Degree returns the odd part of the period. Radius gives that power of the spectral radius.
func (c *Cycle) Degree() int { return c.period / (c.period & -c.period) }

// Radius returns the largest real root of the cycle's polynomial, to the power Degree. By Perron and
// Frobenius that root is the spectral radius.
func (c *Cycle) Radius() algebra.Frac {
	ring := c.g.ring
	return c.radius.get(ring, radiusWork, func() algebra.Frac {
		sums := principalSums(c.entries())
		y := sums[c.period].Neg()
		if c.order == 2 {
			y = y.Add(y.Pow(2).Sub(ring.Int(4).Mul(sums[2*c.period])).Sqrt()).Div(ring.Int(2))
		}
		for p := c.period; p%2 == 0; p /= 2 {
			y = y.Sqrt()
		}
		return y
	})
}

// IsSum reports a cycle with one kind of infection, whose radius is the size of its one entry.
func (c *Cycle) IsSum() bool { return len(c.kinds) == 1 }

func mergeKinds(single []kind) (merged []kind) {
	var rows [][][]algebra.Frac
	for _, k := range single {
		at := slices.IndexFunc(rows, func(group [][]algebra.Frac) bool { return areProportional(group[0], k.row) })
		if at < 0 {
			at, rows, merged = len(rows), append(rows, nil), append(merged, kind{})
		}
		rows[at], merged[at].entries = append(rows[at], k.row), append(merged[at].entries, k.entries[0])
	}
	for at, group := range rows {
		j := slices.IndexFunc(group[0], isNonZero)
		total := group[0][j].Ring().Int(0)
		for _, row := range group {
			total = total.Add(row[j])
		}
		for _, row := range group {
			merged[at].shares = append(merged[at].shares, row[j].Div(total))
		}
		for _, rate := range group[0] {
			merged[at].row = append(merged[at].row, rate.Div(merged[at].shares[0]))
		}
	}
	return merged
}

func areProportional(a, b []algebra.Frac) bool {
	j := slices.IndexFunc(a, isNonZero)
	return slices.EqualFunc(a, b, func(x, y algebra.Frac) bool { return x.Mul(b[j]).Equal(y.Mul(a[j])) })
}

// principalSums returns c with det(xI - k) = Σ c[j] xⁿ⁻ʲ: the signed sums of the principal minors.
func principalSums(k algebra.Matrix) []algebra.Frac {
	ring := k[0][0].Ring()
	c, minus := slices.Repeat([]algebra.Frac{ring.Int(0)}, len(k)+1), k.Map(algebra.Frac.Neg)
	c[0] = ring.Int(1)
	for set := 1; set < 1<<len(k); set++ {
		var indices []int
		for i := range k {
			if set>>i&1 == 1 {
				indices = append(indices, i)
			}
		}
		c[len(indices)] = c[len(indices)].Add(minus.Sub(indices).Det())
	}
	return c
}
