package expr

// An Arithmetic gives expressions a meaning in one type of number, such as fractions, intervals or
// polynomials. An error says that the result has no value in that type.
type Arithmetic[T any] interface {
	// Number is given a Number node, to read its Value, its Exact value or how it was Printed.
	Number(n *Node) (T, error)
	Name(name string) (T, error)
	Add(a, b T) (T, error)
	Negate(a T) (T, error)
	Multiply(a, b T) (T, error)
	Divide(a, b T) (T, error)
	Power(base, exponent T) (T, error)
	// Call is given a function, comparison, "and", "or", "not" or "if" with its arguments as trees,
	// so that it can leave a branch unevaluated.
	Call(n *Node) (T, error)
}

// Evaluate computes n in an arithmetic, from left to right, and stops at the first error. A lag
// is read as the present value, which it is at an equilibrium.
func Evaluate[T any](n *Node, in Arithmetic[T]) (T, error) {
	switch n.Op {
	case Number:
		return in.Number(n)
	case Name:
		return in.Name(n.Name)
	case Call:
		if n.IsLag() {
			return in.Name(n.present().Name)
		}
		return in.Call(n)
	case Inverse:
		return Evaluate(Multiply(n), in)
	}
	result, err := Evaluate(n.Args[0], in)
	if err != nil {
		return result, err
	}
	if n.Op == Neg {
		return in.Negate(result)
	}
	for _, arg := range n.Args[1:] {
		combine := in.Multiply
		switch {
		case n.Op == Sum:
			combine = in.Add
		case n.Op == Power:
			combine = in.Power
		case arg.Op == Inverse:
			combine, arg = in.Divide, arg.Args[0]
		}
		operand, err := Evaluate(arg, in)
		if err != nil {
			return operand, err
		}
		result, err = combine(result, operand)
		if err != nil {
			return result, err
		}
	}
	return result, nil
}
