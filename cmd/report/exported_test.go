package main

import (
	"embed"
	"io/fs"
	"testing"

	"epirepro/figures"
	"epirepro/papers"
	"epirepro/schema"
	"epirepro/templates"
)

// This file is a program written against release 0.1.0. It uses every exported name at its type,
// so it stops compiling if one goes or changes. Add to it, and never edit what is here.

// A typed constant would not fit a field of another type, as an untyped one might.
const (
	anyText  string  = "x"
	anyFloat float64 = 1
	anyInt   int     = 0
	anyBool  bool    = false
)

var (
	_ func(string) string                         = figures.Literal
	_ func(figures.Figure) (figures.Files, error) = figures.Render
	_ func(string) (string, error)                = schema.WriteStarter
	_ *[]byte                                     = &schema.JSON
	_ *embed.FS                                   = &papers.FS
	_ *embed.FS                                   = &templates.Files

	_ = figures.Files{PNG: []byte{}, SVG: []byte{}, CSV: []byte{}}
)

func TestReleasedFiguresStillDraw(t *testing.T) {
	pair := []float64{1, 2}
	grid := [][]float64{{0, 1}, {1, 2}}
	axis := figures.Axis{Label: anyText, Name: anyText, Log: anyBool, Min: anyFloat, Max: 2 * anyFloat}
	plot := figures.Plot{Panels: []figures.Panel{{
		Title: anyText, X: axis, Y: axis,
		Series: []figures.Series{{Label: anyText, Name: anyText, X: pair, Y: pair, Colour: anyInt, Style: figures.Line, Arrows: anyBool, Note: anyText}},
		Rules:  []figures.Rule{{Label: anyText, At: anyFloat, Vertical: anyBool, Colour: anyInt}},
		Field:  &figures.Field{Label: anyText, Name: anyText, X: pair, Y: pair, Z: grid, Level: anyFloat, LevelLabel: anyText, Threshold: grid},
	}}}
	bars := figures.Bars{
		Axis: anyText, Names: []string{"a", "b"}, Labels: []string{"a", "b"},
		Groups: []figures.BarGroup{{Label: anyText, Name: anyText, Values: pair, Low: pair, High: pair, Marks: anyBool}},
	}
	diagram := figures.Diagram{
		Nodes:  []figures.Node{{Label: anyText, Infected: anyBool}},
		Arrows: []figures.Arrow{{From: anyInt - 1, To: anyInt, Label: anyText, Influence: anyBool}},
	}
	for _, figure := range []figures.Figure{plot, bars, diagram} {
		files, err := figures.Render(figure)
		if err != nil || len(files.PNG) == 0 || len(files.SVG) == 0 {
			t.Errorf("%T: got no picture: %v", figure, err)
		}
	}
}

func TestReleasedStylesKeepTheirValues(t *testing.T) {
	styles := []figures.Style{figures.Line, figures.Solid, figures.Dashed, figures.Dots, figures.Rings, figures.Crosses, figures.Diamonds, figures.Histogram}
	for want, style := range styles {
		if int(style) != want {
			t.Errorf("style %d is now %d", want, style)
		}
	}
}

func TestReleasedFilesAreStillEmbedded(t *testing.T) {
	for _, id := range []string{"dengue", "diabetes-seir", "diarrhea-sirt", "diarrhea-sis", "tb-diabetes"} {
		if _, err := fs.Stat(papers.FS, id+".yaml"); err != nil {
			t.Error(err)
		}
	}
	for _, name := range []string{"analysis", "claims", "figures", "index", "method", "model", "report", "summary"} {
		if _, err := fs.Stat(templates.Files, name+".md.tmpl"); err != nil {
			t.Error(err)
		}
	}
}
