package suggest

import "testing"

func TestNearest(t *testing.T) {
	choices := []string{"beta", "gamma", "mu_1", "S", "equations"}
	for word, want := range map[string]string{
		"btea": "beta", "gama": "gamma", "β": "beta", "mu1": "mu_1", "s": "S", "eqations": "equations", "equtaion": "equations",
		"I": "", "delta_h": "", "eqns": "",
	} {
		if want != "" {
			want = "; did you mean " + want + "?"
		}
		if got := Nearest(word, choices); got != want {
			t.Errorf("%s: got %q, want %q", word, got, want)
		}
	}
}
