package paper

import (
	"context"
	"fmt"
	"math"

	"epirepro/internal/audit"
	"epirepro/internal/plots"
	"epirepro/internal/quantity"
	"epirepro/internal/result"
	"epirepro/internal/spec"
	"epirepro/internal/uncertainty"
)

func interval(low, high float64) result.Interval {
	return result.Interval{result.Number(low), result.Number(high)}
}

// maxSobolRuns bounds the samples times the parameters.
const maxSobolRuns = 2_000_000

// study runs the spec's uncertainty section, and starts its figures.
func study(ctx context.Context, a *audit.Audit, g *gallery, progress func(string, int, int)) *result.Uncertainty {
	u, c := a.Spec.Uncertainty, a.Case(a.Spec.Uncertainty.Scenario)
	none := interval(math.NaN(), math.NaN())
	d := &result.Uncertainty{Scenario: u.Scenario.Name, Of: u.Of.Text, Note: u.Note, Assumed: u.Assumed, Samples: u.Samples, ShareAboveOne: result.None, ShareAboveOneInterval: none}
	samples, err := a.Study()
	if err != nil {
		return nil // cancelled
	}
	var names []string
	for _, i := range quantity.Ranged(c.Model) {
		p := u.Scenario.Parameters[i]
		names = append(names, p.Name)
		d.Ranges.Add(p.Name, interval(p.Range[0], p.Range[1]))
	}
	s := samples.Summary()
	d.Mean, d.SD, d.Median, d.Min, d.Max = result.Number(s.Mean), result.Number(s.SD), result.Number(s.Median), result.Number(s.Min), result.Number(s.Max)
	d.MeanInterval, d.Middle, d.Failed = interval(s.MeanLow, s.MeanHigh), interval(s.Low, s.High), samples.Failed
	for _, failure := range samples.Causes[:min(len(samples.Causes), 10)] {
		d.Failures.Add(failure.Message, failure.Count)
	}
	if d.Failed == u.Samples {
		d.Cause = "every sample failed: " + samples.Causes[0].Message
		return d
	} else if d.Failed > 0 {
		d.Warnings = append(d.Warnings, fmt.Sprintf("%d of the %d samples gave no value, most often because %s. The statistics describe the rest.", d.Failed, u.Samples, samples.Causes[0].Message))
	}

	threshold := samples
	if u.Of.Kind != quantity.R0 {
		threshold, err = uncertainty.Sample(ctx, quantity.Study(c.Model, spec.BasicNumber(), u.Samples))
	}
	if err == nil {
		share := threshold.ShareAbove(1)
		d.ShareAboveOne, d.ShareAboveOneInterval = result.Number(share.Value), interval(share.Low, share.High)
	}

	prcc := samples.PRCC()
	for k, turns := range samples.NonMonotone() {
		d.PRCC.Add(names[k], result.Number(prcc[k].Value))
		d.PRCCInterval.Add(names[k], interval(prcc[k].Low, prcc[k].High))
		if turns {
			d.NonMonotone = append(d.NonMonotone, names[k])
		}
	}
	if d.NonMonotone != nil {
		d.Warnings = append(d.Warnings, fmt.Sprintf("The response is not monotone in %s, so PRCC understates the effect; read the Sobol indices instead.", audit.List(d.NonMonotone)))
	}
	g.add("distribution", result.UncertaintyFigure, func() (*plots.Drawing, error) { return plots.Distribution(u.Of, s) })
	g.add("prcc", result.UncertaintyFigure, func() (*plots.Drawing, error) { return plots.PRCC(a.Spec, names, prcc) })

	if c.IsOptimised() && u.Of.NeedsRun() {
		d.Warnings = append(d.Warnings, "There are no Sobol indices: each of their many runs would be a search for the best controls.")
		return d
	}
	problem := quantity.Study(c.Model, u.Of, min(u.Samples, maxSobolRuns/(len(names)+2)))
	problem.Progress = func(done, total int) { progress("Sobol runs", done, total) }
	indices, err := uncertainty.Sobol(ctx, problem)
	if err != nil {
		d.Warnings = append(d.Warnings, "There are no Sobol indices: "+err.Error()+".")
		return d
	}
	for k, name := range names {
		first, total := indices.First[k], indices.Total[k]
		d.Sobol.Add(name, result.Sobol{
			First: result.Number(first.Value), Total: result.Number(total.Value),
			FirstInterval: interval(first.Low, first.High), TotalInterval: interval(total.Low, total.High),
		})
	}
	d.SobolRuns, d.SobolFailed = indices.Runs, indices.Failed
	if indices.Failed > 0 {
		d.Warnings = append(d.Warnings, fmt.Sprintf("%d of the %d runs for the Sobol indices gave no value, so those indices are only a guide.", indices.Failed, indices.Runs))
	}
	g.add("sobol", result.UncertaintyFigure, func() (*plots.Drawing, error) { return plots.Sobol(u.Of, names, indices) })
	return d
}
