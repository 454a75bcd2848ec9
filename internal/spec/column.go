package spec

import (
	"gopkg.in/yaml.v3"

	"epirepro/internal/expr"
)

// column reads an expression of the states and time. A reproduction number in it, as in the
// effective number R0*S/N, is written out as its published formula.
func (l *loader) column(n *yaml.Node, s *Scenario) Expr {
	e, scope := l.expression(n), l.scopes[s]
	before := len(l.errors)
	uses := scope.check(e, usesState|usesTime|usesR0)
	if uses&usesR0 == 0 || len(l.errors) > before {
		return e
	}
	left, complete := maxOpened, true
	var open func(*expr.Node) *expr.Node
	open = func(part *expr.Node) *expr.Node {
		switch {
		case part.Op != expr.Name:
		case scope.kinds[part.Name] == definedName && scope.usages[part.Name]&usesR0 != 0:
			left--
			if left >= 0 {
				return scope.values[part.Name].Rewrite(open)
			}
		case scope.kinds[part.Name] == 0 && (part.Name == "R0" || l.Reproduction(part.Name) != nil):
			formula := l.formulaOfParameters(part.Name, s)
			complete = complete && formula != nil
			return formula
		}
		return nil
	}
	written := e.Rewrite(open)
	if !complete || left < 0 {
		l.errorf(e.At, "a reproduction number can stand here only if its published formula, in parameters alone, is for these equations; write the number out")
	}
	e.Node = written
	return e
}

// formulaOfParameters returns a number's published formula, or nil if that cannot stand for it along a run.
func (l *loader) formulaOfParameters(name string, s *Scenario) *expr.Node {
	published := l.R0.Published
	if number := l.Reproduction(name); number != nil {
		published = number.Published
	}
	hasOtherEquations := s.Restructured && s != l.Scenarios[0]
	if hasOtherEquations || l.scopes[s].check(published, usesState|usesTime|usesR0) != 0 {
		return nil
	}
	return published.Node
}
