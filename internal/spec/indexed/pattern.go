package indexed

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"epirepro/internal/expr"
)

// A Variable stands for one group of an index.
type Variable struct {
	Name  string
	Index *Index
	Place int
}

// A Pattern is a key that gives some entries of a family: S[i], S[1], C[i, i], or S for all of them.
type Pattern struct {
	*Family
	subscripts []Variable // one with no Name is a fixed group
}

// SplitKey cuts a key into its family's name and its subscripts. Unlike a name in an expression, it
// keeps the spaces of C[i, j in i].
func SplitKey(key string) (family string, subscripts []string) {
	family, subscripts = expr.SplitEntry(strings.TrimSuffix(strings.TrimSuffix(key, "(0)"), "(t)"))
	for a, s := range subscripts {
		subscripts[a] = strings.Join(strings.Fields(s), " ")
	}
	return strings.TrimSpace(family), subscripts
}

// KeyVariable reads one subscript of a key as a variable and its index, or gives a nil index for a
// label. Where the model has one index, any letter that is not a label runs over it.
func (m *Model) KeyVariable(subscript string) (name string, index *Index) {
	if name, over, found := strings.Cut(subscript, " in "); found {
		return name, m.Index(over)
	}
	if x := m.Index(subscript); x != nil {
		return subscript, x
	}
	if len(m.Indices) == 1 && expr.IsName(subscript) && utf8.RuneCountInString(subscript) == 1 {
		if _, isLabel := m.Indices[0].places[subscript]; !isLabel {
			return subscript, m.Indices[0]
		}
	}
	return subscript, nil
}

// Pattern reads the subscripts of a key. With none, it gives every entry.
func (m *Model) Pattern(f *Family, subscripts []string) (Pattern, error) {
	p := Pattern{Family: f}
	if subscripts == nil {
		return p, nil
	}
	if err := f.checkRank(subscripts); err != nil {
		return p, err
	}
	for a, subscript := range subscripts {
		name, index := m.KeyVariable(subscript)
		place, isGroup := f.Axes[a].Place(Label(subscript))
		switch {
		case index == f.Axes[a]:
			p.subscripts = append(p.subscripts, Variable{Name: name, Index: index})
		case index != nil:
			return p, fmt.Errorf("%s runs over %s here, and is %s elsewhere", f.Name, index.Name, f.Generic())
		case isGroup:
			p.subscripts = append(p.subscripts, Variable{Place: place})
		case strings.ContainsAny(subscript, "+-*"):
			return p, fmt.Errorf("a key has an index or one group as its subscript, not %s; move the arithmetic to the right side", subscript)
		default:
			return p, f.noGroup(a, subscript)
		}
	}
	return p, nil
}

// Label returns a label as it stands in the names of entries, with no spaces.
func Label(text string) string { return expr.Normalize("[" + text)[1:] }

// Specificity orders patterns: of those that give an entry, the most specific wins.
func (p Pattern) Specificity() int {
	if p.subscripts == nil {
		return -1
	}
	return len(p.subscripts) - len(p.variables())
}

func (p Pattern) variables() []Variable {
	var distinct []Variable
	for _, v := range p.subscripts {
		if v.Name != "" && !slices.Contains(distinct, v) {
			distinct = append(distinct, v)
		}
	}
	return distinct
}

// Matches yields the number of each entry that the pattern gives, and the values of its variables there.
func (p Pattern) Matches(yield func(int, []Variable) bool) {
	if p.subscripts == nil {
		for k := range p.Entries {
			if !yield(k, nil) {
				return
			}
		}
		return
	}
	variables := p.variables()
	free := Family{}
	for _, v := range variables {
		free.Axes = append(free.Axes, v.Index)
	}
	for choice := range Count(free.Axes) {
		bound := slices.Clone(variables)
		for i, place := range free.Places(choice) {
			bound[i].Place = place
		}
		k := 0
		for a, v := range p.subscripts {
			if v.Name != "" {
				v = *lookUp(bound, v.Name)
			}
			k = k*p.Axes[a].Size() + v.Place
		}
		if !yield(k, bound) {
			return
		}
	}
}

// lookUp returns the innermost variable of that name, or nil.
func lookUp(bound []Variable, name string) *Variable {
	for i := len(bound) - 1; i >= 0; i-- {
		if bound[i].Name == name {
			return &bound[i]
		}
	}
	return nil
}
