package figures

import "testing"

func TestCSV(t *testing.T) {
	type v = []float64
	time := Axis{Name: "t"}
	s := Series{Name: "S", X: v{0, 1}, Y: v{1.0 / 3, nan}}
	i := Series{Name: "I", X: v{0, 1}, Y: v{-2e-20, inf}}
	otherI := Series{Name: "I", X: v{0, 1}, Y: v{5, 6}}
	point := Series{Name: "fold", X: v{7}, Y: v{8}}
	field := &Field{Name: "R0", X: v{1, 2}, Y: v{3, 4}, Z: [][]float64{{5, 6}, {7, nan}}}
	for name, c := range map[string]struct {
		figure Figure
		want   string
	}{
		"wide, each series once": {
			Plot{[]Panel{{X: time, Series: []Series{s, i}}, {X: time, Series: []Series{s, otherI}}}},
			"t,S,I (a),I (b)\n0,0.333333333333,-2e-20,5\n1,,Inf,6\n",
		},
		"long":      {one(Panel{X: time, Series: []Series{otherI, point, {Name: "I", X: v{2}, Y: v{3}}}}), "series,t,y\nI,0,5\nI,1,6\nfold,7,8\nI 2,2,3\n"},
		"histogram": {one(Panel{Series: []Series{{Name: "n", X: v{0, 1, 2}, Y: v{4, 5}, Style: Histogram}}}), "x,n\n0,4\n1,5\n2,\n"},
		"field":     {one(Panel{Field: field}), "x,y,R0\n1,3,5\n2,3,6\n1,4,7\n2,4,\n"},
		"field and point": {
			one(Panel{Field: field, Series: []Series{point}}),
			"series,x,y,z\nR0,1,3,5\nR0,2,3,6\nR0,1,4,7\nR0,2,4,\nfold,7,8,\n",
		},
		"bars": {
			Bars{Labels: []string{"$β_{h}$"}, Groups: []BarGroup{{Name: "prcc", Values: v{0.5}, Low: v{0.4}, High: v{0.6}}}},
			"name,prcc,prcc low,prcc high\nβh,0.5,0.4,0.6\n",
		},
		"names stay text": {
			Bars{Labels: make([]string, 4), Names: []string{"=1+1", "\t@a", "-b", "c,\"d\"\ne"}},
			"name\n'=1+1\n' @a\n'-b\n\"c,\"\"d\"\" e\"\n",
		},
		"diagram": {diagrams()["sir"], ""},
	} {
		if files, err := Render(c.figure); err != nil || string(files.CSV) != c.want {
			t.Errorf("%s: got %q, %v; want %q", name, files.CSV, err, c.want)
		}
	}
}
