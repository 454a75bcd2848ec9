package render

import (
	"math"
	"slices"
	"strings"

	"epirepro/internal/expr"
	"epirepro/internal/printed"
	"epirepro/internal/result"
)

// display returns a math block, and keeps its MathML for the HTML.
func (p *page) display(equations ...expr.Equation) markdown {
	if len(equations) == 0 {
		return ""
	}
	var left markdown
	if len(equations) > maxEquations {
		left = more(len(equations)-maxEquations/2, "equations")
		equations = equations[:maxEquations/2]
	}
	var b strings.Builder
	b.WriteString(`<div class="math">`)
	for _, e := range equations {
		name, pieces := expr.MathML(e)
		b.WriteString("\n<div>" + name + "</div><div>" + strings.Join(pieces, "") + "</div>")
	}
	tex := expr.TeX(equations...) + "\n"
	p.mathML[tex] = b.String() + "\n</div>\n"
	return join("\n\n", markdown("```math\n"+tex+"```"), left)
}

// expression reads an expression for display, with the middle of any very long sum left out.
func expression(source string) *expr.Node {
	n, err := expr.Parse(source)
	if err != nil {
		return expr.Variable(oneLine(source))
	}
	return n.Rewrite(func(sum *expr.Node) *expr.Node {
		if sum.Op != expr.Sum || len(sum.Args) <= maxTerms {
			return nil
		}
		return expr.Add(append(sum.Args[:3:3], expr.Variable(expr.Ellipsis), sum.Args[len(sum.Args)-1])...)
	})
}

func equation(name, source string) expr.Equation {
	return expr.Equation{Name: name, Entries: []*expr.Node{expression(source)}}
}

// math displays name = source.
func (p *page) math(name, source string) markdown {
	if source == "" {
		return ""
	}
	return p.display(equation(name, source))
}

// definitions displays each name with its expression.
func (p *page) definitions(t result.Table[string]) markdown { return p.system(t, expr.Itself) }

// ClaimNames lists the names outside the equations that the published R0 uses, or the others.
func (p *page) ClaimNames(published bool) result.Table[string] {
	used := map[string]bool{}
	for pending := []string{p.Model.Published}; len(pending) > 0; pending = pending[1:] {
		n, err := expr.Parse(pending[0])
		if err != nil || !p.hasR0() {
			continue
		}
		for _, name := range n.Names() {
			if source, ok := p.Model.ClaimDefine.Get(name); ok && !used[name] {
				used[name], pending = true, append(pending, source)
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(p.Model.ClaimDefine), func(e result.Named[string]) bool { return used[e.Name] != published })
}

// rates displays differential equations.
func (p *page) rates(t result.Table[string]) markdown {
	if p.Primed() {
		return p.system(t, expr.Primed)
	}
	return p.system(t, expr.Rate)
}

// Primed reports whether the model has a t of its own, so that d/dt would mislead.
func (p *page) Primed() bool { return p.names["t"] }

// NewInfections displays the terms of F.
func (p *page) NewInfections() markdown {
	return p.system(p.Model.NewInfections, expr.NewInfections)
}

func (p *page) system(t result.Table[string], form expr.Form) markdown {
	equations := make([]expr.Equation, len(t))
	for i, entry := range t[:min(len(t), maxEquations)] {
		equations[i] = equation(entry.Name, entry.Value)
		equations[i].Form = form
		if p.Model.Order != "" && (form == expr.Rate || form == expr.Primed) {
			equations[i].Order = expression(p.Model.Order)
		}
	}
	return p.display(equations...)
}

// matrix displays name = rows, or nothing if they are too many.
func (p *page) matrix(name string, rows [][]result.Number) markdown {
	if len(rows) == 0 || len(rows) > maxMatrix {
		return ""
	}
	e := expr.Equation{Name: name, Columns: len(rows[0])}
	for _, x := range slices.Concat(rows...) {
		e.Entries = append(e.Entries, constant(x, 5))
	}
	return p.display(e)
}

// constant is nil, a blank, for a number that does not exist.
func constant(x result.Number, digits int) *expr.Node {
	if rounded := printed.Round(float64(x), digits); result.Number(rounded).Exists() {
		return expr.Constant(rounded)
	}
	return nil
}

// polynomial displays the polynomial in λ with these coefficients after a leading 1.
func (p *page) polynomial(coefficients []result.Number) markdown {
	var terms []*expr.Node
	for i, a := range append([]result.Number{1}, coefficients...) {
		size := constant(result.Number(math.Abs(float64(a))), shownDigits)
		if size == nil || len(coefficients) == 0 {
			return ""
		}
		var factors []*expr.Node
		if size.Value != 1 {
			factors = append(factors, size)
		}
		switch lambda, degree := expr.Variable("λ"), len(coefficients)-i; {
		case degree == 1:
			factors = append(factors, lambda)
		case degree > 1:
			factors = append(factors, &expr.Node{Op: expr.Power, Args: []*expr.Node{lambda, expr.Constant(float64(degree))}})
		}
		if term := expr.Multiply(factors...); a > 0 {
			terms = append(terms, term)
		} else if a < 0 {
			terms = append(terms, expr.Negate(term))
		}
	}
	return p.display(expr.Equation{Entries: []*expr.Node{expr.Add(terms...)}})
}
