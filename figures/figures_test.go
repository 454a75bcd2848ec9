package figures

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"image"
	"image/png"
	"io"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"pgregory.net/rapid"
)

// A reading is what a viewer finds in a figure's files.
type reading struct {
	image    image.Image
	elements []string
	texts    []string
	boxes    []rect // of the texts, with y pointing down
}

// read renders a figure, and fails unless the PNG and the SVG are both valid.
func read(t rapid.TB, f Figure) (r reading) {
	t.Helper()
	files, err := Render(f)
	if err != nil {
		t.Fatal(err)
	}
	r = readSVG(t, files.SVG)
	r.image, err = png.Decode(bytes.NewReader(files.PNG))
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func readSVG(t rapid.TB, svg []byte) (r reading) {
	for d := xml.NewDecoder(bytes.NewReader(svg)); ; {
		token, err := d.Token()
		if err == io.EOF {
			return r
		} else if err != nil {
			t.Fatal(err)
		}
		start, ok := token.(xml.StartElement)
		if !ok {
			continue
		}
		r.elements = append(r.elements, start.Name.Local)
		if start.Name.Local != "text" {
			continue
		}
		var text struct {
			Transform string  `xml:"transform,attr"`
			Size      float64 `xml:"font-size,attr"`
			Width     float64 `xml:"textLength,attr"`
			Text      string  `xml:",chardata"`
		}
		var m affine
		if err := d.DecodeElement(&text, &start); err != nil {
			t.Fatal(err)
		}
		if _, err := fmt.Sscanf(text.Transform, "matrix(%g %g %g %g %g %g)", &m.x.X, &m.x.Y, &m.y.X, &m.y.Y, &m.origin.X, &m.origin.Y); err != nil {
			t.Fatal(err)
		}
		corners := polyline{m.apply(pt(0, length(0.2*text.Size))), m.apply(pt(length(text.Width), length(-0.75*text.Size)))}
		r.texts, r.boxes = append(r.texts, text.Text), append(r.boxes, extent(corners))
	}
}

// legible fails if any text is clipped or lies on other text.
func (r reading) legible(t rapid.TB) {
	t.Helper()
	size := r.image.Bounds().Size()
	page := box(0, 0, length(size.X), length(size.Y))
	for i, b := range r.boxes {
		if union(page, b) != page {
			t.Errorf("%q is clipped", r.texts[i])
		}
		if j := slices.IndexFunc(r.boxes[:i], func(other rect) bool { return overlap(b, other) }); j >= 0 {
			t.Errorf("%q overlaps %q", r.texts[i], r.texts[j])
		}
	}
}

// Set FIGURES_DIR to keep the samples and look at them.
func TestSamplesAreLegible(t *testing.T) {
	for name, f := range samples() {
		t.Run(name, func(t *testing.T) {
			r := read(t, f)
			r.legible(t)
			if _, grows := f.(Diagram); r.image.Bounds().Dx() != pageWidth && !grows {
				t.Errorf("the PNG is %d pixels wide", r.image.Bounds().Dx())
			}
			if corner := r.image.At(0, 0); corner != white {
				t.Errorf("the background is %v", corner)
			}
			if dir := os.Getenv("FIGURES_DIR"); dir != "" {
				files, _ := Render(f)
				for ext, data := range map[string][]byte{".png": files.PNG, ".svg": files.SVG} {
					if err := os.WriteFile(filepath.Join(dir, name+ext), data, 0o644); err != nil {
						t.Fatal(err)
					}
				}
			}
		})
	}
}

func TestSameBytesWhateverElseIsDrawn(t *testing.T) {
	var runs [3]map[string]Files
	var wg sync.WaitGroup
	for i := range runs {
		runs[i] = map[string]Files{}
		wg.Go(func() {
			for name, f := range samples() { // in a different order each time
				runs[i][name], _ = Render(f)
			}
		})
	}
	wg.Wait()
	for name, files := range runs[0] {
		if files.PNG == nil || !reflect.DeepEqual(files, runs[1][name]) || !reflect.DeepEqual(files, runs[2][name]) {
			t.Errorf("%s differs between runs", name)
		}
	}
}

func TestTextStaysText(t *testing.T) {
	const typed = `</text><script>"a"&amp;]]> $x_{1}$ \`
	text := Literal(typed)
	for _, f := range []Figure{
		one(curve(text, Axis{}, Axis{}, 1, 2)),
		Bars{Axis: text, Labels: []string{"\x00\b\xff\uffff"}},
		Diagram{Nodes: []Node{{}}, Arrows: []Arrow{{From: 0, To: -1, Label: text}}},
	} {
		r := read(t, f)
		if slices.Contains(r.elements, "script") || !strings.Contains(strings.Join(r.texts, " "), typed) {
			t.Errorf("%T shows %q", f, r.texts)
		}
	}
}

func TestMalformedFigures(t *testing.T) {
	xy := []float64{1, 2}
	for want, f := range map[string]Figure{
		"no figure":                 nil,
		"cannot draw":               (*Plot)(nil),
		"no panels":                 Plot{},
		"27 panels":                 Plot{make([]Panel, 27)},
		"2 x values for 0 y values": one(Panel{Series: []Series{{X: xy}}}),
		"2 y values, want 3":        one(Panel{Series: []Series{{X: xy, Y: xy, Style: Histogram}}}),
		"unknown style":             one(Panel{Series: []Series{{Style: 99}}}),
		"at least two x values":     one(Panel{Field: &Field{}}),
		"2 rows of 2 values":        one(Panel{Field: &Field{X: xy, Y: xy, Z: [][]float64{xy, nil}}}),
		"no rows":                   Bars{},
		"2 values for 1 rows":       Bars{Labels: []string{"a"}, Groups: []BarGroup{{Values: xy}}},
		"too large":                 Bars{Labels: make([]string, 1000)},
		"strip chart has no rows":   Strips{},
		"series of markers":         Strips{Rows: []Strip{{Series: []Series{{}}}}},
		"no compartments":           Diagram{},
		"31 compartments":           Diagram{Nodes: make([]Node, 31)},
		"runs from 0 to 1":          Diagram{Nodes: make([]Node, 1), Arrows: []Arrow{{From: 0, To: 1}}},
		"runs from -1 to -1":        Diagram{Nodes: make([]Node, 1), Arrows: []Arrow{{From: -1, To: -1}}},
	} {
		if _, err := Render(f); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got error %v, want %q", err, want)
		}
	}
}

var awkwardNumber = rapid.OneOf(
	rapid.SampledFrom([]float64{0, 1, -1, 1 + 1e-15, 1 + 1e-6, 1e17, 1e-300, 5e-324, 1e308, math.MaxFloat64, -math.MaxFloat64, nan, inf, -inf}),
	rapid.Float64(), rapid.Float64Range(0, 10),
)

func TestAnyNumbersCanBeDrawn(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		numbers := func(n int) []float64 { return rapid.SliceOfN(awkwardNumber, n, n).Draw(t, "numbers") }
		axis := func() Axis {
			a := Axis{Label: "axis", Log: rapid.Bool().Draw(t, "log")}
			if rapid.Bool().Draw(t, "limited") {
				a.Min, a.Max = numbers(1)[0], numbers(1)[0]
			}
			return a
		}
		n := rapid.IntRange(0, 4).Draw(t, "n")
		s := Series{X: numbers(n), Y: numbers(n), Style: Style(rapid.IntRange(0, int(Histogram)).Draw(t, "style")), Arrows: true, Note: "note"}
		if s.Style == Histogram {
			s.X = numbers(n + 1)
		}
		p := Panel{X: axis(), Y: axis(), Series: []Series{s}}
		for _, at := range numbers(rapid.IntRange(0, 3).Draw(t, "rules")) {
			p.Rules = append(p.Rules, Rule{Label: "rule", At: at, Vertical: rapid.Bool().Draw(t, "vertical")})
		}
		if rapid.Bool().Draw(t, "field") {
			p.Field = &Field{X: numbers(3), Y: numbers(2), Z: [][]float64{numbers(3), numbers(3)}, Level: numbers(1)[0], LevelLabel: "level"}
		}
		read(t, Plot{slices.Repeat([]Panel{p}, rapid.IntRange(1, 3).Draw(t, "panels"))}).legible(t)
		read(t, Strips{Rows: []Strip{{"a", []Series{{X: numbers(n), Y: numbers(n), Style: Dots}}}}}).legible(t)
		read(t, Bars{Labels: []string{"a", "b"}, Groups: []BarGroup{{Values: numbers(2), Low: numbers(2), High: numbers(2)}}}).legible(t)
	})
}

func BenchmarkRender(b *testing.B) {
	all := samples()
	for _, name := range []string{"single", "panels", "many", "map", "bars", "tb"} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := Render(all[name]); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func TestNarrowFiguresAreHalfAsWideAndLegible(t *testing.T) {
	for name, f := range samples() {
		svg, err := RenderNarrow(f)
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		d, _ := f.layout(narrowWidth)
		w, h := pixelSize(d.bounds())
		if _, grows := f.(Diagram); w != narrowWidth && !grows {
			t.Errorf("%s is %d pixels wide", name, w)
		}
		r := readSVG(t, svg)
		r.image = image.Rect(0, 0, w, h)
		r.legible(t)
	}
}
