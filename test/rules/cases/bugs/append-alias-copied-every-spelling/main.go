package main

import "fmt"

type Query struct {
	table   string
	filters []string
}

func (q *Query) Where(filter string) *Query {
	q.filters = append(q.filters, filter)
	return q
}

func (q *Query) byField() *Query {
	return &Query{table: q.table, filters: q.filters} // want append-alias as a hint
}

func (q *Query) byValue() Query {
	return *q // want append-alias as a hint
}

func (q *Query) narrowed(filter string) *Query {
	child := *q // want append-alias
	child.Where(filter)
	return &child
}

type Group struct{ query Query }

func (q *Query) group() *Group {
	return &Group{*q} // want append-alias as a hint
}

func (g *Group) Use(filter string) { g.query.Where(filter) }

func fork(parent *Query) *Query {
	child := new(Query)
	*child = *parent // want append-alias as a hint
	return child
}

func base() *Query { return new(Query).Where("a").Where("b").Where("c") }

func main() {
	root := base()
	x, y := root.byField().Where("x"), root.byField().Where("y")
	fmt.Println(x.filters, y.filters)

	root = base()
	child := root.byValue()
	child.filters = append(child.filters, "x")
	root.Where("y")
	fmt.Println(child.filters, root.filters)

	root = base()
	x, y = root.narrowed("x"), root.narrowed("y")
	fmt.Println(x.filters, y.filters)

	root = base()
	var groups []*Group
	for _, filter := range []string{"x", "y"} {
		group := root.group()
		group.Use(filter)
		groups = append(groups, group)
	}
	fmt.Println(groups[0].query.filters, groups[1].query.filters)

	root = base()
	x, y = fork(root), fork(root)
	x.Where("x")
	y.Where("y")
	fmt.Println(x.filters, y.filters)

	root = base()
	twin := *root // want append-alias
	twin.Where("x")
	root.Where("y")
	fmt.Println(twin.filters, root.filters)
}
