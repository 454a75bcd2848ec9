package spec

import (
	"reflect"
	"strings"
	"testing"
)

func TestBlanksAreRefusedByName(t *testing.T) {
	_, err := Parse("a.yaml", []byte(`spec: 1
model: {equations: {S: -b*c*d*S}}
parameters:
  b: ?  # check: no value found
  c: {value: ?, unit: 1/day}
  # e: ?
  d: 1
initial: {S: ?}
`))
	if err == nil {
		t.Fatal("the spec was accepted")
	}
	for _, want := range []string{"a.yaml:4:6: b has no value", "a.yaml:5:14: c has no value", "a.yaml:8:14: S has no value"} {
		if !strings.Contains(err.Error(), want) || strings.Count(err.Error(), "has no value") != 3 {
			t.Errorf("got\n%v\nwant %s", err, want)
		}
	}
}

func TestOpenChecks(t *testing.T) {
	s, err := Parse("a.yaml", []byte(`# check: two systems
spec: 1
note: |
  Why: ?
  # check: this is a heading
model: {equations: {S: -b*S}}
parameters:
  b: 1  # check: in which unit?
claims:
  # - {id: r0, of: R0, is: 2}  # check: at which values?
`))
	if err != nil {
		t.Fatal(err)
	}
	want := []Check{{1, "", "two systems"}, {8, "b", "in which unit?"}, {10, "r0", "at which values?"}}
	if !reflect.DeepEqual(s.Checks, want) {
		t.Errorf("got %v, want %v", s.Checks, want)
	}
}
