package paper

import (
	"bytes"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"

	"epirepro/internal/result"
	"epirepro/internal/spec"
)

// The reference values in this file were computed independently, with SciPy and mpmath.

var reports sync.Map

func report(t *testing.T, id string) *result.Report {
	if _, done := reports.Load(id); !done {
		reports.Store(id, examineSpec(t, loadPaper(t, id), Everything))
	}
	r, _ := reports.Load(id)
	return r.(*result.Report)
}

// verdicts checks each claim's verdict with its reason or severity.
func verdicts(t *testing.T, r *result.Report, want map[string]string) {
	t.Helper()
	for _, c := range r.Claims {
		got := strings.TrimSpace(c.Verdict + " " + c.Reason + c.Severity)
		if got != want[c.ID] && (want[c.ID] != "" || got != result.Reproduced) || c.Unexpected() {
			t.Errorf("%s: got %s (%s), want %q", c.ID, got, c.Message, want[c.ID])
		}
	}
}

// explained checks the start of a claim's first explanation.
func explained(t *testing.T, r *result.Report, id, want string) {
	t.Helper()
	got := "none"
	if list := claim(t, r, id).Explanations; list != nil {
		got = fmt.Sprint(list[0].Strength, " ", list[0].Formula, list[0].Source)
		for _, change := range list[0].Changes {
			got += fmt.Sprint(change.Name, "=", float64(change.Value), " ")
		}
	}
	if strings.TrimSpace(got) != want {
		t.Errorf("%s: got the explanation %q, want %q", id, got, want)
	}
}

// standings checks those of the conclusions, in order, and the number of root causes.
func standings(t *testing.T, r *result.Report, want string, causes int) {
	t.Helper()
	var got []string
	for _, c := range r.Conclusions {
		got = append(got, c.Standing)
	}
	if strings.Join(got, " ") != want || len(r.Causes) != causes {
		t.Errorf("got %v and %d causes, want %s and %d", got, len(r.Causes), want, causes)
	}
}

func r0s(r *result.Report) (computed, published []float64) {
	for _, s := range r.Scenarios {
		computed, published = append(computed, float64(s.R0)), append(published, float64(s.R0Published))
	}
	return computed, published
}

func spectrum(e result.Equilibrium) (parts []float64) {
	for _, z := range e.Eigenvalues {
		parts = append(parts, float64(z[0]), float64(z[1]))
	}
	return parts
}

const major, minor, truncated = "diverges major", "diverges minor", "consistent truncated"

func TestDiabetes(t *testing.T) {
	r := report(t, "diabetes-seir")
	verdicts(t, r, map[string]string{
		"r0-formula": minor, "r0-below": major, "r0-above": major, "r0-beta-0.02": truncated, "dfe-formula": minor, "dfe-point": minor,
		"endemic-point": major, "jacobian-endemic": major, "dfe-stable": result.Undecided,
		"dfe-exists": major, "matrix-g": major, "limit-below": minor, "limit-above": major,
	})
	standings(t, r, "falls open falls stands", 5)
	computed, published := r0s(r)
	near(t, "R0", 4e-7, append(computed[:4], published[0]), 0.2380847, 0.1904677, 0.1428508, 0.0952339, 0.2380833)
	only := r.Scenarios[0].Equilibria
	near(t, "the equilibrium", 4e-6, values(only[0].State), 0.999934401, 6.24951e-5, 3.08825e-6, 1.54413e-8)
	near(t, "residuals", 0.0005/0.136, append(one(claim(t, r, "endemic-point").Residual.Value), float64(claim(t, r, "dfe-point").Residual.Value)), 0.136, 1e-5)
	if len(only) != 1 || only[0].Stability != "stable" || !slices.Equal(codes(r), []string{"no-disease-free-equilibrium"}) || r.Causes[0].Claims[0] != "r0-above" {
		t.Errorf("got %+v, %v and %v", only, r.Findings, r.Causes)
	}
	explained(t, r, "r0-below", "weak beta=0.06")
	// Each of beta = 0.523, N = 200 and rho = 0.1 would give 2.49.
	if list := claim(t, r, "r0-above").Explanations; list == nil || list[0].Strength != result.Weak {
		t.Errorf("got the explanations %+v", list)
	}
}

