package figures

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// A table is CSV being written. Every cell ends in a comma until its row ends.
type table []byte

func (t *table) text(cells ...string) {
	for _, s := range cells {
		s = strings.Map(func(r rune) rune {
			if unicode.IsControl(r) {
				return ' '
			}
			return r
		}, s)
		// A spreadsheet would run such a cell as a formula.
		if trimmed := strings.TrimSpace(s); trimmed != "" && strings.ContainsRune("=+-@", rune(trimmed[0])) {
			s = "'" + s
		}
		if strings.ContainsAny(s, `,;"`) || s != strings.TrimSpace(s) {
			s = `"` + strings.ReplaceAll(s, `"`, `""`) + `"`
		}
		*t = append(append(*t, s...), ',')
	}
}

func (t *table) numbers(cells ...float64) {
	for _, v := range cells {
		switch {
		case v == 0: // also −0
			*t = append(*t, '0')
		case math.IsInf(v, 1): // without a plus sign, which starts a formula
			*t = append(*t, "Inf"...)
		case !math.IsNaN(v):
			*t = strconv.AppendFloat(*t, v, 'g', 12, 64)
		}
		*t = append(*t, ',')
	}
}

func (t *table) endRow() { (*t)[len(*t)-1] = '\n' }

func (Diagram) csv() []byte { return nil }

func (b Bars) csv() []byte {
	var t table
	t.text("name")
	for i, g := range b.Groups {
		name := cmp.Or(g.Name, plain(g.Label), fmt.Sprint("value ", i+1))
		t.text(name)
		if len(g.Low) > 0 {
			t.text(name+" low", name+" high")
		}
	}
	t.endRow()
	for i, label := range b.Labels {
		if len(b.Names) > 0 {
			t.text(b.Names[i])
		} else {
			t.text(plain(label))
		}
		for _, g := range b.Groups {
			t.numbers(g.Values[i])
			if len(g.Low) > 0 {
				t.numbers(g.Low[i], g.High[i])
			}
		}
		t.endRow()
	}
	return t
}

// plain returns the characters of a label without its markup.
func plain(markup string) string { return textOf(set(markup, textSize)) }

// A column is a named series or field of a plot. Only a field has z.
type column struct {
	name    string
	panel   int
	x, y, z []float64
}

func same(a, b []float64) bool {
	return slices.EqualFunc(a, b, func(x, y float64) bool { return cmp.Compare(x, y) == 0 })
}

// columns lists the plot's data, each once, under names that differ.
func (p Plot) columns() (columns []column) {
	add := func(c column) {
		if len(c.x) > 0 && !slices.ContainsFunc(columns, func(d column) bool {
			return c.name == d.name && same(c.y, d.y) && same(c.x, d.x) && same(c.z, d.z)
		}) {
			columns = append(columns, c)
		}
	}
	for i, panel := range p.Panels {
		if f := panel.Field; f != nil {
			c := column{name: cmp.Or(f.Name, plain(f.Label), "z"), panel: i, z: slices.Concat(f.Z...)}
			for _, y := range f.Y {
				c.x, c.y = append(c.x, f.X...), append(c.y, slices.Repeat([]float64{y}, len(f.X))...)
			}
			add(c)
		}
		for _, s := range panel.Series {
			c := column{name: cmp.Or(s.Name, plain(cmp.Or(s.Label, s.Note)), panel.Y.Name, "y"), panel: i, x: s.X, y: s.Y}
			if s.Style == Histogram { // each count beside its left edge
				c.y = append(slices.Clone(s.Y), math.NaN())
			}
			add(c)
		}
	}
	distinguish(columns)
	return columns
}

// distinguish adds the panel's letter to a name that several panels use, and
// then a number to a name that is still taken.
func distinguish(columns []column) {
	first, several := map[string]int{}, map[string]bool{}
	for _, c := range columns {
		if panel, ok := first[c.name]; !ok {
			first[c.name] = c.panel
		} else if panel != c.panel {
			several[c.name] = true
		}
	}
	taken := map[string]bool{}
	for i, c := range columns {
		if several[c.name] {
			c.name += " " + letter(c.panel)
		}
		name := c.name
		for n := 2; taken[name]; n++ {
			name = fmt.Sprint(c.name, " ", n)
		}
		columns[i].name, taken[name] = name, true
	}
}

// commonName returns the name that every panel gives, or else the fallback.
func (p Plot) commonName(of func(Panel) string, fallback string) string {
	name := of(p.Panels[0])
	if name == "" || slices.ContainsFunc(p.Panels, func(q Panel) bool { return of(q) != name }) {
		return fallback
	}
	return name
}

func (p Plot) csv() []byte {
	columns := p.columns()
	x := p.commonName(func(q Panel) string { return q.X.Name }, "x")
	y := p.commonName(func(q Panel) string { return q.Y.Name }, "y")
	hasField := slices.ContainsFunc(columns, func(c column) bool { return c.z != nil })
	switch {
	case len(columns) == 0 || slices.ContainsFunc(columns, func(c column) bool { return !same(c.x, columns[0].x) }):
	case !hasField:
		return wide([]column{{name: x, y: columns[0].x}}, columns)
	case !slices.ContainsFunc(columns, func(c column) bool { return c.z == nil || !same(c.y, columns[0].y) }):
		keys := []column{{name: x, y: columns[0].x}, {name: y, y: columns[0].y}}
		for i, c := range columns {
			columns[i].y = c.z
		}
		return wide(keys, columns)
	}

	var t table
	t.text("series", x, y)
	if hasField {
		t.text("z")
	}
	t.endRow()
	for _, c := range columns {
		var name table
		name.text(c.name)
		for i := range c.x {
			t = append(t, name...)
			t.numbers(c.x[i], c.y[i])
			if c.z != nil {
				t.numbers(c.z[i])
			} else if hasField {
				t.text("")
			}
			t.endRow()
		}
	}
	return t
}

// wide writes the y values of columns side by side, after those of the keys.
func wide(keys, columns []column) []byte {
	columns = slices.Concat(keys, columns)
	t := make(table, 0, 15*len(columns)*(len(keys[0].y)+1))
	for _, c := range columns {
		t.text(c.name)
	}
	t.endRow()
	for i := range keys[0].y {
		for _, c := range columns {
			t.numbers(c.y[i])
		}
		t.endRow()
	}
	return t
}
