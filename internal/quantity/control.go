package quantity

import (
	"errors"
	"fmt"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/runs"
	"epirepro/internal/expr"
	"epirepro/internal/spec"
)

// Cost is the objective of the problem of control, along the scenario's run.
var Cost = &Kind{
	Form:   spec.Form{Names: []string{"cost"}, Example: "cost", FromRun: true, Check: needsControl},
	Phrase: "the cost",
	Noun:   text("the cost"),
	Read: func(c *analysis.Case, _ *spec.Quantity, _ float64) ([]Reading, error) {
		net, gross, err := runs.Cost(c)
		return []Reading{{Values: []complex128{complex(net, 0)}, Noise: []float64{runNoise * gross}}}, err
	},
}

// CostOf returns the quantity `cost`.
func CostOf() *spec.Quantity { return &spec.Quantity{Kind: Cost, Text: "cost"} }

// Adjoint is the time derivative of one state's costate, -∂H/∂x.
var Adjoint = &Kind{
	Form: spec.Form{
		Names: []string{"adjoint"}, Example: "adjoint(I)", OverStates: true, OverCostates: true,
		Arguments: ofColumn, Required: 1, Check: needsOneState,
	},
	Phrase:    "the adjoint equation of %1",
	Noun:      func(q *spec.Quantity) string { return "the adjoint equation of " + q.Subject.Name },
	ReadState: needsCostates,
}

// Optimal is the level of a control that makes H least, or greatest for a gain.
var Optimal = &Kind{
	Form: spec.Form{
		Names: []string{"optimal"}, Example: "optimal(u1)", OverStates: true, OverCostates: true,
		Arguments: []spec.Argument{spec.ParameterArgument}, Required: 1, Check: needsBounds,
	},
	Phrase:    "the rule for %1",
	Noun:      func(q *spec.Quantity) string { return "the optimal " + q.Parameter },
	ReadState: needsCostates,
}

func needsCostates(_ *analysis.Case, q *spec.Quantity, _, _ []float64) (Reading, error) {
	return Reading{}, errors.New(q.Text + " depends on the costates, so it is not a function of the state alone")
}

func needsControl(s *spec.Spec, q *spec.Quantity) error {
	if s.Control == nil {
		return fmt.Errorf("%s needs a `control` section, with until, bounds and minimise", q.Text)
	}
	return nil
}

func needsOneState(s *spec.Spec, q *spec.Quantity) error {
	if q.Subject.Op != expr.Name || s.State(q.Subject.Name) < 0 {
		return fmt.Errorf("got %s, want one state, as in adjoint(%s)", q.Text, s.States[0].Name)
	}
	return needsControl(s, q)
}

func needsBounds(s *spec.Spec, q *spec.Quantity) error {
	if s.Control != nil && s.Control.Bound(q.Parameter) < 0 {
		return fmt.Errorf("%s is not a control; give its lowest and highest value under control.bounds", q.Parameter)
	}
	return needsControl(s, q)
}
