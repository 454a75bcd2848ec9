package paper

import (
	"math"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"epirepro/figures"
	"epirepro/internal/result"
	"epirepro/internal/spec"
)

// logistic is the closed form of the SIS model below.
func logistic(beta, start, t float64) float64 {
	growth := beta - 0.1
	level := growth / beta
	return level / (1 + (level/start-1)*math.Exp(-growth*t))
}

// drawn returns a PNG of some curves, on axes from 0 to 60 and from 0 to 1.
func drawn(t *testing.T, curves ...func(t float64) float64) []byte {
	panel := figures.Panel{X: figures.Axis{Label: "time", Max: 60}, Y: figures.Axis{Label: "share", Max: 1}}
	for i, curve := range curves {
		s := figures.Series{Colour: i}
		for time := 0.0; time <= 60; time += 0.25 {
			s.X, s.Y = append(s.X, time), append(s.Y, curve(time))
		}
		panel.Series = append(panel.Series, s)
	}
	files, err := figures.Render(figures.Plot{Panels: []figures.Panel{panel}})
	if err != nil {
		t.Fatal(err)
	}
	return files.PNG
}

func curveOf(beta, start float64) func(float64) float64 {
	return func(t float64) float64 { return logistic(beta, start, t) }
}

const (
	printedSIS = `spec: 1
model: {equations: {I: beta*I*(1 - I) - gamma*I}}
initial: {I: 0.01}
r0: {infected: [I]}
`
	statedRates = "parameters: {beta: 0.4, gamma: 0.1}\n"
	pictureKeys = "kind: trajectory, until: 60, printed: {image: f.png, x: [0, 60], y: [0, 1]}"
	oneFigure   = "figures: [{id: f, " + pictureKeys + "}]\n"
)

func withPicture(image []byte, text string) (*spec.Spec, error) {
	return spec.ParseIn(fstest.MapFS{"f.png": {Data: image}, "f.csv": {Data: []byte("t,I\n1,x\n2,3\n3,4\n")}}, "p.yaml", []byte(printedSIS+text))
}

func examinePicture(t *testing.T, image []byte, text string, depth Depth) *result.Report {
	t.Helper()
	s, err := withPicture(image, text)
	if err != nil {
		t.Fatal(err)
	}
	return examineSpec(t, s, depth)
}

func TestPictureIsExplainedByWhatDrewIt(t *testing.T) {
	weeks := func(t float64) float64 { return logistic(0.4, 0.01, 7*t) }
	for _, c := range []struct {
		image      []byte
		text       string
		kind, name string
		value      float64
	}{
		{drawn(t, curveOf(0.3, 0.01)), oneFigure, result.ParameterSlip, "beta", 0.3},
		{drawn(t, curveOf(0.4, 0.1)), oneFigure, result.InitialSlip, "initial.I", 0.1},
		{drawn(t, weeks), oneFigure, result.TimeUnitSlip, "time", 7},
		{drawn(t, curveOf(0.2, 0.01), curveOf(0.6, 0.01)), "figures: [{id: f, vary: {beta: [0.2, 0.3]}, " + pictureKeys + "}]", result.VariedSlip, "beta", 0.6},
	} {
		got := claim(t, examinePicture(t, c.image, statedRates+c.text, Verdicts), "f-printed")
		if got.Verdict != result.Diverges || got.Severity != result.Major || got.Explanations == nil {
			t.Fatalf("%s: %+v", c.kind, got)
		}
		e := got.Explanations[0]
		if e.Kind != c.kind || e.Strength != result.Strong || e.Changes[0].Name != c.name || float64(e.Changes[0].Value) != c.value {
			t.Errorf("want %s = %v, got %+v", c.name, c.value, got.Explanations)
		}
	}
}

func TestPictureIsEvidenceForOtherExplanations(t *testing.T) {
	// R0 = 3 alone is too short a number to tell beta = 0.3 from anything else.
	const text = statedRates + "claims: [{id: r0, of: R0, is: 3.0}]\n" + oneFigure
	e := claim(t, examinePicture(t, drawn(t, curveOf(0.3, 0.01)), text, Verdicts), "r0").Explanations
	if e == nil || e[0].Strength != result.Strong || !slices.Equal(e[0].Explains, []string{"r0", "f-printed"}) {
		t.Errorf("with a picture that has the same slip: %+v", e)
	}
	for _, e := range claim(t, examinePicture(t, drawn(t, curveOf(0.4, 0.01)), text, Verdicts), "r0").Explanations {
		if e.Kind == result.ParameterSlip && (e.Strength == result.Strong || !slices.Contains(e.Breaks, "f-printed")) {
			t.Errorf("with a picture that bears out the table: %+v", e)
		}
	}
}

