// Package algebra is exact arithmetic on polynomials and rational functions in many variables.
//
// A Poly has integer coefficients. A Frac is a rational function kept as a product of factors, and
// may hold square roots. Both are immutable, and belong to a Ring, which counts the work done on them.
package algebra

import (
	"errors"
	"math"
)

// ErrTooLarge says that a computation was given up: it needed more work than it was allowed, more
// than MaxVars variables, or a power above MaxDegree.
var ErrTooLarge = errors.New("the exact computation is too large")

// ErrDivisionByZero says that a computation divided by something that is 0 for all values.
var ErrDivisionByZero = errors.New("an expression divides by zero")

// A Var is a variable of a Ring.
type Var int

// A Ring holds variables and the factors met so far. It is for one goroutine.
type Ring struct {
	// SignOf gives what is known of a polynomial's sign wherever the ring is used. Sqrt asks it.
	SignOf func(*Poly) Sign

	names     []string
	radicands map[Var]*Poly // of the variables that stand for square roots
	roots     map[*Poly]Var // the reverse
	interned  map[uint64][]*Poly
	count     int // of interned polynomials
	factored  map[*Poly][]Factor
	spent     int
	limit     int
}

// NewRing returns a ring with no variables.
func NewRing() *Ring {
	return &Ring{
		SignOf:    func(*Poly) Sign { return Unknown },
		radicands: map[Var]*Poly{},
		roots:     map[*Poly]Var{},
		interned:  map[uint64][]*Poly{},
		factored:  map[*Poly][]Factor{},
		limit:     math.MaxInt,
	}
}

// NewVar adds a variable. Its name is only for display.
func (r *Ring) NewVar(name string) Var {
	if len(r.names) == MaxVars {
		Abandon(ErrTooLarge)
	}
	r.names = append(r.names, name)
	return Var(len(r.names) - 1)
}

// Vars returns the number of variables.
func (r *Ring) Vars() int { return len(r.names) }

// Name returns the name of a variable.
func (r *Ring) Name(v Var) string { return r.names[v] }

// abandoned is the panic that carries an error from deep in the arithmetic to Within, so that sums
// and products can be written as expressions.
type abandoned struct{ cause error }

// Abandon ends the innermost call of Within, which returns the cause.
func Abandon(cause error) { panic(abandoned{cause}) }

// Within runs a computation, and stops it with ErrTooLarge after that much work. A unit of work is
// about one operation on one term. Calls may nest, and the outer limits still hold.
func (r *Ring) Within(work int, compute func()) (err error) {
	outer := r.limit
	r.limit = min(outer, r.spent+work)
	defer func() {
		r.limit = outer
		switch fault := recover().(type) {
		case nil:
		case abandoned:
			err = fault.cause
		default:
			panic(fault)
		}
	}()
	compute()
	return nil
}

// Aside is like Within, for a result that many computations share: no outer limit applies, and the
// work does not count against them.
func (r *Ring) Aside(work int, compute func()) error {
	left := r.limit - r.spent
	r.limit = math.MaxInt
	defer func() { r.limit = r.spent + min(left, math.MaxInt-r.spent) }()
	return r.Within(work, compute)
}

// Spend counts work against the limit.
func (r *Ring) Spend(work int) {
	r.spent += work
	if r.spent > r.limit {
		Abandon(ErrTooLarge)
	}
}

// Spent returns all the work counted so far.
func (r *Ring) Spent() int { return r.spent }

// intern returns the ring's one copy of p, so that equal factors are equal pointers.
func (r *Ring) intern(p *Poly) *Poly {
	if p.id != 0 {
		return p
	}
	key := p.hash()
	for _, known := range r.interned[key] {
		if known.Equal(p) {
			return known
		}
	}
	r.count++
	p.id = r.count
	r.interned[key] = append(r.interned[key], p)
	return p
}
