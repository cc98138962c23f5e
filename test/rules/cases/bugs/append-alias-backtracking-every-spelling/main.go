package main

import "fmt"

type Node struct {
	name     string
	children []*Node
}

type Route struct{ stops []string }

type Walker struct {
	path   []string
	routes []Route
	byLeaf map[string][]string
}

func (w *Walker) inField(n *Node) {
	w.path = append(w.path, n.name) // want append-alias
	if len(n.children) == 0 {
		w.routes = append(w.routes, Route{stops: w.path})
	}
	for _, child := range n.children {
		w.inField(child)
	}
	w.path = w.path[:len(w.path)-1]
}

func (w *Walker) record(leaf string) { w.byLeaf[leaf] = w.path }

func (w *Walker) deferred(n *Node) {
	w.path = append(w.path, n.name) // want append-alias
	defer func() { w.path = w.path[:len(w.path)-1] }()
	if len(n.children) == 0 {
		w.record(n.name)
	}
	for _, child := range n.children {
		w.deferred(child)
	}
}

func throughPointer(n *Node, path *[]string, all *[][]string) {
	depth := len(*path)
	*path = append(*path, n.name) // want append-alias
	if len(n.children) == 0 {
		*all = append(*all, *path)
	}
	for _, child := range n.children {
		throughPointer(child, path, all)
	}
	*path = (*path)[:depth]
}

func asParameter(from int, chosen []int, all *[][]int) {
	if len(chosen) == 2 {
		*all = append(*all, chosen)
		return
	}
	for next := from; next <= 3; next++ {
		chosen = append(chosen, next) // want append-alias
		asParameter(next+1, chosen, all)
		chosen = chosen[:len(chosen)-1]
	}
}

func inLoop(steps []string) (seen [][]string) {
	var path []string
	for _, step := range steps {
		if step == ".." {
			path = path[:len(path)-1]
			continue
		}
		path = append(path, step) // want append-alias
		seen = append(seen, path)
	}
	return seen
}

type Search struct {
	trail []string
	found [][]string
}

func (s *Search) push(name string) {
	s.trail = append(s.trail, name) // want append-alias as a hint
}

func (s *Search) pop() { s.trail = s.trail[:len(s.trail)-1] }

func (s *Search) visit(n *Node) {
	s.push(n.name)
	if len(n.children) == 0 {
		s.found = append(s.found, s.trail)
	}
	for _, child := range n.children {
		s.visit(child)
	}
	s.pop()
}

func main() {
	tree := &Node{"r", []*Node{{name: "a"}, {name: "b"}}}
	w := &Walker{byLeaf: map[string][]string{}}
	w.inField(tree)
	w.deferred(tree)
	fmt.Println(w.routes, w.byLeaf)
	var path []string
	var paths [][]string
	throughPointer(tree, &path, &paths)
	var pairs [][]int
	asParameter(1, nil, &pairs)
	var search Search
	search.visit(tree)
	fmt.Println(paths, pairs, inLoop([]string{"r", "a", "..", "b"}), search.found)
}
