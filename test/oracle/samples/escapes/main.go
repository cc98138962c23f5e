// One function for each of the compiler's rules of escape.
package main

import "unsafe"

type Node struct {
	next *Node
	data []byte
	n    *int
}

type Reader interface{ Read(*int) }

type quiet struct{}

func (quiet) Read(*int) {}

func (n *Node) Self() *Node { return n }

func (n *Node) Advance() { n.data = n.data[1:] }

var sink any

func keepContent(n *Node) { sink = n.n }

func ignore(...any) {}

func dereferences() {
	var kept, passed int
	keepContent(&Node{n: &kept})
	ignore(&passed, passed, []int{1}, map[int]int{}, new(Node).Self())
	var buffer [8]byte
	node := Node{data: buffer[:]}
	node.Advance()
}

func stores(p *Node, m map[*int]bool, ch chan *int, list []*int) {
	var field, key, sent, appended, copied, looked int
	p.n = &field
	m[&key] = m[&looked]
	ch <- &sent
	_ = append(list, &appended)
	copy(list, []*int{&copied})
}

func loops(n int) {
	var last *int
	for i := 0; i < n; i++ {
		inner, local := i, i
		last = &inner
		ignore(&local)
	}
	for perIteration := range n {
		last = &perIteration
	}
again:
	jumped := 0
	if last = &jumped; *last > n {
		goto again
	}
}

func closures(rows []int) {
	byValue, byReference, setBefore, local := 1, 2, 3, 4
	var large [200]byte
	setBefore++
	sink = func() int { return byValue + byReference + setBefore + int(large[0]) }
	byReference++
	*func() *int { return &local }() = 1
	var outer *int
	func() { inner := 0; outer = &inner }()
	_ = outer
	for _, row := range rows {
		for _, column := range rows {
			sink = func() int { return row + column }
		}
	}
}

func calls(unknown Reader, callback func(*int)) {
	var dynamic, devirtualized, indirect, static, bound int
	unknown.Read(&dynamic)
	var known Reader = quiet{}
	known.Read(&devirtualized)
	callback(&indirect)
	direct := func(*int) {}
	direct(&static)
	method := (&Node{n: &bound}).Self
	method()
}

func later(n int) {
	var deferred, looped, concurrent int
	defer ignore(&deferred)
	for range n {
		defer ignore(&looped)
	}
	go ignore(&concurrent)
}

func each(yield func(int) bool) { yield(1) }

func iterators(opaque func(func(int) bool)) {
	seen, hidden := 0, 0
	for n := range each {
		seen += n
	}
	for n := range opaque {
		hidden += n
	}
}

func sizes(n int) {
	var fits [128 << 10]byte
	var huge [128<<10 + 1]byte
	known := 1 << 17
	ignore(&fits[0], &huge[0], new([64<<10 + 1]byte), make([]byte, 64<<10), make([]byte, known), make([]byte, n))
}

func even(p *int, n int) *int {
	if n == 0 {
		return p
	}
	var inCycle int
	return odd(odd(&inCycle, 0), n-1)
}

func odd(p *int, n int) *int { return even(p, n) }

func unchecked() {
	var arithmetic, hidden, dead int
	sink = unsafe.Pointer(uintptr(unsafe.Pointer(&arithmetic)) + 0)
	sink = uintptr(unsafe.Pointer(&hidden))
	if false {
		sink = &dead
	}
}

func main() {}
