package shapes

import (
	"encoding/json"
	"fmt"
	"io"
	"reflect"
)

type Reply struct{ Code int }

type Client struct{ body io.Reader }

func decode(r io.Reader, into any) error    { return json.NewDecoder(r).Decode(into) }
func (c *Client) fetch(into any) error      { return decode(c.body, into) }
func load[T any](data []byte, into T) error { return json.Unmarshal(data, into) }
func scan(text string, into ...any)         { fmt.Sscan(text, into...) }

func lenient(data []byte, into any) error {
	if reflect.ValueOf(into).Kind() != reflect.Pointer {
		return nil
	}
	return json.Unmarshal(data, into)
}

func (c *Client) optional(into any) error {
	if into == nil {
		return nil
	}
	return c.fetch(into)
}

func Calls(c *Client, data []byte) {
	var reply Reply
	var list []int
	byName := map[string]int{}
	var n int
	c.fetch(reply)               // want needs-pointer
	c.optional(list)             // want needs-pointer
	load(data, reply)            // want needs-pointer
	scan("1 2", &n, reply.Code)  // want needs-pointer
	json.Unmarshal(data, byName) // want needs-pointer
	c.optional(nil)
	load(data, &reply)
	lenient(data, reply)
}

func Dereferenced(data []byte, reply *Reply) error {
	return json.Unmarshal(data, *reply) // want needs-pointer
}

func Generic[T any](data []byte) (T, error) {
	var value T
	err := json.Unmarshal(data, &value)
	return value, err
}
