package diff

import (
	"encoding/json"
	"strings"
	"testing"
)

func TestCompare(t *testing.T) {
	claim := func(fields string) string { return `{"claims": [{"id": "c", ` + fields + `}]}` }
	scenario := func(fields string) string { return `{"scenarios": [{"name": "s", ` + fields + `}]}` }
	says := func(text string) string { return claim(`"message": "` + text + `"`) }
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
		var before, after object
		if json.Unmarshal([]byte(test.before), &before) != nil || json.Unmarshal([]byte(test.after), &after) != nil {
			t.Fatalf("%s: bad JSON", test.name)
		}
		if got := strings.Join(compare(before, after), "\n"); got != test.want {
			t.Errorf("%s: got %q, want %q", test.name, got, test.want)
		}
	}
}
