package figures

import (
	"image/color"
	"math"
	"slices"
	"strings"
	"testing"
)

func gridOf(t *testing.T, p Plot) *grid {
	t.Helper()
	d, err := p.layout(pageWidth)
	if err != nil {
		t.Fatal(err)
	}
	return d.(*grid)
}

func TestTicks(t *testing.T) {
	for _, c := range []struct {
		span span
		want string
	}{
		{span{false, 0, 1000}, "0 200 400 600 800 1000"},
		{span{false, -0.3, 0.3}, "−0.3 −0.2 −0.1 0 0.1 0.2 0.3"},
		{span{false, 0, 2.5e7}, "0 0.5×10^7 1.0×10^7 1.5×10^7 2.0×10^7 2.5×10^7"},
		{span{false, 0, 4e-5}, "0 1×10^−5 2×10^−5 3×10^−5 4×10^−5"},
		{span{false, 999.999, 1000.001}, "999.9990 999.9995 1000.0000 1000.0005 1000.0010"},
		{span{false, 5, 5}, "4.6 4.8 5.0 5.2 5.4"},
		{span{false, -1e308, 1e308}, "−1.0×10^308 −0.5×10^308 0 0.5×10^308 1.0×10^308"},
		{span{true, 1, 1}, "0.1 1 10"},
		{span{true, 1, 50}, "1 2 5 10 20 50"},
		{span{true, 20, 45}, "20 25 30 35 40 45"},
		{span{true, 1e-6, 1e-3}, "10^−6 10^−5 10^−4 10^−3"},
		{span{true, 1e-300, 1e308}, "10^−200 10^0 10^200"},
	} {
		s := newScale(c.span)
		var got []string
		for _, tick := range s.ticks(6) {
			if tick.text != "" {
				got = append(got, strings.NewReplacer("$", "", "{", "", "}", "").Replace(tick.text))
			}
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%v: got %v, want %s", c.span, got, c.want)
		}
	}
}

func TestTicksStandAtTheirValues(t *testing.T) {
	for _, log := range []bool{false, true} {
		s := newScale(span{log, 17, 48})
		ticks := s.ticks(6)
		i := slices.IndexFunc(ticks, func(k tick) bool { return k.text == "30" })
		want := 13.0 / 31
		if log {
			want = math.Log(30.0/17) / math.Log(48.0/17)
		}
		if i < 0 || math.Abs(ticks[i].share-want) > 1e-12 || math.Abs(s.share(30)-want) > 1e-12 {
			t.Errorf("log %v: 30 is not at %g in %v", log, want, ticks)
		}
	}
}

func TestAxisGrowsToIncludeRules(t *testing.T) {
	p := curve("", Axis{Min: 0, Max: 1}, Axis{}, 1, 2)
	p.Rules = []Rule{{At: 7, Vertical: true}, {At: -3}}
	for _, share := range []float64{p.fit(true).share(7), p.fit(false).share(-3)} {
		if share <= 0 || share >= 1 {
			t.Errorf("a rule is at %g of its axis", share)
		}
	}
}

func TestLinesBreakWhereValuesCannotBeShown(t *testing.T) {
	q := gridOf(t, one(curve("", Axis{}, Axis{Log: true}, 1, 2, 0, 3, 4, nan, 5, inf, -1, 6, 7))).panels[0]
	var got []int
	for _, l := range q.trace(q.Series[0]).lines {
		got = append(got, len(l))
	}
	if want := []int{2, 2, 1, 2}; !slices.Equal(got, want) {
		t.Errorf("got lines of %v points, want %v", got, want)
	}
}

func TestThinningKeepsASpike(t *testing.T) {
	l := make(polyline, 10000)
	for i := range l {
		l[i].X = length(i) / 10
	}
	l[4321].Y = 1
	if l = thin(l); len(l) > 100 || extent(l) != box(0, 0, 999.9, 1) {
		t.Errorf("%d points are left, in %v", len(l), extent(l))
	}
}

func TestLegendsAreClearOfTheData(t *testing.T) {
	for name, f := range samples() {
		p, ok := f.(Plot)
		if !ok {
			continue
		}
		g := gridOf(t, p)
		area := func(l legend, at point) rect { return box(at.X-l.w/2, at.Y, at.X+l.w/2, at.Y-l.h) }
		legends := []rect{area(g.legend, g.legendAt)}
		for _, q := range g.panels {
			legends = append(legends, area(q.legend, q.legendAt))
		}
		for i, q := range g.panels {
			if slices.ContainsFunc(legends, func(r rect) bool { return overlap(r, q.frame.rect) }) {
				t.Errorf("%s: a legend covers panel %s", name, letter(i))
			}
		}
	}
}

