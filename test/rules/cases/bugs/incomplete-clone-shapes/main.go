package main

import (
	"fmt"
	"maps"
)

type Order struct {
	ID    int
	Items []string
	Notes map[string]string
	Rush  bool
}

func (o *Order) Clone() *Order {
	if o == nil {
		return nil
	}
	twin := &Order{ // want incomplete-clone
		ID:    o.ID,
		Items: make([]string, len(o.Items)),
		Notes: o.Notes, // as they are
	}
	copy(twin.Items, o.Items)
	return twin
}

type Style struct {
	font string
	size int
	tabs []int
}

func (s *Style) Clone() *Style {
	twin := new(Style) // want incomplete-clone
	twin.font = s.font
	twin.size = s.size
	return twin
}

type Sheet[T any] struct {
	Cells map[string]T
	Order []string
}

func (s Sheet[T]) DeepCopy() Sheet[T] { // want incomplete-clone
	s.Cells = maps.Clone(s.Cells)
	return s
}

func main() {
	order := &Order{ID: 1, Notes: map[string]string{"a": "old"}, Rush: true}
	twin := order.Clone()
	twin.Notes["a"] = "new"
	fmt.Println(order.Notes, twin.Rush)
	style := &Style{font: "mono", size: 9, tabs: []int{4}}
	fmt.Println(*style.Clone())
	sheet := Sheet[int]{Order: []string{"a"}}
	sheet.DeepCopy().Order[0] = "b"
	fmt.Println(sheet.Order)
}
