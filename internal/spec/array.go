package spec

import (
	"math"
	"slices"
	"strconv"

	"gopkg.in/yaml.v3"

	"epirepro/internal/spec/document"
	"epirepro/internal/spec/indexed"
	"epirepro/internal/table"
)

// numberTag marks a number from a CSV file, which has a decimal point whatever the spec's style.
const numberTag = "!number"

// isArray reports a value with one cell for each entry: a list, a list of rows, a mapping by label, or a file.
func (l *loader) isArray(n *yaml.Node) bool {
	value, _ := l.splitLongForm(n)
	return l.child(n, "file") != nil || value != nil && (value.Kind == yaml.SequenceNode || l.isByLabel(value))
}

// isByLabel reports a mapping such as {young: 100, old: 50}.
func (l *loader) isByLabel(n *yaml.Node) bool {
	if n.Kind != yaml.MappingNode || len(n.Content) == 0 || slices.Contains(Keys["parameter"], n.Content[0].Value) {
		return false
	}
	return slices.ContainsFunc(l.Indexed.Indices, func(x *indexed.Index) bool {
		_, has := x.Place(indexed.Label(n.Content[0].Value))
		return has
	})
}

// shape returns the sizes of an array, as its first row has them.
func (l *loader) shape(n *yaml.Node) (sizes []int) {
	if l.child(n, "file") != nil {
		m, ok := l.matrixFile(n)
		switch {
		case !ok:
			return nil
		case m.isVector():
			return []int{len(m.rows) * len(m.rows[0])}
		}
		return []int{len(m.rows), len(m.rows[0])}
	}
	value, _ := l.splitLongForm(n)
	for len(value.Content) > 0 {
		if value.Kind == yaml.MappingNode {
			sizes, value = append(sizes, len(value.Content)/2), value.Content[1]
		} else {
			sizes, value = append(sizes, len(value.Content)), value.Content[0]
		}
	}
	return sizes
}

// cells returns the value of each entry of a rule's array. After an error they are stand-ins.
func (l *loader) cells(r *rule) []*yaml.Node {
	var cells []*yaml.Node
	value, _ := l.splitLongForm(r.value)
	switch file := l.child(r.value, "file"); {
	case r.Specificity() > 0:
		l.errorf(position(r.value), "a list or a file gives all of %s; write %[1]s as its key", r.Family.Name)
	case file != nil && value != nil:
		l.errorf(position(file), "give value or file, not both")
	case file != nil:
		cells = l.fileCells(r.Family, r.value)
	default:
		cells = l.inlineCells(r.Family, 0, value)
	}
	if len(cells) != len(r.Entries) {
		return slices.Repeat([]*yaml.Node{document.Scalar(position(r.value), "1")}, len(r.Entries))
	}
	return cells
}

// inlineCells flattens nested lists, from an axis on.
func (l *loader) inlineCells(f *indexed.Family, axis int, n *yaml.Node) []*yaml.Node {
	if axis == len(f.Axes) {
		if n.Kind == yaml.SequenceNode {
			l.errorf(position(n), "this is a list, and %s has only %d subscript(s)", f.Generic(), axis)
			return nil
		}
		return []*yaml.Node{n}
	}
	x := f.Axes[axis]
	items := l.itemsByGroup(x, n)
	if len(items) != x.Size() || n.Kind == yaml.ScalarNode {
		what := "values"
		if axis < len(f.Axes)-1 {
			what = "rows"
		}
		l.errorf(position(n), "%s needs a list of %d %s here, one for each group of %s; got %d", f.Generic(), x.Size(), what, x.Name, len(items))
		return nil
	}
	var cells []*yaml.Node
	for _, item := range items {
		inner := l.inlineCells(f, axis+1, item)
		if inner == nil {
			return nil
		}
		cells = append(cells, inner...)
	}
	return cells
}

// itemsByGroup returns the items of a list, or the values of a mapping by label in the order of the index.
func (l *loader) itemsByGroup(x *indexed.Index, n *yaml.Node) []*yaml.Node {
	if n.Kind != yaml.MappingNode {
		return l.numbers(n, x.Size())
	}
	items := make([]*yaml.Node, x.Size())
	for _, p := range l.pairs(n, "the groups") {
		place, ok := x.Place(indexed.Label(p.key.Value))
		if !ok {
			l.errorf(position(p.key), "unknown group %s: %s runs over %s", p.key.Value, x.Name, x.Describe())
			continue
		}
		items[place] = p.value
	}
	return slices.DeleteFunc(items, func(item *yaml.Node) bool { return item == nil })
}

// A matrix is the numbers of a CSV file, with its labels if it has any.
type matrix struct {
	rows                    [][]float64
	rowLabels, columnLabels []string
}

func (m matrix) isVector() bool { return len(m.rows) == 1 || len(m.rows[0]) == 1 }

