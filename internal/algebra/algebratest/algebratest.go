// Package algebratest lets tests write rational functions as text.
package algebratest

import (
	"math/big"
	"math/rand/v2"

	"epirepro/internal/algebra"
	"epirepro/internal/expr"
)

// A Ring gives each new name a variable.
type Ring struct {
	*algebra.Ring
	vars map[string]algebra.Var
}

// New returns a ring with the named variables, in that order.
func New(names ...string) *Ring {
	r := &Ring{algebra.NewRing(), map[string]algebra.Var{}}
	for _, name := range names {
		r.Var(name)
	}
	return r
}

// Var returns the variable of that name.
func (r *Ring) Var(name string) algebra.Var {
	if _, known := r.vars[name]; !known {
		r.vars[name] = r.NewVar(name)
	}
	return r.vars[name]
}

// Parse reads arithmetic, whole powers and sqrt. It panics on anything else.
func (r *Ring) Parse(text string) algebra.Frac {
	n, err := expr.Parse(text)
	if err != nil {
		panic(err)
	}
	return r.value(n)
}

func (r *Ring) value(n *expr.Node) algebra.Frac {
	switch n.Op {
	case expr.Number:
		return r.Rat(n.Exact())
	case expr.Name:
		return r.Of(r.Var(n.Name))
	case expr.Neg:
		return r.value(n.Args[0]).Neg()
	case expr.Inverse:
		return r.value(n.Args[0]).Pow(-1)
	case expr.Power:
		return r.value(n.Args[0]).Pow(int(n.Args[1].Value))
	case expr.Call:
		return r.value(n.Args[0]).Sqrt()
	}
	result := r.value(n.Args[0])
	for _, arg := range n.Args[1:] {
		if n.Op == expr.Sum {
			result = result.Add(r.value(arg))
		} else {
			result = result.Mul(r.value(arg))
		}
	}
	return result
}

// Random returns a polynomial in the first few variables, with up to that many small terms.
func (r *Ring) Random(random *rand.Rand, vars, terms int) *algebra.Poly {
	sum := r.Small(0)
	for range terms {
		term := r.Constant(big.NewInt(random.Int64N(9) - 3))
		for range random.IntN(4) {
			term = term.Mul(r.Power(algebra.Var(random.IntN(vars)), 1))
		}
		sum = sum.Add(term)
	}
	return sum
}
