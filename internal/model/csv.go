package model

import (
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"

	"epirepro/internal/expr"
	"epirepro/internal/printed"
)

// csvDigits is a little more than the Fine tolerance resolves.
const csvDigits = 12

// WriteCSV runs the scenario and writes the time and the columns, by default the states. If the
// run fails, the rows up to there are written.
func (m *System) WriteCSV(ctx context.Context, w io.Writer, times []float64, columns []string) error {
	if len(columns) == 0 {
		for i := range m.N {
			columns = append(columns, m.Name(i))
		}
	}
	row, nodes := []string{"time"}, []*expr.Node(nil)
	for _, text := range columns {
		node, err := m.Spec.Column(m.Scenario, text)
		if err != nil {
			return fmt.Errorf("column %q: %w", text, err)
		}
		if strings.ContainsAny(text[:1], "+-") { // a spreadsheet would take it for a formula
			text = "(" + text + ")"
		}
		row, nodes = append(row, text), append(nodes, node)
	}
	x := m.Initial(m.Values)
	if x == nil {
		return fmt.Errorf("%s: %w; add `initial`", m.Spec.File, ErrNoInitial)
	}
	out := csv.NewWriter(w)
	if err := out.Write(row); err != nil {
		return err
	}
	run := m.Start(m.Values, x, RunOptions{Tolerance: Fine, Horizon: times[len(times)-1]})
	err := run.Sample(times, m.Along(nodes...), func(k int, values []float64) error {
		row[0] = printed.Format(times[k], csvDigits)
		for i, v := range values {
			if math.IsNaN(v) || math.IsInf(v, 0) {
				return fmt.Errorf("%s has no finite value at time %s", columns[i], row[0])
			}
			row[i+1] = printed.Format(v, csvDigits)
		}
		return errors.Join(out.Write(row), ctx.Err())
	})
	out.Flush()
	if err != nil {
		return fmt.Errorf("%s: %w", m.Spec.File, err)
	}
	return out.Error()
}
