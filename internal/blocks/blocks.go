// Package blocks splits a square matrix into its irreducible diagonal blocks, whose eigenvalues
// together are those of the whole. Matrices are slices, row by row.
package blocks

// Split returns the sets of indices that all reach one another through non-zero entries of the
// n by n matrix a: the strongly connected components of its graph, by their first index.
func Split(a []float64, n int) [][]int {
	reaches := make([][]bool, n)
	for i := range n {
		reaches[i] = reachable(a, n, i)
	}
	var sets [][]int
	placed := make([]bool, n)
	for i := range n {
		if placed[i] {
			continue
		}
		var set []int
		for j := i; j < n; j++ {
			if reaches[i][j] && reaches[j][i] {
				set, placed[j] = append(set, j), true
			}
		}
		sets = append(sets, set)
	}
	return sets
}

func reachable(a []float64, n, from int) []bool {
	seen := make([]bool, n)
	seen[from] = true
	for queue := []int{from}; len(queue) > 0; queue = queue[1:] {
		for j, entry := range a[queue[0]*n:][:n] {
			if entry != 0 && !seen[j] {
				seen[j], queue = true, append(queue, j)
			}
		}
	}
	return seen
}

// Of returns the rows and columns of the n by n matrix a that are in index.
func Of(a []float64, n int, index []int) []float64 {
	b := make([]float64, 0, len(index)*len(index))
	for _, i := range index {
		for _, j := range index {
			b = append(b, a[i*n+j])
		}
	}
	return b
}
