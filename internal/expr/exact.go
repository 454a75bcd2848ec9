package expr

import (
	"math/big"
	"strconv"

	"epirepro/internal/printed"
)

// Literal returns the node for a number as it was printed. A negative one is the Neg of its size.
func Literal(n printed.Number) *Node {
	if n.Value < 0 {
		return Negate(Literal(n.Abs()))
	}
	return &Node{Op: Number, Value: n.Value, Printed: &n}
}

// Exact returns the value of a Number as a fraction: 0.1 is 1/10, not the float nearest to it. One
// that was computed, not printed, is the shortest decimal that names its float. It is nil for an
// infinity or NaN.
func (n *Node) Exact() *big.Rat {
	if n.Printed != nil {
		return n.Printed.Exact()
	}
	exact, _ := new(big.Rat).SetString(strconv.FormatFloat(n.Value, 'e', -1, 64))
	return exact
}
