package explain

import (
	"strings"

	"epirepro/internal/audit"
	"epirepro/internal/quantity"
	"epirepro/internal/spec"
)

// headline says in a few words what diverges, for a claim that is a cause of its own.
func headline(j *audit.Judgement) string {
	c, what := j.Source, quantity.Noun(j.Source.Of)
	switch {
	case c.Of.Printed != nil:
		return "The printed figure does not follow from the equations"
	case c.When.Node != nil && c.Word != "" && c.Of.Kind == quantity.Stability:
		return capital(what) + " is not always " + c.Word + " when " + c.When.Text
	case c.When.Node != nil:
		return "The claim about " + what + " when " + c.When.Text + " has a counterexample"
	case c.Formula != nil:
		return "The formula for " + what + " differs from the equations"
	case j.Comparison == nil && c.Of.Point == spec.Endemic:
		return "There is no endemic equilibrium to match the printed one"
	case quantity.IsFitted(c.Of):
		return "The data do not give " + what + " as printed"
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
