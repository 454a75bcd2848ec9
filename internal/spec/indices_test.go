package spec

import (
	"fmt"
	"strings"
	"testing"
	"testing/fstest"
)

var tables = fstest.MapFS{
	"bare.csv":     {Data: []byte("1,2\n3,4\n")},
	"labelled.csv": {Data: []byte(";old;young\nold;4;3\nyoung;2;1,25\n")},
	"foreign.csv":  {Data: []byte("age,0-19,20+\n0-19,1,2\n20+,3,4\n")},
	"clash.csv":    {Data: []byte(",old,kids\nold,1,2\nkids,3,4\n")},
	"ages.csv":     {Data: []byte("group,size,risk\nold,50,0.5\nyoung,100,0.1\n")},
	"row.csv":      {Data: []byte("100,50\n")},
	"gap.csv":      {Data: []byte("1,2\n,4\n")},
	"wide.csv":     {Data: []byte("1,2,3\n4,5,6\n")},
}

func parseIndexed(text string) (*Spec, error) {
	return ParseIn(tables, "x.yaml", []byte("spec: 1\n"+text))
}

func TestIndexedEquations(t *testing.T) {
	for model, want := range map[string]string{
		`{i: 3}, equations: {S[i]: a*S[i - 1] - i*S[i], S[3]: 0}`:                 "S[1]' = -1*S[1]; S[2]' = a*S[1] - 2*S[2]; S[3]' = 0",
		`{i: 2}, equations: {S[i]: S[i + 1]/S[i + 1] + exp(S[i - 1])}`:            "S[1]' = S[2]/S[2] + exp(0); S[2]' = exp(S[1])",
		`{i: 3}, equations: {S[i]: "S[mod(i, 3) + 1]"}`:                           "S[1]' = S[2]; S[2]' = S[3]; S[3]' = S[1]",
		`{k: 0 to 1}, equations: {S[k]: k*S[0]}`:                                  "S[0]' = 0*S[0]; S[1]' = 1*S[0]",
		`{i: [0-4, 65+]}, equations: {S[i]: S[1] + S[65+]}`:                       "S[0-4]' = S[0-4] + S[65+]; S[65+]' = S[0-4] + S[65+]",
		`{i: 2}, equations: {dS[i]/dt: -aS[i] sum(j in i, \frac{S[j]}{S})}`:       "S[1]' = -a*S[1]*(S[1]/S + S[2]/S); S[2]' = -a*S[2]*(S[1]/S + S[2]/S)",
		`{i: 2}, equations: [S[i]' = a, W' = sum(i, S[i]^2) + sum(S)]`:            "S[1]' = a; S[2]' = a; W' = (S[1]^2 + S[2]^2) + S",
		`{i: 2}, equations: {"S[i, j]": 0, "S[i, i]": i, "S[2, 2]": a}`:           "S[1,1]' = 1; S[1,2]' = 0; S[2,1]' = 0; S[2,2]' = a",
		`{i: 2, p: [x]}, equations: {"S[i, p]": "sum(j in i, S[j, p])"}`:          "S[1,x]' = S[1,x] + S[2,x]; S[2,x]' = S[1,x] + S[2,x]",
		`{i: 2}, equations: {S[i]: N}, define: {"N[i]": "2*S[i]", N: "N[1] + 1"}`: "S[1]' = N; S[2]' = N; N[1] = 2*S[1]; N[2] = 2*S[2]; N = N[1] + 1",
	} {
		s, err := parseIndexed("parameters: {a: 1}\nmodel: {indices: " + model + "}")
		if err != nil {
			t.Errorf("%s: %v", model, err)
		} else if got, _, _ := strings.Cut(written(s), "; S = "); got != want {
			t.Errorf("%s:\ngot  %s\nwant %s", model, got, want)
		}
	}
}

const twoGroups = `model:
  indices: {i: [young, old]}
  equations:
    S[i]: -S[i]*sum(j in i, C[i, j]*I[j]/N[j])
    I[i]: S[i]*sum(j in i, C[i, j]*I[j]/N[j]) - I[i]
parameters:
`

func parameterValues(s *Scenario) string {
	var values []float64
	for _, p := range s.Parameters {
		values = append(values, p.Value.Evaluate(nil))
	}
	return fmt.Sprint(values)
}

