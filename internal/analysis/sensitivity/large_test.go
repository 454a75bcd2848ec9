package sensitivity_test

import (
	"fmt"
	"math"
	"testing"

	"epirepro/internal/analysis"
	models "epirepro/internal/analysis/analysistest"
	"epirepro/internal/analysis/bifurcation"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/analysis/generation"
	"epirepro/internal/analysis/sensitivity"
	"epirepro/internal/analysis/stability"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/model"
)

// ring is SIRS in equal patches, which each behave like a patch alone. With "mu*N" for births the
// population is open; with "b*(S[i] + I[i] + R[i])" each patch conserves its total.
func ring(t *testing.T, patches int, births string) *analysis.Case {
	return models.Case(t, fmt.Sprintf(`model:
  indices: {i: %d}
  define:
    force[i]: beta*(I[i] + I[mod(i, %[1]d) + 1] + I[mod(i + %[1]d - 2, %[1]d) + 1])/3000
  equations:
    S[i]: %s - force[i]*S[i] + w*R[i] - mu*S[i]
    I[i]: force[i]*S[i] - (gamma + mu)*I[i]
    R[i]: gamma*I[i] - (w + mu)*R[i]
parameters: {beta: 0.5, gamma: 0.2, w: 0.05, mu: 0.01, b: 0.01, N: 1000}
initial: {"S[i]": N - 1, "I[i]": 1, "R[i]": 0}
r0: {infected: [I]}
`, patches, births))
}

func TestEqualPatchesAgreeWithAFewOfThem(t *testing.T) {
	for _, births := range []string{"mu*N", "b*(S[i] + I[i] + R[i])"} {
		for _, patches := range []int{20, 90} {
			small, large := ring(t, 3, births), ring(t, patches, births)
			name := fmt.Sprint(births, " in ", patches)
			if got, want := len(structure.Of(large).Whole.Laws), len(structure.Of(small).Whole.Laws)/3*patches; got != want {
				t.Errorf("%s: %d conserved totals, want %d", name, got, want)
			}
			models.Near(t, name+": R0", 1e-12, []float64{models.Must(generation.R0(large))}, 0.5/0.21)
			models.Near(t, name+": indices", 1e-7, models.Must(sensitivity.OfR0(large)), models.Must(sensitivity.OfR0(small))...)
			if b := models.Must(bifurcation.Threshold(large)); b.Direction != bifurcation.Forward || math.Abs(b.Value-0.21) > 1e-9 {
				t.Errorf("%s: threshold %v", name, b)
			}
			e, want := models.Must(equilibria.Endemic(large))[0], models.Must(equilibria.Endemic(small))[0]
			models.Near(t, name+": endemic", 1e-10, []float64{e.X[0], e.X[patches]}, want.X[0], want.X[3])
			l, wantL := models.Must(e.Stability()), models.Must(want.Stability())
			models.Near(t, name+": growth", 1e-8, []float64{real(l.Leading)}, real(wantL.Leading))
			_, _, err := e.Eigenvalues(large.States())
			if isPartial := patches == 90; l.Verdict != stability.Stable || l.IsPartial != isPartial || (err != nil) != isPartial {
				t.Errorf("%s: %s, partial: %v, %v", name, l.Verdict, l.IsPartial, err)
			}
		}
	}
}

func TestSizesOfClosedGroupsHaveExactIndices(t *testing.T) {
	c := models.Case(t, `model:
  indices: {i: 20}
  equations:
    S[i]: -S[i]*sum(j in i, beta*I[j]/(i + j))
    I[i]: S[i]*sum(j in i, beta*I[j]/(i + j)) - gamma*I[i]
    R[i]: gamma*I[i]
parameters: {beta: 0.001, gamma: 0.2, seed: 5, "N[i]": 100 + 10*i}
initial: {"S[i]": "N[i]", "I[i]": seed, "R[i]": 0}
r0: {infected: [I]}
`)
	models.Near(t, "the indices", 1e-6, models.Must(sensitivity.OfR0(c)), models.Must(sensitivity.AllByDifferences(c, generation.R0))...)
}

// S + 2I + 2R is conserved in each patch, which no plain sum finds.
func TestWeightedTotalsOfALargeModel(t *testing.T) {
	c := models.Case(t, `model:
  indices: {i: 17}
  equations: {"S[i]": "-2*S[i] + 2*R[i]", "I[i]": "S[i] - I[i]", "R[i]": "I[i] - R[i]"}
initial: {"S[i]": 3, "I[i]": 1, "R[i]": 0}
`)
	if laws := structure.Of(c).Whole.Laws; len(laws) != 17 || laws[0].Values[1] != 2*laws[0].Values[0] {
		t.Errorf("got %v", laws)
	}
}

// Stage k of a chain holds the Poisson term e⁻ᵗ tᵏ⁻¹/(k - 1)!. The fast state makes the run stiff.
func TestAStiffRunDownALongChain(t *testing.T) {
	c := models.Case(t, `model:
  indices: {i: 80}
  equations: {"I[i]": "I[i - 1] - I[i]", X: "1000000*(I[30] - X)"}
initial: {"I[i]": 0, "I[1]": 1, X: 0}
r0: {infected: [I]}
`)
	run := c.Start(c.P, c.Initial(c.P), model.RunOptions{Tolerance: model.Coarse})
	for run.Time() < 30 {
		if err := run.Advance(30); err != nil {
			t.Fatal(err)
		}
	}
	for _, k := range []float64{1, 30, 60} {
		want := math.Exp(-30) * math.Pow(30, k-1) / math.Gamma(k)
		models.Near(t, "a stage", 1e-5, []float64{run.State()[c.Spec.State(fmt.Sprintf("I[%g]", k))]}, want)
	}
}
