package sbml

import (
	"fmt"
	"slices"

	"epirepro/internal/model"
	"epirepro/internal/spec"
)

// addEvents writes the changes. Priorities keep those of one instant in order, each seeing the
// last: first the timed ones, and then those with a condition.
func (x *exporter) addEvents() {
	count := len(x.Scenario.Changes)
	for k, c := range x.Scenario.Changes {
		var assignments []*element
		for _, d := range slices.Concat(c.Parameters, c.States) {
			assignments = append(assignments, tag("eventAssignment", "variable", x.ids[d.Name]).with(x.math(d.Node)))
		}
		id, priority := x.newID(fmt.Sprint("change_", k+1)), count-k
		var trigger, delay *element
		if c.When.Node == nil {
			trigger = x.timeTrigger(c)
		} else {
			trigger, priority = x.truth(c.When.Node), priority-count
		}
		if c.Once {
			done := x.newID(id + "_done")
			x.parameters = append(x.parameters, tag("parameter", "id", done, "value", "0", "constant", "false"))
			trigger = apply("and", apply("eq", tag("ci").withText(done), cn(0)), trigger)
			assignments = append(assignments, tag("eventAssignment", "variable", done).with(mathOf(cn(1))))
		}
		if c.After.Node != nil {
			delay = tag("delay").with(x.math(c.After.Node))
		}
		if c.Once && c.After.Node != nil {
			x.err = fmt.Errorf("the change when %s has both `once` and `after`, and an SBML event could be triggered again while it waits", c.When.Text)
		}
		x.events = append(x.events, tag("event", "id", id, "useValuesFromTriggerTime", "false").with(
			tag("trigger", "initialValue", fmt.Sprint(c.NotAtStart), "persistent", "true").with(mathOf(trigger)),
			delay,
			tag("priority").with(x.math(literal(float64(priority)))),
			list("listOfEventAssignments", assignments...)))
	}
}

func (x *exporter) timeTrigger(c spec.Change) *element {
	at := c.At.Node
	if x.followsChanges(at) { // a change's time is fixed when the run starts
		at = literal(model.Evaluate(x.Function(at), x.Values, 0, nil)[0])
	}
	return apply("geq", timeSymbol(), x.number(at))
}
