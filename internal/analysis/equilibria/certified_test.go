package equilibria_test

import (
	"fmt"
	"testing"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/model"
	"epirepro/internal/spec"
)

// The endemic I solve (b*(1000 - I) - 0.12)*(1 + I/20) = 0.3, whose discriminant is 0 at
// b = 0.00018253764016710670. The factor exp(0) leaves the model to the numerical search.
func TestEquilibriaBesideAFold(t *testing.T) {
	for _, c := range []struct {
		b, factor    string
		fewest, most int
	}{
		{"0.00018253764017", "1", 3, 3}, {"0.00018253764016", "1", 1, 1}, {"0.0001825376401671067", "1", 1, 3},
		{"0.00018253764017", "exp(0)", 2, 3}, {"0.00018253764016", "exp(0)", 1, 2}, {"0.000182537640167", "exp(0)", 1, 2},
	} {
		s, err := spec.Parse("fold.yaml", fmt.Appendf(nil, `spec: 1
model:
  define: {net: %s*%s*S*I - 0.1*I - 0.3*I/(1 + I/20)}
  equations: {S: 20 - net - 0.02*S, I: net - 0.02*I}
initial: {S: 900, I: 100}
r0: {infected: [I]}`, c.factor, c.b))
		if err != nil {
			t.Fatal(err)
		}
		own := analysis.New(model.Compile(s, s.Scenarios[0])).Own()
		all, _ := equilibria.All(own)
		if complete := equilibria.Certify(own) == nil; len(all) < c.fewest || len(all) > c.most || complete != (c.factor == "1") {
			t.Errorf("%+v: got %d equilibria, complete %v", c, len(all), complete)
		}
	}
}
