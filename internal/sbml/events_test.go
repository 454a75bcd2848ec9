package sbml

import (
	"fmt"
	"strings"
	"testing"
)

// when returns an event. The options are "late" (values from the time of execution), "atStart" (the
// trigger is false before time 0), or elements to add.
func when(trigger, options string, assignments ...string) string {
	late, atStart := strings.Contains(options, "late"), strings.Contains(options, "atStart")
	return fmt.Sprintf(`<event useValuesFromTriggerTime="%v"><trigger initialValue="%v">%s</trigger>%s%s</event>`,
		!late, !atStart, trigger, strings.NewReplacer("late", "", "atStart", "").Replace(options), listOf("EventAssignments", assignments...))
}

func eventful(events ...string) string {
	return document(parameters("a=1 b=2 T=5 x=0 copy twice"), listOf("InitialAssignments", start("copy", "{a}")),
		listOf("Rules", rate("x", "{a}"), assign("twice", "{(times 2 $time)}")), listOf("Events", events...))
}

const (
	atFive = "{(geq $time T)}"
	first  = "<priority>{2}</priority>"
	second = "<priority>{1}</priority>"
)

func TestEvents(t *testing.T) {
	count := set("a", "{(plus a 1)}")
	checkModels(t, []modelCase{
		{"parameter and state", eventful(when(atFive, "", set("a", "{3}"), set("x", "{(plus x a $time)}"))), []string{"a @ 5 = 3", "x @ 6 = 14", "copy @ 6 = 1"}},
		{"strict", eventful(when("{(lt T $time)}", "", count)), []string{"a @ 5 = 1", "a @ 5.000001 = 2"}},
		{"equality", eventful(when("{(eq $time 3)}", "<delay>{0}</delay>", count)), []string{"a @ 2.9 = 1", "a @ 3 = 2", "a @ 9 = 2"}},
		{"solved for time", eventful(when("{(leq (times -2 (minus twice 1)) -10)}", "", count)), []string{"a @ 2.9 = 1", "a @ 3 = 2"}},
		{"two windows", eventful(when("{(or (lt 1 $time 2) (and (eq b 2) (gt $time 4)))}", "", count)), []string{"a @ 3 = 2", "a @ 5 = 3"}},
		{"true from the start", eventful(when("{(geq $time 0)}", "", count), when("{(gt $time -1)}", "", count)), []string{"a @ 1 = 1"}},
		{"false before the start", eventful(when("{#true}", "atStart", count)), []string{"a @ 0 = 2", "copy @ 0 = 1"}},
		{"just after the start", eventful(when("{(gt $time 0)}", "", count)), []string{"a @ 0 = 1", "x @ 1 = 2"}},
		{"switched off", eventful(when("{(and (eq b 0) (gt $time 1))}", "", count), when("", "", count)), []string{"a @ 9 = 1"}},
		{"on a state", eventful(when("{(gt x 2)}", "", count)), []string{"a @ 1.9 = 1", "x @ 3 = 4"}},
		{"again and again", eventful(when("{(geq x 2)}", "", set("x", "{0}"))), []string{"x @ 7.5 = 1.5"}},
		{"on a state, true from the start", eventful(when("{(lt x 2)}", "", count), when("{(lt x 3)}", "atStart", set("b", "{7}"))), []string{"a @ 1 = 1", "b @ 0 = 7"}},
		{"on a value that it sets", eventful(when("{(gt $time b)}", "", set("b", "{(plus b 1)}"))), []string{"b @ 4.5 = 5"}},
		{"not linear in time", eventful(when("{(lt (sin $time) 0)}", "", count)), []string{"a @ 3 = 1", "a @ 10 = 3"}},
		{"waiting", eventful(when(atFive, "late<delay>{b}</delay>", set("a", "{x}"))), []string{"a @ 6.9 = 1", "x @ 8 = 14"}},
		{"by priority, on a state", eventful(when("{(gt x 1)}", "late"+second, set("a", "{(times a 10)}")), when("{(gt x 1)}", "late"+first, count)), []string{"a @ 2 = 20"}},
		{"swap", eventful(when(atFive, "", set("a", "{b}")), when(atFive, "", set("b", "{a}"))), []string{"a @ 5 = 2", "b @ 5 = 1"}},
		{"priority, values at the trigger", eventful(when(atFive, second, set("a", "{(times a 10)}")), when(atFive, first, count)), []string{"a @ 5 = 10"}},
		{"priority, values at execution", eventful(when(atFive, "late"+second, set("a", "{(times a 10)}")), when(atFive, first, count)), []string{"a @ 5 = 20"}},
		{"resizing keeps the amount", document(cell(""), listOf("Events", when("{(geq $time 1)}", "", set("cell", "{12}")), when("{(geq $time 2)}", "", set("S", "{(plus S 1)}")))), []string{"S @ 1 = 0.5", "S*cell @ 2 = 18"}},
		{"resizing under a rate rule", document(cell(""), listOf("Rules", rate("S", "{1}")), listOf("Events", when("{(geq $time 1)}", "", set("cell", "{8}")))), []string{"S @ 2 = 2"}},
	})
}

func TestEventRefusals(t *testing.T) {
	one := set("a", "{1}")
	checkRefusals(t, []refusalCase{
		{eventful(when("{(eq x 1)}", "", one)), "5: event on an equality: event fires when x = 1"},
		{eventful(when(atFive, "<delay>{x}</delay>", one)), "5: event delay: .* not a constant"},
		{eventful(when(atFive, "<delay>{b}</delay>", set("a", "{x}"))), "5: event delay: .* from the time of its trigger"},
		{eventful(when("{(gt x 1)}", "", one), when("{(gt x 1)}", "", set("b", "{a}"))), "5: simultaneous events"},
		{eventful(when(atFive, "", set("twice", "{1}"))), "5: invalid SBML: twice is already set"},
		{eventful(when(atFive, "", one), when("{(geq $time 5)}", "", set("a", "{2}"))), "5: simultaneous events"},
		{eventful(when(atFive, first, one), when(atFive, first, set("a", "{2}"))), "5: simultaneous events"},
		{eventful(when(atFive, "", one), when(atFive, "late", set("b", "{a}"))), "5: simultaneous events"},
		{document(cell(""), listOf("Events", when("{(gt $time 1)}", "", set("cell", "{1}"), set("S", "{1}")))), "3: event on a compartment"},
	})
}