// matrixFile reads {file: contacts.csv}, or one column of a table with {file: ages.csv, column: size}.
func (l *loader) matrixFile(n *yaml.Node) (matrix, bool) {
	at := l.child(n, "file")
	file, ok := l.file(at)
	if !ok {
		return matrix{}, false
	}
	if m, known := l.matrices[n]; known {
		return m, true
	}
	m, err := readMatrix(file.Data, l.text(l.child(n, "column")))
	if err != nil {
		l.errorf(position(at), "%s: %v", file.Name, err)
		return m, false
	}
	if len(m.rows) == 0 || len(m.rows[0]) == 0 {
		l.errorf(position(at), "%s has no numbers", file.Name)
		return m, false
	}
	l.matrices[n] = m
	return m, true
}

func readMatrix(data []byte, column string) (m matrix, err error) {
	t, err := table.Read(data)
	if err != nil {
		return m, err
	}
	first := 0 // the first column of numbers
	if column == "" {
		m.rows, err = t.Matrix()
	} else {
		m.rows, first, err = readColumn(t, column)
	}
	if err != nil || len(m.rows) == 0 {
		return m, err
	}
	if column == "" {
		first = t.Width() - len(m.rows[0])
	}
	above, body := t.Header, t.Rows[len(t.Rows)-len(m.rows):]
	if len(body) < len(t.Rows) {
		above = t.Rows[0].Cells
	}
	if width := len(m.rows[0]); len(above) >= width && column == "" {
		m.columnLabels = above[len(above)-width:]
	}
	for _, row := range body {
		if first > 0 {
			m.rowLabels = append(m.rowLabels, row.Cell(0))
		}
	}
	return m, nil
}

func readColumn(t *table.Table, name string) (rows [][]float64, column int, err error) {
	column, err = t.Column(name)
	if err != nil {
		return nil, 0, err
	}
	values, err := t.Numbers(column)
	for i, v := range values {
		if math.IsNaN(v) {
			return nil, 0, &table.Error{Line: t.Rows[i].Line, Cause: "the column " + name + " is empty, and every group needs a value"}
		}
		rows = append(rows, []float64{v})
	}
	return rows, column, err
}

// fileCells fits a file's numbers to a family, row by row.
func (l *loader) fileCells(f *indexed.Family, n *yaml.Node) []*yaml.Node {
	m, ok := l.matrixFile(n)
	if !ok {
		return nil
	}
	at := l.child(n, "file")
	height, width := len(m.rows), len(m.rows[0])
	var rows, columns []int
	switch x := f.Axes[0]; {
	case len(f.Axes) == 2 && height == x.Size() && width == f.Axes[1].Size():
		rows, columns = l.fileOrder(at, x, m.rowLabels), l.fileOrder(at, f.Axes[1], m.columnLabels)
	case len(f.Axes) == 1 && height == x.Size() && width == 1:
		rows, columns = l.fileOrder(at, x, m.rowLabels), []int{0}
	case len(f.Axes) == 1 && height == 1 && width == x.Size():
		rows, columns = []int{0}, l.fileOrder(at, x, m.columnLabels)
	case len(f.Axes) == 1:
		l.errorf(position(at), "%s has %d by %d numbers, and %s needs one row or column of %d; `column: NAME` takes one column of a table", at.Value, height, width, f.Generic(), x.Size())
	case len(f.Axes) == 2:
		l.errorf(position(at), "%s has %d rows of %d numbers, and %s needs %d rows of %d", at.Value, height, width, f.Generic(), x.Size(), f.Axes[1].Size())
	default:
		l.errorf(position(at), "a file holds a list or a matrix, and %s has %d subscripts", f.Generic(), len(f.Axes))
	}
	var cells []*yaml.Node
	for _, i := range rows {
		for _, j := range columns {
			cell := document.Scalar(position(at), strconv.FormatFloat(m.rows[i][j], 'g', -1, 64))
			cell.Tag = numberTag
			cells = append(cells, cell)
		}
	}
	return cells
}

// fileOrder returns the row or column of a file that holds each group. A file with the index's own
// labels may have them in any order; any other is taken as it comes.
func (l *loader) fileOrder(at *yaml.Node, x *indexed.Index, labels []string) []int {
	asItComes := make([]int, x.Size())
	for place := range asItComes {
		asItComes[place] = place
	}
	byLabel := slices.Repeat([]int{-1}, x.Size())
	misplaced := ""
	for i, label := range labels {
		if place := slices.Index(x.Labels, indexed.Label(label)); place >= 0 {
			byLabel[place] = i
			if place != i {
				misplaced = label
			}
		}
	}
	if !slices.Contains(byLabel, -1) {
		return byLabel
	}
	// Numbers such as the ages 0, 5, 10 meet an index's 1 to 16 only by chance.
	if _, err := strconv.Atoi(misplaced); misplaced != "" && err != nil {
		l.errorf(position(at), "%s has the group %s in another place than the index %s does, and lacks %s; give both the same labels",
			at.Value, misplaced, x.Name, x.Labels[slices.Index(byLabel, -1)])
	}
	return asItComes
}
