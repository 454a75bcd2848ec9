package expr

import (
	"errors"
	"math/big"
	"testing"
)

// fractions is an arithmetic in which every name is 3, and only squares and abs can be taken.
type fractions struct{}

var errNoValue = errors.New("no value")

func (fractions) Number(n *Node) (*big.Rat, error)         { return n.Exact(), nil }
func (fractions) Name(string) (*big.Rat, error)            { return big.NewRat(3, 1), nil }
func (fractions) Add(a, b *big.Rat) (*big.Rat, error)      { return new(big.Rat).Add(a, b), nil }
func (fractions) Negate(a *big.Rat) (*big.Rat, error)      { return new(big.Rat).Neg(a), nil }
func (fractions) Multiply(a, b *big.Rat) (*big.Rat, error) { return new(big.Rat).Mul(a, b), nil }

func (fractions) Divide(a, b *big.Rat) (*big.Rat, error) {
	if b.Sign() == 0 {
		return nil, errNoValue
	}
	return new(big.Rat).Quo(a, b), nil
}

func (f fractions) Power(a, b *big.Rat) (*big.Rat, error) {
	if b.RatString() != "2" {
		return nil, errNoValue
	}
	return f.Multiply(a, a)
}

func (f fractions) Call(n *Node) (*big.Rat, error) {
	a, err := Evaluate(n.Args[0], f)
	if err != nil {
		return nil, err
	}
	return new(big.Rat).Abs(a), nil
}

func TestEvaluateInFractions(t *testing.T) {
	for source, want := range map[string]string{
		"0.1 + 0.2 - 0.3": "0", "1/x/2*5": "5/6", "-x^2": "-9", "abs(1 - x)": "2", "45%": "9/20", "2.5e-2": "1/40", "0,75": "3/4",
		"0.12345678901234567890123": "12345678901234567890123/100000000000000000000000",
		"1 + 1/(x - 3) + 1":         "", "x^3*2": "",
	} {
		n, _ := Parse(source)
		got, err := Evaluate(n, fractions{})
		if (err != nil) != (want == "") || err == nil && got.RatString() != want {
			t.Errorf("%s: got %v (%v), want %q", source, got, err, want)
		}
	}
}

func TestLiteralsKeepTheirDigits(t *testing.T) {
	n, _ := Parse("x*0.3330")
	if p := n.Args[1].Printed; p.Text != "0.3330" || p.Unit != 1e-4 {
		t.Errorf("got %+v", p)
	}
	if got := Constant(0.1).Exact().RatString(); got != "1/10" {
		t.Errorf("got %s", got)
	}
}
