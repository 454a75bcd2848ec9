package proof_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/generation"
	"epirepro/internal/closed"
	"epirepro/internal/expr"
	"epirepro/internal/proof"
	"epirepro/internal/quantity"
)

var models = flag.Int("models", 12, "how many random models the soundness tests try")

// randomModel is an SEIR model with a random incidence and random extra flows, some of which bring
// a backward bifurcation or cycles.
func randomModel(random *rand.Rand) string {
	incidence := []string{"beta*S*I", "beta*S*I/(1 + a*I)", "beta*S*I/(S + E + I + R)", "beta*S*(I + a*E)", "beta*S*I*(1 + a*I)"}[random.IntN(5)]
	equations := map[string]string{"S": "A - mu*S", "E": "-mu*E", "I": "-mu*I", "R": "-mu*R"}
	flow := func(from, to, rate string) {
		equations[from] += " - " + rate
		equations[to] += " + " + rate
	}
	flow("S", "E", incidence)
	flow("E", "I", "k*E")
	flow("I", "R", "g*I")
	extras := [][3]string{{"R", "S", "w*R"}, {"S", "R", "w*S"}, {"R", "E", "w*R*I"}, {"I", "R", "w*I/(1 + I)"}, {"I", "", "w*I"}, {"R", "I", "w*R"}, {"E", "I", "w*E*I"}}
	extra := extras[random.IntN(len(extras))]
	flow(extra[0], extra[1], extra[2])
	return fmt.Sprintf(`
model: {equations: {S: %s, E: %s, I: %s, R: %s}}
parameters: {A: 1, mu: 0.1, beta: 0.9, a: 0.5, k: 0.7, g: 0.3, w: {value: 0.2, range: [0.01, %g]}}
initial: {S: 9, I: 1}
r0: {infected: [E, I], new_infections: {E: %s}}`, equations["S"], equations["E"], equations["I"], equations["R"], 0.2+3*random.Float64(), incidence)
}

// sample draws each parameter from its range, or else within a factor of 30 of its value.
func sample(own *analysis.Case, random *rand.Rand) *analysis.Case {
	p := slices.Clone(own.P)
	for i, parameter := range own.Scenario.Parameters {
		p[i] *= math.Pow(30, 2*random.Float64()-1)
		if ends := parameter.Range; ends != nil {
			p[i] = ends[0] + random.Float64()*(ends[1]-ends[0])
		}
	}
	return own.At(p)
}

// The samples use the quick numerical search, which shares no code with the proofs. It may miss an
// equilibrium, so a claim that one exists is checked with the full search.
func TestWhatIsProvedSurvivesSampling(t *testing.T) {
	theorems := []struct {
		of, word string
		below    bool
	}{
		{"stability(dfe)", "stable", true}, {"stability(dfe)", "unstable", false}, {"stability(dfe)", "stable", false},
		{"stability(endemic)", "stable", false}, {"endemic", "none", true}, {"endemic", "exists", false}, {"endemic", "exists", true},
	}
	proved := 0
	for seed := range *models {
		random := rand.New(rand.NewPCG(uint64(seed), 1))
		paper, level := randomModel(random), []float64{1, 1, 0.8, 1.25}[random.IntN(4)]
		var texts []string
		for _, theorem := range theorems {
			texts = append(texts, fmt.Sprintf("of: %s, is: %s, when: R0 %s %g", theorem.of, theorem.word, map[bool]string{true: "<", false: ">"}[theorem.below], level))
		}
		own, claims := read(t, paper, texts...)
		for k, claim := range claims {
			if !proof.New(own, claim).Prove().Proved {
				continue
			}
			proved++
			for range 150 {
				c := sample(own, random)
				if r0, err := generation.R0(c); err != nil || (r0 < level) != theorems[k].below {
					continue
				}
				readings, err := quantity.Read(c, claim.Of, 0)
				if err != nil && claim.Word == quantity.Exists {
					c = c.At(c.P)
					c.Thorough = true
					readings, err = quantity.Read(c, claim.Of, 0)
				}
				contradicts := func(r quantity.Reading) bool { return r.Word != "" && r.Word != claim.Word && r.Word != "marginal" }
				if claim.Word == quantity.None && err == nil || claim.Word == quantity.Exists && err != nil || slices.ContainsFunc(readings, contradicts) {
					t.Fatalf("%s was proved, and fails at %v in%s", texts[k], c.P, paper)
				}
			}
		}
	}
	if proved < 2**models {
		t.Errorf("only %d theorems were proved", proved)
	}
}

// perturbed returns a formula with one name replaced by a slightly, or wholly, different expression.
func perturbed(formula *expr.Node, random *rand.Rand) string {
	var names []*expr.Node
	formula.Walk(func(n *expr.Node) {
		if n.Op == expr.Name {
			names = append(names, n)
		}
	})
	chosen := names[random.IntN(len(names))]
	pattern := []string{"X*(1 + 1e-30)", "X + 1e-12*mu^2", "-X", "X^2", "abs(X - 1e-15)"}[random.IntN(5)]
	replacement, _ := expr.Parse(strings.ReplaceAll(pattern, "X", chosen.Name))
	return formula.Rewrite(func(n *expr.Node) *expr.Node {
		if n == chosen {
			return replacement
		}
		return nil
	}).String()
}

func TestNoPerturbedFormulaIsProved(t *testing.T) {
	for seed := range *models {
		random := rand.New(rand.NewPCG(uint64(seed), 2))
		paper := randomModel(random)
		own, _ := read(t, paper, "of: R0, is: 1")
		m, _ := closed.Of(own)
		right, err := m.R0Formula()
		if err != nil {
			t.Fatalf("%v in%s", err, paper)
		}
		formula, _ := expr.Parse(right)
		texts := []string{"of: R0, formula: " + right}
		for range 10 {
			texts = append(texts, "of: R0, formula: "+perturbed(formula, random))
		}
		own, claims := read(t, paper, texts...)
		for k, claim := range claims {
			if o := proof.New(own, claim).Prove(); o.Proved != (k == 0) {
				t.Errorf("%s: got %v (%s) in%s", texts[k], o.Proved, o.Reason, paper)
			}
		}
	}
}
