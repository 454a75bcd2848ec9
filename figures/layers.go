package figures

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"
)

// A link is a flow between two different compartments.
type link struct {
	from, to int
	back     bool // it returns to an earlier stage, as when immunity wanes
}

// linksOf lists the links of a diagram, each once. A link goes back if it leads
// to a node that is listed earlier, and is either nearer the start of the flow
// or linked the other way too.
func linksOf(d Diagram) (links []link) {
	for _, a := range d.Arrows {
		if l := (link{from: a.From, to: a.To}); a.isLink() && !slices.Contains(links, l) {
			links = append(links, l)
		}
	}
	depth := make([]int, len(d.Nodes)) // 0 until reached
	for start := range depth {
		if depth[start] > 0 {
			continue
		}
		depth[start] = 1
		for queue := []int{start}; len(queue) > 0; queue = queue[1:] {
			for _, l := range links {
				if l.from == queue[0] && depth[l.to] == 0 {
					depth[l.to], queue = depth[l.from]+1, append(queue, l.to)
				}
			}
		}
	}
	for i, l := range links {
		twoWay := slices.Contains(links, link{from: l.to, to: l.from})
		links[i].back = l.to < l.from && (depth[l.to] < depth[l.from] || twoWay)
	}
	return links
}

// arrange puts each node on a grid, with columns and rows counted from the top
// left. Flows join the nodes into chains that run left to right; each chain
// goes where its other links are short and cross least, and a lone node may sit
// between rows and columns. Groups with no flow between them get their own rows.
func arrange(n int, links []link) []point {
	cells := make([]point, n)
	var top length
	for _, group := range groups(n, links) {
		// Papers list their compartments stage by stage or stratum by stratum,
		// so the next in a chain may be one, two or three places on.
		var best arrangement
		for stride := 1; stride <= 3; stride++ {
			if a := arrangeChains(n, chains(group, links, stride), links); stride == 1 || a.cost < best.cost-sameCost {
				best = a
			}
		}
		used := make(polyline, len(group))
		for i, v := range group {
			used[i] = best.cells[v]
		}
		r := extent(used)
		for _, v := range group {
			cells[v] = best.cells[v].Sub(r.Min).Add(pt(0, top))
		}
		top += ceil(r.Size().Y) + 1
	}
	return cells
}

// groups returns the sets of nodes that flows connect, in the order of their first nodes. The
// nodes without any link come last, as one set.
func groups(n int, links []link) (all [][]int) {
	flows := simple.NewUndirectedGraph()
	for _, l := range links {
		flows.SetEdge(flows.NewEdge(simple.Node(l.from), simple.Node(l.to)))
	}
	for _, component := range topo.ConnectedComponents(flows) {
		var group []int
		for _, v := range component {
			group = append(group, int(v.ID()))
		}
		slices.Sort(group)
		all = append(all, group)
	}
	slices.SortFunc(all, slices.Compare)
	var lone []int
	for v := range n {
		if flows.Node(int64(v)) == nil {
			lone = append(lone, v)
		}
	}
	if lone != nil {
		all = append(all, lone)
	}
	return all
}

// chains covers a group with paths. It prefers links that go
// forward by the stride in the order of the nodes.
func chains(group []int, links []link, stride int) (all [][]int) {
	links = slices.DeleteFunc(slices.Clone(links), func(l link) bool { return !slices.Contains(group, l.from) })
	if len(links) == 0 {
		return [][]int{group}
	}
	rank := func(l link) int {
		step := slices.Index(group, l.to) - slices.Index(group, l.from)
		if step < 0 {
			return maxNodes - step
		}
		return max(step-stride, stride-step)
	}
	slices.SortStableFunc(links, func(a, b link) int { return cmp.Or(rank(a)-rank(b), a.from-b.from) })
	for _, v := range group {
		all = append(all, []int{v})
	}
	for _, l := range links {
		head := slices.IndexFunc(all, func(c []int) bool { return c[len(c)-1] == l.from })
		tail := slices.IndexFunc(all, func(c []int) bool { return c[0] == l.to })
		if head >= 0 && tail >= 0 && head != tail && !l.back {
			all[head] = slices.Concat(all[head], all[tail])
			all = slices.Delete(all, tail, tail+1)
		}
	}
	return all
}

