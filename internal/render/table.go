package render

import (
	"slices"
	"strings"
)

// What a page shows of a large model. The rest is in results.json.
const (
	maxRows      = 30 // of a table of parameters or states
	maxColumns   = 10 // of scenarios, equilibria or states side by side
	maxListed    = 12 // in a sentence
	maxEquations = 24
	maxTerms     = 40 // of a sum
	maxMatrix    = 10
)

// A table is rows of cells. The first row is its head.
type table [][]markdown

func newTable(head ...any) *table { return &table{each(head, show)} }

func (t *table) add(cells ...any) { *t = append(*t, each(cells, show)) }

// extend adds cells to the last row.
func (t table) extend(cells ...any) { t[len(t)-1] = append(t[len(t)-1], each(cells, show)...) }

func (t table) transposed() table {
	out := make(table, len(t[0]))
	for _, row := range t {
		for j, cell := range row {
			out[j] = append(out[j], cell)
		}
	}
	return out
}

// shortened is trimmed with at most maxRows rows, and says how many things it leaves out.
func (t table) shortened(things string) markdown {
	if len(t) <= 1+maxRows+1 {
		return t.trimmed()
	}
	return t[:1+maxRows].trimmed() + "\n\n" + more(len(t)-1-maxRows, things)
}

// more points to the n things that a page leaves out, if there are any.
func more(n int, things string) markdown {
	return when(n > 0, "<small>More "+markdown(things)+" are in [results.json](results.json): "+show(n)+" not shown here.</small>")
}

// trimmed leaves out the columns with nothing in them, and the table if that is all of them.
func (t table) trimmed() markdown {
	columns := slices.DeleteFunc(t.transposed(), func(column []markdown) bool {
		return !slices.ContainsFunc(column[1:], func(cell markdown) bool { return cell != "" && cell != missing })
	})
	if len(columns) == 0 {
		return ""
	}
	return columns.transposed().whole()
}

// whole writes the table, with its columns of numbers aligned right.
func (t table) whole() markdown {
	var b strings.Builder
	for i, row := range t {
		for _, cell := range row {
			b.WriteString("| ")
			b.WriteString(string(cell))
			b.WriteByte(' ')
		}
		b.WriteString("|\n")
		if i > 0 {
			continue
		}
		for j := range row {
			if slices.ContainsFunc(t[1:], func(row []markdown) bool { return j < len(row) && !isNumeric(row[j]) }) {
				b.WriteString("|---")
			} else {
				b.WriteString("|--:")
			}
		}
		b.WriteString("|\n")
	}
	return markdown(strings.TrimSuffix(b.String(), "\n"))
}

func isNumeric(cell markdown) bool {
	text := strings.TrimLeft(strings.ReplaceAll(string(cell), " to ", ""), "−*")
	return cell == "" || cell == missing || text != "" && '0' <= text[0] && text[0] <= '9' && !strings.Contains(text, " ")
}
