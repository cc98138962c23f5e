package shapes

type Tree struct {
	Value    int
	Children []*Tree
}

func Rows(grid [][]int, i int) {
	row := grid[i]
	row = append(row, 1) // want lost-append
}

func InLoop(out []int, values []int) {
	for _, v := range values {
		if v > 0 {
			out = append(out, v) // want lost-append
		}
	}
}

func Remove(s []int, i int) {
	s = append(s[:i], s[i+1:]...) // want lost-append
}

func Twice(problems []string) {
	problems = append(problems, "a") // want lost-append
	problems = append(problems, "b") // want lost-append
}

func Known(index map[string][]int, key string, n int) {
	if list, ok := index[key]; ok {
		list = append(list, n) // want lost-append
	} else {
		index[key] = []int{n}
	}
}

func ThroughPointer(p *[]int) {
	s := *p
	s = s[:len(s)-1] // want lost-append
}

func Consumed(b []byte) (byte, byte) {
	first := b[0]
	b = b[1:]
	second := b[0]
	b = b[1:]
	return first, second
}

func PassedDown(t *Tree, path []int, visit func([]int)) {
	path = append(path, t.Value)
	visit(path)
}
