package audit

import (
	"testing"

	"epirepro/internal/printed"
	"epirepro/internal/quantity"
	"epirepro/internal/spec"
)

func TestARoughNumberJudgesOnlyFewDigits(t *testing.T) {
	for text, wantRough := range map[string]bool{"2.5": false, "7.1": false, "2.5001": true, "7.1234": true} {
		number, err := printed.Parse(text, printed.Unstated)
		if err != nil {
			t.Fatal(err)
		}
		r := quantity.Numbers(1e-3, 2.5)
		r.Estimated = true
		c := Compare(spec.BasicNumber(), []printed.Value{{Re: number}}, nil, r)
		if got := c.tooRough(); (got != nil) != wantRough {
			t.Errorf("%s: got %v", text, got)
		}
	}
}
