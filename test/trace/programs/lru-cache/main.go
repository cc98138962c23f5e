// container/list, container/ring and container/heap run from their own source.
package main

import (
	"container/heap"
	"container/list"
	"container/ring"
	"fmt"
)

type entry[K comparable, V any] struct {
	key   K
	value V
}

type Cache[K comparable, V any] struct {
	limit int
	order *list.List
	index map[K]*list.Element
}

func (c *Cache[K, V]) Get(key K) (value V, ok bool) {
	element, ok := c.index[key]
	if !ok {
		return value, false
	}
	c.order.MoveToFront(element)
	return element.Value.(*entry[K, V]).value, true
}

func (c *Cache[K, V]) Put(key K, value V) {
	c.index[key] = c.order.PushFront(&entry[K, V]{key, value})
	if c.order.Len() > c.limit {
		oldest := c.order.Remove(c.order.Back()).(*entry[K, V])
		delete(c.index, oldest.key)
		fmt.Println("evicted", *oldest)
	}
}

type Task struct {
	name            string
	priority, index int
}

type Queue []*Task

func (q Queue) Len() int           { return len(q) }
func (q Queue) Less(i, j int) bool { return q[i].priority > q[j].priority }
func (q Queue) Swap(i, j int) {
	q[i], q[j] = q[j], q[i]
	q[i].index, q[j].index = i, j
}

func (q *Queue) Push(x any) {
	task := x.(*Task)
	task.index = len(*q)
	*q = append(*q, task)
}

func (q *Queue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}

func main() {
	cache := &Cache[string, int]{limit: 2, order: list.New(), index: map[string]*list.Element{}}
	cache.Put("a", 1)
	cache.Put("b", 2)
	fmt.Println(cache.Get("a"))
	cache.Put("c", 3)
	fmt.Println(cache.Get("b"))
	for element := cache.order.Front(); element != nil; element = element.Next() {
		fmt.Printf("%+v\n", element.Value)
	}

	var queue Queue
	for i, name := range []string{"wash", "cook", "sleep", "code"} {
		heap.Push(&queue, &Task{name: name, priority: i * 7 % 5})
	}
	queue[2].priority = 9
	heap.Fix(&queue, 2)
	for queue.Len() > 0 {
		fmt.Printf("%v ", heap.Pop(&queue))
	}

	circle := ring.New(3)
	for i := range circle.Len() {
		circle.Value = i
		circle = circle.Next()
	}
	circle.Move(2).Do(func(value any) { fmt.Print(value) })
	fmt.Println()
}
