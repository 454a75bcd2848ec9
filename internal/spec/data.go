package spec

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"math"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"epirepro/internal/table"
)

var dataSection = section{
	key:      "data",
	mappings: map[string]string{"dataset": "file columns rows time start observes about where"},
	read:     (*loader).data,
}

// Limits on data. docs/limits.md lists them for users.
const (
	MaxDatasets     = 50
	MaxObserved     = 200    // columns of one data set
	MaxObservations = 50_000 // values in one data set
)

// A Dataset is a table of observations in time.
type Dataset struct {
	Name, About, Where string
	File               string    // "" if the spec holds the rows
	Times              []float64 // of the rows, in order, from the start of the run
	Columns            []Observed

	// Origin is the date of time 0, if the times are dates.
	Origin string
	// OtherOrigin is not 0 if the spec leaves that date unsaid. It is what the other usual choice
	// would add to the times.
	OtherOrigin float64
}

// Count returns the number of values, leaving out the gaps.
func (d *Dataset) Count() (count int) {
	for _, column := range d.Columns {
		for _, v := range column.Values {
			if !math.IsNaN(v) {
				count++
			}
		}
	}
	return count
}

// Dataset returns the data of that name, or nil.
func (s *Spec) Dataset(name string) *Dataset {
	if i := slices.IndexFunc(s.Data, func(d *Dataset) bool { return d.Name == name }); i >= 0 {
		return s.Data[i]
	}
	return nil
}

// datasetNamed reads the name of a data set. It returns nil after an error.
func (l *loader) datasetNamed(n *yaml.Node) *Dataset {
	var names []string
	for _, d := range l.Data {
		names = append(names, d.Name)
	}
	if names == nil {
		l.errorf(position(n), "the spec has no data; add `data: {%s: {file: ..., time: ..., observes: ...}}`", l.text(n))
		return nil
	}
	l.among(n, l.text(n), "data set", names)
	return l.Dataset(l.text(n))
}

func (l *loader) data(n *yaml.Node) {
	entries := l.pairs(n, "data")
	if !l.atMost(n, len(entries), MaxDatasets, "data sets") {
		return
	}
	for _, p := range entries {
		d := &Dataset{Name: l.text(p.key)}
		if why := UnfitForFile(d.Name); why != "" {
			l.errorf(position(p.key), "the name of a data set names its figure, so it %s", why)
		}
		l.dataset(d, p)
		l.Data = append(l.Data, d)
	}
}

func (l *loader) dataset(d *Dataset, entry pair) {
	f := l.fields(entry.value, "dataset")
	d.About, d.Where = l.text(f["about"]), l.text(f["where"])
	observes := l.pairs(f["observes"], "observes")
	if f["time"] == nil || len(observes) == 0 {
		l.errorf(position(entry.key), "a data set needs `time`, the name of its column of times, and `observes`, such as {cases: new(sigma*E)}")
		return
	}
	if !l.atMost(f["observes"], len(observes), MaxObserved, "observed columns") {
		return
	}
	for _, p := range observes {
		d.Columns = append(d.Columns, l.observed(p))
	}
	source := l.dataSource(d, f, entry.key)
	if source == nil {
		return
	}
	before := len(l.errors)
	l.dataTimes(d, source, f)
	for k, p := range observes {
		d.Columns[k].Values = source.numbers(p.key)
	}
	if len(l.errors) == before {
		source.arrange(d)
	}
}

// A dataSource is the table of a data set, and the place to blame for a fault in it.
type dataSource struct {
	*loader
	table *table.Table
	name  string       // of the file, or "rows"
	node  *yaml.Node   // that names the file, or holds the rows
	rows  []*yaml.Node // nil for a file
}

func (l *loader) dataSource(d *Dataset, f map[string]*yaml.Node, key *yaml.Node) *dataSource {
	source := &dataSource{loader: l, name: "rows", node: cmp.Or(f["file"], f["rows"])}
	var content []byte
	switch {
	case f["file"] != nil && f["columns"] == nil && f["rows"] == nil:
		file, ok := l.file(f["file"])
		if !ok {
			return nil
		}
		d.File, source.name, content = file.Name, file.Name, file.Data
	case f["file"] == nil && f["columns"] != nil && f["rows"] != nil:
		content = source.inline(f["columns"])
		if content == nil {
			return nil
		}
	default:
		l.errorf(position(key), "a data set needs either `file`, or `columns` and `rows`")
		return nil
	}
	read, err := table.Read(content)
	if err != nil {
		source.fail(source.node, err)
		return nil
	}
	source.table = read
	return source
}

