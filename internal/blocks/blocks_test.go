package blocks

import (
	"reflect"
	"testing"
)

func TestSplit(t *testing.T) {
	// 0 and 2 feed each other, 1 only follows 0, and 3 stands alone.
	a := []float64{
		1, 0, 2, 0,
		3, 4, 0, 0,
		5, 0, 0, 0,
		0, 0, 0, 0,
	}
	if got, want := Split(a, 4), [][]int{{0, 2}, {1}, {3}}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if got, want := Of(a, 4, []int{0, 2}), []float64{1, 2, 5, 0}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
