package render

import (
	"bytes"
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"epirepro/internal/result"
)

func someRows() []Row {
	return []Row{
		{ID: "holds", Summary: result.Summary{Claims: 1, Reproduced: 1}},
		{ID: "empty"},
		{ID: "open", Summary: result.Summary{Claims: 1, Undecided: 1}},
		{ID: "javascript:é #1 (50%)", Title: "a | <b>", Summary: result.Summary{Claims: 9, Diverges: 9}},
		NewRow(sample()),
		{ID: "worst", Summary: result.Summary{Claims: 2, Diverges: 2, Major: 2}},
		FailedRow("broken", "broken.yaml:3:1: got <x>\n```\n  ^"),
	}
}

func TestIndexIsWorstFirst(t *testing.T) {
	rows := someRows()
	markdown, html, err := embedded.Index(rows)
	if err != nil {
		t.Fatal(err)
	}
	const odd = "javascript%3A%C3%A9%20%231%20%2850%25%29"
	wantInOrder(t, string(markdown), "3 of the 6 papers", "1 spec could not be built", "broken.yaml:3:1", "(worst/report.md)", "(sample/report.md)",
		"A factor μ<sub>h</sub> may be missing (a hypothesis)", odd+"/report.md", "(open/report.md)", "(holds/report.md)", "(empty/report.md)")
	wantInOrder(t, string(html), "got &lt;x&gt;\n```\n  ^", `href="worst/report.html"`, `href="`+odd+`/report.html">a | &lt;b&gt;</a>`)
	if bytes.Contains(markdown, []byte("broken/")) || rows[0].ID != "holds" {
		t.Error("the failed spec has a link, or the caller's rows were sorted")
	}
	slices.Reverse(rows)
	if again, _, _ := embedded.Index(rows); !bytes.Equal(again, markdown) {
		t.Error("the index depends on the order of the rows")
	}
}

func TestRowSurvivesJSON(t *testing.T) {
	var back Row
	data, _ := json.Marshal(NewRow(sample()))
	if err := json.Unmarshal(data, &back); err != nil || !reflect.DeepEqual(back, NewRow(sample())) {
		t.Errorf("got %+v, %v", back, err)
	}
}

func TestLine(t *testing.T) {
	for want, row := range map[string]Row{
		"12 reproduced, 2 consistent, 5 diverge (3 major), 2 findings": {Summary: result.Summary{Claims: 19, Reproduced: 12, Consistent: 2, Diverges: 5, Major: 3, Findings: 2}},
		"1 diverges, 1 undecided":                                      {Summary: result.Summary{Claims: 2, Diverges: 1, Undecided: 1}},
		"no claims, 1 finding":                                         {Summary: result.Summary{Findings: 1}},
		"not built: a":                                                 FailedRow("x", "a\nb"),
	} {
		if got := Line(row); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func thousandRows() (rows []Row) {
	for i := range 1000 {
		row := NewRow(sample())
		row.ID, row.Summary.Major = fmt.Sprint("paper-", i), i%3
		rows = append(rows, row)
	}
	return rows
}

func TestAnIndexOfAThousandListsThemAll(t *testing.T) {
	const gitHubLimit = 512 << 10 // it does not render a larger file
	markdown, _, err := embedded.Index(thousandRows())
	if n := strings.Count(string(markdown), "/report.md)"); err != nil || n != 1000 || len(markdown) > gitHubLimit {
		t.Errorf("got %d links in %d bytes, %v", n, len(markdown), err)
	}
}

func BenchmarkIndex(b *testing.B) {
	rows := thousandRows()
	for b.Loop() {
		embedded.Index(rows)
	}
}