// inline writes the spec's own rows as CSV, so that both are read in one way. It returns nil after an error.
func (s *dataSource) inline(columns *yaml.Node) []byte {
	before, header := len(s.errors), s.items(columns)
	s.rows = s.items(s.node)
	records := [][]string{nil}
	for _, name := range header {
		records[0] = append(records[0], s.text(name))
	}
	for _, row := range s.rows {
		cells := s.loader.numbers(row, len(header))
		if len(cells) != len(header) {
			s.errorf(position(row), "this row has %d values, and there are %d columns; write _ for a gap", len(cells), len(header))
		}
		var record []string
		for _, cell := range cells {
			record = append(record, s.cell(cell))
		}
		records = append(records, record)
	}
	var text strings.Builder
	writer := csv.NewWriter(&text)
	writer.Comma = '\t'
	if writer.WriteAll(records) != nil || len(s.errors) > before {
		return nil
	}
	return []byte(text.String())
}

// cell returns a value of an inline row: nothing for a gap, a date as it is, or a number in full.
func (s *dataSource) cell(n *yaml.Node) string {
	text := s.text(n)
	switch {
	case isNull(n) || text == "_" || text == "NA":
		return ""
	case table.IsDate(text):
		return text
	}
	return fmt.Sprintf("%.17e", s.constant(n))
}

// fail reports a fault of the table: at its row if the spec holds that, and else at n.
func (s *dataSource) fail(n *yaml.Node, err error) {
	if fault, ok := err.(*table.Error); ok && s.rows != nil && fault.Line > 1 && fault.Line-2 < len(s.rows) {
		s.errorf(position(s.rows[fault.Line-2]), "%s", fault.Cause)
		return
	}
	s.errorf(position(n), "cannot read %s: %v", s.name, err)
}

func (s *dataSource) failAt(row int, format string, args ...any) {
	s.fail(s.node, &table.Error{Line: s.table.Rows[row].Line, Cause: fmt.Sprintf(format, args...)})
}

// numbers returns the column that n names, or nil after an error.
func (s *dataSource) numbers(n *yaml.Node) (values []float64) {
	j, err := s.table.Column(s.text(n))
	if err == nil {
		values, err = s.table.Numbers(j)
	}
	if err != nil {
		s.fail(n, err)
	}
	return values
}

// arrange checks the rows, and puts those that have a time in order.
func (s *dataSource) arrange(d *Dataset) {
	var order []int
	for i, t := range d.Times {
		hasValue := slices.ContainsFunc(d.Columns, func(c Observed) bool { return !math.IsNaN(c.Values[i]) })
		switch {
		case t >= 0:
			order = append(order, i)
		case hasValue && t < 0:
			s.failAt(i, "its time is before the run starts; set `start` to an earlier one, or leave the row out")
			return
		case hasValue:
			s.failAt(i, "it has a value but no time")
			return
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(d.Times[a], d.Times[b]) })
	for k := 1; k < len(order) && d.countsNew(); k++ {
		if d.Times[order[k]] == d.Times[order[k-1]] {
			s.failAt(order[k], "an earlier row has the same time, so new() has no interval to count over")
			return
		}
	}
	inOrder := func(values []float64) (sorted []float64) {
		for _, i := range order {
			sorted = append(sorted, values[i])
		}
		return sorted
	}
	d.Times = inOrder(d.Times)
	for k := range d.Columns {
		column := &d.Columns[k]
		if i := slices.IndexFunc(column.Values, func(v float64) bool { return v < 0 }); i >= 0 {
			column.negativeRow = s.table.Rows[i].Line
			if s.rows != nil {
				column.negativeRow-- // the header is not one of the spec's rows
			}
		}
		column.Values = inOrder(column.Values)
		s.dropEmptyInterval(d, column)
		if !slices.ContainsFunc(column.Values, isFinite) {
			s.errorf(position(s.node), "the column %s has no values", column.Column)
		}
	}
	s.atMost(s.node, d.Count(), MaxObservations, "observations")
}

// dropEmptyInterval leaves out what a row at time 0 says is new, since the run has nothing before it.
func (s *dataSource) dropEmptyInterval(d *Dataset, column *Observed) {
	if column.Rate == nil || len(d.Times) == 0 || d.Times[0] > 0 || math.IsNaN(column.Values[0]) {
		return
	}
	if column.Values[0] != 0 {
		s.noticef(position(s.node), "the value of %s at time 0 is left out, as new() has no interval before it; to count it, set `start` one interval earlier", column.Column)
	}
	column.Values[0] = math.NaN()
}
