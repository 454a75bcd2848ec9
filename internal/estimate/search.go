package estimate

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distmv"
	"gonum.org/v1/gonum/stat/samplemv"
)

// Counts for each unknown.
const (
	screenedPoints = 40 // at which the model is only evaluated
	leastStarts    = 6
	mostStarts     = 24
)

const (
	// enoughHits is how many descents must agree on the best before the search ends early.
	enoughHits = 4
	// screeningShare is the most of the budget that goes on evaluating points.
	screeningShare = 0.25
	// sameCost is the difference under which two rough descents have found the same optimum.
	sameCost = 0.05
	// polishedMinima bounds the rough optima that are computed again, more closely.
	polishedMinima = 6
	// roughError is how far above the margin a rough optimum may lie and still be worth that.
	roughError = 5
	// tie is the difference in cost under which the earlier optimum stays the best. On a ridge that is
	// the one nearest to the given start.
	tie = 1e-4
	// apart is the least difference in some coordinate between two separate optima.
	apart = 0.05
)

// An outcome is what a global search found.
type outcome struct {
	minima       []*point // in the order found
	starts, hits int
}

// search descends from the given coordinates, and then from the points of a scrambled Halton
// sequence: two of the lowest for each one taken regardless of its cost.
func (p *Problem) search(given [][]float64, h hold) outcome {
	var found outcome
	try := func(u []float64) {
		if end := p.descend(u, h, rough); end != nil {
			found.add(end)
		}
	}
	for _, u := range given {
		try(u)
	}
	inOrder := p.screen(h)
	byCost := slices.SortedStableFunc(slices.Values(inOrder), byObjective)
	tried := map[*point]bool{}
	for turn := 0; turn < mostStarts*p.inModel && len(tried) < len(inOrder); turn++ {
		isSure := turn >= leastStarts*p.inModel && found.hits >= enoughHits
		if isSure || p.isSpent() {
			break
		}
		list := byCost
		if turn%3 == 2 {
			list = inOrder
		}
		next := list[slices.IndexFunc(list, func(at *point) bool { return !tried[at] })]
		tried[next] = true
		try(next.u)
	}
	return found
}

func byObjective(a, b *point) int { return cmp.Compare(a.objective, b.objective) }

func (o *outcome) add(end *point) {
	o.starts++
	o.minima = append(o.minima, end)
	least := slices.MinFunc(o.minima, byObjective).objective
	o.hits = 0
	for _, m := range o.minima {
		if m.objective < least+sameCost {
			o.hits++
		}
	}
}

// screen returns the points of the sequence at which the model has a value.
func (p *Problem) screen(h hold) []*point {
	source := rand.NewPCG(1978, 1)
	quantiles := mat.NewDense(screenedPoints*p.inModel, p.inModel, nil)
	samplemv.Halton{Kind: samplemv.Owen, Q: distmv.NewUnitUniform(p.inModel, source), Src: source}.Sample(quantiles)
	stop := p.model.Work() + int(screeningShare*float64(p.deadline-p.model.Work()))
	var points []*point
	for i := 0; i < screenedPoints*p.inModel && p.model.Work() < stop; i++ {
		u := p.start()
		for j, q := range quantiles.RawRowView(i) {
			u[j] = p.Unknowns[j].draw(q, (i+i/2)%2 == 1) // not i%2, which decides the first quantile's half
		}
		if at := p.evaluate(p.admit(u, h), h, rough, false); at != nil {
			points = append(points, at)
		}
	}
	return points
}

// settle polishes the most promising of some rough optima, and makes the best of them the fit.
func (f *Fit) settle(candidates []*point) {
	p := f.problem
	p.allow(searchWork)
	margin := p.margin(len(p.Unknowns))
	least := slices.MinFunc(candidates, byObjective).objective
	ranked := slices.SortedStableFunc(slices.Values(candidates), func(a, b *point) int {
		return cmp.Compare(max(a.objective, least+sameCost), max(b.objective, least+sameCost))
	})
	var taken, minima []*point
	for _, c := range ranked {
		isNear := func(other *point) bool { return distance(c, other) < apart }
		isPromising := c.objective < least+margin+roughError && !slices.ContainsFunc(taken, isNear)
		if len(minima) > 0 && (!isPromising || len(taken) >= polishedMinima || p.isSpent()) {
			continue
		}
		taken = append(taken, c)
		if end := p.descend(c.u, free, medium); end != nil {
			minima = append(minima, end)
		}
	}
	if minima == nil {
		return
	}
	lowest := slices.MinFunc(minima, byObjective).objective
	first := slices.IndexFunc(minima, func(m *point) bool { return m.objective <= lowest+tie })
	f.best = cmp.Or(p.descend(minima[first].u, free, fine), minima[first])
	f.minima = append([]*point{f.best}, slices.Delete(minima, first, first+1)...)
	f.Estimate, f.Means, f.Converged = p.estimate(f.best), f.best.means, f.best.converged
	f.Confounded = p.confounded(f.best)
}

// findRivals lists the optima within the margin that a higher cost parts from the best and from
// each other. The ends of one ridge are no rivals, and nor is any point of an interval's own profile.
func (f *Fit) findRivals(own []Interval) {
	f.Rivals = nil
	var known []*point
	for _, m := range f.minima[1:] {
		x := f.problem.values(m.u)
		isOutside := false
		for j, interval := range own {
			isOutside = isOutside || interval.excludes(x[j])
		}
		isKnown := slices.ContainsFunc(known, func(k *point) bool { return distance(k, m) < apart })
		if isOutside && !isKnown && m.cost <= f.best.cost+f.margin() {
			known = append(known, m)
			f.Rivals = append(f.Rivals, f.problem.estimate(m))
		}
	}
}
