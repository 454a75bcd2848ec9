// Package site builds an output folder: a report for each spec, the index and the manifest.
package site

import (
	"cmp"
	"context"
	"fmt"

	"epirepro/internal/archive"
	"epirepro/internal/batch"
	"epirepro/internal/render"
	"epirepro/internal/result"
	"epirepro/internal/spec"
	"epirepro/internal/version"
)

// Options says where to build, and how.
type Options struct {
	batch.Options
	Dir       string
	Templates string           // a folder of the user's own, or ""
	Waiting   func(dir string) // if not nil, hears that another build has the folder for now
}

// A Report is the little that is told of each paper built.
type Report struct {
	ID      string
	Summary result.Summary
	Line    string        // how it came out, in words
	Notices []*spec.Error // where its spec may have been misread
}

// An Outcome is what a build did.
type Outcome struct {
	Built   []Report
	Errors  []error  // one for each spec that has no new report
	Kept    []string // the ids of earlier reports that stay
	Removed []string // the ids of those whose specs are gone
	Edits   archive.Edits
}

// Build writes the reports on a set of specs. A spec that fails keeps its earlier report, and
// so do the papers that a partial set does not name. If no spec gave a report the folder is as it
// was, and so it is after an error, unless that says that the next build will finish this one.
func Build(ctx context.Context, set batch.Set, opt Options) (*Outcome, error) {
	renderer, err := render.New(opt.Templates)
	if err != nil {
		return nil, err
	}
	update, err := archive.Begin(ctx, opt.Dir, func() {
		if opt.Waiting != nil {
			opt.Waiting(opt.Dir)
		}
	})
	if err != nil {
		return nil, err
	}
	defer update.Close()
	b := &builder{set: set, renderer: renderer, update: update, earlier: map[string]string{}}
	for _, p := range update.Papers {
		b.earlier[archive.Fold(p.ID)] = p.ID
	}

	papers := make([]render.Row, len(set.Sources))
	b.notices = make([][]*spec.Error, len(set.Sources))
	errs, err := batch.Examine(ctx, set.Sources, opt.Options, func(i int, s *spec.Spec, rep *result.Report) error {
		papers[i], b.notices[i] = render.NewRow(rep), s.Notices
		return b.addPaper(s, rep)
	})
	if err != nil {
		return nil, err
	}
	return b.finish(papers, errs)
}

type builder struct {
	set      batch.Set
	renderer *render.Renderer
	update   *archive.Update
	earlier  map[string]string // the ids in the folder, by their folded form
	notices  [][]*spec.Error   // of each source
}

func (b *builder) addPaper(s *spec.Spec, rep *result.Report) error {
	other := b.earlier[archive.Fold(s.ID)]
	if collides := other != "" && other != s.ID; collides && !b.set.Whole {
		return fmt.Errorf("%s: its report would collide with %s, letter case and Unicode form aside; rename the spec, or choose another folder with -o", s.File, b.update.Path(other))
	}
	results, err := rep.JSON()
	if err != nil {
		return fmt.Errorf("%s: %w", s.File, err)
	}
	markdown, html, err := b.renderer.Report(rep)
	if err != nil {
		return fmt.Errorf("%s: %w", s.File, err)
	}
	files := result.Table[[]byte]{}
	files.Add(archive.SpecFile, s.Source)
	files.Add(archive.ResultsFile, results)
	files.Add("report.md", markdown)
	files.Add("report.html", html)
	for _, figure := range rep.Figures {
		for i, name := range figure.Files {
			files.Add(name, figure.Content[i])
		}
		if figure.Narrow != "" {
			files.Add(figure.Narrow, figure.NarrowContent)
		}
	}
	for _, f := range files {
		if err := b.update.Add(s.ID+"/"+f.Name, f.Value); err != nil {
			return batch.Fatal{Err: err}
		}
	}
	for _, f := range s.Files {
		if err := b.update.AddInput(s.ID, f); err != nil {
			return batch.Fatal{Err: err}
		}
	}
	return nil
}

// finish settles what becomes of the earlier reports, writes the index and commits.
func (b *builder) finish(papers []render.Row, errs []error) (*Outcome, error) {
	var (
		outcome = Outcome{Edits: b.update.Edits}
		rows    []render.Row
		built   []string
		failed  = map[string]bool{} // for each spec named, by folded id
	)
	for i, src := range b.set.Sources {
		failed[archive.Fold(src.ID)] = errs[i] != nil
		if errs[i] == nil {
			outcome.Built = append(outcome.Built, Report{src.ID, papers[i].Summary, render.Line(papers[i]), b.notices[i]})
			built = append(built, src.ID)
			rows = append(rows, papers[i])
			continue
		}
		outcome.Errors = append(outcome.Errors, errs[i])
		if src.ID != "" {
			rows = append(rows, render.FailedRow(src.ID, batch.Brief(errs[i])))
		}
	}
	if built == nil {
		return &outcome, nil
	}

	kept := map[string]bool{}
	for _, p := range b.update.Papers {
		broken, named := failed[archive.Fold(p.ID)]
		switch {
		case broken:
			kept[p.ID] = true
		case named:
		case b.set.Whole || !b.update.Has(p.ID):
			outcome.Removed = append(outcome.Removed, p.ID)
		default:
			kept[p.ID] = true
			outcome.Kept = append(outcome.Kept, p.ID)
			rows = append(rows, b.earlierRow(p.ID))
		}
	}
	markdown, html, err := b.renderer.Index(rows)
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(b.update.Add("index.md", markdown), b.update.Add("index.html", html)); err != nil {
		return nil, err
	}
	err = b.update.Commit(version.All(), built, kept)
	outcome.Edits = b.update.Edits
	return &outcome, err
}

func (b *builder) earlierRow(id string) render.Row {
	var rep result.Report
	data, err := b.update.ReadFile(id + "/" + archive.ResultsFile)
	if err != nil || archive.Decode(data, result.Format, &rep) != nil || rep.ID != id {
		return render.FailedRow(id, "its "+archive.ResultsFile+" cannot be read; build it again")
	}
	return render.NewRow(&rep)
}
