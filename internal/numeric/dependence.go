package numeric

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	// eliminationNoise is what rounding can leave of an entry, as a share of its gross size.
	eliminationNoise = 1e-13
	// weightNoise is the share of a column's scale that rounding in the weights alone can reach.
	weightNoise = 1e-12
	// strayWeight is the share of the heaviest weight below which another may be rounding: half the digits.
	strayWeight = 1e-8
	// wholeWeight is how near a weight must be to a whole number to be taken for it.
	wholeWeight = 1e-10
)

// Dependencies eliminates each row with those before it, and returns for each row that vanishes
// the combination that does so, and nil for the others. What is left of an entry is measured against
// its gross size, so that a slow death rate is not mistaken for rounding beside a fast recovery
// rate. The arguments may be overwritten.
func Dependencies(rows, gross [][]float64) [][]float64 {
	dropUndefined(rows, gross)
	n, scales := len(rows), columnScales(gross)
	reduced, combinations, found := make([][]float64, n), make([][]float64, n), make([][]float64, n)
	pivots := make([]int, n)
	for k := range rows {
		row, weights := slices.Clone(rows[k]), make([]float64, n)
		weights[k] = 1
		for j, earlier := range reduced[:k] {
			if found[j] == nil && row[pivots[j]] != 0 {
				factor := row[pivots[j]] / earlier[pivots[j]]
				floats.AddScaled(row, -factor, earlier)
				floats.AddScaled(weights, -factor, combinations[j])
				row[pivots[j]] = 0
			}
		}
		reduced[k], combinations[k] = row, weights
		pivots[k] = choosePivot(row, weights[:k+1], gross, scales)
		if pivots[k] < 0 {
			roundWhole(weights)
			found[k] = weights
		} else if nearlyVanishes(row, weights, scales) {
			found[k] = withoutStrays(rows, gross, weights, k)
		}
	}
	return found
}

// nearlyVanishes reports a combination of rows that stray weights alone could have left.
func nearlyVanishes(row, weights, scales []float64) bool {
	limit := strayWeight * Largest(weights)
	for column, entry := range row {
		if math.Abs(entry) > limit*scales[column] {
			return false
		}
	}
	return true
}

// withoutStrays eliminates row k again, with only the rows that carry weight. Rounding gives unrelated
// rows tiny weights, and their large entries can then hide a dependence. It returns nil if there is none.
func withoutStrays(rows, gross [][]float64, weights []float64, k int) []float64 {
	var kept []int
	var keptRows, keptGross [][]float64
	limit := strayWeight * Largest(weights)
	for j := range k + 1 {
		if j == k || math.Abs(weights[j]) > limit {
			kept, keptRows, keptGross = append(kept, j), append(keptRows, rows[j]), append(keptGross, gross[j])
		}
	}
	if len(kept) == k+1 {
		return nil
	}
	among := Dependencies(keptRows, keptGross)[len(kept)-1]
	if among == nil {
		return nil
	}
	combination := make([]float64, len(weights))
	for place, j := range kept {
		combination[j] = among[place]
	}
	return combination
}

func columnScales(gross [][]float64) (scales []float64) {
	for _, row := range gross {
		scales = Resized(scales, len(row))
		for column, v := range row {
			scales[column] = max(scales[column], v)
		}
	}
	return scales
}

// choosePivot returns the column in which a combination of rows is largest, or -1 if it is all noise.
func choosePivot(row, weights []float64, gross [][]float64, scales []float64) int {
	sizes := make([]float64, len(scales))
	for j, w := range weights {
		if w != 0 {
			floats.AddScaled(sizes, math.Abs(w), gross[j])
		}
	}
	own, heaviest := gross[len(weights)-1], Largest(weights)
	pivot, best := -1, 0.0
	for column, entry := range row {
		if own[column] == 0 && sizes[column] < weightNoise*scales[column]*heaviest {
			continue
		}
		if v := math.Abs(entry); v > eliminationNoise*sizes[column] && v/scales[column] > best {
			pivot, best = column, v/scales[column]
		}
	}
	return pivot
}

func roundWhole(weights []float64) {
	for i, w := range weights {
		if whole := math.Round(w); math.Abs(w-whole) < wholeWeight {
			weights[i] = whole
		}
	}
}

// dropUndefined zeroes the columns in which some entry has no value.
func dropUndefined(rows, gross [][]float64) {
	for k, row := range rows {
		for column := range row {
			if Finite(row[column], gross[k][column]) {
				continue
			}
			for j := range rows {
				rows[j][column], gross[j][column] = 0, 0
			}
		}
	}
}
