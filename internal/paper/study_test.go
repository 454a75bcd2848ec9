package paper

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"epirepro/internal/result"
	"epirepro/internal/spec"
)

func TestBifurcationPoints(t *testing.T) {
	for file, want := range map[string]struct {
		kinds  string
		values []float64
	}{
		// The fold is where the discriminant 121b^2 - 268b + 100 vanishes.
		"hard/backward":         {"backward fold transcritical", []float64{(134 + math.Sqrt(134*134-12100)) / 121, 2.2}},
		"classic/predator-prey": {"forward transcritical hopf", []float64{1, 3}},
	} {
		s, err := spec.Load("testdata/" + file + ".yaml")
		if err != nil {
			t.Fatal(err)
		}
		b := examineSpec(t, s, NoFigures).Bifurcations[0]
		kinds, values := b.Direction, []float64(nil)
		for _, p := range b.Points {
			kinds, values = kinds+" "+p.Kind, append(values, float64(p.Value))
		}
		if near(t, file, 1e-8, values, want.values...); kinds != want.kinds {
			t.Errorf("%s: got %s", file, kinds)
		}
	}
}

// The variances of Ishigami's function, with a = 7 and b = 0.1, have closed forms.
func TestIshigami(t *testing.T) {
	u := examine(t, `spec: 1
model: {equations: {y: 20 + sin(a) + 7*sin(b)^2 + 0.1*c^4*sin(a) - y, I: -I}}
parameters: {a: &circle {value: 0, range: [-pi, pi]}, b: *circle, c: *circle}
r0: {infected: [I]}
uncertainty: {of: dfe.y, samples: 4000}`).Uncertainty
	for k, want := range [][2]float64{{0.3139, 0.5576}, {0.4424, 0.4424}, {0, 0.2437}} {
		if got := u.Sobol[k].Value; math.Abs(float64(got.First)-want[0]) > 0.03 || math.Abs(float64(got.Total)-want[1]) > 0.03 {
			t.Errorf("%s: got %+v, want %v", u.Sobol[k].Name, got, want)
		}
	}
	if !slices.Contains(u.NonMonotone, "b") || math.Abs(float64(u.Mean)-23.5) > 0.1 {
		t.Errorf("got %+v", u)
	}
}

// With beta and gamma uniform on one range, R0 > 1 in half the samples, and there is no endemic point in the rest.
func TestFailedSamplesAreCounted(t *testing.T) {
	const sis = `spec: 1
model: {equations: {I: beta*(1 - I)*I - gamma*I}}
parameters: {beta: {value: 2, range: [1, 3]}, gamma: {value: 1, range: [1, 3]}}
r0: {infected: [I]}
`
	u := examine(t, sis+"uncertainty: {of: endemic.I, samples: 1000}").Uncertainty
	if math.Abs(float64(u.ShareAboveOne)-0.5) > 0.04 || u.Failed != int(math.Round(1000*(1-float64(u.ShareAboveOne)))) || !strings.Contains(u.Warnings[0], "gave no value") {
		t.Errorf("got %+v", u)
	}
	// NumPy gives PRCCs of 0.966 and -0.966 at a million samples.
	r := examine(t, sis+"uncertainty: {samples: 1000}\nclaims: [{of: prcc(beta), is: 0.97}, {of: prcc(gamma), is: -0.60}]")
	if r.Claims[0].Verdict != result.Reproduced || r.Claims[1].Verdict != result.Diverges {
		t.Errorf("got %+v", r.Claims)
	}
}

// In a ring of identical patches the answer is that of one patch with contact beta*(1 + 2c).
func TestHundredPatches(t *testing.T) {
	s := parse(t, patches(100))
	for i := range s.Scenarios[0].Parameters[3:] {
		s.Scenarios[0].Parameters[3+i].Value = s.Scenarios[0].Parameters[3].Value
	}
	r := examineSpec(t, s, Everything)
	got, r0 := r.Scenarios[0], 0.2*1.5/0.11
	near(t, "R0", 1e-10, one(got.R0), r0)
	near(t, "indices", 1e-8, values(got.Sensitivity)[:4], -1/11.0, -10/11.0, 1/3.0, 0.01)
	near(t, "the last patch", 1e-10, values(got.Equilibria[1].State)[198:], 1000/r0, 1000-1000/r0)
	if r.Summary.Reproduced != 2 || len(got.Equilibria) != 2 || len(r.Findings) > 0 {
		t.Errorf("got %+v and %v", r.Summary, r.Findings)
	}
}

// Movement round a ring makes the equations nearly dependent, and conserves only the grand total.
func TestRingOfPatchesHasOneConservedTotal(t *testing.T) {
	const n = 40
	text, initial, infected := "spec: 1\nmodel:\n  equations:\n", "", ""
	for k := range n {
		for _, line := range []string{"    S#: -b*S#*I# + g*I# + m*(S< + S> - 2*S#)\n", "    I#: b*S#*I# - g*I# + m*(I< + I> - 2*I#)\n"} {
			text += strings.NewReplacer("#", fmt.Sprint(k), "<", fmt.Sprint((k+n-1)%n), ">", fmt.Sprint((k+1)%n)).Replace(line)
		}
		initial, infected = initial+fmt.Sprintf("S%d: %d, ", k, 2*k+1), infected+fmt.Sprintf("I%d, ", k)
	}
	r := examine(t, text+"parameters: {b: 0.01, g: 0.1, m: 0.05}\ninitial: {"+initial+"}\nr0: {infected: ["+infected+"]}")
	if near(t, "R0", 1e-10, one(r.Scenarios[0].R0), 0.01*n/0.1); len(r.Model.Conserved) != 1 || len(r.Scenarios[0].Equilibria) != 2 {
		t.Errorf("got %d totals and %d equilibria", len(r.Model.Conserved), len(r.Scenarios[0].Equilibria))
	}
}
