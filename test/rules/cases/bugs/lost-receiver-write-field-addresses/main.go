package main

import (
	"encoding/json"
	"fmt"
)

type Size struct{ W, H int }

type Row struct {
	id   int
	name string
	size Size
	raw  [2]byte
}

func (r Row) Targets() []any {
	return []any{&r.id, &r.name} // want lost-receiver-write
}

func (r Row) Size() *Size {
	size := &r.size // want lost-receiver-write
	return size
}

func (r Row) Raw() []byte {
	return r.raw[:] // want lost-receiver-write
}

func (r Row) Name() *string {
	return &r.name // want lost-receiver-write
}

func main() {
	var r Row
	fmt.Sscan("7 ada", r.Targets()...)
	r.Size().W = 3
	copy(r.Raw(), "ab")
	fmt.Println(r)
	json.Unmarshal([]byte(`"bo"`), r.Name())
	fmt.Println(r.name)
}
