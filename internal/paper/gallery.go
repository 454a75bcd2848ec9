package paper

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync"

	"epirepro/figures"
	"epirepro/internal/plots"
	"epirepro/internal/result"
	"epirepro/internal/spec"
)

// drawingSlots bounds the figures being drawn at once, over all papers.
var drawingSlots = make(chan struct{}, runtime.GOMAXPROCS(0))

// A gallery draws a paper's figures in the background, and keeps them in order.
type gallery struct {
	ctx     context.Context
	spec    *spec.Spec
	depth   Depth
	group   sync.WaitGroup
	entries []*entry
}

type entry struct {
	result.Figure
	bifurcation *result.Bifurcation
	empty       bool
}

func newGallery(ctx context.Context, s *spec.Spec, depth Depth) *gallery {
	return &gallery{ctx: ctx, spec: s, depth: depth}
}

// drawSpec starts the figures that the spec lists.
func (g *gallery) drawSpec(models plots.Models) {
	for _, f := range g.spec.Figures {
		e := &entry{Figure: result.Figure{ID: f.ID, Kind: f.Kind, Role: result.PaperFigure, Where: f.Where, Caption: f.Title, Note: f.Note, Assumed: f.Assumed}}
		if f.Ours {
			e.Role = result.AddedFigure
		}
		g.entries = append(g.entries, e)
		// A bifurcation figure has numbers to report even when it is not drawn.
		if f.Kind != spec.Other && (g.depth == Everything || g.depth == NoFigures && f.Kind == spec.Bifurcation) {
			g.start(e, func() (*plots.Drawing, error) { return plots.Draw(f, models) })
		}
		for _, p := range f.Printed {
			g.drawPrinted(p, e.Role, models)
		}
	}
}

// drawPrinted starts the figure that lays the recomputed curves over the paper's own picture.
func (g *gallery) drawPrinted(p *spec.Printed, role string, models plots.Models) {
	if g.depth != Everything {
		return
	}
	e := &entry{Figure: result.Figure{ID: p.ID, Kind: "printed", Role: role, Where: p.Figure.Where}}
	g.entries = append(g.entries, e)
	g.start(e, func() (*plots.Drawing, error) { return plots.Printed(p, models) })
}

// add starts one of the charts that every report has, under an id that the spec has not taken.
func (g *gallery) add(id, role string, draw func() (*plots.Drawing, error)) {
	if g.depth != Everything {
		return
	}
	e := &entry{Figure: result.Figure{ID: id, Kind: id, Role: role}}
	for n := 2; slices.ContainsFunc(g.entries, func(other *entry) bool { return strings.EqualFold(other.ID, e.ID) }); n++ {
		e.ID = fmt.Sprint(id, "-", n)
	}
	g.entries = append(g.entries, e)
	g.start(e, draw)
}

func (g *gallery) start(e *entry, draw func() (*plots.Drawing, error)) {
	g.group.Go(func() {
		drawingSlots <- struct{}{}
		defer func() {
			<-drawingSlots
			if fault := recover(); fault != nil {
				e.Cause = fmt.Sprintf("drawing it failed inside report, which is a bug in it (%v)", fault)
			}
		}()
		if g.ctx.Err() != nil {
			return
		}
		if err := g.fill(e, draw); err != nil {
			e.Cause, e.empty = err.Error(), errors.Is(err, plots.ErrNothing)
		}
	})
}

func (g *gallery) fill(e *entry, draw func() (*plots.Drawing, error)) error {
	d, err := draw()
	if err != nil {
		return err
	}
	e.Warnings, e.bifurcation = d.Warnings, d.Bifurcation
	e.Caption = cmp.Or(e.Caption, d.Caption)
	if g.depth != Everything {
		return nil
	}
	files, err := figures.Render(d.Figure)
	if err != nil {
		return err
	}
	e.Narrow = "figures/narrow/" + e.ID + ".svg"
	e.NarrowContent, err = figures.RenderNarrow(d.Figure)
	if err != nil {
		e.Narrow = "" // a phone then shows the wide one
	}
	for k, content := range [][]byte{files.PNG, files.SVG, files.CSV} {
		if content != nil {
			e.Files, e.Content = append(e.Files, "figures/"+e.ID+[]string{".png", ".svg", ".csv"}[k]), append(e.Content, content)
		}
	}
	return nil
}

// wait returns the figures once they are all done.
func (g *gallery) wait() ([]result.Figure, []result.Bifurcation) {
	g.group.Wait()
	list, bifurcations := []result.Figure{}, []result.Bifurcation{}
	for _, e := range g.entries {
		if !e.empty {
			list = append(list, e.Figure)
		}
		if e.bifurcation != nil {
			bifurcations = append(bifurcations, *e.bifurcation)
		}
	}
	return list, bifurcations
}
