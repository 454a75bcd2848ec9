package algebra

import (
	"iter"
	"math/bits"
)

// Limits that follow from keeping each exponent in one byte of a fixed array.
const (
	MaxVars   = 96
	MaxDegree = 127
)

// A monomial packs its exponents eight to a word, the first variable highest. So comparing words
// gives the lexicographic order, and adding words multiplies.
type monomial [MaxVars / 8]uint64

// topBits is the spare bit of each exponent, which shows an overflow or a borrow.
const topBits = 0x8080808080808080

func shift(v Var) int { return 56 - 8*int(v%8) }

func (m *monomial) exponent(v Var) int { return int(m[v/8] >> shift(v) & 0xff) }

func (m *monomial) set(v Var, exponent int) {
	if exponent > MaxDegree {
		Abandon(ErrTooLarge)
	}
	m[v/8] = m[v/8]&^(0xff<<shift(v)) | uint64(exponent)<<shift(v)
}

func (m *monomial) compare(n *monomial) int {
	for i := range m {
		switch {
		case m[i] > n[i]:
			return 1
		case m[i] < n[i]:
			return -1
		}
	}
	return 0
}

func (m *monomial) times(n *monomial) (product monomial) {
	var all uint64
	for i := range m {
		product[i] = m[i] + n[i]
		all |= product[i]
	}
	if all&topBits != 0 {
		Abandon(ErrTooLarge)
	}
	return product
}

// over returns m/n, if that is a monomial.
func (m *monomial) over(n *monomial) (quotient monomial, ok bool) {
	for i := range m {
		difference := (m[i] | topBits) - n[i]
		if difference&topBits != topBits {
			return quotient, false
		}
		quotient[i] = difference &^ topBits
	}
	return quotient, true
}

// atLeast returns a mask of the bytes in which a is at least b.
func atLeast(a, b uint64) uint64 { return (((a | topBits) - b) & topBits >> 7) * 0xff }

// raise makes m the least common multiple of itself and n.
func (m *monomial) raise(n *monomial) {
	for i := range m {
		keep := atLeast(m[i], n[i])
		m[i] = m[i]&keep | n[i]&^keep
	}
}

// lower makes m the greatest common divisor of itself and n.
func (m *monomial) lower(n *monomial) {
	for i := range m {
		replace := atLeast(m[i], n[i])
		m[i] = n[i]&replace | m[i]&^replace
	}
}

// powers yields each variable of m with its exponent.
func (m *monomial) powers() iter.Seq2[Var, int] {
	return func(yield func(Var, int) bool) {
		for i, word := range m {
			for word != 0 {
				v := Var(8*i + bits.LeadingZeros64(word)/8)
				if !yield(v, m.exponent(v)) {
					return
				}
				word &^= 0xff << shift(v)
			}
		}
	}
}
