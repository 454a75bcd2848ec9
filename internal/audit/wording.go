package audit

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strings"

	"epirepro/internal/analysis"
	"epirepro/internal/printed"
	"epirepro/internal/result"
	"epirepro/internal/spec"
)

// describe copies what the spec says of a claim.
func describe(c *spec.Claim) result.Claim {
	d := result.Claim{
		ID: c.ID, Where: c.Where, Says: c.Says, Scenario: c.Scenario.Name, Of: c.Of.Text, When: c.When.Text,
		Line: c.At.Line, Column: c.At.Column, Printed: c.Word, Note: c.Note, Expect: c.Expect,
	}
	var texts []string
	for _, v := range c.Is {
		texts = append(texts, v.Text)
	}
	if c.Is != nil && c.Is[0].Relation != "" && len(slices.Compact(slices.Clone(texts))) == 1 {
		texts = texts[:1]
	}
	for _, e := range c.Formula {
		text, source := "_", ""
		if e.Node != nil {
			text, source = e.Text, e.String()
		}
		texts, d.Formula = append(texts, text), append(d.Formula, source)
	}
	if c.Of.IsMatrix() {
		d.Columns = len(c.Of.Block)
	}
	if texts != nil {
		d.Printed = tuple(texts, d.Columns)
	}
	if d.PrintedText = spelled(d.Printed); len(d.Printed) > maxCell && len(texts) > 3 {
		d.PrintedText = tuple(append(texts[:3:3], "…"), 0)
	}
	if c.Formula != nil {
		d.PrintedText = "a formula"
	}
	return d
}

func spelled(word string) string {
	if word == spec.DFE {
		return analysis.DiseaseFree
	}
	return word
}

// maxCell is the longest text that a table cell gets.
const maxCell = 48

// tuple writes entries in brackets, in rows if columns is not 0.
func tuple(texts []string, columns int) string {
	if len(texts) == 1 {
		return texts[0]
	}
	separator := ", "
	if slices.ContainsFunc(texts, func(t string) bool { return strings.Contains(t, ",") }) {
		separator = "; "
	}
	if columns == 0 {
		return "(" + strings.Join(texts, separator) + ")"
	}
	var rows []string
	for row := range slices.Chunk(texts, columns) {
		rows = append(rows, "["+strings.Join(row, separator)+"]")
	}
	return "[" + strings.Join(rows, ", ") + "]"
}

// record copies a trial's values into the judgement.
func (t *test) record(j *Judgement, r trial) {
	c := r.comparison
	j.Comparison, j.Computed, j.Entries = c, nil, nil
	switch {
	case c == nil && analysis.IsAbsence(r.cause):
		j.ComputedText = "does not exist"
		for i := 0; len(t.Is) > 1 && i < len(t.Is) && r.outcome == fails; i++ {
			j.Entries = append(j.Entries, result.Entry{Name: t.entryName(i), Printed: t.Is[i].Text, Computed: "none", Verdict: result.Diverges})
		}
		return
	case c == nil:
		return
	case t.Word != "":
		j.Computed, j.ComputedText = c.Word, spelled(c.Word)
		return
	}
	var reals []float64
	var printeds, computeds []string
	for i, p := range c.Pairs {
		reals, printeds, computeds = append(reals, real(c.Values[i])), append(printeds, p.printed()), append(computeds, p.computed())
		if len(c.Pairs) > 1 && p.Grade != Skipped && (len(c.Pairs) <= 400 || !p.Grade.Agrees()) {
			j.Entries = append(j.Entries, result.Entry{Name: t.entryName(i), Printed: p.printed(), Computed: p.computed(), Verdict: p.Grade.verdict()})
		}
	}
	switch {
	case t.Of.IsScalar():
		j.Computed = result.Number(reals[0])
	case t.Of.IsMatrix():
		j.Computed = result.Rows(reals, j.Columns)
	case t.Of.Kind == spec.OfEigenvalues:
		j.Computed = result.Complexes(c.Values)
	default:
		j.Computed = result.Numbers(reals)
	}
	j.PrintedText, j.ComputedText = tuple(printeds, j.Columns), tuple(computeds, j.Columns)
	if worst := c.Worst(); max(len(j.PrintedText), len(j.ComputedText)) > maxCell && len(c.Pairs) > 1 {
		name := t.entryName(worst) + ": "
		j.PrintedText, j.ComputedText = name+printeds[worst], name+computeds[worst]
		if _, all := c.Count(); c.Grade() == Exact {
			j.PrintedText, j.ComputedText = fmt.Sprintf("%d entries", all), "all agree"
		}
	}
}

// digits is enough to show where the two values part.
func (p Pair) digits() int {
	digits := max(6, p.Printed.Re.Digits()+2*truth(p.Off < 0.01))
	if p.Grade == Differs && p.Off > 0 && p.Off < 1e-3 {
		digits = max(digits, 2-int(math.Floor(math.Log10(p.Off))))
	}
	return min(digits, 12)
}

func formatComplex(z complex128, digits int) string {
	switch {
	case cmplx.IsNaN(z) || cmplx.IsInf(z):
		return "no value"
	case imag(z) > 0:
		return printed.Format(real(z), digits) + " + " + printed.Format(imag(z), digits) + "i"
	case imag(z) < 0:
		return printed.Format(real(z), digits) + " - " + printed.Format(-imag(z), digits) + "i"
	}
	return printed.Format(real(z), digits)
}

func (p Pair) computed() string { return formatComplex(p.Computed, p.digits()) }

func (p Pair) printed() string {
	switch v := p.Printed; {
	case v.Omitted:
		return "_"
	case v.Text != "":
		return v.Text
	default:
		return formatComplex(complex(v.Re.Value, v.Im.Value), p.digits())
	}
}