func TestTuberculosis(t *testing.T) {
	r := report(t, "tb-diabetes")
	want := map[string]string{}
	for _, id := range strings.Fields("r0-formula jacobian-dfe matrix-v endemic-point eigenvalues-endemic dfe-point eigenvalues-dfe dfe-stable dfe-stable-corrected " +
		"dfe-unstable endemic-exists limit-high limit-low treatment-eliminates treatment-unlimited shares-sum epsilon-above-1") {
		want[id] = major
	}
	verdicts(t, r, want)
	standings(t, r, "falls falls falls stands", 5)
	if first := r.Causes[0]; len(first.Findings) != 3 || !strings.Contains(claim(t, r, first.Claims[0]).Message, "0.06636") {
		t.Errorf("the first cause is %+v", first)
	}
	computed, published := r0s(r)
	near(t, "R0", 1e-7, computed[:2], 2.3820677, 1.1910339)
	near(t, "the formula", 1e-4, published[:2], -21.10, -10.55)
	low := r.Scenarios[1]
	near(t, "the disease-free point", 1e-12, values(low.Equilibria[0].State), 0.0625, 0, 0, 0, 0.9375, 0, 0, 0, 0)
	near(t, "its leading eigenvalue", 2e-7, spectrum(low.Equilibria[0])[:2], 0.3247837, 0)
	indices := values(low.Sensitivity)
	near(t, "indices", 2e-5, []float64{indices[0], indices[6], indices[7]}, 1, -0.0027771, -0.5126751)
	if len(r.Scenarios[0].Equilibria) != 1 || !slices.Equal(codes(r), []string{"unbounded-growth", "infected-incomplete", "r0-not-threshold"}) ||
		!strings.Contains(r.Findings[0].Message, "q*delta2*t: the equation of t has no matching outflow") {
		t.Errorf("got %v", r.Findings)
	}
	explained(t, r, "dfe-point", "strong alpha=0.03")
	explained(t, r, "endemic-point", "strong alpha=0.03 w1=1.8 w2=2")
	explained(t, r, "eigenvalues-endemic", "strong alpha=0.03 w1=1.8 w2=2")
	for id, text := range map[string]string{"endemic-point": "8 of 9 entries", "r0-formula": "y2 = (mu + d1) + tau*alpha + w1 + n1 and y4 = (mu + d2) + w2 + n2"} {
		if got := claim(t, r, id).Explanations[0].Message; !strings.Contains(got, text) {
			t.Errorf("%s: got %q", id, got)
		}
	}
}

func TestDengueDrawsNoAccusation(t *testing.T) {
	r := report(t, "dengue")
	verdicts(t, r, map[string]string{"endemic-point": truncated})
	standings(t, r, "stands stands stands", 0)
	computed, _ := r0s(r)
	near(t, "R0", 1e-7, computed[:2], 0.8400673, 10.5008411)
	endemic := r.Scenarios[1].Equilibria[1]
	near(t, "the endemic point", 2e-6, values(endemic.State), 0.09528559, 0.000289441, 0.000578548)
	near(t, "its eigenvalues", 3e-5, spectrum(endemic), -0.00021589, 0.00627724, -0.00021589, -0.00627724, -0.3930383, 0)
	if len(r.Findings) > 0 {
		t.Errorf("got %v", r.Findings)
	}

	// With the split inferred, mosquitoes count too, and the paper's R0 is the square.
	s := loadPaper(t, "dengue")
	s.R0.NewInfections = nil
	s.Claims, s.Conclusions = slices.DeleteFunc(s.Claims, func(c *spec.Claim) bool { return c.Ours }), nil
	r = examineSpec(t, s, NoFigures)
	const convention = "consistent convention"
	verdicts(t, r, map[string]string{"endemic-point": truncated, "r0-formula": convention, "r0-few": convention, "r0-many": convention})
	computed, _ = r0s(r)
	near(t, "R0", 1e-7, computed[:2], 0.9165518, 3.2405001)
}

func TestDiarrheaSIS(t *testing.T) {
	r := report(t, "diarrhea-sis")
	verdicts(t, r, map[string]string{
		"r0-formula": "consistent convention", "r0-low": major, "r0-high": major, "dfe-section-b": minor,
		"unstable-when-recovery-fast": major, "r0-low-hypothesis": "consistent convention", "r0-high-hypothesis": "consistent convention",
	})
	standings(t, r, "stands stands falls stands", 3)
	computed, published := r0s(r)
	near(t, "R0", 1e-7, append(computed, published...), 0.9590678, 1.7214037, 0.9590683, 1.7213950)
	near(t, "the endemic point", 1e-6, values(r.Scenarios[1].Equilibria[1].State), 0.000987919, 0.000548513, 0.570698, 0.427765)
	if dfe := r.Scenarios[0].Equilibria[0]; dfe.Stability != "stable" || dfe.Excluded[0] == "" || math.Abs(float64(dfe.Eigenvalues[0][0])-2.43e-6) > 5e-9 {
		t.Errorf("got %+v", dfe)
	}
	// Solving for alpha at fixed infection in SciPy shows the same narrow backward branch.
	near(t, "the fold", 1e-5, one(r.Bifurcations[0].Points[0].Value), 0.203269)
	explained(t, r, "r0-low", "strong beta=0.25")
	explained(t, r, "r0-high", "strong beta=0.25")
}

