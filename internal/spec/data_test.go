package spec

import (
	"fmt"
	"strings"
	"testing"
	"testing/fstest"
)

const forData = `spec: 1
model: {equations: {S: -beta*S*I, I: beta*S*I - gamma*I}%s}
parameters: {beta: 2, gamma: 1, rho: 0.5}
initial: {S: 1, I: 0.01}
`

func withTable(model, text, csv string) (*Spec, error) {
	return ParseIn(fstest.MapFS{"d.csv": {Data: []byte(csv)}}, "p.yaml", []byte(fmt.Sprintf(forData, model)+text))
}

func TestObservesPartsWhatIsNew(t *testing.T) {
	for text, want := range map[string]string{
		"I":                           "I | <nil>",
		"new(beta*S*I)":               "<nil> | beta*S*I",
		"rho*new(gamma*I)/2":          "<nil> | (gamma*I)*rho/2",
		"S + new(I) - rho*new(S) + 1": "S + 1 | I + ",
		"new(βSI)":                    "<nil> | beta*S*I",
	} {
		s, err := withTable("", "data: {d: {file: d.csv, time: t, observes: {y: '"+text+"'}}}", "t,y\n1,2")
		if err != nil {
			t.Errorf("%s: %v", text, err)
			continue
		}
		c := s.Data[0].Columns[0]
		bare := strings.NewReplacer("(", "", ")", "")
		if got := fmt.Sprint(c.Level, " | ", c.Rate); !strings.HasPrefix(bare.Replace(got), bare.Replace(want)) {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestTimesOfRows(t *testing.T) {
	const dates = "t;y\n15.03.2020;3\n08.03.2020;\n01.03.2020;1,5\n"
	for _, test := range []struct{ model, keys, csv, want string }{
		{"", "observes: {y: I}", dates, "[0 7 14] [1.5 NaN 3] 2020-03-01, 1 notice"},
		{"", "observes: {y: new(I)}", dates, "[7 14 21] [1.5 NaN 3] 2020-02-23, 1 notice"},
		{", time: weeks", "observes: {y: I}, start: 2020-02-16", dates, "[2 3 4] [1.5 NaN 3] 2020-02-16, 0 notice"},
		{"", "observes: {y: I}, start: 2000", "t,y\n2001,4\n2001,5\n2003,6", "[1 1 3] [4 5 6] , 0 notice"},
		{"", "observes: {y: new(I)}", "t,y\n0,4\n1,5", "[0 1] [NaN 5] , 1 notice"},
	} {
		s, err := withTable(test.model, "data: {d: {file: d.csv, time: t, "+test.keys+"}}", test.csv)
		if err != nil {
			t.Errorf("%s: %v", test.keys, err)
			continue
		}
		d := s.Data[0]
		if got := fmt.Sprintf("%v %v %s, %d notice", d.Times, d.Columns[0].Values, d.Origin, len(s.Notices)); got != test.want {
			t.Errorf("%s: got %s, want %s", test.keys, got, test.want)
		}
	}
}

func TestRowsInTheSpec(t *testing.T) {
	s, err := withTable("", `data: {d: {columns: [t, y], time: t, start: 2020-01-01, observes: {y: I},
  rows: [[2020-01-02, 1.234], [2020-01-03, _], [2020-01-05, 1/4], [2020-01-06, 2e-30]]}}`, "")
	if err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprint(s.Data[0].Times, s.Data[0].Columns[0].Values); got != "[1 2 4 5] [1.234 NaN 0.25 2e-30]" {
		t.Errorf("got %s", got)
	}
}

func TestBadDataAndFits(t *testing.T) {
	const csv = "t,y\n1,2\n2,3\n3,4\n4,5\n"
	observing := func(what string) string { return "data: {d: {file: d.csv, time: t, observes: {y: " + what + "}}}\n" }
	data := observing("I")
	fit := data + "fit: {estimate: [beta]}\n"
	for _, test := range []struct{ text, csv, want string }{
		{data, "t,z\n1,2", `p.yaml:5:45: cannot read d.csv: it has no column "y"`},
		{data, "t,y\n1,2\n2,many\n3,4", "d.csv: row 3"},
		{data, "t,y\n1,2\n,3\n3,4", "row 3: it has a value but no time"},
		{data, "t,y\n-1,2\n1,3", "row 2: its time is before the run starts"},
		{data, "t,y\n1,\n2,", "the column y has no values"},
		{data, "t,y\n03/04/2020,2\n03/05/2020,3", "ambiguous"},
		{observing("new(I)"), "t,y\n1,2\n1,3", "row 3: an earlier row has the same time"},
		{observing("new(J)"), csv, "p.yaml:5:52: unknown name J"},
		{observing("new(I)/S"), csv, "put anything else inside its brackets"},
		{observing("1/new(I)"), csv, "put anything else inside its brackets"},
		{observing("new(I)*new(S)"), csv, "put anything else inside its brackets"},
		{observing("new(new(I))"), csv, "holds no other new("},
		{observing("new("), csv, "needs its closing bracket"},
		{observing("new()"), csv, "a value is missing"},
		{"data: {d: {time: t, observes: {y: I}}}", csv, "either `file`, or `columns` and `rows`"},
		{"data: {d: {file: d.csv}}", csv, "needs `time`"},
		{"data: {d: {file: d.csv, time: t, start: 2020-01-01, observes: {y: I}}}", csv, "start is a date"},
		{"data: {d: {columns: [t, y], time: t, observes: {y: I}, rows: [[1, 2],\n  [2]]}}", csv, "p.yaml:6:3: this row has 1 values"},
		{"data: {d: {columns: [t, y], time: t, observes: {y: I}, rows: [[1, 2],\n  [-2, 1]]}}", csv, "p.yaml:6:3: its time is before"},
		{"fit: {estimate: [beta]}", csv, "a fit needs data"},
		{data + "fit: {data: e, estimate: [beta]}", csv, "unknown data set e"},
		{data + "fit: {data: d}", csv, "a fit needs `estimate`"},
		{data + "fit: {estimate: [beat]}", csv, "did you mean beta"},
		{data + "fit: {estimate: [I]}", csv, "write initial.I"},
		{data + "fit: {estimate: [initial.I, I(0)]}", csv, "initial.I is listed twice"},
		{data + "fit: {estimate: [beta], loss: normal}", csv, "unknown loss normal"},
		{data + "fit: {estimate: [beta, gamma, rho, k], loss: Negative binomial}", csv, "it has 4 for 4"},
		{data + "fit: {estimate: [beta], loss: poisson}", "t,y\n1,2\n2,-3\n3,1", "negative in row 3 of d.csv"},
		{data + "claims: {of: fitted(beta), is: 1}", csv, "needs a `fit` section"},
		{fit + "claims: {of: fitted(gamma), is: 1}", csv, "does not estimate gamma"},
		{fit + "claims: {of: fitted(initial.I), is: 1}", csv, "does not estimate initial.I"},
		{fit + "claims: {of: fitted(fitted(beta)), is: 1}", csv, "write just one"},
		{fit + "claims: {of: rmse(e), is: 1}", csv, "unknown data set e"},
	} {
		if _, err := withTable("", test.text, test.csv); err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%s: got %v, want %q", test.text, err, test.want)
		}
	}
}

func TestClaimOnDataTakesTheFitsScenario(t *testing.T) {
	s, err := withTable("", `scenarios: {a: {}, b: {parameters: {c: 1}, equations: {S: -c*S}}}
data: {d: {file: d.csv, time: t, observes: {y: c*I}}}
fit: {scenario: b, estimate: [c]}
claims: [{of: fitted(c), is: 1}, {of: rmse(d), is: 1}, {of: peak(I), is: 1}]`, "t,y\n1,2\n2,3")
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range []string{"b", "b", "a"} {
		if got := s.Claims[i].Scenario.Name; got != want {
			t.Errorf("claim %d is in scenario %s, want %s", i+1, got, want)
		}
	}
}
