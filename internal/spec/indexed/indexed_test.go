package indexed

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"epirepro/internal/expr"
)

func numbered(name string, size int) *Index {
	labels := make([]string, size)
	for k := range labels {
		labels[k] = strconv.Itoa(k + 1)
	}
	return NewIndex(name, labels)
}

// The reference is the same formula as Go loops.
func TestWrittenOutValues(t *testing.T) {
	tree, _ := expr.Parse("i*x[i - 1] - x[i + 1]/x[i] + sum(j in i, C[i, j]*x[j] - j*C[j, i])")
	random := rand.New(rand.NewPCG(1, 2))
	for size := 1; size < 7; size++ {
		index, m := numbered("i", size), &Model{}
		m.Indices = []*Index{index}
		values := map[string]float64{}
		for _, f := range []*Family{NewFamily("x", []*Index{index}), NewFamily("C", []*Index{index, index})} {
			m.Add(f)
			for _, entry := range f.Entries {
				values[entry] = 1 + random.Float64()
			}
		}
		x := func(i int) float64 { return values[fmt.Sprintf("x[%d]", i)] }
		c := func(i, j int) float64 { return values[fmt.Sprintf("C[%d,%d]", i, j)] }
		for i := 1; i <= size; i++ {
			want := float64(i)*x(i-1) - x(i+1)/x(i)
			for j := 1; j <= size; j++ {
				want += c(i, j)*x(j) - float64(j)*c(j, i)
			}
			written, err := (&Writer{Model: m}).Write(tree, []Variable{{"i", index, i - 1}})
			if err != nil {
				t.Fatal(err)
			}
			if got := written.Evaluate(func(name string) float64 { return values[name] }); math.Abs(got-want) > 1e-12 {
				t.Errorf("group %d of %d: %s is %v, want %v", i, size, written, got, want)
			}
		}
	}
}

func TestPatterns(t *testing.T) {
	index := numbered("i", 3)
	m, f := &Model{Indices: []*Index{index}}, NewFamily("C", []*Index{index, index})
	for key, want := range map[string]string{
		"C": "-1 [0 1 2 3 4 5 6 7 8]", "C[i, j in i]": "0 [0 1 2 3 4 5 6 7 8]", "C[i, i]": "1 [0 4 8]", "C[2, j]": "1 [3 4 5]", "C[3, 1]": "2 [6]",
	} {
		_, subscripts := SplitKey(key)
		p, err := m.Pattern(f, subscripts)
		var entries []int
		for k := range p.Matches {
			entries = append(entries, k)
		}
		if got := fmt.Sprint(p.Specificity(), entries); err != nil || got != want {
			t.Errorf("%s: got %s (%v), want %s", key, got, err, want)
		}
	}
}

func TestANumberIsALabelWhereLabelsAreNumbers(t *testing.T) {
	ages := NewIndex("a", []string{"0", "5", "10"})
	if place, ok := ages.Place("5"); !ok || place != 1 {
		t.Errorf("got %d, %v", place, ok)
	}
	if _, ok := ages.Place("2"); ok {
		t.Error("2 is no age of this index")
	}
}
