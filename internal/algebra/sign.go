package algebra

// A Sign is the set of signs that a value may have.
type Sign uint8

// The sets of signs.
const (
	Negative Sign = 1 << iota
	Zero
	Positive

	NonPositive = Negative | Zero
	NonNegative = Zero | Positive
	NonZero     = Negative | Positive
	Unknown     = Negative | Zero | Positive
)

// SignOfInt returns the sign of a number, such as the result of a Cmp.
func SignOfInt(n int) Sign {
	switch {
	case n < 0:
		return Negative
	case n > 0:
		return Positive
	}
	return Zero
}

// Is reports whether every sign in s is one of those wanted.
func (s Sign) Is(wanted Sign) bool { return s&^wanted == 0 }

// May reports whether s has one of the given signs.
func (s Sign) May(signs Sign) bool { return s&signs != 0 }

// IsDefinite reports that s does not have both a positive and a negative sign.
func (s Sign) IsDefinite() bool { return s&NonZero != NonZero }

// Neg returns the signs of -x.
func (s Sign) Neg() Sign { return s&Zero | s&Negative<<2 | s&Positive>>2 }

// Mul returns the signs of a product.
func (s Sign) Mul(t Sign) Sign {
	product := (s | t) & Zero
	if s.May(Positive) {
		product |= t
	}
	if s.May(Negative) {
		product |= t.Neg()
	}
	return product
}

// Add returns the signs of a sum.
func (s Sign) Add(t Sign) Sign {
	if !(s | t).IsDefinite() {
		return Unknown
	}
	return (s|t)&NonZero | s&t&Zero
}

// Pow returns the signs of xⁿ, where that is defined.
func (s Sign) Pow(n int) Sign {
	if n == 0 {
		return Positive
	}
	if n < 0 && s != Zero {
		s &^= Zero
	}
	if n%2 == 0 && s.May(Negative) {
		return s&Zero | Positive
	}
	return s
}

// String returns the relation to 0 that s stands for, such as "≥".
func (s Sign) String() string {
	return [...]string{"", "<", "=", "≤", ">", "≠", "≥", "?"}[s]
}
