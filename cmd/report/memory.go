package main

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// Between collections the heap may grow by spareMemory, within these percentages of what is live.
// Little stays live for most papers, so fewer collections cost little memory. A large model is the reverse.
const (
	spareMemory             = 40 << 20
	leastGrowth, mostGrowth = 20, 200
)

// paceCollector sets that growth now, and again after each collection.
func paceCollector() {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	growth := 100 * spareMemory / (live[0].Value.Uint64() + 1)
	debug.SetGCPercent(int(min(max(growth, leastGrowth), mostGrowth)))
	runtime.AddCleanup(new(*int), func(struct{}) { paceCollector() }, struct{}{})
}
