package diff

import (
	"encoding/json"
	"strings"
	"testing"
)

func claim(fields string) string    { return `{"claims": [{"id": "c", ` + fields + `}]}` }
func scenario(fields string) string { return `{"scenarios": [{"name": "s", ` + fields + `}]}` }
func says(text string) string       { return claim(`"message": "` + text + `"`) }

func compared(t *testing.T, before, after string, releases Releases) string {
	t.Helper()
	var was, is object
	if json.Unmarshal([]byte(before), &was) != nil || json.Unmarshal([]byte(after), &is) != nil {
		t.Fatalf("bad JSON in %s or %s", before, after)
	}
	return strings.Join(compare(was, is, releases), "\n")
}

func TestBetweenReleases(t *testing.T) {
	for _, test := range []struct {
		name, before, after string
		counts              bool
	}{
		{"new field", claim(`"of": "R0"`), claim(`"of": "R0", "novel": 1`), false},
		{"new list", `{}`, `{"novel": [{"id": "a"}]}`, false},
		{"old key in a new place", scenario(`"equilibria": [{"kind": "endemic"}]`), scenario(`"equilibria": [{"kind": "endemic", "name": "E1"}]`), false},
		{"reworded", says("It is 2."), says("We find 2.0."), false},
		{"reworded cause", scenario(`"r0_cause": "t appears"`), scenario(`"r0_cause": "it depends on time"`), false},
		{"other counterexample", claim(`"counterexample": {"k": 1}, "computed": 1`), claim(`"counterexample": {"k": 2}, "computed": 3`), false},
		{"new explanation", claim(`"of": "R0"`), claim(`"of": "R0", "explanations": [{"kind": "signs"}]`), false},
		{"longer table", scenario(`"critical": {"a": 1}`), scenario(`"critical": {"a": 1, "b": 2}`), false},
		{"new kind of finding", `{"findings": []}`, `{"findings": [{"code": "novel"}]}`, false},

		{"verdict", claim(`"verdict": "diverges"`), claim(`"verdict": "reproduced"`), true},
		{"number", claim(`"computed": 1`), claim(`"computed": 2`), true},
		{"new field that both have", claim(`"novel": 1`), claim(`"novel": 2`), true},
		{"old field filled", claim(`"of": "R0"`), claim(`"of": "R0", "when": "k > 1"`), true},
		{"now computed", scenario(`"r0": null`), scenario(`"r0": 2`), true},
		{"entry of a table", scenario(`"critical": {"a": 1}`), scenario(`"critical": {"a": 2}`), true},
		{"new state", scenario(`"dfe": {"S": 1}`), scenario(`"dfe": {"S": 1, "samples": 2}`), true},
		{"old kind of finding", `{"findings": []}`, `{"findings": [{"code": "negative-flow"}]}`, true},
	} {
		if compared(t, test.before, test.after, Releases{"1", "1"}) == "" {
			t.Errorf("%s: within one release, got no difference", test.name)
		}
		for _, releases := range []Releases{{"1", "2"}, {"", "2"}, {"", ""}} {
			forward, backward := compared(t, test.before, test.after, releases), compared(t, test.after, test.before, releases)
			if (forward != "") != test.counts || (backward != "") != test.counts {
				t.Errorf("%s, releases %q: got %q and %q", test.name, releases, forward, backward)
			}
		}
	}
}

func TestWithinARelease(t *testing.T) {
	for _, test := range []struct{ name, before, after, want string }{
		{"last bit", scenario(`"r0": 5.61797752809`), scenario(`"r0": 5.61797752808`), ""},
		{"seventh digit", scenario(`"r0": 5.617977`), scenario(`"r0": 5.617978`), "scenario s, r0: 5.617977 -> 5.617978"},
		{"no longer exists", scenario(`"r0": 0`), scenario(`"r0": null`), "scenario s, r0: 0 -> none"},
		{"zero", claim(`"computed": 0`), claim(`"computed": -3e-17`), ""},
		{"zero beside a billion", scenario(`"dfe": {"S": 1e9, "I": 0}`), scenario(`"dfe": {"S": 1e9, "I": 2e-7}`), ""},
		{"small beside a billion", scenario(`"dfe": {"S": 1e9, "I": 1e-9}`), scenario(`"dfe": {"S": 1e9, "I": 2e-9}`), "scenario s, dfe, I: 1e-09 -> 2e-09"},
		{"tiny input", scenario(`"parameters": [{"name": "k", "value": 1e-15}]`), scenario(`"parameters": [{"name": "k", "value": 2e-15}]`), "scenario s, parameter k, value: 1e-15 -> 2e-15"},
		{"state named like a field", scenario(`"dfe": {"line": 1}`), scenario(`"dfe": {"line": 2}`), "scenario s, dfe, line: 1 -> 2"},
		{"tied eigenvalues", scenario(`"eigenvalues": [[-1, 2], [-1, -2], [-1, 0]]`), scenario(`"eigenvalues": [[-1, 1e-15], [-1, 2], [-1, -2]]`), ""},
		{"matrix", scenario(`"f": [[1, 2], [3, 4]]`), scenario(`"f": [[1, 5], [3, 6]]`), "scenario s, f[1][2]: 2 -> 5 (and 1 more)"},
		{"second of a kind", scenario(`"equilibria": [{"kind": "endemic"}]`), scenario(`"equilibria": [{"kind": "endemic"}, {"kind": "endemic"}]`), "scenario s, equilibrium endemic #2: added"},

		{"moved in the spec", claim(`"line": 3`), claim(`"line": 9`), ""},
		{"reordered", `{"claims": [{"id": "a"}, {"id": "b"}]}`, `{"claims": [{"id": "b"}, {"id": "a"}]}`, ""},
		{"renamed", `{"claims": [{"id": "a", "verdict": "diverges"}]}`, claim(`"verdict": "reproduced"`), "claim a: removed (diverges)\nclaim c: added (reproduced)"},
		{"verdict first, and no echo", claim(`"computed": 1, "verdict": "reproduced", "message": "Yes."`), claim(`"computed": 2, "verdict": "diverges", "message": "No."`), "claim c, verdict: reproduced -> diverges\nclaim c, computed: 1 -> 2"},
		{"printed digits are exact", claim(`"printed": "2.49"`), claim(`"printed": "2.48"`), "claim c, printed: 2.49 -> 2.48"},

		{"sentence on a rounding edge", says("It is 0.2375, or 12.4% off."), says("It is 0.2374, or 12.5% off."), ""},
		{"sentence that drops a zero", says("It is 0.23799."), says("It is 0.238."), ""},
		{"sentence with a zero", says("S moves by 3.1e-17 or 2×10⁻¹⁵."), says("S moves by -8e-16 or 0."), ""},
		{"sentence with another number", says("0.237"), says("0.239"), "claim c, message: 0.237 -> 0.239"},
		{"sentence with another count", says("at 64 points"), says("at 63 points"), `claim c, message: "at 64 points" -> "at 63 points"`},
		{"sentence with another word", says("1.5 above"), says("1.5 below"), `claim c, message: "1.5 above" -> "1.5 below"`},
	} {
		if got := compared(t, test.before, test.after, Releases{"1", "1"}); got != test.want {
			t.Errorf("%s: got %q, want %q", test.name, got, test.want)
		}
	}
}
