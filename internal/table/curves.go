package table

import (
	"errors"
	"math"
	"slices"
	"strings"
)

// A Curve is a list of points read off a plot, in the order of the file.
type Curve struct {
	Name string // "" if the file gives none
	X, Y []float64
}

// ReadCurves reads the layouts that digitising tools write, with or without a header:
//   - a column of x, then one column for each curve;
//   - a pair of columns for each curve, headed X and Y, with the names above;
//   - x, y and the name of the curve in each row;
//   - any of these several times, one below the other, each under its own header.
func ReadCurves(data []byte) ([]Curve, error) {
	text, err := decode(data)
	if err != nil {
		return nil, err
	}
	rows, separator, err := split(text)
	if err != nil {
		return nil, err
	}
	var curves []Curve
	for _, block := range blocks(rows) {
		t, err := assemble(block, separator)
		if err != nil {
			return nil, err
		}
		some, err := t.curves()
		if err != nil {
			return nil, err
		}
		curves = append(curves, some...)
	}
	if len(curves) == 0 {
		return nil, errors.New("it has no points: it needs a column of time, then one for each curve")
	}
	return curves, nil
}

// blocks cuts the rows before each header that follows data and has data after it.
func blocks(rows []Row) [][]Row {
	hasValue := func(row Row) bool { return slices.ContainsFunc(row.Cells, isValue) }
	var list [][]Row
	start := 0
	for i := 1; i < len(rows); i++ {
		isHeading := !hasValue(rows[i]) && count(rows[i].Cells, isMissing) < len(rows[i].Cells)
		followsPoints := count(rows[i-1].Cells, isValue) > 1
		if isHeading && followsPoints && slices.ContainsFunc(rows[i:], hasValue) {
			list = append(list, rows[start:i])
			start = i
		}
	}
	return append(list, rows[start:])
}

func (t *Table) curves() ([]Curve, error) {
	var labels, numeric []int
	for j := range t.width {
		isWord := func(row Row) bool { return !isMissing(row.Cell(j)) && !isValue(row.Cell(j)) }
		if count(t.Rows, isWord) == len(t.Rows) {
			labels = append(labels, j)
		} else {
			numeric = append(numeric, j)
		}
	}
	columns := make([][]float64, t.width)
	for _, j := range numeric {
		values, err := t.Numbers(j)
		if err != nil {
			return nil, err
		}
		columns[j] = values
	}
	header := Row{Cells: t.Header}
	paired := t.isPaired()
	var curves []Curve
	for k := 1; k < len(numeric); k++ {
		x, y := numeric[0], numeric[k]
		name := header.Cell(y)
		if paired {
			if k%2 == 0 {
				continue
			}
			x = numeric[k-1]
			name = t.pairName(x, name)
		}
		first := len(curves)
		for i, row := range t.Rows {
			if math.IsNaN(columns[y][i]) {
				continue
			}
			if math.IsNaN(columns[x][i]) {
				return nil, row.errorf("the value in column %d has no time in column %d", y+1, x+1)
			}
			if len(labels) == 1 && len(numeric) == 2 {
				name = row.Cell(labels[0])
			}
			at := first + slices.IndexFunc(curves[first:], func(c Curve) bool { return c.Name == name })
			if at < first {
				at = len(curves)
				curves = append(curves, Curve{Name: name})
			}
			if len(curves) > MaxColumns {
				return nil, row.errorf("it names more than %d curves", MaxColumns)
			}
			curves[at].X = append(curves[at].X, columns[x][i])
			curves[at].Y = append(curves[at].Y, columns[y][i])
		}
	}
	return curves, nil
}

// isPaired reports whether every other column has the name of the first, as in "X, Y, X, Y".
func (t *Table) isPaired() bool {
	if t.width%2 == 1 || t.Header == nil {
		return false
	}
	for j := 2; j < t.width; j += 2 {
		if !strings.EqualFold(t.Header[j], t.Header[0]) {
			return false
		}
	}
	return true
}

// pairName returns the name above a pair of columns headed X and Y, or else the heading of its y.
func (t *Table) pairName(x int, heading string) string {
	if len(t.above) < 2 || !strings.EqualFold(heading, "y") {
		return heading
	}
	return t.above[len(t.above)-2].Cell(x)
}
