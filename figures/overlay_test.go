package figures

import (
	"bytes"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"strings"
	"testing"
)

func TestOverlayLaysCurvesOverThePicture(t *testing.T) {
	// The picture is drawn twice as large, 20 pixels from the corner.
	picture := image.NewRGBA(image.Rect(0, 0, 580, 200))
	draw.Draw(picture, picture.Rect, image.White, image.Point{}, draw.Src)
	draw.Draw(picture, image.Rect(0, 150, 580, 160), image.NewUniform(color.RGBA{255, 255, 0, 255}), image.Point{}, draw.Src)
	files, err := Render(Overlay{
		Picture: picture, Frame: image.Rect(100, 0, 500, 200),
		Place:  func(x, y float64) (float64, float64) { return 10 * x, 200 - 10*y },
		X:      Axis{Name: "time"},
		Series: []Series{{Label: "ours", Name: "I", X: []float64{0, 58}, Y: []float64{10, 10}}},
		Marked: []Series{{Label: "missed", Name: "I missed", X: []float64{30, 40}, Y: []float64{10, 10}}},
	})
	if err != nil {
		t.Fatal(err)
	}
	drawn, err := png.Decode(bytes.NewReader(files.PNG))
	if err != nil {
		t.Fatal(err)
	}
	at := func(px, py int) color.RGBA { return color.RGBAModel.Convert(drawn.At(20+2*px, 20+2*py)).(color.RGBA) }
	if c := at(300, 155); c.R != c.B || c.R > 100 {
		t.Errorf("a yellow line of the picture is %v, want dark grey", c)
	}
	if c := at(102, 100); c != colourOf(0) {
		t.Errorf("the curve is %v inside the frame", c)
	}
	if outside, unmarked, marked := at(52, 100), at(200, 103), at(350, 103); outside != white || unmarked != white || marked != markPen.Color {
		t.Errorf("outside the frame %v, beside the curve %v, beside its marked stretch %v", outside, unmarked, marked)
	}
	if !strings.Contains(string(files.SVG), `href="data:image/png;base64,`) || !strings.Contains(string(files.CSV), "I missed") {
		t.Errorf("the SVG lacks the picture, or the CSV the marked stretch:\n%s", files.CSV)
	}
	if _, err := Render(Overlay{}); err == nil {
		t.Error("an overlay with no picture is drawn")
	}
}