func TestPanelsShareALegendOnlyIfTheyAgree(t *testing.T) {
	a, b := outbreak("", 1, 0.2), outbreak("", 2, 0.2)
	if g := gridOf(t, Plot{[]Panel{a, b}}); len(g.legend.looks) != 4 || g.panels[0].legend.h > 0 {
		t.Error("panels with the same entries do not share a legend")
	}
	b.Series[0].Label = "another curve in the same colour"
	if g := gridOf(t, Plot{[]Panel{a, b}}); g.legend.h > 0 || len(g.panels[1].legend.looks) != 4 {
		t.Error("panels that disagree share a legend")
	}
}

func TestManyCurvesAllLookDifferent(t *testing.T) {
	looks := gridOf(t, manyCurvesPlot()).legend.looks
	for i, l := range looks {
		if slices.Contains(looks[:i], l) {
			t.Errorf("entry %d looks like an earlier one", i)
		}
	}
}

// pixel returns the colour in a one-panel plot's PNG at a data point.
func pixel(t *testing.T, p Plot, x, y float64) color.Color {
	at := gridOf(t, p).panels[0].at(x, y)
	return read(t, p).image.At(int(at.X), int(-at.Y))
}

func TestCurvePassesThroughItsData(t *testing.T) {
	p := one(curve("", Axis{}, Axis{}, 0, 10, 4))
	if on, off := pixel(t, p, 1.5, 7), pixel(t, p, 1.55, 7.5); on != colourOf(0) || off != white {
		t.Errorf("got %v on the curve and %v off it", on, off)
	}
}

// The map is of β/(γ + 0.05), in bands of 0.25.
func TestMapShowsItsValues(t *testing.T) {
	p := mapPlot()
	bands := gridOf(t, p).panels[0].colourBar.bands
	for _, c := range []struct {
		beta, gamma float64
		want        color.Color
	}{{0.02, 0.35, bands[0]}, {0.425, 0.15, bands[8]}, {0.2, 0.15, black}, {0.42, 0.33, holeLook.fill()}} {
		if got := pixel(t, p, c.beta, c.gamma); got != color.RGBAModel.Convert(c.want) {
			t.Errorf("at (%g, %g): got %v, want %v", c.beta, c.gamma, got, c.want)
		}
	}
	p.Panels[0].Field.Threshold = slices.Repeat([][]float64{p.Panels[0].Field.X}, 60)
	p.Panels[0].Field.Level = 0.1
	if pixel(t, p, 0.1, 0.3) != black || pixel(t, p, 0.2, 0.15) == black {
		t.Error("the bold contour does not follow the threshold grid")
	}
}

func TestContourOfAConeIsACircle(t *testing.T) {
	var xs []length
	var z [][]float64
	for i := -50.0; i <= 50; i++ {
		_, row := sample(101, -50, 50, func(x float64) float64 { return math.Hypot(x, i) })
		xs, z = append(xs, length(i)), append(z, row)
	}
	curves := contours(xs, xs, z, 30.5)
	if len(curves) != 1 || abs(arcLength(curves[0])-2*math.Pi*30.5) > 0.5 {
		t.Errorf("got %d curves, the first of length %g", len(curves), arcLength(curves[0]))
	}
}

func TestSignedScale(t *testing.T) {
	s := newSignedScale([]float64{-12, 2.4e-6, 0, 1e-17, nan})
	if s != (signedScale{-6, 2}) {
		t.Fatalf("got the decades %v", s)
	}
	// Each side has 8 decades and a linear part as wide as 2, on 0.46 of the axis.
	for v, want := range map[float64]float64{0: 0.5, 100: 0.96, -100: 0.04, 1e-6: 0.592, -0.5e-6: 0.454, -0.01: 0.224} {
		if got := s.share(v); math.Abs(got-want) > 1e-12 {
			t.Errorf("%g is at %g, want %g", v, got, want)
		}
	}
}

func TestNoteStaysOnItsSideOfTheContour(t *testing.T) {
	p := gridOf(t, mapPlot()).panels[0]
	at := centre(p.frame.rect)
	border := polyline{at.Add(pt(8, -200)), at.Add(pt(8, 200))}
	if note, _ := p.placeNote(newLabel("few", textSize, 200, 1), at, obstacles{borders: []polyline{border}}); note.box.Max.X > at.X+8 {
		t.Errorf("the note of %v is at %v", at, note.box)
	}
}