func TestIndexedValues(t *testing.T) {
	const plain = "[1 2 3 4 100 50]"
	for parameters, want := range map[string]string{
		"{C: [[1, 2], [3, 4]], N: [100, 50]}":                                   plain,
		"{C: {file: bare.csv}, N: {file: row.csv}}":                             plain,
		"{C: {file: foreign.csv, about: contacts}, N: {old: 50, young: 100}}":   plain,
		"{C: {file: labelled.csv}, N: {file: ages.csv, column: size}}":          "[1.25 2 3 4 100 50]",
		`{"C[i, j]": 2*i + j - 2, N: {value: [100 people, 50], rounded: true}}`: plain,
		"{C: [[1, 2], [3, 9]], C[old, 2]: 4, N: 100, N[old]: 50}":               plain,
	} {
		s, err := parseIndexed(twoGroups + "  " + parameters)
		if err != nil {
			t.Errorf("%s: %v", parameters, err)
		} else if got := parameterValues(s.Scenarios[0]); got != want {
			t.Errorf("%s: got %s, want %s", parameters, got, want)
		}
	}
}

func TestFamiliesInOtherSections(t *testing.T) {
	s, err := parseIndexed(twoGroups + `  C: {value: [[1, 2], [3, 4]], unit: 1/day}
  N: [100, 50]
initial: {"S[i]": "N[i] - I[i]", I: 1}
scenarios:
  initial: {}
  closed: {parameters: {"C[young, j]": 0, N: [7, 8]}, changes: [{at: 1, states: {"S[i]": "S[i]/2"}}]}
r0: {infected: [I]}
claims: [{of: "sensitivity(C[1, old])", is: 1}, {of: peak(I[2]), is: 1}, {of: endemic.I, is: 1}, {of: dfe, is: {S[1]: 100}}]
figures: [{kind: trajectory, until: 1, states: [I, sum(S), S[old]]}]
`)
	if err != nil {
		t.Fatal(err)
	}
	closed := s.Scenarios[1]
	var columns []string
	for _, e := range s.Figures[0].Panels[0].Columns {
		columns = append(columns, e.String())
	}
	got := fmt.Sprintln(s.R0.Infected, parameterValues(closed), closed.Parameters[1].Unit, closed.Initial[1].Value, closed.Changes[0].States[1].Node,
		s.Claims[0].Of.Parameter, s.Claims[1].Of.Subject, columns, s.Written.Equations[0].Name, s.Written.Equations[0].Node)
	want := "[2 3] [0 0 3 4 7 8] 1/day N[old] - I[old] S[old]/2 C[young,old] I[old] [I[young] I[old] S S[old]] S[i] -S[i]*sum(j in i, C[i,j]*I[j]/N[j])\n"
	if got != want {
		t.Errorf("got  %swant %s", got, want)
	}
}

func TestATableColumnMayBeAnEntry(t *testing.T) {
	s, err := parseIndexed(twoGroups + `  {C: [[1, 2], [3, 4]], N: [100, 50]}
r0: {infected: [I]}
claims: {table: {columns: ["N[2]", R0], rows: [[7, 1]]}}`)
	if err != nil {
		t.Fatal(err)
	}
	if got := parameterValues(s.Claims[0].Scenario); got != "[1 2 3 4 100 7]" {
		t.Errorf("got %s", got)
	}
}

