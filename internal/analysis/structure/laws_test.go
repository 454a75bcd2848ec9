package structure_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	models "epirepro/internal/analysis/analysistest"
	"epirepro/internal/analysis/structure"
)

// coupledPatches returns closed SIRS patches that infect each other. Each counts its recovered in
// units of the given size, so it conserves S + I + unit R.
func coupledPatches(random *rand.Rand, patches int, unit float64) string {
	decades := func(from, to float64) float64 { return math.Pow(10, from+(to-from)*random.Float64()) }
	var equations, initial strings.Builder
	for i := range patches {
		var force []string
		for j := range patches {
			force = append(force, fmt.Sprintf("%.3g*I%d/(S%[2]d + I%[2]d + u*R%[2]d)", decades(-3, 0), j))
		}
		infection := fmt.Sprintf("S%d*(%s)", i, strings.Join(force, " + "))
		fmt.Fprintf(&equations, "    S%d: omega*u*R%[1]d - %s\n", i, infection)
		fmt.Fprintf(&equations, "    I%d: %s - gamma*I%[1]d\n", i, infection)
		fmt.Fprintf(&equations, "    R%d: gamma*I%[1]d/u - omega*R%[1]d\n", i)
		fmt.Fprintf(&initial, "  S%d: %.3g\n  I%[1]d: 1\n  R%[1]d: 0\n", i, decades(2, 6))
	}
	parameters := fmt.Sprintf("parameters: {gamma: %.3g, omega: %.3g, u: %g}\n", decades(-2, 0), decades(-4, -1), unit)
	return "model:\n  equations:\n" + equations.String() + parameters + "initial:\n" + initial.String()
}

func TestEveryCoupledPatchKeepsItsOwnTotal(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, unit := range []float64{1, 2, 0.37} {
		for trial := range 30 {
			patches := 2 + trial%15
			laws := structure.Of(models.Case(t, coupledPatches(random, patches, unit))).Whole.Laws
			if len(laws) != patches {
				t.Errorf("unit %g, trial %d: %d totals in %d patches", unit, trial, len(laws), patches)
				continue
			}
			for _, law := range laws {
				if len(law.Values) != 3 {
					t.Errorf("unit %g, trial %d: the total %v reaches beyond its patch", unit, trial, law)
					continue
				}
				models.Near(t, "the weights", 1e-9, law.Values, 1/unit, 1/unit, 1)
			}
		}
	}
}
