package explain

import (
	"strings"

	"epirepro/internal/audit"
	"epirepro/internal/spec"
)

// headline says in a few words what diverges, for a claim that is a cause of its own.
func headline(j *audit.Judgement) string {
	c, what := j.Source, noun(j.Source.Of)
	switch {
	case c.When.Node != nil && c.Word != "":
		return "“" + capital(what) + " is " + c.Word + " when " + c.When.Text + "” has a counterexample"
	case c.When.Node != nil:
		return "The claim about " + what + " when " + c.When.Text + " has a counterexample"
	case c.Formula != nil:
		return "The formula for " + what + " differs from the equations"
	case j.Comparison == nil && c.Of.Point == spec.Endemic:
		return "There is no endemic equilibrium to match the printed one"
	case c.Word != "":
		return capital(what) + " is not as the paper says"
	case c.Of.IsScalar() && c.Is[0].Relation == "":
		return capital(what) + " = " + j.Printed + " does not follow from the equations"
	}
	return "The equations do not give " + what + " as printed"
}

func capital(text string) string {
	if rest, ok := strings.CutPrefix(text, "the "); ok {
		return "The " + rest
	}
	return text
}

func noun(q *spec.Quantity) string {
	point := map[string]string{spec.DFE: "the disease-free point", spec.Endemic: "the endemic point", spec.Limit: "the end of the run"}[q.Point]
	switch q.Kind {
	case spec.OfPoint, spec.OfStability:
		return point
	case spec.OfComponent:
		return q.Subject.String() + " at " + point
	case spec.OfEigenvalues:
		return "the eigenvalues at " + point
	case spec.OfJacobian:
		return "the Jacobian at " + point
	case spec.OfCharpoly:
		return "the characteristic polynomial at " + point
	case spec.OfSensitivity:
		return "the index of " + q.Parameter
	case spec.OfDirection:
		return "the bifurcation at R0 = 1"
	}
	return q.Text
}
