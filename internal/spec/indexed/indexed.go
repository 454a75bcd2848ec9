// Package indexed writes out models with age groups or patches: it turns one expression in S[i] and
// sum(j in i, ...) into a plain one for each group.
package indexed

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"epirepro/internal/expr"
	"epirepro/internal/suggest"
)

// An Index is a list of groups. A place in it counts from 0.
type Index struct {
	Name   string
	Labels []string // as they stand in the names of entries

	places   map[string]int
	first    int  // the number of the first group in arithmetic
	numbered bool // some label is a whole number, so a number in a subscript is a label
}

// NewIndex returns an index over distinct labels. In arithmetic, labels that are consecutive whole
// numbers stand for themselves, and any others for 1, 2, 3 and so on.
func NewIndex(name string, labels []string) *Index {
	x := &Index{Name: name, Labels: labels, places: map[string]int{}, first: 1}
	first, _ := strconv.Atoi(labels[0])
	consecutive := true
	for place, label := range labels {
		x.places[label] = place
		number, err := strconv.Atoi(label)
		x.numbered = x.numbered || err == nil
		consecutive = consecutive && err == nil && number == first+place
	}
	if consecutive {
		x.first = first
	}
	return x
}

// Size is the number of groups.
func (x *Index) Size() int { return len(x.Labels) }

// Place finds a group by its label or, if the labels are words, by its number from 1.
func (x *Index) Place(subscript string) (place int, ok bool) {
	if place, ok := x.places[subscript]; ok {
		return place, true
	}
	number, err := strconv.Atoi(subscript)
	return number - 1, err == nil && !x.numbered && 1 <= number && number <= x.Size()
}

// Describe says which groups there are: "1 to 16", or "young, adult, old".
func (x *Index) Describe() string {
	const mostListed = 20
	last := x.Labels[x.Size()-1]
	switch {
	case x.Size() > 2 && x.Labels[0] == strconv.Itoa(x.first) && last == strconv.Itoa(x.first+x.Size()-1):
		return x.Labels[0] + " to " + last
	case x.Size() > mostListed:
		return strings.Join(x.Labels[:3], ", ") + ", ..., " + last
	}
	return strings.Join(x.Labels, ", ")
}

// A Family is the entries of one name: S[1] to S[16], or those of a matrix C.
type Family struct {
	Name    string
	Axes    []*Index
	Entries []string // the last subscript changes fastest

	total *expr.Node
}

// NewFamily names the entries over some axes.
func NewFamily(name string, axes []*Index) *Family {
	f := &Family{Name: name, Axes: axes, Entries: make([]string, Count(axes))}
	labels := make([]string, len(axes))
	for k := range f.Entries {
		for a, place := range f.Places(k) {
			labels[a] = axes[a].Labels[place]
		}
		f.Entries[k] = expr.Entry(name, labels...)
	}
	return f
}

// Total returns the sum of the entries, which is the same tree each time. The first call is not
// safe to make from several goroutines.
func (f *Family) Total() *expr.Node {
	if f.total == nil {
		terms := make([]*expr.Node, len(f.Entries))
		for k, entry := range f.Entries {
			terms[k] = expr.Variable(entry)
		}
		f.total = expr.Add(terms...)
	}
	return f.total
}

// Count is the number of entries over some axes. It stops counting far above any limit.
func Count(axes []*Index) int {
	const plenty = 1 << 30
	count := 1
	for _, x := range axes {
		if count > plenty/x.Size() {
			return plenty
		}
		count *= x.Size()
	}
	return count
}

// Places returns the place on each axis of entry k.
func (f *Family) Places(k int) []int {
	places := make([]int, len(f.Axes))
	for a, x := range slices.Backward(f.Axes) {
		places[a] = k % x.Size()
		k /= x.Size()
	}
	return places
}

// Subscripts returns a variable for each axis: its index's name or, where that comes twice, the next letter.
func (f *Family) Subscripts() []string {
	var names []string
	for _, x := range f.Axes {
		name := x.Name
		for letter := 'j'; slices.Contains(names, name); letter++ {
			name = string(letter)
		}
		names = append(names, name)
	}
	return names
}

// Generic returns the name of any entry, as in S[i] or C[i,j].
func (f *Family) Generic() string { return expr.Entry(f.Name, f.Subscripts()...) }

// A Model is the indices and families of one spec. Its zero value has none.
type Model struct {
	Indices  []*Index
	Families []*Family // in the order of the spec

	byName map[string]*Family
}

// Add adds a family.
func (m *Model) Add(f *Family) {
	if m.byName == nil {
		m.byName = map[string]*Family{}
	}
	m.byName[f.Name] = f
	m.Families = append(m.Families, f)
}

// Family returns the family of that name, or nil.
func (m *Model) Family(name string) *Family { return m.byName[name] }

// FamilyOf returns the family that an entry belongs to, or nil for any other name.
func (m *Model) FamilyOf(entry string) *Family {
	name, _, isEntry := strings.Cut(entry, "[")
	if !isEntry {
		return nil
	}
	return m.byName[name]
}

// Index returns the index of that name, or nil.
func (m *Model) Index(name string) *Index {
	if i := slices.IndexFunc(m.Indices, func(x *Index) bool { return x.Name == name }); i >= 0 {
		return m.Indices[i]
	}
	return nil
}

func (m *Model) unknownIndex(name string) error {
	if m.Indices == nil {
		return fmt.Errorf("%s is not an index; declare it, as in `indices: {%[1]s: 16}` under model", name)
	}
	var names []string
	for _, x := range m.Indices {
		names = append(names, x.Name)
	}
	return fmt.Errorf("unknown index %s (the model has %s)", name, strings.Join(names, ", "))
}

func (f *Family) checkRank(subscripts []string) error {
	if len(subscripts) != len(f.Axes) {
		return fmt.Errorf("%s has %d subscript(s), as in %s; got %d", f.Name, len(f.Axes), f.Generic(), len(subscripts))
	}
	return nil
}

func (f *Family) noGroup(axis int, subscript string) error {
	x := f.Axes[axis]
	return fmt.Errorf("%s has no entry %s: its index %s runs over %s%s", f.Name, subscript, x.Name, x.Describe(), suggest.Nearest(subscript, x.words()))
}

// words returns the labels that can be misspelt.
func (x *Index) words() []string {
	if x.numbered {
		return nil
	}
	return x.Labels
}
