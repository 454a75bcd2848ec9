package figures

// contours traces the curves on which z, given at xs[i], ys[j] as z[j][i],
// equals a level, by marching squares. Higher values lie to the left, so the
// closed curves fill the region above the level, holes included. Curves stop at
// cells that have a corner without a value.
func contours(xs, ys []length, z [][]float64, level float64) (curves []polyline) {
	// Edge 2n runs right from node n = j*w + i, and edge 2n+1 runs up from it.
	w := len(xs)
	next := map[int]int{}
	entered := map[int]bool{}
	var edges []int
	for j := range len(ys) - 1 {
		for i := range w - 1 {
			corner := [4]float64{z[j][i], z[j][i+1], z[j+1][i+1], z[j+1][i]}
			high := func(k int) bool { return corner[k%4] >= level }
			if high(0) == high(1) && high(1) == high(2) && high(2) == high(3) {
				continue
			}
			mean := corner[0]/4 + corner[1]/4 + corner[2]/4 + corner[3]/4
			if !finite(mean) {
				continue
			}
			n := j*w + i
			side := [4]int{2 * n, 2*(n+1) + 1, 2 * (n + w), 2*n + 1}
			// At a saddle, the mean decides whether the high corners are joined.
			turn := 3
			if mean >= level {
				turn = 1
			}
			for k := range 4 {
				if !high(k) || high(k+1) {
					continue
				}
				exit := (k + turn) % 4
				for high(exit) || !high(exit+1) {
					exit = (exit + turn) % 4
				}
				next[side[k]], entered[side[exit]] = side[exit], true
				edges = append(edges, side[k])
			}
		}
	}
	pointOn := func(edge int) point {
		i, j, up := edge/2%w, edge/2/w, edge%2
		a, b := z[j][i]/2, z[j+up][i+1-up]/2 // halves cannot overflow
		t := 0.0
		if a != b {
			t = (level/2 - a) / (b - a)
		}
		return lerp(pt(xs[i], ys[j]), pt(xs[i+1-up], ys[j+up]), length(t))
	}
	// Open curves first, each from its start; what is left is closed.
	for _, closed := range []bool{false, true} {
		for _, edge := range edges {
			if _, ok := next[edge]; !ok || entered[edge] != closed {
				continue
			}
			curve := polyline{pointOn(edge)}
			for to, ok := next[edge]; ok; to, ok = next[edge] {
				delete(next, edge)
				curve, edge = append(curve, pointOn(to)), to
			}
			curves = append(curves, thin(curve))
		}
	}
	return curves
}
