package audit

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"epirepro/internal/analysis"
	"epirepro/internal/quantity"
	"epirepro/internal/result"
	"epirepro/internal/spec"
)

// describe copies what the spec says of a claim.
func describe(c *spec.Claim) result.Claim {
	d := result.Claim{
		ID: c.ID, Where: c.Where, Says: c.Says, Scenario: c.Scenario.Name, Of: c.Of.Text, When: c.When.Text,
		Line: c.At.Line, Column: c.At.Column, Printed: c.Word, Note: c.Note, Expect: c.Expect, Basis: result.Computed,
	}
	var texts []string
	for _, v := range c.Is {
		texts = append(texts, v.Text)
	}
	isOneBound := c.Is != nil && c.Is[0].Relation != "" && len(slices.Compact(slices.Clone(texts))) == 1
	if isOneBound {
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
	d.PrintedText = spelled(d.Printed)
	if len(d.Printed) > maxCell && len(texts) > 3 {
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

const (
	maxCell    = 48  // the longest text that a table cell gets
	maxEntries = 400 // of a larger matrix, only the entries that differ are listed
	maxDigits  = 12  // more would show our own rounding error
)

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
		reals = append(reals, real(c.Values[i]))
		printeds = append(printeds, p.printed())
		computeds = append(computeds, p.computed())
		isListed := p.Grade != Skipped && (len(c.Pairs) <= maxEntries || !p.Grade.Agrees())
		if len(c.Pairs) > 1 && isListed {
			j.Entries = append(j.Entries, result.Entry{Name: t.entryName(i), Printed: p.printed(), Computed: p.computed(), Verdict: p.Grade.verdict()})
		}
	}
	switch {
	case t.Of.IsScalar():
		j.Computed = result.Number(reals[0])
	case t.Of.IsMatrix():
		j.Computed = result.Rows(reals, j.Columns)
	case t.Of.Syntax().Complex:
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
	digits := p.Printed.Re.Digits()
	if p.Off < lastDigitError {
		digits += 2
	}
	digits = max(digits, valueDigits)
	if p.Grade == Differs && p.Off > 0 && p.Off < noticeableError {
		digits = max(digits, 2-int(math.Floor(math.Log10(p.Off))))
	}
	return min(digits, maxDigits)
}

func (p Pair) computed() string { return quantity.FormatComplex(p.Computed, p.digits()) }

func (p Pair) printed() string {
	switch v := p.Printed; {
	case v.Omitted:
		return "_"
	case v.Text != "":
		return v.Text
	default:
		return quantity.FormatComplex(complex(v.Re.Value, v.Im.Value), p.digits())
	}
}

func (t *test) entryName(i int) string { return quantity.EntryName(t.Spec, t.Of, i) }
