package table

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// gaps are the ways in which programs and people write that there is no value.
var gaps = []string{"", "na", "n/a", "#n/a", "nan", "null", "none", "-", "--", "–", "—", ".", "..", "?"}

func isMissing(cell string) bool { return slices.Contains(gaps, strings.ToLower(cell)) }

// isValue reports whether a cell is a number or a date, in any reading.
func isValue(cell string) bool { return isNumeral(cell) || IsDate(cell) }

func isNumeral(cell string) bool { return point.reads(cell) || comma.reads(cell) }

// A notation is a decimal mark, and the grouping of thousands that goes with it.
type notation struct {
	name    string
	pattern *regexp.Regexp
	plain   *strings.Replacer // to what strconv reads
}

var (
	point = newNotation("point", ".", ",")
	comma = newNotation("comma", ",", ".")
)

func newNotation(name, decimal, thousands string) *notation {
	groupMarks := thousands + " '’\u00a0\u202f\u2009"
	mark := regexp.QuoteMeta(decimal)
	whole := `(\d+|[1-9]\d{0,2}([` + groupMarks + `]\d{3})+)`
	replacements := []string{decimal, ".", "−", "-"}
	for _, r := range groupMarks {
		replacements = append(replacements, string(r), "")
	}
	return &notation{
		name:    name,
		pattern: regexp.MustCompile(`^[-+−]?(` + whole + `(` + mark + `\d+|\.)?|` + mark + `\d+)([eE][-+−]?\d+)?$`),
		plain:   strings.NewReplacer(replacements...),
	}
}

func (n *notation) reads(cell string) bool { return n.pattern.MatchString(cell) }

// value reads a cell that matches the pattern. It is infinite if the number is too large.
func (n *notation) value(cell string) float64 {
	v, _ := strconv.ParseFloat(n.plain.Replace(cell), 64)
	return v
}

// notationOf returns the only notation that reads a cell, or nil if both do or neither does.
func notationOf(cell string) *notation {
	if !strings.ContainsAny(cell, ".,") {
		return nil
	}
	byPoint, byComma := point.reads(cell), comma.reads(cell)
	switch {
	case byPoint && !byComma:
		return point
	case byComma && !byPoint:
		return comma
	}
	return nil
}

// Numbers returns a column's value in each row, with NaN for a gap. Whether "1,234" has a decimal comma
// is settled by the other cells of the column, or else of the table.
func (t *Table) Numbers(column int) ([]float64, error) {
	settled, err := t.columnNotation(column)
	if err != nil {
		return nil, err
	}
	values := make([]float64, len(t.Rows))
	for i, row := range t.Rows {
		cell := row.Cell(column)
		if isMissing(cell) {
			values[i] = math.NaN()
			continue
		}
		if !isNumeral(cell) {
			return nil, row.errorf("%.40q in column %d is not a number", cell, column+1)
		}
		if settled == nil && point.value(cell) != comma.value(cell) {
			settled = t.tableNotation(cell)
			if settled == nil {
				return nil, row.errorf("%q in column %d is ambiguous: it could be %v or %v; save the numbers without marks for thousands, and with a decimal point",
					cell, column+1, point.value(cell), comma.value(cell))
			}
		}
		values[i] = point.value(cell)
		if settled != nil {
			values[i] = settled.value(cell)
		}
		if math.IsInf(values[i], 0) {
			return nil, row.errorf("%.40q in column %d is too large", cell, column+1)
		}
	}
	return values, nil
}

// columnNotation returns the notation that the cells of a column show, or nil if none does.
func (t *Table) columnNotation(column int) (*notation, error) {
	var found *notation
	var witness Row
	for _, row := range t.Rows {
		shown := notationOf(row.Cell(column))
		if shown == nil || shown == found {
			continue
		}
		if found != nil {
			return nil, row.errorf("%.40q in column %d has a decimal %s, but %.40q in row %d has a decimal %s",
				row.Cell(column), column+1, shown.name, witness.Cell(column), witness.Line, found.name)
		}
		found, witness = shown, row
	}
	return found, nil
}

// tableNotation settles a cell that its own column leaves open. It returns nil if the table does too.
func (t *Table) tableNotation(cell string) *notation {
	shown := map[*notation]bool{}
	for _, row := range t.Rows {
		for _, other := range row.Cells {
			shown[notationOf(other)] = true
		}
	}
	switch {
	case shown[point] && shown[comma]:
		return nil
	case shown[point]:
		return point
	case shown[comma]:
		return comma
	case strings.Contains(cell, ".") && t.separator != ';': // semicolons come from where 1.234 is a thousand and more
		return point
	}
	return nil
}