func (t *test) entryName(i int) string { return EntryName(t.Spec, t.Of, i) }

// EntryName names one entry of a tuple or a matrix.
func EntryName(s *spec.Spec, q *spec.Quantity, i int) string {
	switch n := len(q.Block); {
	case q.IsMatrix():
		return fmt.Sprintf("row %s, column %s", s.States[q.Block[i/n]].Name, s.States[q.Block[i%n]].Name)
	case q.Kind == spec.OfEigenvalues:
		return fmt.Sprint("λ", i+1)
	case q.Kind == spec.OfCharpoly:
		return fmt.Sprint("a", i+1)
	}
	return s.States[i].Name
}

// capital starts a sentence. Every sentence here starts with an English word, never a name.
func capital(text string) string { return strings.ToUpper(text[:1]) + text[1:] }

func subject(q *spec.Quantity) string {
	switch {
	case q.Kind == spec.OfDirection:
		return "the bifurcation at R0 = 1"
	case q.Point == spec.Limit:
		return "the run from the initial state"
	case q.Kind == spec.OfPoint:
		return "an endemic equilibrium"
	case q.Point == spec.DFE:
		return "the disease-free equilibrium"
	}
	return "the endemic equilibrium"
}

func phrase(q *spec.Quantity, word string) string {
	phrases := map[string]string{
		spec.DFE: "settles with no infection", spec.Endemic: "settles with infection", analysis.Unclassified: "settles",
		analysis.Oscillates: "oscillates", analysis.Unbounded: "grows without bound", "exists": "exists", "none": "was not found",
	}
	if q.Kind == spec.OfPoint {
		return phrases[word]
	}
	return "is " + word
}

// difference says in a clause how a failed trial differs from the paper.
func (t *test) difference(r trial) string {
	c := r.comparison
	if c == nil {
		text := r.cause.Error()
		if x := Point(t.Of, t.Is); x != nil && slices.Min(x) < 0 {
			solves := ""
			if root, ok := r.at.Root(x); ok && Compare(t.Of, t.Is, nil, analysis.Numbers(1e-9, root.X...)).Grade().Agrees() {
				solves = "solves the equations, but "
			}
			text += fmt.Sprintf("; the printed point "+solves+"has %s, which no population can have", Count(len(slices.DeleteFunc(x, func(v float64) bool { return v >= 0 })), "negative entry", "negative entries"))
		}
		return text
	}
	if t.Word != "" {
		text := subject(t.Of) + " " + phrase(t.Of, c.Word)
		if t.Of.Kind == spec.OfStability {
			s, _ := c.At.Stability()
			text += fmt.Sprintf(", not %s: its leading eigenvalue is %s", t.Word, formatComplex(s.Inner[0], 4))
		} else if t.Of.Kind == spec.OfDirection {
			text += ", not " + t.Word
		} else if t.Word != "none" {
			text += ", where the paper says that it " + phrase(t.Of, t.Word)
		}
		return text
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
	if t.Of.Kind == spec.OfEigenvalues && t.Is != nil && c.At != nil && !slices.ContainsFunc(t.Is, func(v printed.Value) bool { return v.Omitted || v.Re.Value > 0 }) {
		if s, err := c.At.Stability(); err == nil && s.Verdict == analysis.Unstable {
			text += ". So the equilibrium is unstable"
		}
	}
	if c.Instead {
		text = "the disease-free state is not an equilibrium, since infection is still made there. Against the nearest true equilibrium, " + text
	}
	return text
}

func (t *test) gap(p Pair) string {
	want, got := p.Printed.Re.Value, real(p.Computed)
	switch {
	case want*got < 0:
		return ", of the opposite sign"
	case p.Flips && t.Of.Kind == spec.OfR0:
		return ", on the other side of 1"
	case want == 0 || got == 0:
		return ""
	case want/got >= 2:
		return ", so it is " + printed.Format(want/got, 3) + " times too large"
	case got/want >= 2:
		return ", so it is " + printed.Format(got/want, 3) + " times too small"
	case p.Printed.Complex:
		return ", so it is off by " + printed.Format(100*p.Off, 2) + "%"
	}
	return ", so it is " + printed.Format(100*p.Off, 2) + []string{"% too small", "% too large"}[truth(want/got > 1)]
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
	if moved := changes(r.at, r.at.P, 8); moved != "" {
		text = fmt.Sprintf("with %s, and the rest as in %s", moved, strings.TrimSuffix(scenario, "'s own values"))
	}
	if r.x != nil {
		text += ", at " + Values(r.at.N, func(i int) (string, float64) { return r.at.Name(i), r.x[i] }, 8)
	}
	return text
}

func (t *test) conditionMet(r trial) string {
	if t.When.Node == nil {
		return ""
	}
	if inputs, err := t.inputs(r.at, true); t.when.R0 && err == nil {
		source := ""
		if computed, err := r.at.R0(); t.Published() != nil && (err != nil || math.Abs(computed/inputs[len(inputs)-1]-1) > 1e-3) {
			source = " by the paper's formula"
		}
		return fmt.Sprintf("%s holds (R0 = %s%s), but ", t.When.Text, nearOne(inputs[len(inputs)-1]), source)
	}
	return t.When.Text + " holds, but "
}

// nearOne writes R0 with enough digits to show its side of 1.
func nearOne(r0 float64) string {
	digits := 4
	for digits < 12 && printed.Round(r0, digits) == 1 {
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
	if len(parts) > 12 {
		parts = append(slices.Clip(parts[:10]), fmt.Sprint(len(parts)-10, " more"))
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