func TestIndexedFaults(t *testing.T) {
	one := func(equations string) string { return "model: {indices: {i: 2}, equations: {" + equations + "}}" }
	for text, want := range map[string]string{
		twoGroups + "  {C: [[1, 2], [3]], N: [1, 2]}":                      "8:16: C[i,j] needs a list of 2 values here",
		twoGroups + "  {C: [1, 2, 3, 4], N: [1, 2]}":                       "8:7: C[i,j] needs a list of 2 rows",
		twoGroups + "  {C[i, j]: 1, N: [1, 2, 3]}":                         "one for each group of i; got 3",
		twoGroups + "  {C[i, j]: 1, N: [[1], [2]]}":                        "only 1 subscript",
		twoGroups + "  {C: {file: wide.csv}, N: [1, 2]}":                   "8:14: wide.csv has 2 rows of 3 numbers, and C[i,j] needs 2 rows of 2",
		twoGroups + "  {C: {file: gap.csv}, N: [1, 2]}":                    "gap.csv: row 2",
		twoGroups + "  {C: {file: clash.csv}, N: [1, 2]}":                  "lacks young",
		twoGroups + "  {C: {file: none.csv}, N: [1, 2]}":                   "no such file",
		twoGroups + "  {C[i, j]: 1, N: {file: ages.csv}}":                  "`column: NAME`",
		twoGroups + "  {C[i, j]: 1, N: 5}":                                 "N has no subscripts",
		twoGroups + "  {C[i, j]: 1, N[young]: 5}":                          "this one has none",
		twoGroups + "  {C[i, j]: 1, N: [1, 2], N[yuong]: 5}":               "did you mean young?",
		twoGroups + "  {C[i, 1]: 1, C[1, i]: 2, N: [1, 2]}":                "both give C[young,young]",
		twoGroups + "  {C[i, j]: 1, N: [1, 2], i: 3}":                      "already an index",
		one(`S[i]: "1 + S[3]"`):                                            "2:49: S has no entry 3: its index i runs over 1, 2",
		one(`S[i]: S[j]`):                                                  "j stands for no group",
		one(`S[i]: S[i, i]`):                                               "1 subscript(s)",
		one(`S[i]: S[i/2]`):                                                "no whole number",
		one(`S[i]: 1/S[i - 1]`):                                            "divides by an entry past the end",
		one(`S[i]: sum(j in k, S[j])`):                                     "unknown index k",
		one(`S[i]: 1, W: i`):                                               "i stands for no group",
		one(`S[1]: 1`):                                                     "S[2] has no equation",
		one(`S[i + 1]: 1`):                                                 "move the arithmetic",
		"model: {equations: {S[i]: 1}}":                                    "needs its indices",
		"model: {indices: {i: 0}, equations: {S: 1}}":                      "an index is a number of groups",
		"model: {indices: {i: [a, a]}, equations: {S: 1}}":                 "a is already",
		"model: {indices: {i: 999999}, equations: {S: 1}}":                 "limit of 20000",
		"model: {indices: {i: 9999}, equations: {S[i, j]: 1}}":             "limit of 300000",
		"model: {indices: {i: 2, k: 3}, equations: {S[i]: 1, I[k]: S[k]}}": "k runs over 1 to 3",
	} {
		if _, err := parseIndexed(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}

func TestOneGroup(t *testing.T) {
	s, err := parseIndexed(`model:
  indices: {i: 3}
  equations: {"S[1]": 1, "S[i]": "S[i - 1] - sum(j in i, m*S[i] - I[j])", "I[i]": 0, W: 0}
parameters: {m: 1}
scenarios: {a: {equations: {"I[i]": W}}}
r0: {infected: [I]}`)
	if err != nil {
		t.Fatal(err)
	}
	group := s.OneGroup(s.Scenarios[0])
	got := fmt.Sprint(written(group), group.R0.Infected, group.Scenarios[0].parameterNames())
	if want := "S[i]' = S[i-1] - Σ[j]*(m*S[i] - I[j]); I[i]' = W; W' = 0[1] [S[i-1] Σ[j] m I[j]]"; got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func patches(n int) string {
	return fmt.Sprintf(`model:
  indices: {i: %d}
  equations:
    S[i]: -S[i]*sum(j in i, I[j])/N + S[i - 1] - S[i]
    E[i]: S[i]*sum(j in i, I[j])/N - E[i]
    I[i]: E[i] - I[i]
    R[i]: I[i]
parameters: {"N[i]": 1000}
initial: {"S[i]": "N[i]", "I[1]": 1}
r0: {infected: [E, I]}
`, n)
}

// Written out in each of 1,000 patches, the sum would have two million terms.
func TestALargeSumIsWrittenOnce(t *testing.T) {
	s, err := parseIndexed(patches(1000))
	if err != nil {
		t.Fatal(err)
	}
	sum := s.Scenarios[0].Define[0]
	if got := s.Scenarios[0].Equations[1000].String(); got != "S[1]*sum(j in i, I[j])/N - E[1]" || sum.Name != "sum(j in i, I[j])" || len(sum.Args) != 1000 {
		t.Errorf("got %s, with %s of %d terms", got, sum.Name, len(sum.Args))
	}
}

func BenchmarkIndexed(b *testing.B) {
	const groups = 250
	row := strings.Repeat("0.25,", groups-1) + "0.5\n"
	folder := fstest.MapFS{"c.csv": {Data: []byte(strings.Repeat(row, groups))}}
	for name, text := range map[string]string{
		"250 patches":  patches(250),
		"2500 patches": patches(2500),
		"250 groups":   strings.Replace(twoGroups, "[young, old]", fmt.Sprint(groups), 1) + `  {C: {file: c.csv}, "N[i]": 1000}`,
	} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := ParseIn(folder, "x.yaml", []byte("spec: 1\n"+text)); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
