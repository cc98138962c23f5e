package shapes

import (
	"fmt"
	"maps"
	"slices"
	"sort"
)

func top(scores []int, n int) []int {
	if len(scores) < n {
		return nil
	}
	sort.Sort(sort.Reverse(sort.IntSlice(scores))) // want caller-data-write
	return scores[:n]
}

func sortedNames(names []string) []string {
	slices.Sort(names) // want caller-data-write
	return names
}

func positive(values []int) []int {
	return slices.DeleteFunc(values, func(v int) bool { return v <= 0 }) // want caller-data-write
}

func odd(values []int) []int {
	kept := values[:0]
	for _, v := range values {
		if v%2 == 1 {
			kept = append(kept, v) // want caller-data-write
		}
	}
	return kept
}

func doubled(values []int) []int {
	for i := range values {
		values[i] *= 2 // want caller-data-write
	}
	return values
}

func merge(base, extra map[string]int) map[string]int {
	maps.Copy(base, extra) // want caller-data-write
	return base
}

func redacted(fields map[string]string) string {
	delete(fields, "password") // want caller-data-write
	return fmt.Sprint(fields)
}

type Race struct{ Laps []int }

func fastest(laps []int) int {
	sort.Slice(laps, func(i, j int) bool { return laps[i] < laps[j] }) // want caller-data-write
	return laps[0]
}

func (r *Race) Show() { fmt.Println(fastest(r.Laps)); fmt.Println(r.Laps[0]) }

func use(scores []int, names []string, fields map[string]string) {
	best := top(scores, 3)
	ordered := sortedNames(names)
	fmt.Println(best, scores, ordered, names)
	a, b, c := []int{1, -1}, []int{2, 1}, []int{1}
	fmt.Println(positive(a), odd(b), doubled(c))
	fmt.Println(a, b, c)
	base := map[string]int{"a": 1}
	merged := merge(base, nil)
	fmt.Println(merged, base, redacted(fields))
	fmt.Println(fields["password"])
}

func lowest(values []int) int {
	slices.Sort(values)
	return values[0]
}

// highest sorts values in place.
func highest(values []int) int {
	slices.Sort(values)
	return values[len(values)-1]
}

func number(ids map[string]int, name string) int {
	ids[name] = len(ids)
	return ids[name]
}

func fibonacci(n int, known map[int]int) int {
	if _, ok := known[n]; !ok {
		known[n] = fibonacci(n-1, known) + fibonacci(n-2, known)
	}
	return known[n]
}

func meant(rows [][]int, values []int) {
	for _, row := range rows {
		fmt.Println(lowest(row), len(row))
	}
	fmt.Println(highest(values), values[0])
	ids := map[string]int{"": 0}
	known := map[int]int{0: 0, 1: 1}
	fmt.Println(number(ids, "a"), fibonacci(9, known))
	fmt.Println(ids, known)
}

type Gateway struct{ Labels map[string]string }

func gateway(side string, labels map[string]string) *Gateway {
	labels["side"] = side // want caller-data-write
	return &Gateway{Labels: labels}
}

func pair(labels map[string]string) (*Gateway, *Gateway) {
	server := gateway("server", labels)
	client := gateway("client", labels)
	return server, client
}

func source(tags map[string]string) string {
	name := tags["source"]
	delete(tags, "source")
	return name
}

func handedOn(tags map[string]string, emit func(string, map[string]string)) {
	name := source(tags)
	emit(name, tags)
}

func summed(values []int) (total int) {
	low := lowest(values)
	for _, v := range values {
		total += v - low
	}
	return total
}

func extended(ranges []int, n int) []int {
	if n < 0 {
		return nil
	}
	ranges[0] = n
	return append(ranges, n)
}

func takenOnceTested(ranges []int) {
	if more := extended(ranges, 1); more != nil {
		ranges = more
	}
	fmt.Println(ranges)
}

func sortedAgain(values []int) {
	low := lowest(values)
	slices.Sort(values)
	fmt.Println(low, values[1])
}
