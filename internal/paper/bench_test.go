package paper

import (
	"fmt"
	"strings"
	"testing"

	"epirepro/internal/analysis"
	"epirepro/internal/model"
	"epirepro/internal/quantity"
	"epirepro/internal/spec"
	"epirepro/internal/uncertainty"
)

// BenchmarkPapers examines each shipped paper, figures and explanations included.
func BenchmarkPapers(b *testing.B) {
	for _, id := range shipped {
		s := loadPaper(b, id)
		b.Run(id, func(b *testing.B) {
			for b.Loop() {
				examineSpec(b, s, Everything)
			}
		})
	}
}

// BenchmarkPatches compares 20 states with 200.
func BenchmarkPatches(b *testing.B) {
	for _, n := range []int{10, 100} {
		s := parse(b, patches(n))
		b.Run(fmt.Sprint(2*n, "-states"), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				examineSpec(b, s, Everything)
			}
		})
	}
}

// patches is a ring of SIS patches with births, each with its own contact rate, coupled by contact
// with both neighbours.
func patches(n int) string {
	var equations, parameters, initial, infected []string
	for k := range n {
		force := fmt.Sprintf("beta%d*S%[1]d*(I%[1]d + c*(I%d + I%d))/1000", k, (k+1)%n, (k+n-1)%n)
		equations = append(equations, fmt.Sprintf("    S%d: 1000*mu - %s + gamma*I%[1]d - mu*S%[1]d\n    I%[1]d: %[2]s - (gamma + mu)*I%[1]d", k, force))
		parameters = append(parameters, fmt.Sprintf("beta%d: %g", k, 0.2+0.01*float64(k*k%7)))
		initial, infected = append(initial, fmt.Sprintf("S%d: 999, I%[1]d: 1", k)), append(infected, fmt.Sprint("I", k))
	}
	return fmt.Sprintf(`spec: 1
model:
  equations:
%s
parameters: {mu: 0.01, gamma: 0.1, c: 0.25, %s}
initial: {%s}
r0: {infected: [%s]}
claims:
  - {of: stability(endemic), is: stable}
  - {of: R0, is: "> 1"}
figures: [{kind: trajectory, until: 100}]
`, strings.Join(equations, "\n"), strings.Join(parameters, ", "), strings.Join(initial, ", "), strings.Join(infected, ", "))
}

// BenchmarkR0Samples takes 10,000 samples of the TB model's R0, with every parameter within 5%.
func BenchmarkR0Samples(b *testing.B) {
	s := loadPaper(b, "tb-diabetes")
	m := analysis.New(model.Compile(s, s.Scenarios[0]))
	for i, v := range m.Values {
		s.Scenarios[0].Parameters[i].Range = []float64{0.95 * v, 1.05 * v}
	}
	for b.Loop() {
		if study, err := uncertainty.Sample(b.Context(), quantity.Study(m, spec.BasicNumber(), 10_000)); err != nil || study.Failed > 0 {
			b.Fatal(err, study.Causes)
		}
	}
}
