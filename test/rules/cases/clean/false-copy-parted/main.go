package main

import "fmt"

type Node struct {
	Value int
	Next  *Node
}

type List struct{ head *Node }

func (l *List) push(value int) { l.head = &Node{value, l.head} }

func pushed(l *List) bool {
	before := l.head
	l.head.Value++
	l.push(1)
	return before.Value != l.head.Value
}

func hooked(l *List, hook func(*List)) bool {
	before := l.head
	l.head.Value++
	hook(l)
	return before != l.head
}

func around(n *Node) (steps int) {
	start := n
	for {
		n.Value++
		if steps > 0 && n == start {
			return steps
		}
		n = n.Next
		steps++
	}
}

func indexed(nodes []*Node, i int) bool {
	first := nodes[i]
	first.Value++
	i++
	return first.Value < nodes[i].Value
}

func swapped(nodes []*Node, i, j int) bool {
	first := nodes[i]
	first.Value++
	nodes[j] = &Node{}
	return first == nodes[i]
}

func onlyRead(n *Node) int {
	same := &*n
	return same.Value
}

func main() {
	ring := &Node{}
	ring.Next = ring
	l := &List{ring}
	fmt.Println(pushed(l), hooked(l, func(*List) {}), around(ring), onlyRead(ring))
	fmt.Println(indexed([]*Node{{}, {}}, 0), swapped([]*Node{{}}, 0, 0))
}

func stillFirst(l *List, yield func()) bool {
	first := l.head
	l.head.Value++
	yield()
	return l.head == first
}

type Twin Node

func converted(n *Node) {
	twin := (*Twin)(&*n)
	twin.Value++
}

func afterWaiting(l *List, turn chan int) bool {
	first := l.head
	first.Value++
	<-turn
	return first.Value != l.head.Value
}

func mayBeOneList(l, other *List) bool {
	first := l.head
	first.Value++
	other.head = &Node{}
	return first.Value != l.head.Value
}
