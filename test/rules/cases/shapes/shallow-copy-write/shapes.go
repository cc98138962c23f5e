package shapes

import (
	"fmt"
	"sort"
)

type Spec struct {
	Labels map[string]string
	Ports  []int
}

func Deleted(original *Spec) {
	trimmed := *original
	delete(trimmed.Labels, "debug") // want shallow-copy-write
	fmt.Println(trimmed, original.Labels)
}

func FromTemplate(template Spec, names []string) (specs []Spec) {
	for _, name := range names {
		spec := template
		spec.Labels["name"] = name // want shallow-copy-write
		specs = append(specs, spec)
	}
	return specs
}

func OtherFieldUsed(original Spec) (Spec, int) {
	changed := original
	changed.Labels["a"] = "b"
	return changed, len(original.Ports)
}

func Sorted(original Spec) (Spec, Spec) {
	sorted := original
	sort.Ints(sorted.Ports) // want shallow-copy-write
	return original, sorted
}
