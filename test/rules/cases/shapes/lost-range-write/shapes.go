package shapes

import (
	"fmt"
	"sort"
	"strings"
)

type Stock struct{ Count int }

type Item struct {
	Name  string
	Price int
	Stock Stock
	Tags  []string
	Notes map[string]string
}

type Order struct{ Items []Item }

func (i *Item) rename(name string) { i.Name = name }
func label(i *Item) string         { return i.Name }
func restock(s *Stock)             { s.Count = 10 }

func Nested(orders []Order) {
	for _, order := range orders {
		for _, item := range order.Items {
			if item.Name == "" {
				continue
			}
			item.Price = 0 // want lost-range-write
		}
	}
}

func FoundAndLeft(o *Order, name string) bool {
	for _, item := range o.Items {
		if label(&item) == name {
			item.Stock.Count-- // want lost-range-write
			return true
		}
	}
	return false
}

func BySwitch(items []Item) {
	for i, item := range items {
		switch {
		case i == 0:
			item.rename("first") // want lost-range-write
		case item.Price > 5:
			restock(&item.Stock) // want lost-range-write
		}
	}
}

func InClosure(items []Item) {
	for _, item := range items {
		func() {
			item.Price++ // want lost-range-write
		}()
	}
}

func Strings(names []string) {
	for _, name := range names {
		name = strings.TrimSpace(name) // want lost-range-write
	}
}

func SlicesInMap(groups map[string][]int) {
	for _, group := range groups {
		group = append(group, 0) // want lost-range-write
	}
}

func MapMade(items []Item) {
	for _, item := range items {
		if item.Notes == nil {
			item.Notes = make(map[string]string) // want lost-range-write
		}
		item.Notes["seen"] = "yes"
	}
}

func Generic[S ~[]E, E any](s S, value E) {
	for _, e := range s {
		_ = e
		e = value // want lost-range-write
	}
}

func ArrayPointer(items *[3]Item) {
	for _, item := range items {
		item.Price = 1 // want lost-range-write
	}
}

func SortsInside(items []Item) {
	for _, item := range items {
		sort.Strings(item.Tags)
	}
}

func Deferred(items []Item) {
	for _, item := range items {
		defer func() { fmt.Println(item.Price) }()
		item.Price++
	}
}

func Collected(items []Item) (all []*Item) {
	for _, item := range items {
		all = append(all, &item)
		item.Price++
	}
	return all
}

func Index(items []Item) {
	for i := range items {
		i++
	}
}

func FromChannel(items <-chan Item) {
	for item := range items {
		item.Price++
	}
}
