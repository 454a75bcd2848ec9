package analysis

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// dependencies eliminates each row with those before it, and returns for each row that vanishes
// the combination that does so. What is left of an entry is measured against its gross size, so
// that a slow death rate is not mistaken for rounding beside a fast recovery rate.
func dependencies(rows, gross [][]float64) [][]float64 {
	dropUndefined(rows, gross)
	n := len(rows)
	combinations, found, pivots := make([][]float64, n), make([][]float64, n), make([]int, n)
	var scales []float64 // of each column
	for _, row := range gross {
		scales = sized(scales, len(row))
		for col, v := range row {
			scales[col] = max(scales[col], v)
		}
	}
	sizes := make([]float64, len(scales))
	for k, row := range rows {
		weights := make([]float64, n)
		weights[k] = 1
		for j, earlier := range rows[:k] {
			if found[j] == nil && row[pivots[j]] != 0 {
				factor := row[pivots[j]] / earlier[pivots[j]]
				floats.AddScaled(row, -factor, earlier)
				floats.AddScaled(weights, -factor, combinations[j])
				row[pivots[j]] = 0
			}
		}
		clear(sizes)
		for j, w := range weights[:k+1] {
			if w != 0 {
				floats.AddScaled(sizes, math.Abs(w), gross[j])
			}
		}
		best, heaviest := 0.0, largest(weights)
		for col, v := range row {
			// A column that only rounding in the weights reaches has no size of its own.
			noise := 1e-13 * sizes[col]
			if sizes[col] < 1e-12*scales[col]*heaviest && gross[k][col] == 0 {
				noise = math.Inf(1)
			}
			if v = math.Abs(v); v > noise && v/scales[col] > best {
				best, pivots[k] = v/scales[col], col
			}
		}
		if combinations[k] = weights; best == 0 {
			for i, w := range weights {
				if whole := math.Round(w); math.Abs(w-whole) < 1e-10 {
					weights[i] = whole
				}
			}
			found[k] = weights
		}
	}
	return found
}

// dropUndefined zeroes the columns in which some entry has no value.
func dropUndefined(rows, gross [][]float64) {
	for col := 0; len(rows) > 0 && col < len(rows[0]); col++ {
		for k := range rows {
			if !finite(rows[k][col], gross[k][col]) {
				for j := range rows {
					rows[j][col], gross[j][col] = 0, 0
				}
			}
		}
	}
}