// A plainer spec, with no formula, split or constraint, comes to the same.
func TestDiarrheaSISUnaided(t *testing.T) {
	s := loadPaper(t, "diarrhea-sis")
	s.R0, s.Constraints, s.Claims = spec.R0{Infected: s.R0.Infected}, nil, s.Claims[1:]
	s.Claims, s.Conclusions = slices.DeleteFunc(s.Claims, func(c *spec.Claim) bool { return c.Ours }), nil
	r := examineSpec(t, s, Verdicts)
	verdicts(t, r, map[string]string{"r0-low": major, "r0-high": major, "dfe-section-b": minor, "unstable-when-recovery-fast": major})
	explained(t, r, "r0-low", "strong beta=0.25")
	explained(t, r, "r0-high", "strong beta=0.25")
}

func TestDiarrheaSIRT(t *testing.T) {
	r := report(t, "diarrhea-sirt")
	verdicts(t, r, map[string]string{
		"r0-low": truncated, "r0-high": truncated, "index-mu": truncated, "index-gamma": major, "index-gamma-formula": major,
		"endemic-infected": major, "endemic-treated": major, "endemic-recovered": major, "endemic-susceptible": minor, "polynomial-endemic": major,
		"holling-peak": major, "holling-limit": major,
	})
	standings(t, r, "stands falls stands stands", 3)
	computed, _ := r0s(r)
	near(t, "R0", 1e-7, computed[:2], 0.5617978, 5.6179775)
	near(t, "R0 with standard incidence", 1e-3, computed[2:3], 0.0337)
	near(t, "the endemic point", 1e-7, values(r.Scenarios[1].Equilibria[1].State), 37.421384, 13.069748, 7.210895, 108.96464)
	near(t, "indices", 1e-7, values(r.Scenarios[1].Sensitivity), 1, 1, -0.8988764, -1.1011236, 0, 0, 0)
	a := claim(t, r, "polynomial-endemic").Computed.([]result.Number)
	near(t, "a1 and a2", 2e-7, append(one(a[0]), float64(a[1])), 0.5852723, 0.2932468)
	explained(t, r, "endemic-infected", "strong mu*(R0 - 1)/(beta + k*mu)")
	explained(t, r, "index-gamma-formula", "strong -gamma/(mu + gamma)")
	explained(t, r, "index-gamma", "strong index-gamma-formula")
	if len(r.Causes[1].Claims) != 5 || len(r.Causes[2].Claims) != 2 || len(r.Findings) > 0 {
		t.Errorf("got %v and %v", r.Causes, r.Findings)
	}
}

func TestEveryFigureIsDrawn(t *testing.T) {
	drawn := 0
	for _, id := range shipped {
		for _, f := range report(t, id).Figures {
			cautioned := id == "dengue" && f.ID == "figure-3" || id == "tb-diabetes" && f.ID == "control"
			if f.Cause != "" || (f.Warnings != nil) != cautioned || f.Kind != "other" && len(f.Files) < 2 {
				t.Errorf("%s: %s: %s %v", id, f.ID, f.Cause, f.Warnings)
			}
			if f.Role == result.PaperFigure && f.Files != nil {
				drawn++
			}
		}
	}
	if drawn != 20 {
		t.Errorf("got %d of the papers' figures, want 20", drawn)
	}
}

func TestSameBytesOnAnyNumberOfCores(t *testing.T) {
	first := report(t, "diarrhea-sirt")
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(7))
	second := examineSpec(t, loadPaper(t, "diarrhea-sirt"), Everything)
	a, _ := first.JSON()
	b, _ := second.JSON()
	if !bytes.Equal(a, b) || !slices.EqualFunc(first.Figures, second.Figures, func(f, g result.Figure) bool { return slices.EqualFunc(f.Content, g.Content, bytes.Equal) }) {
		t.Error("two runs differ")
	}
}