// sameCost is the difference below which the earlier of two arrangements stays, whatever the rounding.
const sameCost = 1e-9

// An arrangement is the cells of the nodes placed so far.
type arrangement struct {
	cells  []point
	placed []bool
	cost   float64
}

func arrangeChains(n int, chains [][]int, links []link) arrangement {
	a := arrangement{cells: make([]point, n), placed: make([]bool, n)}
	for first := true; len(chains) > 0; first = false {
		// Take a chain that is linked to what is there, leaving lone nodes till last.
		next := slices.IndexFunc(chains, func(c []int) bool { return len(c) > 1 && (first || a.touches(c, links)) })
		if next < 0 {
			next = max(slices.IndexFunc(chains, func(c []int) bool { return a.touches(c, links) }), 0)
		}
		a.add(chains[next], links)
		chains = slices.Delete(chains, next, next+1)
	}
	return a
}

func (a *arrangement) touches(chain []int, links []link) bool {
	return slices.ContainsFunc(links, func(l link) bool {
		return a.placed[l.from] && slices.Contains(chain, l.to) || a.placed[l.to] && slices.Contains(chain, l.from)
	})
}

// add places a chain at the cheapest free place in or beside the grid so far.
func (a *arrangement) add(chain []int, links []link) {
	var taken polyline
	for v, placed := range a.placed {
		if placed {
			taken = append(taken, a.cells[v])
		}
	}
	move := func(start point) {
		for i, v := range chain {
			a.cells[v], a.placed[v] = start.Add(pt(length(i), 0)), true
		}
	}
	starts := []point{{}}
	if len(taken) > 0 {
		starts = freeStarts(taken, len(chain))
	}
	var best point
	a.cost = math.Inf(1)
	for _, start := range starts {
		move(start)
		if cost := a.price(links, a.cost); cost < a.cost-sameCost {
			best, a.cost = start, cost
		}
	}
	move(best)
}

// freeStarts lists the cells where a chain of n nodes can start, lowest rows first.
func freeStarts(taken polyline, n int) (starts []point) {
	r := extent(taken)
	for y := ceil(r.Max.Y) + 1; y >= floor(r.Min.Y)-1; y-- {
		for x := floor(r.Min.X) - length(n); x <= ceil(r.Max.X)+1; x++ {
			if !slices.ContainsFunc(taken, func(p point) bool { return p.Y == y && p.X >= x && p.X < x+length(n) }) {
				starts = append(starts, pt(x, y))
			}
			if between := pt(x+0.5, y-0.5); n == 1 && !slices.Contains(taken, between) {
				starts = append(starts, between)
			}
		}
	}
	return starts
}

// price says how hard the links between placed nodes are to follow. It stops counting at the limit.
func (a *arrangement) price(links []link, limit float64) (cost float64) {
	var straight []link
	for _, l := range links {
		if !a.placed[l.from] || !a.placed[l.to] {
			continue
		}
		d := a.cells[l.to].Sub(a.cells[l.from])
		switch {
		case d.Y == 0 && abs(d.X) > 1 && l.back: // an arc, as readers expect
			cost += 1 + 0.2*float64(abs(d.X))
		case d.Y == 0 && abs(d.X) > 1:
			cost += 2 + 0.5*float64(abs(d.X))
		case d.Y == 0:
			straight = append(straight, l)
		case d.X == 0:
			cost, straight = cost+float64(d.Y*d.Y), append(straight, l)
		default:
			cost, straight = cost+0.5+float64(norm(d)*max(abs(d.Y), 1)), append(straight, l)
		}
		if d.X < 0 && !l.back || d.X > 0 && l.back { // against the flow
			cost += 0.5 + 1.5*float64(abs(d.X))
		}
		if cost >= limit {
			return cost
		}
	}
	for i, l := range straight {
		p, q := a.cells[l.from], a.cells[l.to]
		for _, m := range straight[:i] {
			if crosses(p, q, a.cells[m.from], a.cells[m.to]) {
				cost += 4
			}
		}
		for v, placed := range a.placed {
			if placed && v != l.from && v != l.to && squaredDistance(a.cells[v], p, q) < 0.1 {
				cost += 5
			}
		}
		if cost >= limit {
			break
		}
	}
	return cost
}
