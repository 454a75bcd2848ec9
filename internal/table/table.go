// Package table reads CSV as people save it: any usual separator, encoding and decimal mark, with dates,
// gaps, and titles above the header. What could be read in two ways is refused, with its row.
package table

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// The limits of a table. The size is checked before anything is decoded.
const (
	MaxBytes   = 4 << 20
	MaxRows    = 100_000
	MaxColumns = 1000
)

// A Table is the rows of a file that hold data, and the names above them.
type Table struct {
	Header []string // nil if the file has none
	Rows   []Row    // never empty

	above     []Row // titles, the header and units, from the top
	separator rune
	width     int
}

// A Row is one record, with its cells trimmed and its empty last cells dropped.
type Row struct {
	Line  int // in the file, from 1
	Cells []string
}

// Cell returns the text in a column, which is empty beyond the end of the row.
func (r Row) Cell(column int) string {
	if column >= len(r.Cells) {
		return ""
	}
	return r.Cells[column]
}

// An Error is a fault in one row.
type Error struct {
	Line  int
	Cause string
}

func (e *Error) Error() string { return fmt.Sprintf("row %d: %s", e.Line, e.Cause) }

func (r Row) errorf(format string, args ...any) error {
	return &Error{Line: r.Line, Cause: fmt.Sprintf(format, args...)}
}

// Read splits a file into rows and finds its header. Cells stay text until a column is asked for.
func Read(data []byte) (*Table, error) {
	text, err := decode(data)
	if err != nil {
		return nil, err
	}
	rows, separator, err := split(text)
	if err != nil {
		return nil, err
	}
	return assemble(rows, separator)
}

// assemble tells the data from the titles above it and the notes below.
func assemble(rows []Row, separator rune) (*Table, error) {
	numeric := numericColumns(rows)
	first := 0
	for first < len(rows) && !startsData(rows[first:], numeric) {
		first++
	}
	if first == len(rows) {
		return nil, errors.New("it has no row of numbers")
	}
	last := len(rows) - 1
	for last > first && isNote(rows[last], numeric) {
		last--
	}
	t := &Table{Rows: rows[first : last+1], above: rows[:first], separator: separator}
	for _, row := range t.Rows {
		t.width = max(t.width, len(row.Cells))
	}
	for _, row := range slices.Backward(t.above) {
		if len(row.Cells) > 1 || t.width == 1 {
			t.Header = row.Cells
			break
		}
	}
	if t.Header == nil {
		return t, nil
	}
	for _, row := range t.Rows {
		// An unquoted comma in a number makes two values of one, and moves the rest of the row.
		if len(row.Cells) > len(t.Header) && isValue(row.Cells[len(row.Cells)-1]) {
			return nil, row.errorf("it has %d cells and the header has %d; name every column, and quote a number that holds the separator",
				len(row.Cells), len(t.Header))
		}
	}
	t.width = len(t.Header)
	return t, nil
}

// numericColumns lists the columns in which values are not outnumbered by words, leaving aside
// the rows that hold only words.
func numericColumns(rows []Row) []int {
	var values, words [MaxColumns]int
	for _, row := range rows {
		if !slices.ContainsFunc(row.Cells, isValue) {
			continue
		}
		for j, cell := range row.Cells {
			if isValue(cell) {
				values[j]++
			} else if !isMissing(cell) {
				words[j]++
			}
		}
	}
	var columns []int
	for j := range values {
		if values[j] > 0 && values[j] >= words[j] {
			columns = append(columns, j)
		}
	}
	return columns
}

// isData reports whether a row's first entry in a numeric column is a value. So "time, 0.2, 0.4" is a header.
func isData(row Row, numeric []int) bool {
	for _, j := range numeric {
		if !isMissing(row.Cell(j)) {
			return isValue(row.Cell(j))
		}
	}
	return false
}

// startsData reports whether the first of the rows is data, and not a title such as a year or a date.
func startsData(rows []Row, numeric []int) bool {
	isTitle := len(rows[0].Cells) == 1 && len(rows) > 1 && !isData(rows[1], numeric)
	return isData(rows[0], numeric) && !isTitle
}

// isNote reports whether a row below the data is a remark, such as its source.
func isNote(row Row, numeric []int) bool {
	return len(numeric) > 1 && !slices.ContainsFunc(row.Cells, isValue)
}

// Width returns the number of columns.
func (t *Table) Width() int { return t.width }

// Column finds a column by its name in the header, or in a row above it if the header holds units.
// Case and spacing count only where they tell two columns apart.
func (t *Table) Column(name string) (int, error) {
	if t.Header == nil {
		return 0, fmt.Errorf("it has no header to name the column %q", name)
	}
	exact := func(cell string) bool { return cell == name }
	loose := func(cell string) bool { return strings.EqualFold(squeeze(cell), squeeze(name)) }
	for _, row := range slices.Backward(t.above) {
		if len(row.Cells) == 1 && t.width > 1 {
			continue
		}
		for _, matches := range []func(string) bool{exact, loose} {
			j := slices.IndexFunc(row.Cells, matches)
			if j < 0 {
				continue
			}
			if slices.ContainsFunc(row.Cells[j+1:], matches) {
				return 0, row.errorf("two columns are named %q", name)
			}
			return j, nil
		}
	}
	return 0, fmt.Errorf("it has no column %q; its columns are %s", name, quoteSome(t.Header))
}

// Matrix returns a table that is all numbers, apart from any labels of its rows and columns.
func (t *Table) Matrix() ([][]float64, error) {
	body := *t
	emptyCorner := t.Header == nil && len(t.Rows) > 1 && t.Rows[0].Cell(0) == ""
	if emptyCorner {
		body.Rows = t.Rows[1:]
	}
	hasLabel := func(row Row) bool { return !isNumeral(row.Cell(0)) }
	labelled := emptyCorner || (t.Header != nil && t.Header[0] == "") || 2*count(body.Rows, hasLabel) > len(body.Rows)
	firstColumn := 0
	if labelled {
		firstColumn = 1
	}
	matrix := make([][]float64, len(body.Rows))
	for j := firstColumn; j < t.width; j++ {
		values, err := body.Numbers(j)
		if err != nil {
			return nil, err
		}
		for i, row := range body.Rows {
			if isMissing(row.Cell(j)) {
				return nil, row.errorf("column %d is empty, and a matrix needs every entry", j+1)
			}
			matrix[i] = append(matrix[i], values[i])
		}
	}
	return matrix, nil
}

func count[T any](list []T, test func(T) bool) int {
	n := 0
	for _, item := range list {
		if test(item) {
			n++
		}
	}
	return n
}

// squeeze drops the spaces and underscores of a name.
func squeeze(name string) string {
	return strings.Join(strings.Fields(strings.ReplaceAll(name, "_", " ")), "")
}

// quoteSome lists the first few names, for a message.
func quoteSome(names []string) string {
	const shown = 12
	var quoted []string
	for _, name := range names[:min(shown, len(names))] {
		quoted = append(quoted, fmt.Sprintf("%.40q", name))
	}
	if len(names) > shown {
		quoted = append(quoted, "…")
	}
	return strings.Join(quoted, ", ")
}
