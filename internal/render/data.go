package render

import (
	"math"
	"slices"
	"strings"

	"epirepro/internal/result"
	"epirepro/internal/spec"
)

// estimateDigits is as many as an interval's ends are computed to, and a little more.
const estimateDigits = 4

// LossInWords says what the fit optimises, and what its Minimum is called.
func (p *page) LossInWords() (words struct{ Method, Minimum string }) {
	words.Minimum = "negative log-likelihood"
	switch p.Fit.Loss {
	case spec.Poisson:
		words.Method = "maximum likelihood, for Poisson counts"
	case spec.NegativeBinomial:
		words.Method = "maximum likelihood, for negative binomial counts with the variance m + m²/k"
	default:
		words.Method, words.Minimum = "least squares", "sum of squares"
	}
	return words
}

// FittedData names the data sets of the fit.
func (p *page) FittedData() markdown {
	return "the data " + series(each(p.Fit.Data, func(name string) markdown { return "“" + escape(name) + "”" }))
}

// EstimateTable has each unknown of the fit, and R0, with its interval.
func (p *page) EstimateTable() markdown {
	estimates := slices.Clone(p.Fit.Estimates)
	if p.Fit.R0 != nil {
		estimates = append(estimates, *p.Fit.R0)
	}
	t := newTable("Unknown", "Stated", "Printed estimate", "Best fit", "95% interval")
	for _, e := range estimates {
		t.add(unknownName(e.Name), e.Own, e.Printed, number(e.Value, estimateDigits), profileInterval(e))
	}
	return t.trimmed()
}

func unknownName(name string) markdown {
	if state, isInitial := strings.CutPrefix(name, "initial."); isInitial {
		return symbol(state) + "(0)"
	}
	return symbol(name)
}

func profileInterval(e result.Estimate) markdown {
	end := func(side int) markdown {
		return apart(e.Interval[side], e.Interval[1-side], estimateDigits) + when(e.Ends[side] == result.EndsAtBound, "†")
	}
	unfinished := when(slices.Contains(e.Ends[:], result.EndIsNotKnown), " (not followed further)")
	switch hasLow, hasHigh := e.Interval[0].Exists(), e.Interval[1].Exists(); {
	case hasLow && hasHigh:
		return end(0) + " to " + end(1)
	case hasLow:
		return "above " + end(0) + unfinished
	case hasHigh:
		return "below " + end(1) + unfinished
	case unfinished != "":
		return "not found within the limit of work"
	}
	return "not determined"
}

// HasBoundedInterval reports whether the table of estimates needs its footnote.
func (p *page) HasBoundedInterval() bool { return strings.Contains(string(p.EstimateTable()), "†") }

// Unidentifiable is the finding that the data leave some unknowns open, or "".
func (p *page) Unidentifiable() string {
	if i := slices.IndexFunc(p.Findings, func(f result.Finding) bool { return f.Code == result.Unidentifiable }); i >= 0 {
		return p.Findings[i].Message
	}
	return ""
}

// RivalValues lists the estimates of another optimum.
func (p *page) RivalValues(r result.Rival) markdown {
	return join(", ", each(r.Estimates, func(e result.Named[result.Number]) markdown {
		return unknownName(e.Name) + "\u00a0=\u00a0" + number(e.Value, estimateDigits)
	})...)
}

// CurveTable measures each curve against a data set.
func (p *page) CurveTable(d result.Dataset) markdown {
	t := newTable("Curve", "Sum of squares", "RMSE", "R²", "Not computed, because")
	for _, c := range d.Curves {
		t.add(c.Name, c.SSE, number(c.RMSE, estimateDigits), number(c.R2, estimateDigits), p.prose(c.Cause))
	}
	return t.trimmed()
}

// ResidualTable has the observations that lie farthest from the best fit, in the order of the data.
func (p *page) ResidualTable(d result.Dataset) markdown {
	type cell struct {
		column *result.Observed
		row    int
	}
	var cells []cell
	var sizes []float64
	for k := range d.Observed {
		for row, r := range d.Observed[k].Standardised {
			if r.Exists() {
				cells, sizes = append(cells, cell{&d.Observed[k], row}), append(sizes, math.Abs(float64(r)))
			}
		}
	}
	if cells == nil {
		return ""
	}
	least := slices.Sorted(slices.Values(sizes))[max(0, len(sizes)-maxRows)]
	t := newTable("Time", "Column", "Observed", "Fitted", "Residual", "Standardised")
	for i, c := range cells {
		if sizes[i] >= least && len(*t) <= maxRows {
			t.add(d.Times[c.row], when(len(d.Observed) > 1, escape(c.column.Name)), c.column.Values[c.row], number(c.column.Fitted[c.row], estimateDigits),
				number(c.column.Residuals[c.row], 3), number(c.column.Standardised[c.row], 2))
		}
	}
	left := len(cells) + 1 - len(*t)
	return when(left > 0, "These are the largest.\n\n") + t.trimmed() + "\n\n" + more(left, "residuals")
}

// FigureOf returns the figure of a data set, if one was asked for.
func (p *page) FigureOf(d result.Dataset) []result.Figure {
	return slices.DeleteFunc(p.FiguresOf(result.DataFigure), func(f result.Figure) bool { return f.Kind != d.FigureKind() })
}
