package result

import (
	"encoding/json"
	"math"
	"slices"
	"strings"
	"testing"
)

func TestNumberInJSON(t *testing.T) {
	for _, test := range []struct{ value, want float64 }{
		{2, 2},
		{2.0 / 3, 0.666666666667},
		{0.1 + 0.2, 0.3},
		{-1.5e-300, -1.5e-300},
		{math.NaN(), math.NaN()},
		{math.Inf(-1), math.NaN()},
	} {
		data, err := json.Marshal(Number(test.value))
		if err != nil {
			t.Fatal(err)
		}
		got := Number(7)
		if err := json.Unmarshal(data, &got); err != nil {
			t.Fatal(err)
		}
		if math.IsNaN(test.want) {
			if string(data) != "null" || got.Exists() {
				t.Errorf("%v: got %s and %v, want null and no number", test.value, data, got)
			}
		} else if float64(got) != test.want {
			t.Errorf("%v: got %s, want %v", test.value, data, test.want)
		}
	}
}

func TestTableKeepsItsOrder(t *testing.T) {
	const text = `{"z":1,"a\"":2,"m":3}`
	var table Table[int]
	if err := json.Unmarshal([]byte(text), &table); err != nil {
		t.Fatal(err)
	}
	if data, err := json.Marshal(table); string(data) != text {
		t.Errorf("got %s, %v", data, err)
	}
	if value, ok := table.Get("m"); value != 3 || !ok {
		t.Errorf("m: got %d, %t", value, ok)
	}
	if _, ok := table.Get("absent"); ok {
		t.Error("found a name that is not there")
	}
	for _, bad := range []string{`[1]`, `{"a": "text"}`} {
		if json.Unmarshal([]byte(bad), &table) == nil {
			t.Errorf("%s: got no error", bad)
		}
	}
}

func TestMatricesAreByRowAndComplexesRealFirst(t *testing.T) {
	if rows := Rows([]float64{1, 2, 3, 4}, 2); !slices.Equal(rows[1], []Number{3, 4}) {
		t.Errorf("got %v", rows)
	}
	if pairs := Complexes([]complex128{1 - 2i}); pairs[0] != (Complex{1, -2}) {
		t.Errorf("got %v", pairs)
	}
}

func TestComparisonsStayReadableInJSON(t *testing.T) {
	report := Report{Title: "R0 < 1", Model: Model{Labels: Table[string]{{"S", "age > 5"}}}}
	data, err := report.JSON()
	if text := string(data); err != nil || !strings.Contains(text, "R0 < 1") || !strings.Contains(text, "age > 5") {
		t.Errorf("got %s, %v", data, err)
	}
}
