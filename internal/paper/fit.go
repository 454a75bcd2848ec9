package paper

import (
	"fmt"
	"math"
	"slices"

	"epirepro/internal/analysis/fitting"
	"epirepro/internal/analysis/generation"
	"epirepro/internal/audit"
	"epirepro/internal/estimate"
	"epirepro/internal/result"
	"epirepro/internal/spec"
)

// describeFit runs the spec's fit section. The second result is nil if there is no fit to show.
func describeFit(a *audit.Audit) (*result.Fit, *fitting.Result) {
	section := a.Spec.Fit
	if section == nil {
		return nil, nil
	}
	d := &result.Fit{
		Scenario: section.Scenario.Name, Loss: section.Loss, Where: section.Where, Note: section.Note,
		Minimum: result.None, Estimates: []result.Estimate{},
	}
	for _, data := range section.Data {
		d.Data = append(d.Data, data.Name)
	}
	own := a.Case(section.Scenario)
	fit, err := fitting.Of(own.Model)
	if err != nil {
		d.Cause = err.Error()
		return d, nil
	}
	d.Minimum, d.Search = result.Number(fit.Loss), result.Search{Starts: fit.Starts, Hits: fit.Hits, Exact: fit.IsExact}
	for j, name := range fit.Names {
		e := describeEstimate(name, fit.X[j], fit.Intervals[j])
		e.Printed = result.Number(printedEstimate(a.Spec, name))
		if j < len(section.Estimate) {
			e.Own = result.Number(fit.Unknowns[j].Start)
		}
		d.Estimates = append(d.Estimates, e)
	}
	if a.Spec.R0.Infected != nil {
		d.R0, d.R0Cause = fittedR0(a, fit)
	}
	for _, group := range fit.Confounded {
		d.Confounded = append(d.Confounded, fit.Members(group))
	}
	for _, rival := range fit.Rivals {
		r := result.Rival{Minimum: result.Number(rival.Loss)}
		for j, name := range fit.Names {
			r.Estimates.Add(name, result.Number(rival.X[j]))
		}
		d.Rivals = append(d.Rivals, r)
	}
	d.Warnings = fitWarnings(section, fit)
	return d, fit
}

var intervalEnds = map[estimate.Limit]string{
	estimate.ByData: result.EndsByData, estimate.ByBound: result.EndsAtBound,
	estimate.Unlimited: result.EndsNowhere, estimate.Unfinished: result.EndIsNotKnown,
}

func describeEstimate(name string, value float64, within estimate.Interval) result.Estimate {
	e := result.Estimate{Name: name, Own: result.None, Printed: result.None, Value: result.Number(value)}
	for side, end := range []estimate.End{within.Low, within.High} {
		e.Interval[side], e.Ends[side] = result.None, intervalEnds[end.Limit]
		if end.Limit == estimate.ByData || end.Limit == estimate.ByBound {
			e.Interval[side] = result.Number(end.Value)
		}
	}
	return e
}

// printedEstimate returns the first value that the paper's claims give an unknown, or NaN.
func printedEstimate(s *spec.Spec, name string) float64 {
	for _, c := range s.Claims {
		isValue := len(c.Is) == 1 && c.Is[0].Relation == ""
		if c.Of.Unknown == name && c.Scenario == s.Fit.Scenario && isValue && !c.Ours {
			return c.Is[0].Re.Value
		}
	}
	return math.NaN()
}

// The work of computing R0 once, in the units of estimate.Model.
const (
	r0Work         = 20_000
	periodicR0Work = 2_000_000
)

// fittedR0 returns R0 at the best fit with its own profile interval, or why there is none.
func fittedR0(a *audit.Audit, fit *fitting.Result) (*result.Estimate, string) {
	own := a.Case(a.Spec.Fit.Scenario)
	read := func(x []float64) (float64, error) { return generation.R0(fit.At(x)) }
	value, err := read(fit.X)
	if err != nil {
		return nil, err.Error()
	}
	work := r0Work + own.Cost()
	if own.IsPeriodic() {
		work += periodicR0Work
	}
	within, err := fit.IntervalOf(fit.Target(work, read))
	if err != nil {
		return nil, err.Error()
	}
	e := describeEstimate("R0", value, within)
	if r0, err := generation.R0(own); err == nil {
		e.Own = result.Number(r0)
	}
	return &e, ""
}

// The signs that an interval's assumptions fail.
const (
	// overdispersed is the ratio of the counts' variance to Poisson's above which intervals are plainly too narrow.
	overdispersed = 2
	// A correlation between successive residuals counts if it is above correlated, and above that
	// many of its standard errors, 1/√n.
	correlated        = 0.4
	correlationErrors = 2.5
)

func fitWarnings(section *spec.Fit, fit *fitting.Result) (warnings []string) {
	warnf := func(format string, args ...any) { warnings = append(warnings, fmt.Sprintf(format, args...)) }
	if !fit.Converged {
		warnf("The search stopped while the fit was still improving slowly, so the estimates are approximate.")
	} else if fit.Hits < 2 {
		warnf("No two starts of the search agreed on this optimum, so a better one may exist.")
	}
	for j, unknown := range fit.Unknowns {
		if unknown.GivenLow && fit.X[j] == unknown.Low || unknown.GivenHigh && fit.X[j] == unknown.High {
			warnf("The estimate of %s lies at the end of its range.", fit.Names[j])
		}
	}
	var squares, products, count float64
	for _, column := range slices.Concat(fit.Residuals()...) {
		residuals := slices.DeleteFunc(column, math.IsNaN)
		for i, r := range residuals {
			squares, count = squares+r*r, count+1
			if i > 0 {
				products += r * residuals[i-1]
			}
		}
	}
	if ratio := squares / (count - float64(len(fit.X))); section.Loss == spec.Poisson && ratio > overdispersed {
		warnf("The counts vary %.3g times as much as Poisson's, so the intervals are too narrow; the loss negative-binomial allows for that.", ratio)
	}
	if correlation := products / squares; correlation > max(correlated, correlationErrors/math.Sqrt(count)) && !fit.IsPerfect() {
		warnf("Successive residuals have a correlation of %.2f, and the intervals take them to be independent, so they are too narrow. The model may miss part of the data's shape, or the data may be cumulative.", correlation)
	}
	return warnings
}
