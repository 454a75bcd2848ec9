package sparse

import (
	"container/heap"
	"math"
	"slices"
)

// eliminationOrder returns an order of the diagonal pivots that keeps the factors sparse. Each step
// takes the pivot that can make the fewest new entries: the product of the others in its row and in
// its column (Markowitz 1957). A row or column far longer than the rest, such as a conserved total,
// would be met at every step, so it is put last.
func eliminationOrder(p Pattern) []int {
	n := p.N()
	g := &eliminationGraph{rows: make([][]int, n), columns: make([][]int, n), height: make([]int, n), gone: make([]bool, n), seen: make([]int, n)}
	last := longLines(p)
	for _, i := range last {
		g.gone[i] = true
	}
	for i := range n {
		for _, j := range p.Columns[p.Start[i]+1 : p.Start[i+1]] {
			if !g.gone[i] && !g.gone[j] {
				g.link(i, j)
			}
		}
	}
	queue := &candidates{}
	for i := range n {
		*queue = append(*queue, candidate{g.fill(i), i})
	}
	heap.Init(queue)
	order := make([]int, 0, n)
	for queue.Len() > 0 {
		next := heap.Pop(queue).(candidate)
		if g.gone[next.index] || next.fill != g.fill(next.index) { // it has a newer place in the queue
			continue
		}
		order = append(order, next.index)
		for _, i := range g.eliminate(next.index) {
			heap.Push(queue, candidate{g.fill(i), i})
		}
	}
	return append(order, last...)
}

// longLine times √n is the length past which a row or column counts as full, as in Amestoy, Davis and Duff's AMD.
const longLine = 10

func longLines(p Pattern) (lines []int) {
	heights := make([]int, p.N())
	for _, j := range p.Columns {
		heights[j]++
	}
	longest := int(longLine * math.Sqrt(float64(p.N())))
	for i, height := range heights {
		if max(height, p.Start[i+1]-p.Start[i]) > longest {
			lines = append(lines, i)
		}
	}
	return lines
}

// An eliminationGraph is the pattern, off the diagonal, of what is left to factorise.
type eliminationGraph struct {
	rows    [][]int
	columns [][]int // may list rows that are gone
	height  []int   // of each column, without those
	gone    []bool
	seen    []int // the last merge in which each column was met
	merges  int
}

func (g *eliminationGraph) link(i, j int) {
	g.rows[i], g.columns[j] = append(g.rows[i], j), append(g.columns[j], i)
	g.height[j]++
}

func (g *eliminationGraph) fill(i int) int { return len(g.rows[i]) * g.height[i] }

// eliminate merges the pivot's row into each row that has its column, and returns the indices that changed.
func (g *eliminationGraph) eliminate(pivot int) []int {
	g.gone[pivot] = true
	below := slices.DeleteFunc(g.columns[pivot], func(i int) bool { return g.gone[i] })
	for _, j := range g.rows[pivot] {
		g.height[j]--
	}
	for _, i := range below {
		g.merges++
		at := slices.Index(g.rows[i], pivot)
		g.rows[i] = slices.Delete(g.rows[i], at, at+1)
		g.seen[i] = g.merges
		for _, j := range g.rows[i] {
			g.seen[j] = g.merges
		}
		for _, j := range g.rows[pivot] {
			if g.seen[j] != g.merges {
				g.link(i, j)
			}
		}
	}
	return append(below, g.rows[pivot]...)
}

type candidate struct{ fill, index int }

// candidates is a heap, with the least fill first.
type candidates []candidate

func (q candidates) Len() int      { return len(q) }
func (q candidates) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q *candidates) Push(x any)   { *q = append(*q, x.(candidate)) }

func (q candidates) Less(i, j int) bool {
	return q[i].fill < q[j].fill || q[i].fill == q[j].fill && q[i].index < q[j].index
}

func (q *candidates) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
