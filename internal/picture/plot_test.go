package picture

import (
	"encoding/binary"
	"hash/crc32"
	"image/color"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

const drawnRate = 0.12

func mustRead(t testing.TB, file []byte, axes Axes) *Plot {
	t.Helper()
	plot, err := Read(file, axes)
	if err != nil {
		t.Fatal(err)
	}
	return plot
}

func TestEveryLookAgreesWithItsOwnCurvesOnly(t *testing.T) {
	for name, l := range map[string]look{
		"box":                {},
		"padded":             {padding: 0.05, width: 4},
		"oddly padded":       {padding: 0.09, frame: "open"},
		"detached":           {padding: 0.04, frame: "detached"},
		"grey panel":         {padding: 0.05, frame: "panel", grid: color.Gray{255}, shaded: true},
		"grid alone":         {padding: 0.05, frame: "grid", grid: color.Gray{230}},
		"dashes on a grid":   {black: true, dashed: true, grid: color.Gray{176}},
		"markers":            {markers: true, points: 16, padding: 0.05},
		"chords":             {points: 11},
		"logarithmic":        {log: true},
		"boxed legend":       {legend: "box", bordered: true},
		"legend with no box": {legend: "blank", black: true},
		"shaded":             {shaded: true},
		"JPEG":               {quality: 40, grid: color.Gray{200}},
		"large":              {zoom: 4},
	} {
		t.Run(name, func(t *testing.T) {
			plot := mustRead(t, l.file(drawnRate), l.axes())
			if c := plot.Compare(epidemic(drawnRate, 400)); c.Outcome != Agrees {
				t.Errorf("the right curves give %+v", c)
			}
			if c := plot.Compare(epidemic(drawnRate, 400)[1:]); c.Outcome != Agrees {
				t.Errorf("one of the right curves gives %+v", c)
			}
			if c := plot.Compare(epidemic(0.85*drawnRate, 400)); c.Outcome != Departs {
				t.Errorf("a rate 15%% low gives %+v", c)
			}
		})
	}
}

func TestFrameIsFoundToHalfAPixel(t *testing.T) {
	for _, frame := range []string{"", "open", "panel"} {
		l := look{frame: frame, padding: 0.05}
		view := mustRead(t, l.file(drawnRate), l.axes()).Compare(epidemic(drawnRate, 400)).View
		if view.Frame.offset(testFrame) > 0.5 || view.X.Reading != AtTicks || view.Y.Reading != AtTicks {
			t.Errorf("frame %q is read as %+v", frame, view)
		}
	}
}

func TestEndsThatAreNotTheEdges(t *testing.T) {
	file := look{padding: 0.05}.file(drawnRate)
	for name, y := range map[string]Axis{
		"the edges":          {From: -0.05, To: 1.05},
		"judged by eye":      {From: -0.03, To: 1.08},
		"a tick and an edge": {From: 0, To: 1.05},
	} {
		if c := mustRead(t, file, Axes{X: Axis{To: 100}, Y: y}).Compare(epidemic(drawnRate, 400)); c.Outcome != Agrees {
			t.Errorf("%s gives %+v", name, c)
		}
	}
	guess := Axes{X: Axis{To: 100}, Y: Axis{From: 0.01, To: 1, EitherScale: true}}
	if c := mustRead(t, look{log: true}.file(drawnRate), guess).Compare(epidemic(drawnRate, 400)); c.Outcome != Agrees || !c.View.Y.Log {
		t.Errorf("an axis not said to be logarithmic gives %+v", c)
	}
}

func TestMissSaysWhichCurveWhereAndHowFar(t *testing.T) {
	curves := epidemic(drawnRate, 401)
	for i, x := range curves[0].X { // a bump of height 0.1 at x = 80, where the curve is flat at 0.25
		curves[0].Y[i] += 0.1 * math.Exp(-math.Pow((x-80)/8, 2))
	}
	c := mustRead(t, look{}.file(drawnRate), look{}.axes()).Compare(curves)
	if c.Outcome != Departs || len(c.Misses) != 1 {
		t.Fatalf("%+v", c)
	}
	m := c.Misses[0]
	if m.Curve != 0 || math.Abs(m.From-68) > 2 || math.Abs(m.To-92) > 2 || m.Ours.distance(Point{80, 0.35}) > 1 ||
		math.Abs(m.Theirs.Y-0.253) > 0.005 || math.Abs(m.Distance*testFrame.diagonal()-27) > 1.5 {
		t.Errorf("%+v", m)
	}
}

func TestWhatCannotBeReadIsUnclear(t *testing.T) {
	right, wrong := epidemic(drawnRate, 400), epidemic(0.08, 400)
	boxes := newPainter(480, 360)
	boxes.outline(Box{40.5, 100.5, 160.5, 200.5})
	boxes.outline(Box{240.5, 100.5, 360.5, 200.5})
	two := newPainter(960, 360)
	look{}.paint(two, testFrame, 0.2)
	second := Box{testFrame.Left + 480, testFrame.Top, testFrame.Right + 480, testFrame.Bottom}
	look{}.paint(two, second, drawnRate)
	axes := look{}.axes()
	framed := func(b Box) Axes { return Axes{X: axes.X, Y: axes.Y, Frame: &b} }
	flat := func(y float64) Curve { return Curve{Name: "R", X: []float64{0, 100}, Y: []float64{y, y}} }
	level, tilted := newPainter(480, 360), newPainter(480, 360)
	look{frame: "open"}.paint(level, testFrame, drawnRate)
	for y := range 360 {
		for x := range 480 {
			tilted.SetRGBA(x, y, level.RGBAAt(x, min(359, y+x/280)))
		}
	}
	plain := look{}.file(drawnRate)
	for _, c := range []struct {
		file   []byte
		axes   Axes
		curves []Curve
		cause  string
	}{
		{boxes.encode(0), axes, right, "no level frame"},
		{boxes.encode(0), framed(Box{40, 100, 160, 200}), right, "no curve was found"},
		{tilted.encode(0), axes, right, "no level frame"},
		{plain, framed(Box{0, 0, 30, 30}), right, "too small to read"},
		{two.encode(0), axes, wrong, "has 2 panels"},
		{plain, axes, []Curve{right[0], right[1], flat(0.85)}, "nothing in place of R"},
		{plain, axes, []Curve{right[0], flat(7)}, "R lies wholly outside"},
		{plain, axes, []Curve{flat(0)}, "too little of the curves"},
	} {
		if got := mustRead(t, c.file, c.axes).Compare(c.curves); got.Outcome != Unclear || !strings.Contains(got.Cause, c.cause) {
			t.Errorf("want %q, got %+v", c.cause, got)
		}
	}
	if got := mustRead(t, two.encode(0), framed(second.grown(2))).Compare(right); got.Outcome != Agrees {
		t.Errorf("the second panel gives %+v", got)
	}
	if got := mustRead(t, two.encode(0), framed(testFrame)).Compare(right); got.Outcome != Departs {
		t.Errorf("the first panel gives %+v", got)
	}
}

func TestRunInWhichNothingHappensDeparts(t *testing.T) {
	still := []Curve{{X: []float64{0, 100}, Y: []float64{0.999, 0.997}}, {X: []float64{0, 100}, Y: []float64{0.001, 0}}}
	if c := mustRead(t, look{}.file(drawnRate), look{}.axes()).Compare(still); c.Outcome != Departs {
		t.Errorf("%+v", c)
	}
}

func TestFewMarkersOnASteepCurveAreNotAccused(t *testing.T) {
	l := look{markers: true, points: 41, padding: 0.05}
	const steep = 0.9
	if c := mustRead(t, l.file(steep), l.axes()).Compare(epidemic(steep, 2000)); c.Outcome == Departs {
		t.Errorf("%+v", c)
	}
}

func TestMisfitFallsTowardsTheDrawnRate(t *testing.T) {
	l := look{width: 6, grid: color.Gray{200}, legend: "box"}
	for name, reference := range map[string]Reference{"image": mustRead(t, l.file(drawnRate), l.axes()), "points": digitised(drawnRate, 0.003, 1)} {
		for _, side := range []float64{-1, 1} {
			previous := reference.Misfit(epidemic(drawnRate, 400))
			for _, off := range []float64{0.02, 0.05, 0.1, 0.2} {
				misfit := reference.Misfit(epidemic(drawnRate*(1+side*off), 400))
				if misfit <= previous {
					t.Errorf("%s: the misfit at %+v is %v, after %v", name, side*off, misfit, previous)
				}
				previous = misfit
			}
		}
	}
}

func TestLimitsAreCheckedBeforeDecoding(t *testing.T) {
	file := look{}.file(drawnRate)
	huge := append([]byte{}, file[:33]...) // the signature and the header chunk alone
	binary.BigEndian.PutUint32(huge[16:], 9000)
	binary.BigEndian.PutUint32(huge[20:], 9000)
	binary.BigEndian.PutUint32(huge[29:], crc32.ChecksumIEEE(huge[12:29]))
	for want, data := range map[string][]byte{
		"it is 9000 by 9000 pixels": huge,
		"it is larger than 16 MB":   make([]byte, MaxBytes+1),
		"it is neither":             []byte("%PDF-1.4"),
		"it is damaged":             file[:len(file)/2],
	} {
		if _, err := Read(data, look{}.axes()); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestAnyImageAndCurveAreJudged(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := newPainter(rapid.IntRange(1, 100).Draw(t, "width"), rapid.IntRange(1, 100).Draw(t, "height"))
		coordinate := rapid.Float64Range(-20, 120)
		p.outline(Box{coordinate.Draw(t, "l"), coordinate.Draw(t, "t"), coordinate.Draw(t, "r"), coordinate.Draw(t, "b")})
		axes := look{log: rapid.Bool().Draw(t, "log")}.axes()
		axes.Frame = &Box{-5, 0, 90, 200}
		plot, err := Read(p.encode(0), axes)
		if err != nil {
			t.Fatal(err)
		}
		y := rapid.SliceOfN(rapid.SampledFrom([]float64{0, 0.5, -1, 1e308, -1e308, math.NaN(), math.Inf(1)}), 3, 3).Draw(t, "y")
		curves := []Curve{{X: []float64{0, 50, 100}, Y: y}}
		if c := plot.Compare(curves); c.Outcome == Unclear && c.Cause == "" || math.IsNaN(plot.Misfit(curves)) {
			t.Fatalf("%+v", c)
		}
	})
}

// The reference is a search of every source.
func TestDistancesAreExact(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	sources := map[[2]int]bool{}
	for range 9 {
		sources[[2]int{random.IntN(40), random.IntN(30)}] = true
	}
	d := distances(40, 30, func(x, y int) bool { return sources[[2]int{x, y}] })
	for i, got := range d.values {
		want := math.Inf(1)
		for s := range sources {
			want = min(want, math.Hypot(float64(i%40-s[0]), float64(i/40-s[1])))
		}
		if math.Abs(float64(got)-want) > 1e-5 {
			t.Fatalf("pixel %d is at %v, want %v", i, got, want)
		}
	}
}

func BenchmarkReadAndCompare(b *testing.B) {
	l := look{grid: color.Gray{200}, legend: "box"}
	file, curves := l.file(drawnRate), epidemic(0.1, 400)
	for b.Loop() {
		mustRead(b, file, l.axes()).Compare(curves)
	}
}

func BenchmarkMisfit(b *testing.B) {
	plot, curves := mustRead(b, look{}.file(drawnRate), look{}.axes()), epidemic(0.1, 400)
	for b.Loop() {
		plot.Misfit(curves)
	}
}
