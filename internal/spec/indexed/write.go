package indexed

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"epirepro/internal/expr"
)

// MaxNodes bounds the size of a model once it is written out. 500 groups with two full matrices fit.
const MaxNodes = 5_000_000

// namedSumTerms is the total of terms, over all groups, above which a sum that is the same for each
// is written out just once. Below it, flows are found more surely in the sum itself.
const namedSumTerms = 50_000

// A Writer writes expressions out for one group at a time.
type Writer struct {
	*Model
	// Share, if not nil, is given a large sum that is the same for every group, once, and must
	// define the name to stand for it.
	Share func(name string, sum *expr.Node)

	nodes      int
	subscripts map[string]*expr.Node // parsed
	shared     map[string]bool
}

// Write returns n with its variables at the given groups, and with no summation left. An entry past
// the end of an index, such as S[i - 1] in the first group, is 0, and so is any product that it
// multiplies. The error is an *expr.Error.
func (w *Writer) Write(n *expr.Node, bound []Variable) (*expr.Node, error) {
	written, err := w.write(n, bound)
	return orZero(written), err
}

func orZero(n *expr.Node) *expr.Node {
	if n == nil {
		return expr.Constant(0)
	}
	return n
}

func faultAt(n *expr.Node, err error) error {
	if err == nil {
		return nil
	}
	return &expr.Error{Pos: n.Pos, Message: err.Error()}
}

// write returns nil for what is 0 because an entry is past the end.
func (w *Writer) write(n *expr.Node, bound []Variable) (*expr.Node, error) {
	w.nodes++
	switch {
	case w.nodes > MaxNodes:
		return nil, faultAt(n, fmt.Errorf("written out, the model has more than the limit of %d terms and factors", MaxNodes))
	case n.Op == expr.Number:
		return n, nil
	case n.Op == expr.Name:
		written, err := w.name(n, bound)
		return written, faultAt(n, err)
	case n.IsSummation():
		return w.summation(n, bound)
	}
	args := make([]*expr.Node, len(n.Args))
	var dividesByNothing error
	for i, arg := range n.Args {
		var err error
		args[i], err = w.write(arg, bound)
		if err != nil {
			return nil, err
		}
		vanishes := n.Op == expr.Neg || n.Op == expr.Inverse || n.Op == expr.Product && arg.Op != expr.Inverse || n.IsLag() && i == 0
		switch {
		case args[i] != nil, n.Op == expr.Sum:
		case vanishes:
			return nil, nil
		case arg.Op == expr.Inverse:
			dividesByNothing = faultAt(arg.Args[0], errors.New("this divides by an entry past the end of its index; give the first or last group a line of its own"))
		default:
			args[i] = expr.Constant(0)
		}
	}
	if n.Op == expr.Sum {
		return add(args), nil
	}
	return &expr.Node{Op: n.Op, Name: n.Name, Args: args, Pos: n.Pos}, dividesByNothing
}

// add returns the sum of the terms that are there, or nil.
func add(terms []*expr.Node) *expr.Node {
	terms = slices.DeleteFunc(terms, func(t *expr.Node) bool { return t == nil })
	if len(terms) == 0 {
		return nil
	}
	return expr.Add(terms...)
}

func (w *Writer) name(n *expr.Node, bound []Variable) (*expr.Node, error) {
	if v := lookUp(bound, n.Name); v != nil {
		return expr.Constant(float64(v.Index.first + v.Place)), nil
	}
	if w.Index(n.Name) != nil {
		return nil, unbound(n.Name)
	}
	f := w.FamilyOf(n.Name)
	if f == nil {
		return n, nil
	}
	entry, err := w.entry(f, n.Name, bound)
	if entry == "" {
		return nil, err
	}
	return &expr.Node{Op: expr.Name, Name: entry, Pos: n.Pos}, nil
}

func unbound(name string) error {
	return fmt.Errorf("%s stands for no group here; put it in the key, as in S[%[1]s], or sum over it, as in sum(%[1]s in INDEX, ...)", name)
}

// Entry returns the one spelling of an entry with no variables: S[young] for S[1].
func (w *Writer) Entry(name string) (string, error) {
	if f := w.FamilyOf(name); f != nil {
		return w.entry(f, name, nil)
	}
	return name, nil
}

// entry returns "" for one past the end.
func (w *Writer) entry(f *Family, name string, bound []Variable) (string, error) {
	_, subscripts := expr.SplitEntry(name)
	if err := f.checkRank(subscripts); err != nil {
		return "", err
	}
	k, inside := 0, true
	for a, subscript := range subscripts {
		place, err := w.place(f, a, subscript, bound)
		if err != nil {
			return "", err
		}
		inside = inside && 0 <= place && place < f.Axes[a].Size()
		k = k*f.Axes[a].Size() + place
	}
	if !inside {
		return "", nil
	}
	return f.Entries[k], nil
}

