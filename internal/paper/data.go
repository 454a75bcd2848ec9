package paper

import (
	"math"
	"slices"

	"epirepro/internal/analysis/fitting"
	"epirepro/internal/audit"
	"epirepro/internal/plots"
	"epirepro/internal/result"
	"epirepro/internal/spec"
)

// maxScenarioCurves bounds the scenarios drawn beside one data set.
const maxScenarioCurves = 4

// addData describes the spec's data and its fit, and starts their figures.
func addData(r *result.Report, a *audit.Audit, g *gallery) {
	var fit *fitting.Result
	r.Fit, fit = describeFit(a)
	for _, data := range a.Spec.Data {
		d := result.Dataset{
			Name: data.Name, About: data.About, Where: data.Where, File: data.File, Start: data.Origin,
			Observations: data.Count(), Times: result.Numbers(data.Times),
		}
		for _, column := range data.Columns {
			d.Observed = append(d.Observed, result.Observed{Name: column.Column, Observes: column.Text, Values: result.Numbers(column.Values)})
		}
		candidates := slices.Concat(fitCandidates(a.Spec, fit), scenarioCandidates(a, data))
		for _, c := range candidates {
			predicted, err := fitting.Predict(c.Case, data)
			d.Curves = append(d.Curves, measured(c.Curve, data, predicted, err))
			if err == nil && c.Source == result.BestCurve {
				addResiduals(&d, predicted, a.Spec.Fit.Data, fit)
			}
		}
		for k, c := range candidates {
			candidates[k].Case = c.Case.At(c.Case.P) // a case belongs to one goroutine
			candidates[k].Case.Thorough = true
		}
		g.add(d.FigureKind(), result.DataFigure, func() (*plots.Drawing, error) { return plots.Data(a.Spec, data, d.Observed, candidates) })
		r.Data = append(r.Data, d)
	}
}

// fitCandidates returns the best fit, and the printed estimates if the claims give them all and the
// scenario does not already have them.
func fitCandidates(s *spec.Spec, fit *fitting.Result) []plots.Candidate {
	if fit == nil {
		return nil
	}
	candidate := func(name, source string, x []float64) plots.Candidate {
		c := fit.At(x)
		c.Thorough = true
		return plots.Candidate{Curve: result.Curve{Name: name, Source: source, Scenario: s.Fit.Scenario.Name}, Case: c}
	}
	list := []plots.Candidate{candidate("best fit", result.BestCurve, fit.X)}
	var printed, own []float64
	for j, e := range s.Fit.Estimate {
		printed, own = append(printed, printedEstimate(s, e.String())), append(own, fit.Unknowns[j].Start)
	}
	if !slices.ContainsFunc(printed, math.IsNaN) && !slices.Equal(printed, own) {
		list = append(list, candidate("printed estimates", result.PrintedCurve, printed))
	}
	return list
}

// scenarioCandidates returns the fit's scenario, or else the first, and those in which a claim measures the data.
func scenarioCandidates(a *audit.Audit, data *spec.Dataset) (list []plots.Candidate) {
	scenarios := []*spec.Scenario{a.Spec.Scenarios[0]}
	if a.Spec.Fit != nil {
		scenarios[0] = a.Spec.Fit.Scenario
	}
	for _, c := range a.Spec.Claims {
		if c.Of.Data == data.Name && !slices.Contains(scenarios, c.Scenario.Listed()) && len(scenarios) < maxScenarioCurves {
			scenarios = append(scenarios, c.Scenario.Listed())
		}
	}
	for _, s := range scenarios {
		name := "scenario " + s.Name
		if len(a.Spec.Scenarios) == 1 {
			name = "stated values"
		}
		list = append(list, plots.Candidate{Curve: result.Curve{Name: name, Source: result.ScenarioCurve, Scenario: s.Name}, Case: a.Case(s)})
	}
	return list
}

func measured(curve result.Curve, data *spec.Dataset, predicted [][]float64, err error) result.Curve {
	if err != nil {
		curve.SSE, curve.RMSE, curve.R2, curve.Cause = result.None, result.None, result.None, err.Error()
		return curve
	}
	g := fitting.Measure(data, predicted)
	curve.SSE, curve.RMSE, curve.R2 = result.Number(g.SSE), result.Number(g.RMSE), result.Number(g.R2)
	return curve
}

// addResiduals records the best fit of each column. Only data that were fitted have a standard deviation.
func addResiduals(d *result.Dataset, predicted [][]float64, fitted []*spec.Dataset, fit *fitting.Result) {
	var standardised [][]float64
	if i := slices.IndexFunc(fitted, func(data *spec.Dataset) bool { return data.Name == d.Name }); i >= 0 {
		standardised = fit.Residuals()[i]
	}
	for k := range d.Observed {
		column := &d.Observed[k]
		column.Fitted = result.Numbers(predicted[k])
		for row, value := range column.Values {
			column.Residuals = append(column.Residuals, value-column.Fitted[row])
		}
		if standardised != nil {
			column.Standardised = result.Numbers(standardised[k])
		}
	}
}
