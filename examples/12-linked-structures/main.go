// Lesson 12: linked structures
//
// A struct cannot contain itself, but it can point to
// another of its type. Lists and trees are built from
// that, with nil at their ends.
package main

import "fmt"

type Node struct {
	Value int
	Next  *Node
}

// The list has a new head, so the caller needs it back.
func push(head *Node, value int) *Node {
	return &Node{Value: value, Next: head}
}

// Step: through this loop, and watch the arrows turn one
// by one.
func reverse(head *Node) *Node {
	var done *Node
	for head != nil {
		rest := head.Next
		head.Next = done
		done, head = head, rest
	}
	return done
}

func replace(node *Node, value int) {
	// Fix: this moves an arrow and changes no node
	// (lost-reassign).
	node = &Node{Value: value, Next: node.Next}
}

func main() {
	list := push(nil, 1)
	list = push(list, 2)
	list = push(list, 3)
	list = reverse(list)
	fmt.Println(list.Value, list.Next.Value) // prints: 1 2

	// Step: here. With no arrow left to it, the middle
	// node fades.
	list.Next = list.Next.Next
	fmt.Println(list.Value, list.Next.Value) // prints: 1 3

	replace(list, 9)
	fmt.Println(list.Value) // prints: 1 (after the fix: 9)
}
