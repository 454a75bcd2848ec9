package audit

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/analysis/generation"
	"epirepro/internal/analysis/stability"
	"epirepro/internal/printed"
	"epirepro/internal/quantity"
)

// The significant digits that messages show.
const (
	valueDigits = 6 // of a value set beside the paper's
	pointDigits = 8 // of a counterexample, which a reader must be able to repeat
)

// maxListed is the longest list that a sentence holds whole.
const maxListed = 12

// capital starts a sentence. Every sentence here starts with an English word, never a name.
func capital(text string) string { return strings.ToUpper(text[:1]) + text[1:] }

// difference says in a clause how a failed trial differs from the paper.
func (t *test) difference(r trial) string {
	c := r.comparison
	if c == nil {
		text := r.cause.Error()
		if x := Point(t.Of, t.Is); x != nil && slices.Min(x) < 0 {
			text += "; the printed point "
			if root, ok := equilibria.Root(r.at, x); ok && t.compareWithRoot(root.X).Grade().Agrees() {
				text += "solves the equations, but "
			}
			negative := slices.DeleteFunc(x, func(v float64) bool { return v >= 0 })
			text += "has " + Count(len(negative), "negative entry", "negative entries") + ", which no population can have"
		}
		return text
	}
	if t.Word != "" {
		return quantity.Contrast(t.Of, c.Reading, t.Word)
	}
	p, source := c.Pairs[c.Worst()], "the paper prints"
	if t.Formula != nil {
		source = "the formula gives"
	}
	text := fmt.Sprintf("%s %s where the equations give %s%s", source, p.printed(), p.computed(), t.gap(p))
	if p.Printed.Relation != "" {
		text = fmt.Sprintf("the equations give %s, which is not %s %s", p.computed(), p.Printed.Relation, p.Printed.Re.Text)
	}
	if agreeing, all := c.Count(); all-agreeing == 1 && len(c.Pairs) > 1 {
		text = fmt.Sprintf("one entry of %d differs: for %s, %s", all, t.entryName(c.Worst()), text)
	} else if len(c.Pairs) > 1 {
		text = fmt.Sprintf("%d of %d entries differ: for %s, %s", all-agreeing, all, t.entryName(c.Worst()), text)
	}
	printedAsStable := t.Is != nil && !slices.ContainsFunc(t.Is, func(v printed.Value) bool { return v.Omitted || v.Re.Value > 0 })
	if t.Of.Kind == quantity.Eigenvalues && printedAsStable && c.At != nil {
		if s, err := c.At.Stability(); err == nil && s.Verdict == stability.Unstable {
			text += ". So the equilibrium is unstable"
		}
	}
	if c.Instead {
		text = "the disease-free state is not an equilibrium, since infection is still made there. Against the nearest true equilibrium, " + text
	}
	return text
}

func (t *test) gap(p Pair) string {
	want, got, so := p.Printed.Re.Value, real(p.Computed), ", so the printed value is "
	if t.Formula != nil {
		so = ", so the formula's value is "
	}
	switch {
	case p.Printed.Complex && !t.Of.Syntax().Complex:
		return ", so the formula has no real value"
	case want*got < 0:
		return ", of the opposite sign"
	case p.Flips && t.Of.Kind == quantity.R0:
		return ", on the other side of 1"
	case want == 0 || got == 0:
		return ""
	case want/got >= 2:
		return so + printed.Format(want/got, 3) + " times too large"
	case got/want >= 2:
		return so + printed.Format(got/want, 3) + " times too small"
	case p.Printed.Complex:
		return ", so it is off by " + printed.Format(100*p.Off, 2) + "%"
	case want/got > 1:
		return so + printed.Format(100*p.Off, 2) + "% too large"
	}
	return so + printed.Format(100*p.Off, 2) + "% too small"
}

// place says where a trial was made.
func (t *test) place(r trial) string {
	scenario := "the paper's own values"
	if len(t.Spec.Scenarios) > 1 {
		scenario = "scenario " + r.at.Scenario.Name
	}
	text := "in " + scenario
	if len(t.Spec.Scenarios) == 1 {
		text = "at " + scenario
	}
	if moved := changes(r.at, r.at.P, pointDigits); moved != "" {
		text = fmt.Sprintf("with %s, and the rest as in %s", moved, strings.TrimSuffix(scenario, "'s own values"))
	}
	if r.x != nil {
		text += ", at " + Values(r.at.N, func(i int) (string, float64) { return r.at.Name(i), r.x[i] }, pointDigits)
	}
	return text
}

func (t *test) conditionMet(r trial) string {
	if t.When.Node == nil {
		return ""
	}
	if inputs, err := t.inputs(r.at, true); t.when.R0 && t.mentions["R0"] && err == nil {
		r0, source := inputs[len(r.at.P)], ""
		computed, err := generation.R0(r.at)
		differs := err != nil || math.Abs(computed/r0-1) > noticeableError
		if t.Published() != nil && differs {
			source = " by the paper's formula"
		}
		return fmt.Sprintf("%s holds (R0 = %s%s), but ", t.When.Text, nearOne(r0), source)
	}
	return t.When.Text + " holds, but "
}

// nearOne writes R0 with enough digits to show its side of 1.
func nearOne(r0 float64) string {
	digits := 4
	for digits < maxDigits && printed.Round(r0, digits) == 1 {
		digits++
	}
	return printed.Format(r0, digits)
}

// changes lists the parameters in p that are not the scenario's own.
func changes(c *analysis.Case, p []float64, digits int) string {
	var moved []int
	for i, v := range p {
		if v != c.Values[i] {
			moved = append(moved, i)
		}
	}
	return Values(len(moved), func(k int) (string, float64) { return c.Scenario.Parameters[moved[k]].Name, p[moved[k]] }, digits)
}

// Values writes "a = 1, b = 2 and c = 3".
func Values(n int, entry func(int) (string, float64), digits int) string {
	parts := make([]string, n)
	for i := range parts {
		name, v := entry(i)
		parts[i] = name + " = " + printed.Format(v, digits)
	}
	return List(parts)
}

// List joins words as a sentence does, and cuts a long list short.
func List(parts []string) string {
	if len(parts) > maxListed {
		const kept = maxListed - 2
		parts = append(slices.Clip(parts[:kept]), fmt.Sprint(len(parts)-kept, " more"))
	}
	if last := len(parts) - 1; last > 0 {
		return strings.Join(parts[:last], ", ") + " and " + parts[last]
	}
	return strings.Join(parts, "")
}

// Count writes a number with its noun.
func Count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprint(n, " ", many)
}

func uncapital(text string) string { return strings.ToLower(text[:1]) + text[1:] }
