package caputo

import (
	"math"
	"testing"
)

// The Legendre polynomials come from Bonnet's recurrence, (n + 1)Pₙ₊₁ = (2n + 1)xPₙ - nPₙ₋₁.
func TestNodesAreTheRootsOfRadausPolynomial(t *testing.T) {
	const rounding = 1e-13 // the polynomial's slope is up to 100
	for k, node := range nodes {
		x := 2*node - 1
		lower, upper := 1.0, x
		for n := 1.0; n < stages; n++ {
			lower, upper = upper, ((2*n+1)*x*upper-n*lower)/(n+1)
		}
		if math.Abs(upper-lower) > rounding {
			t.Errorf("the polynomial is %g at the node %v", upper-lower, node)
		}
		if k > 0 && node <= nodes[k-1] {
			t.Errorf("the node %v does not follow %v", node, nodes[k-1])
		}
	}
}