func TestPictureIsNotAccusedOfOurGuessOrOfRounding(t *testing.T) {
	image := drawn(t, curveOf(0.36, 0.01))
	for text, want := range map[string]string{
		"parameters: {beta: 0.36, gamma: 0.1}\n" + oneFigure:                        result.Reproduced,
		"parameters: {beta: {value: 0.4, rounded: true}, gamma: 0.1}\n" + oneFigure: result.Consistent,
		"parameters: {beta: {value: 0.4, assumed: true}, gamma: 0.1}\n" + oneFigure: result.Undecided,
		statedRates + "figures: [{id: f, assumed: the start, " + pictureKeys + "}]": result.Undecided,
		statedRates + oneFigure: result.Diverges,
	} {
		if got := claim(t, examinePicture(t, image, text, Verdicts), "f-printed"); got.Verdict != want {
			t.Errorf("%s\ngives %s, want %s: %s", text, got.Verdict, want, got.Message)
		}
	}
	cut := claim(t, examinePicture(t, image[:len(image)/2], statedRates+oneFigure, Verdicts), "f-printed")
	if cut.Verdict != result.Undecided || !strings.Contains(cut.Message, "damaged") {
		t.Errorf("half a file gives %+v", cut)
	}
}

func TestPictureSaysWhereTheCurveDeparts(t *testing.T) {
	got := claim(t, examinePicture(t, drawn(t, curveOf(0.2, 0.01)), statedRates+oneFigure, Verdicts), "f-printed")
	miss := got.Picture.Misses[0]
	at, ours, nearTime, theirs := float64(miss.Computed[0]), float64(miss.Computed[1]), float64(miss.Printed[0]), float64(miss.Printed[1])
	near(t, "our point and the printed one", 0.03, []float64{ours, theirs}, logistic(0.4, 0.01, at), logistic(0.2, 0.01, nearTime))
	if miss.Curve != "I" || miss.From > 5 || miss.To < 59 || !strings.HasPrefix(got.Message, "The curve of I leaves the printed one") {
		t.Errorf("%+v: %s", miss, got.Message)
	}
}

func TestReportShowsTheCurvesOverThePicture(t *testing.T) {
	r := examinePicture(t, drawn(t, curveOf(0.2, 0.01)), statedRates+oneFigure, Everything)
	overlay := r.Figures[1]
	if overlay.ID != "f-printed" || len(overlay.Files) != 3 || !strings.Contains(overlay.Caption, "Yellow") || !strings.Contains(string(overlay.Content[2]), "I not shown") {
		t.Errorf("%s: %v, %s %s", overlay.ID, overlay.Files, overlay.Caption, overlay.Cause)
	}
}

func TestFaultsInPrintedHaveAPosition(t *testing.T) {
	image := drawn(t, curveOf(0.4, 0.01))
	for keys, want := range map[string]string{
		"printed: {x: [0, 1]}":                                                        "6:57: printed needs either `image`",
		"printed: {image: f.png, x: [0, 1]}":                                          "an image needs `x` and `y`",
		"printed: {image: f.csv, x: [0, 1], y: [0, 1]}":                               "6:65: cannot read the image f.csv: it is neither",
		"printed: {image: ../f.png, x: [0, 1], y: [0, 1]}":                            "inside its folder",
		"printed: {image: f.png, x: [1, 1], y: [0, 1]}":                               "must differ",
		"printed: {image: f.png, x: [0, 1], y: [-2, 1], log: true}":                   "not their logarithms",
		"printed: {image: f.png, x: [0, 1], y: [0, 1], frame: [9, 9, 5000, 300]}":     "which is 1200 by",
		"printed: {image: f.png, x: [0, 1], y: [0, 1], frame: [9, 9]}":                "got 2 numbers",
		"printed: {points: f.csv}":                                                    `row 2: "x" in column 2 is not a number`,
		"printed: {image: f.png, x: [0, 1], y: [0, 1]}}, {id: f-printed, kind: other": "would collide",
	} {
		if _, err := withPicture(image, statedRates+"figures: [{id: f, kind: trajectory, until: 60, "+keys+"}]"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\ngot  %v\nwant %s", keys, err, want)
		}
	}
}
