package shapes

import (
	"context"
	"errors"
)

type Node struct {
	Value       int
	Left, Right *Node
}

func (n *Node) Insert(value int) {
	if n == nil {
		n = &Node{Value: value} // want lost-reassign
		return
	}
	if value < n.Value {
		n.Left.Insert(value)
	}
}

func (n *Node) Reset() {
	n = new(Node) // want lost-reassign
	n.Value = 1
}

func Open(out *Node, find func() (*Node, error)) error {
	found, err := find()
	if err != nil {
		return err
	}
	out = found // want lost-reassign
	return nil
}

func Count(counts map[string]int, key string) {
	if counts == nil {
		counts = make(map[string]int) // want lost-reassign
	}
	counts[key]++
}

func Wrap(err error) {
	defer func() {
		err = errors.Join(err, errors.ErrUnsupported) // want lost-reassign
	}()
}

func Optional(stats *Node) {
	if stats == nil {
		stats = &Node{}
	}
	stats.Value++
}

func Timed(ctx context.Context, work func()) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	work()
}
