package shapes

import (
	"fmt"
	"strings"
)

type Command struct{ Args []string }

type Logger struct{ fields []string }

var defaults = []string{"-v"}

func (l Logger) With(field string) Logger {
	return Logger{fields: append(l.fields, field)} // want append-alias
}

func (l *Logger) Copied(field string) *Logger {
	child := *l
	child.fields = append(child.fields, field) // want append-alias
	return &child
}

func (l *Logger) Add(field string) *Logger {
	l.fields = append(l.fields, field)
	return l
}

func (l *Logger) Line(text string) string {
	return strings.Join(append(l.fields, text), " ")
}

func InStructs(common []string) (Command, Command) {
	build := Command{Args: append(common, "build")}
	test := Command{Args: append(common, "test")} // want append-alias
	return build, test
}

func InOneCall(common []string) {
	fmt.Println(append(common, "a"), append(common, "b")) // want append-alias
}

func InMap(prefix []byte, keys []string) map[string][]byte {
	full := map[string][]byte{}
	for _, key := range keys {
		full[key] = append(prefix, key...) // want append-alias
	}
	return full
}

func ToGoroutines(prefix []string, names []string, run func([]string)) {
	for _, name := range names {
		go run(append(prefix, name)) // want append-alias
	}
}

func Subsets(values []int) [][]int {
	subsets := [][]int{{}}
	for _, value := range values {
		for _, subset := range subsets {
			subsets = append(subsets, append(subset, value)) // want append-alias
		}
	}
	return subsets
}

func Paths(n int) (all [][]int) {
	var walk func(path []int)
	walk = func(path []int) {
		if len(path) == n {
			all = append(all, path)
			return
		}
		for step := range 2 {
			walk(append(path, step)) // want append-alias
		}
	}
	walk(nil)
	return all
}

func Insert(s []int, i, v int) []int {
	head := append(s[:i], v) // want append-alias
	return append(head, s[i:]...)
}

func InsertAtOnce(s []int, i, v int) []int {
	return append(append(s[:i], v), s[i:]...) // want append-alias
}

func Without(s []int, visit func([]int)) {
	for i := range s {
		visit(append(s[:i], s[i+1:]...)) // want append-alias
	}
}

func InsertSafely(s []int, i, v int) []int {
	return append(s[:i], append([]int{v}, s[i:]...)...)
}

func FromFullGlobal() ([]string, []string) {
	return append(defaults, "a"), append(defaults, "b")
}

func OneAfterTheOther(common []string, run func([]string)) {
	args := append(common, "build")
	run(args)
	args = append(common, "test")
	run(args)
}

func Accumulates(out []int, n int) []int {
	if n == 0 {
		return out
	}
	out = append(out, n)
	out = Accumulates(out, n-1)
	return Accumulates(out, n-1)
}

func RemovedAndStored(index map[string][]int, key string, i int) int {
	list := index[key]
	index[key] = append(list[:i], list[i+1:]...)
	return len(list) - 1
}

func Unique(s []int) []int {
	kept := s[:1]
	for i := 1; i < len(s); i++ {
		if s[i] != s[i-1] {
			kept = append(kept, s[i])
		}
	}
	return kept
}

func KnowsItWillGrow(s []int, i int, more []int) []int {
	if len(s)+len(more) > cap(s) {
		grown := append(s[:i], make([]int, len(s)+len(more)-i)...)
		copy(grown[i+len(more):], s[i:])
		return grown
	}
	return nil
}

func head(s []int) []int { return s[:1] }

func RoomLeftByCallee() ([]int, []int) {
	base := head([]int{1, 2, 3})
	return append(base, 4), append(base, 5) // want append-alias
}

func AfterManyFinishedForks(base []int) int {
	total := append(base, 1)[0] + append(base, 2)[0] + append(base, 3)[0]
	total += append(base, 4)[0] + append(base, 5)[0] + append(base, 6)[0]
	total += append(base, 7)[0] + append(base, 8)[0] + append(base, 9)[0]
	first := append(base, 10)
	second := append(base, 11) // want append-alias
	return total + first[len(base)] + second[len(base)]
}

func PickedInPlace(cells []int) []int {
	return append(append(cells[0:2], cells[10:12]...), cells[20])
}

func PickedFromTheOverwritten(cells []int) ([]int, int) {
	picked := append(cells[0:2], cells[10:12]...) // want append-alias
	return picked, cells[3]
}
