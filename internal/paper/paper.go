// Package paper takes one spec through the whole pipeline, and gathers what is found in a Report.
package paper

import (
	"context"

	"epirepro/internal/audit"
	"epirepro/internal/explain"
	"epirepro/internal/plots"
	"epirepro/internal/result"
	"epirepro/internal/spec"
)

// A Depth says how much of a report to make.
type Depth int

const (
	Everything Depth = iota
	NoFigures        // every number, but no pictures
	Verdicts         // only the claims, their explanations and the findings
)

// Options says what to make, and who is watching.
type Options struct {
	Depth Depth
	// Progress, if not nil, hears how far each long stage has got. Calls may come from any goroutine.
	Progress func(stage string, done, total int)
}

// Examine recomputes a paper. A claim or figure that fails is reported as such in the result, so
// the only error is that ctx was cancelled.
func Examine(ctx context.Context, s *spec.Spec, opt Options) (*result.Report, error) {
	if opt.Progress == nil {
		opt.Progress = func(string, int, int) {}
	}
	r := &result.Report{
		Format: result.Format, ID: s.ID, Title: s.Title, Paper: result.Paper(s.Paper), Note: s.Note,
		Claims: []result.Claim{}, Scenarios: []result.Scenario{}, Assumptions: assumptions(s),
	}
	for _, check := range s.Checks {
		r.Checks = append(r.Checks, result.Check(check))
	}
	r.Notices = describeNotices(s)
	a, models := audit.New(ctx, s, opt.Progress), plots.Models{}
	for _, scenario := range s.Scenarios {
		models[scenario] = a.Case(scenario).Model
	}
	// Figures need only the models, so they are drawn while the claims are judged.
	g := newGallery(ctx, s, opt.Depth)
	defer g.wait()
	g.drawSpec(models)

	var judgements []*audit.Judgement
	for i, c := range s.Claims {
		opt.Progress("claims", i, len(s.Claims))
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		judgements = append(judgements, a.Judge(c))
	}
	r.Causes, r.Findings = explain.Explain(ctx, a, weigh(s, judgements), opt.Progress), a.Findings()
	for _, j := range judgements {
		r.Claims = append(r.Claims, j.Claim)
	}
	r.Conclusions = conclude(s, r.Claims)
	r.Causes = rootCauses(s, r)
	r.Summary = summarize(r)
	countProofs(&r.Summary, r.Claims)
	if opt.Depth == Verdicts {
		return r, ctx.Err()
	}

	r.Model = describeModel(a.Case(s.Scenarios[0]))
	r.Model.Indexed = describeIndexed(s)
	for i, scenario := range s.Scenarios {
		opt.Progress("scenarios", i, len(s.Scenarios))
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		r.Scenarios = append(r.Scenarios, describeScenario(a.Case(scenario)))
	}
	addExactResults(r, a)
	addData(r, a, g)
	g.add("indices", result.IndicesFigure, func() (*plots.Drawing, error) { return plots.Indices(s, r.Scenarios) })
	g.add("matrix-indices", result.IndicesFigure, func() (*plots.Drawing, error) { return plots.MatrixIndices(s, r.Scenarios) })
	g.add("eigenvalues", result.EigenvaluesFigure, func() (*plots.Drawing, error) { return plots.Eigenvalues(s, r.Scenarios) })
	r.Control = describeControl(a, g)
	if s.Uncertainty != nil {
		r.Uncertainty = study(ctx, a, g, opt.Progress)
	}
	r.Figures, r.Bifurcations = g.wait()
	return r, ctx.Err()
}
