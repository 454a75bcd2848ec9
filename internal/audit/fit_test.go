package audit_test

import (
	"strings"
	"testing"
)

// straight is x = x(0) + a·b·t on ten points. Linear regression gives the intercept 10.149 and the
// slope 1.9691, whose 95% interval is 1.791 to 2.147. At the stated values sse is 4.01.
const straight = `
model: {equations: {x: a*b, y: -y}}
parameters: {a: 2, b: 1}
initial: {x: 10}
data:
  d:
    columns: [t, y]
    time: t
    observes: {y: x}
    rows: [[0, 10.3], [1, 11.6], [2, 14.9], [3, 15.2], [4, 18.4], [5, 19.7], [6, 22.8], [7, 23.1], [8, 26.6], [9, 27.5]]
`

func TestPrintedEstimates(t *testing.T) {
	check(t, straight+"fit: {estimate: [a, initial.x]}\nscenarios: {one: {}, two: {parameters: {b: 2}}}", `
		of: fitted(a), is: 1.969 => reproduced
		of: fitted(initial.x), is: 10.149 => reproduced
		of: fitted(a), scenario: two, is: 0.9845 => reproduced
		of: fitted(a), is: 2.10 => consistent fits-as-well | the data do not reject the printed value
		of: fitted(a), is: 2.16 => diverges minor | the data reject the printed 2.16
		of: fitted(a), is: 2.3 ± 0.2 => consistent fits-as-well
		of: fitted(a), is: "> 2" => consistent fits-as-well
		of: fitted(a), is: "> 3" => diverges major
		of: fitted(a), is: -1.96 => diverges major
		of: 1/fitted(a), is: 0.480 => consistent fits-as-well
		of: 1/fitted(a), is: 0.300 => diverges major
		of: "fitted(at(x, 20))", is: 51.00 => consistent fits-as-well
		of: "fitted(at(x, 20))", is: 60.00 => diverges major
		of: "in(two, fitted(a))", is: 1.05 => undecided | write it as a claim in the scenario
		of: fitted(a), is: 3, when: b > 1 => undecided | checked as a printed value
		of: sse(d), is: 4.0100 => reproduced
		of: rmse(d), is: 0.30 => diverges major`)
}

func TestUnknownsThatCannotBeToldApart(t *testing.T) {
	paper := straight + "fit: {estimate: [a, b, initial.x]}"
	check(t, paper, `
		of: fitted(a), is: 150 => consistent fits-as-well
		of: fitted(a)*fitted(b), is: 1.969 => reproduced
		of: fitted(a)*fitted(b), is: 3.00 => diverges major`)
	for _, f := range start(t, paper).Findings() {
		if f.Code == "unidentifiable" && strings.Contains(f.Message, "a and b apart: they determine only a*b = 1.969") {
			return
		}
	}
	t.Error("no finding names a and b")
}

func TestOurChoiceOfTimeZeroAccusesNobody(t *testing.T) {
	const paper = `
model: {equations: {x: a, y: -y}}
parameters: {a: 1}
initial: {x: 0}
fit: {estimate: [a]}
data:
  d:
    columns: [t, y]
    time: t
    observes: {y: x}
    rows: [[2020-01-01, 2], [2020-01-02, 4], [2020-01-03, 6], [2020-01-04, 8], [2020-01-05, 10]]`
	check(t, paper, `
		of: sse(d), is: 55.0 => undecided | as `+"`start`"+`
		of: sse(d), is: 20.0 => diverges major`)
	check(t, paper+"\n    start: 2020-01-01", `of: sse(d), is: 55.0 => diverges major`)
}