// place finds a subscript on an axis. Only arithmetic on a variable may lead outside it.
func (w *Writer) place(f *Family, axis int, subscript string, bound []Variable) (int, error) {
	x := f.Axes[axis]
	if v := lookUp(bound, subscript); v != nil {
		if v.Index != x && !slices.Equal(v.Index.Labels, x.Labels) {
			return 0, fmt.Errorf("%s runs over %s, and %s has other groups there", v.Name, v.Index.Describe(), f.Generic())
		}
		return v.Place, nil
	}
	if place, ok := x.Place(subscript); ok {
		return place, nil
	}
	tree := w.parsed(subscript)
	if tree == nil {
		return 0, f.noGroup(axis, subscript)
	}
	var err error
	varies := false
	number := tree.Evaluate(func(name string) float64 {
		v := lookUp(bound, name)
		switch {
		case v != nil:
			varies = true
			return float64(v.Index.first + v.Place)
		case w.Index(name) != nil || len(name) == 1:
			err = unbound(name)
		default:
			err = f.noGroup(axis, subscript)
		}
		return 0
	})
	switch {
	case err != nil:
		return 0, err
	case !varies:
		return 0, f.noGroup(axis, subscript)
	case number != math.Floor(number) || math.Abs(number) > math.MaxInt32:
		return 0, fmt.Errorf("the subscript %s of %s comes to %v, which is no whole number of a group", subscript, f.Name, number)
	}
	return int(number) - x.first, nil
}

// parsed returns the tree of a subscript, or nil if it is not arithmetic.
func (w *Writer) parsed(subscript string) *expr.Node {
	tree, known := w.subscripts[subscript]
	if !known {
		tree, _ = expr.Parse(subscript)
		if w.subscripts == nil {
			w.subscripts = map[string]*expr.Node{}
		}
		w.subscripts[subscript] = tree
	}
	return tree
}

func (w *Writer) summation(n *expr.Node, bound []Variable) (*expr.Node, error) {
	variable, over, term := n.Summation()
	index := w.Index(over)
	if index == nil && variable == over && len(w.Indices) == 1 {
		index = w.Indices[0]
	}
	if index == nil {
		return nil, faultAt(n, w.unknownIndex(over))
	}
	if w.isWorthSharing(n, index, bound) {
		return w.share(n)
	}
	inner := append(slices.Clip(bound), Variable{Name: variable, Index: index})
	terms := make([]*expr.Node, index.Size())
	for place := range terms {
		inner[len(bound)].Place = place
		var err error
		terms[place], err = w.write(term, inner)
		if err != nil {
			return nil, err
		}
	}
	return add(terms), nil
}

func (w *Writer) isWorthSharing(sum *expr.Node, index *Index, bound []Variable) bool {
	if w.Share == nil || bound == nil {
		return false
	}
	axes := []*Index{index}
	for _, v := range bound {
		axes = append(axes, v.Index)
	}
	return Count(axes) > namedSumTerms && !slices.ContainsFunc(bound, func(v Variable) bool { return w.mentions(sum, v.Name) })
}

// mentions reports whether n depends on a variable.
func (w *Writer) mentions(n *expr.Node, variable string) bool {
	if n.IsSummation() {
		own, _, term := n.Summation()
		return own != variable && w.mentions(term, variable)
	}
	inPart := func(part *expr.Node) bool { return part != nil && w.mentions(part, variable) }
	if n.Op != expr.Name {
		return slices.ContainsFunc(n.Args, inPart)
	}
	_, subscripts := expr.SplitEntry(n.Name)
	return n.Name == variable || slices.ContainsFunc(subscripts, func(s string) bool { return inPart(w.parsed(s)) })
}

// share returns a name for a sum, which is its own text.
func (w *Writer) share(sum *expr.Node) (*expr.Node, error) {
	name := sum.String()
	if !w.shared[name] {
		written, err := w.Write(sum, nil)
		if err != nil {
			return nil, err
		}
		if w.shared == nil {
			w.shared = map[string]bool{}
		}
		w.shared[name] = true
		w.Share(name, written)
	}
	return &expr.Node{Op: expr.Name, Name: name, Pos: sum.Pos}, nil
}

// Forget makes the writer share each sum anew, as another scenario needs.
func (w *Writer) Forget() { clear(w.shared) }
