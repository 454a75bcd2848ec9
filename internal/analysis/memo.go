package analysis

import "sync"

// The number of places of each sort. They are all declared as package variables, so the counts are
// final before any Model exists.
var memoSlots, scratchSlots, sharedSlots int

// A Memo is a place in every Case for one result, which is forgotten when the parameters move.
type Memo[T any] struct{ index int }

type memoSlot struct {
	done  bool
	value any
	err   error
}

// NewMemo makes a place. It is for the declaration of a package variable.
func NewMemo[T any]() Memo[T] {
	memoSlots++
	return Memo[T]{memoSlots - 1}
}

func (m Memo[T]) slot(c *Case) *memoSlot {
	if c.memos == nil {
		c.memos = make([]memoSlot, memoSlots)
	}
	return &c.memos[m.index]
}

// Get returns the result, and computes it if the case does not have it yet.
func (m Memo[T]) Get(c *Case, compute func(*Case) (T, error)) (T, error) {
	slot := m.slot(c)
	if !slot.done {
		value, err := compute(c)
		*slot = memoSlot{true, value, err}
	}
	value, _ := slot.value.(T)
	return value, slot.err
}

// Set replaces the result.
func (m Memo[T]) Set(c *Case, value T) { *m.slot(c) = memoSlot{done: true, value: value} }

// A Scratch is a place in every Case for working memory, which outlasts a Move.
type Scratch[T any] struct{ index int }

// NewScratch makes a place. It is for the declaration of a package variable.
func NewScratch[T any]() Scratch[T] {
	scratchSlots++
	return Scratch[T]{scratchSlots - 1}
}

// Of returns the case's own T, which starts as the zero value.
func (s Scratch[T]) Of(c *Case) *T {
	if c.scratch == nil {
		c.scratch = make([]any, scratchSlots)
	}
	if c.scratch[s.index] == nil {
		c.scratch[s.index] = new(T)
	}
	return c.scratch[s.index].(*T)
}

// A Shared is a place in every Model for a result that all its cases use, from any goroutine.
type Shared[T any] struct{ index int }

type sharedSlot struct {
	once  sync.Once
	value any
	fault any // what the computation panicked with
}

// NewShared makes a place. It is for the declaration of a package variable.
func NewShared[T any]() Shared[T] {
	sharedSlots++
	return Shared[T]{sharedSlots - 1}
}

// Get returns the result, and computes it once. If that panics, so does every call.
func (s Shared[T]) Get(m *Model, compute func(*Model) T) T {
	slot := &m.shared[s.index]
	slot.once.Do(func() {
		defer func() { slot.fault = recover() }()
		slot.value = compute(m)
	})
	if slot.fault != nil {
		panic(slot.fault)
	}
	value, _ := slot.value.(T)
	return value
}
