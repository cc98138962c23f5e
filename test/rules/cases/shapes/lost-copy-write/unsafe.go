package shapes

import "unsafe"

func whole(first *int) *Stats { return (*Stats)(unsafe.Pointer(first)) }

func ThroughFirstField(template *Stats) *Stats {
	stats := *template
	stats.Misses = 0
	return whole(&stats.Hits)
}
