package figures

import (
	"bytes"
	"fmt"
	"image/color"
	"image/png"
	"math"
	"testing"
)

func TestHeatMapCells(t *testing.T) {
	figure := HeatMaps{Maps: []HeatMap{{
		X: Axis{Name: "j"}, Y: Axis{Name: "i"}, Z: Axis{Name: "C"},
		Rows: []string{"young", "=old"}, Columns: []string{"a", "b"}, Values: [][]float64{{0, 10}, {math.NaN(), 5}},
	}}}
	files, err := Render(figure)
	if err != nil {
		t.Fatal(err)
	}
	if want := "C by i and j,a,b\nyoung,0,10\n'=old,,5\n"; string(files.CSV) != want {
		t.Errorf("got %q, want %q", files.CSV, want)
	}
	laid, _ := figure.layout(pageWidth)
	m := laid.(*heatMaps).maps[0]
	picture, _ := png.Decode(bytes.NewReader(files.PNG))
	bands := m.colour.bands
	for _, cell := range []struct {
		x, y length
		want color.Color
	}{{0.25, 0.75, bands[0]}, {0.75, 0.75, bands[len(bands)-1]}, {0.25, 0.25, holeLook.fill()}, {0.75, 0.25, bands[len(bands)/2]}} {
		got := picture.At(int(m.frame.x(cell.x)), int(-m.frame.y(cell.y)))
		if color.RGBAModel.Convert(got) != color.RGBAModel.Convert(cell.want) {
			t.Errorf("at %v, %v: got %v, want %v", cell.x, cell.y, got, cell.want)
		}
	}
}

func TestALargeHeatMapStaysSmall(t *testing.T) {
	m := HeatMap{Times: []float64{0, 1, 2, 4}}
	for j := range 2500 {
		m.Rows, m.Values = append(m.Rows, fmt.Sprint(j+1)), append(m.Values, []float64{0, float64(j % 7), float64(j), 1})
	}
	files, err := Render(HeatMaps{Maps: []HeatMap{m}})
	if err != nil || len(files.SVG) > 50_000 {
		t.Errorf("got %d bytes of SVG, and %v", len(files.SVG), err)
	}
	m.Times[3] = 0
	for _, bad := range []HeatMaps{{}, {Maps: []HeatMap{{}}}, {Maps: []HeatMap{m}}} {
		if _, err := Render(bad); err == nil {
			t.Error("a misshapen heat map was drawn")
		}
	}
}
