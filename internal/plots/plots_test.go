package plots

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"epirepro/figures"
	"epirepro/internal/analysis"
	"epirepro/internal/model"
	"epirepro/internal/spec"
)

// sis has R0 = beta/gamma, and above 1 the endemic level I = 1 - gamma/beta.
const sis = `spec: 1
model: {equations: {S: gamma*I - beta*S*I, I: beta*S*I - gamma*I}}
parameters: {beta: 0.3, gamma: 0.1}
initial: {S: 0.99, I: 0.01}
r0: {infected: [I]}
`

func parse(t *testing.T, text string) *spec.Spec {
	t.Helper()
	s, err := spec.Parse("p.yaml", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// drawFirst computes the first figure of a spec, and checks that it can be rendered.
func drawFirst(t *testing.T, text string) *Drawing {
	t.Helper()
	s, models := parse(t, text), Models{}
	for _, scenario := range s.Scenarios {
		models[scenario] = analysis.New(model.Compile(s, scenario))
	}
	d, err := Draw(s.Figures[0], models)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := figures.RenderNarrow(d.Figure); err != nil {
		t.Fatal(err)
	}
	return d
}

func panelsOf(d *Drawing) []figures.Panel { return d.Figure.(figures.Plot).Panels }

func wantText(t *testing.T, got any, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(fmt.Sprint(got), part) {
			t.Errorf("no %q in %v", part, got)
		}
	}
}

func near(got, want, tolerance float64) bool { return math.Abs(got-want) <= tolerance*math.Abs(want) }

// The reference is the logistic solution of the SIS model.
func TestTrajectoryFollowsTheSolution(t *testing.T) {
	d := drawFirst(t, sis+"figures: {kind: trajectory, until: 40}")
	infected := panelsOf(d)[0].Series[1]
	for k, time := range infected.X {
		if want := (2.0 / 3) / (1 + (2.0/3/0.01-1)*math.Exp(-0.2*time)); !near(infected.Y[k], want, 1e-3) {
			t.Fatalf("I(%g) = %g, want %g", time, infected.Y[k], want)
		}
	}
	wantText(t, d.Caption, "I goes from 0.01 to 0.652 by time 40.")
}

// x = t·exp(-100t) peaks at time 0.01, far inside the first interval of the grid.
func TestAFastPeakIsDrawnAndStated(t *testing.T) {
	d := drawFirst(t, "spec: 1\nmodel: {equations: {x: y - 100*x, y: -100*y}}\ninitial: {y: 1}\nfigures: {kind: trajectory, until: 100, states: x}")
	if top := slices.Max(panelsOf(d)[0].Series[0].Y); !near(top, 0.01/math.E, 0.01) {
		t.Errorf("the curve reaches %g", top)
	}
	wantText(t, d.Caption, "x peaks at 0.0036")
}

// After y has decayed, the curve is 0.001·sin(2t), which is 0 at every time of the grid.
func TestLowPeaksAreSampled(t *testing.T) {
	d := drawFirst(t, `spec: 1
model: {equations: {y: -y, u: v, v: -4*u}}
initial: {y: 1, v: 2}
figures: {kind: trajectory, until: 1256.637, states: y + 0.001*u}`)
	s := panelsOf(d)[0].Series[0]
	if top := slices.Max(s.Y[len(s.Y)/2 : len(s.Y)/2+20]); !near(top, 0.001, 0.05) {
		t.Errorf("the late peaks reach %g", top)
	}
}

func TestColumnsOfVeryDifferentHeightsGetTheirOwnPanels(t *testing.T) {
	for want, heights := range map[string][]float64{
		"[[0 1]]":       {24, 1},
		"[[1] [0]]":     {1, 26},
		"[[0 2] [1 3]]": {100, 5, 90, 3}, // cut at the widest gap, not at the first flat curve
		"[[0 1 2]]":     {1, 0, math.NaN()},
	} {
		r := &run{}
		for _, h := range heights {
			r.values = append(r.values, []float64{0, h})
		}
		if got := fmt.Sprint(groupColumns([]*run{r}, false)); got != want {
			t.Errorf("%v: got %s, want %s", heights, got, want)
		}
		if len(groupColumns([]*run{r}, true)) != 1 || len(groupColumns([]*run{r, r}, false)) != len(heights) {
			t.Errorf("%v: a logarithmic axis is split, or several runs share a panel", heights)
		}
	}
}

func TestALogAxisSaysWhereItStops(t *testing.T) {
	for lowest, cut := range map[float64]bool{2e-12: false, 5e-13: true} {
		d, p := &Drawing{}, figures.Panel{Y: figures.Axis{Log: true}, Series: []figures.Series{{Y: []float64{1, lowest, 0}}}}
		d.limitLogAxis(&p)
		if (p.Y.Min == 1e-12) != cut || (d.Warnings != nil) != cut {
			t.Errorf("down to %g: the axis starts at %g, with the warnings %q", lowest, p.Y.Min, d.Warnings)
		}
	}
}

func TestSeveralRunsAreNamedAndCompared(t *testing.T) {
	d := drawFirst(t, sis+"figures: {kind: trajectory, until: 400, states: I, vary: {beta: [0.2, 0.4]}}")
	wantText(t, d.Caption, "for several values of beta", "I is 0.5 (beta=0.2) and 0.75 (beta=0.4)")
}

func TestMarksComeFromValuesAndFromFormulas(t *testing.T) {
	d := drawFirst(t, sis+`claims:
  - {id: a, of: endemic, is: [0.25, _]}
  - {id: b, of: endemic.I, formula: 1/R0^2}
  - {id: c, of: endemic.I, formula: 1 - S}
figures: {kind: trajectory, until: 10, mark: [a, b, c]}`)
	rules := panelsOf(d)[0].Rules
	if len(rules) != 2 || rules[0].At != 0.25 || !near(rules[1].At, 1.0/9, 1e-9) || rules[1].Colour != 1 {
		t.Errorf("got %+v", rules)
	}
	wantText(t, d.Warnings, "Claim c is not marked")
}

func TestBifurcationIsSolidOnlyWhereStable(t *testing.T) {
	d := drawFirst(t, sis+`scenarios: {a: {}, b: {parameters: {beta: 0.2}}, c: {parameters: {gamma: 0.2}}, d: {parameters: {beta: 0.25}, ours: true}, e: {parameters: {beta: 9}}}
figures: {kind: bifurcation, parameter: beta, range: [0.05, 0.4]}`)
	p := panelsOf(d)[0]
	for _, s := range p.Series {
		for k, beta := range s.X {
			stable := math.Abs(s.Y[k]-max(0, 1-0.1/beta)) < 1e-6
			if math.Abs(beta-0.1) > 0.02 && stable != (s.Style == figures.Solid) {
				t.Fatalf("%s has (%g, %g)", s.Name, beta, s.Y[k])
			}
		}
	}
	if len(p.Rules) != 2 || p.Rules[0].Label != "a" || p.Rules[1].At != 0.2 {
		t.Errorf("got the lines %+v", p.Rules)
	}
	wantText(t, d.Caption, "a transcritical point at beta = 0.1 (R0 = 1, forward)")
}

func TestWithoutABifurcationTheThresholdIsMarked(t *testing.T) {
	d := drawFirst(t, `spec: 1
model: {equations: {S: 1 - S - beta*S*I - 0.001*S, I: beta*S*I + 0.001*S - I}}
parameters: {beta: 9}
r0: {infected: [I], new_infections: {I: beta*S*I}}
figures: {kind: bifurcation, parameter: beta, range: [0.5, 2]}`)
	if rules := panelsOf(d)[0].Rules; len(rules) != 1 || !near(rules[0].At, 1.001, 1e-6) {
		t.Errorf("got %+v", rules)
	}
	wantText(t, d.Caption, "No bifurcation was found")
}

func TestMapHoldsR0AndDrawsTheThresholdOnlyIfItIsCrossed(t *testing.T) {
	d := drawFirst(t, sis+"figures: {kind: contour, over: {beta: [0.05, 0.4], gamma: [0.05, 0.2]}}")
	p := panelsOf(d)[0]
	if f := p.Field; !near(f.Z[3][7], f.X[7]/f.Y[3], 1e-9) || f.LevelLabel == "" || len(p.Series) != 1 {
		t.Errorf("got %g at (%g, %g), the level %q and %d scenarios", f.Z[3][7], f.X[7], f.Y[3], f.LevelLabel, len(p.Series))
	}
	wantText(t, d.Caption, "runs from 0.25 to 8", "R0 < 1 on 22%")
	above := panelsOf(drawFirst(t, sis+"figures: {kind: contour, over: {beta: [0.5, 1], gamma: [0.05, 0.2]}}"))[0]
	if above.Field.LevelLabel != "" || above.Series != nil {
		t.Error("the map marks what lies outside it")
	}
}

// Infection returns through T, which R0 leaves out: it grows wherever beta > gamma - 0.9*gamma.
func TestMapDoesNotDrawAFalseThreshold(t *testing.T) {
	d := drawFirst(t, `spec: 1
model: {equations: {S: 1 - S - beta*S*I, I: beta*S*I - gamma*I + 0.9*T, T: gamma*I - T}}
parameters: {beta: 1, gamma: 1}
r0: {infected: [I], new_infections: {I: beta*S*I}}
figures: {kind: contour, over: {beta: [0.5, 2], gamma: [0.5, 2]}}`)
	if panelsOf(d)[0].Field.LevelLabel != "" {
		t.Error("R0 = 1 is drawn")
	}
	wantText(t, d.Warnings, "no boundary of control")
}

func TestPhasePortraitFillsOnlyStableEquilibria(t *testing.T) {
	d := drawFirst(t, sis+"figures: {kind: phase, states: [S, I], until: 50, starts: [{S: 0.1, I: 0.9}]}")
	var got []string
	for _, s := range panelsOf(d)[0].Series {
		got = append(got, fmt.Sprintf("%s %.2f %v", s.Label, s.Y[0], s.Style == figures.Dots))
	}
	wantText(t, got, "from other starts 0.90", "from the initial state 0.01", "disease-free, unstable 0.00 false", "endemic, stable 0.67 true")
	wantText(t, d.Caption, "(0.333, 0.667) is stable")
}

func TestDiagramJoinsFlowsAndShowsWhoInfectsWhom(t *testing.T) {
	d := drawFirst(t, `spec: 1
model: {equations: {S: A - b*S*J - m*S, I: b*S*J - m*I - d*I, U: A - b*U*I - m*U, J: b*U*I - m*J}}
parameters: {A: 1, b: 1, m: 1, d: 1}
r0: {infected: [I, J]}
figures: {kind: diagram}`)
	wantText(t, d.Figure.(figures.Diagram).Arrows, "{0 1 $bSJ$ false}", "{3 1  true}", "{1 3  true}", "{1 -1 ($m$ + $d$)$I$ false}")
	if own := drawFirst(t, sis+"figures: {kind: diagram}"); strings.Contains(own.Caption, "dashed") {
		t.Error("infection within one population is drawn as an influence")
	}
}
