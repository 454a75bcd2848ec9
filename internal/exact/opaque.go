package exact

import (
	"slices"

	"epirepro/internal/algebra"
	"epirepro/internal/expr"
	"epirepro/internal/signs"
)

// An opaque value is a function of the parameters that is not rational, such as exp(-mu*tau), taken
// for a variable of its own. That is enough to print a closed form, and is never used in a proof.
type opaque struct {
	v    algebra.Var
	node *expr.Node
	args []algebra.Frac
}

// IsUnderOpaque reports whether a variable is an argument of some opaque value.
func (s *System) IsUnderOpaque(v algebra.Var) bool {
	return slices.ContainsFunc(s.opaques, func(o opaque) bool {
		return slices.ContainsFunc(o.args, func(arg algebra.Frac) bool { return arg.Has(v) })
	})
}

// opaqueValue returns the variable that stands for a call or a power, named by its own text.
func (s *System) opaqueValue(op expr.Op, function string, args ...algebra.Frac) (algebra.Frac, bool) {
	if !s.options.Opaque || slices.ContainsFunc(args, func(arg algebra.Frac) bool { return arg.Has(s.States...) }) {
		return algebra.Frac{}, false
	}
	if function == "exp" && args[0].IsZero() {
		return s.Ring.Int(1), true
	}
	n := &expr.Node{Op: op, Name: function}
	for _, arg := range args {
		n.Args = append(n.Args, NewWriter(s.Ring).Write(arg))
	}
	name := "(" + n.String() + ")"
	at := slices.IndexFunc(s.opaques, func(o opaque) bool { return s.Ring.Name(o.v) == name })
	if at < 0 {
		at, s.opaques = len(s.opaques), append(s.opaques, opaque{s.Ring.NewVar(name), s.Expand(n), args})
		if op == expr.Power || function == "exp" {
			s.Region.Declare(s.opaques[at].v, signs.Positive(1))
		}
	}
	return s.Ring.Of(s.opaques[at].v), true
}

// Expand returns a written expression with each opaque value as the function that it is.
func (s *System) Expand(n *expr.Node) *expr.Node {
	return n.Rewrite(func(part *expr.Node) *expr.Node {
		for _, o := range s.opaques {
			if part.Op == expr.Name && part.Name == s.Ring.Name(o.v) {
				return o.node
			}
		}
		return nil
	})
}
