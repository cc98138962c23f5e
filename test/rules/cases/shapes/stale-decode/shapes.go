package shapes

import (
	"bufio"
	"encoding/gob"
	"encoding/json"
	"encoding/xml"
	"fmt"
	"io"
	"time"
)

type Event struct {
	Kind  string
	Tags  []string
	Attrs map[string]string
	line  int
}

type Page struct {
	Items []string
	Next  string
}

type Client struct{ body func(string) io.Reader }

func (e *Event) Reset() { *e = Event{} }

func (c *Client) get(url string, into any) error { return json.NewDecoder(c.body(url)).Decode(into) }
func parse(text []byte, event *Event) error      { return json.Unmarshal(text, event) }

func parseAfresh(text []byte, event *Event) error {
	*event = Event{}
	return json.Unmarshal(text, event)
}

func Stream(d *json.Decoder) (events []Event) {
	var event Event
	for d.Decode(&event) == nil { // want stale-decode
		events = append(events, event)
	}
	return events
}

func Gob(d *gob.Decoder, out chan<- Event) error {
	event := Event{}
	for {
		if err := d.Decode(&event); err != nil { // want stale-decode
			return err
		}
		out <- event
	}
}

func XML(texts [][]byte, handle func(*Event)) {
	event := new(Event)
	for _, text := range texts {
		if xml.Unmarshal(text, event) != nil { // want stale-decode
			continue
		}
		handle(event)
	}
}

func Keys(s *bufio.Scanner) {
	fields := map[string]any{}
	for s.Scan() {
		json.Unmarshal(s.Bytes(), &fields) // want stale-decode
		fmt.Println(fields["level"])
	}
}

func Counted(texts [][]byte) (n int) {
	var counts map[string]int
	for _, text := range texts {
		json.Unmarshal(text, &counts) // want stale-decode
		for _, count := range counts {
			n += count
		}
	}
	return n
}

func Paged(c *Client) (items []string, err error) {
	var page Page
	for url := "/items"; url != ""; url = page.Next {
		if err := c.get(url, &page); err != nil { // want stale-decode
			return nil, err
		}
		items = append(items, page.Items...)
	}
	return items, nil
}

func TypedHelper(texts [][]byte) map[string]int {
	kinds := map[string]int{}
	var event Event
	for _, text := range texts {
		parse(text, &event) // want stale-decode
		kinds[event.Kind]++
	}
	return kinds
}

func Rows(texts [][]byte) (rows [][]int) {
	var row []int
	for _, text := range texts {
		json.Unmarshal(text, &row) // want stale-decode
		rows = append(rows, row)
	}
	return rows
}

func TruncatedAndKept(texts [][]byte) (tags [][]string) {
	var event Event
	for _, text := range texts {
		event.Tags = event.Tags[:0]
		json.Unmarshal(text, &event) // want stale-decode
		tags = append(tags, event.Tags)
	}
	return tags
}

func OneFieldReset(texts [][]byte) {
	var event Event
	for _, text := range texts {
		event.Tags = nil
		json.Unmarshal(text, &event) // want stale-decode
		fmt.Println(event.Kind, event.Tags)
	}
}

func TwoLoops(first, second [][]byte) {
	var event Event
	for _, text := range first {
		json.Unmarshal(text, &event) // want stale-decode
		fmt.Println(event.Kind)
	}
	for _, text := range second {
		json.Unmarshal(text, &event) // want stale-decode
		fmt.Println(event.Kind)
	}
}

func Elements(texts [][]byte) (all []Event) {
	var batch []Event
	for _, text := range texts {
		json.Unmarshal(text, &batch) // want stale-decode
		all = append(all, batch...)
	}
	return all
}

func ReadFieldsReset(texts [][]byte) {
	var event Event
	for n, text := range texts {
		event.Kind, event.Tags = "", event.Tags[:0]
		clear(event.Attrs)
		json.Unmarshal(text, &event)
		event.line = n
		fmt.Println(event)
	}
}

func ResetLast(d *json.Decoder) (events []Event) {
	var event Event
	for d.Decode(&event) == nil {
		events = append(events, event)
		event.Reset()
	}
	return events
}

func ResetByHelper(texts [][]byte) {
	var event Event
	for _, text := range texts {
		parseAfresh(text, &event)
		fmt.Println(event)
	}
}

func EmptiedByLoop(texts [][]byte) {
	fields := map[string]int{}
	for _, text := range texts {
		for key := range fields {
			delete(fields, key)
		}
		json.Unmarshal(text, &fields)
		fmt.Println(fields)
	}
}

func NewEachTurn(texts [][]byte) {
	var event *Event
	for _, text := range texts {
		event = &Event{}
		json.Unmarshal(text, event)
		fmt.Println(event.Kind)
	}
}

func LayeredAndLogged(texts [][]byte) Event {
	var merged Event
	for _, text := range texts {
		json.Unmarshal(text, &merged)
		fmt.Println("so far:", merged)
	}
	return merged
}

func LayeredForCaller(texts [][]byte, merged *Event) {
	for _, text := range texts {
		json.Unmarshal(text, merged)
		if merged.Kind == "final" {
			return
		}
	}
}

func ReplacedWhole(texts [][]byte) (sum int) {
	var value any
	var numbers []int
	var when time.Time
	for _, text := range texts {
		json.Unmarshal(text, &value)
		json.Unmarshal(text, &numbers)
		json.Unmarshal(text, &when)
		fmt.Println(value, numbers, when)
	}
	return sum
}

func SameInput(text []byte) {
	var event Event
	for range 100 {
		json.Unmarshal(text, &event)
		fmt.Println(event.Kind)
	}
}

func OneElementEach(texts [][]byte) []Event {
	events := make([]Event, len(texts))
	for i, text := range texts {
		json.Unmarshal(text, &events[i])
		fmt.Println(events[i].Kind)
	}
	return events
}

type Feed struct{ current Event }

func (f *Feed) Each(d *json.Decoder, handle func(Event)) {
	for d.Decode(&f.current) == nil { // want stale-decode
		handle(f.current)
	}
}

func LastReplyReturned(texts [][]byte, budget int) (reply Event) {
	for _, text := range texts {
		json.Unmarshal(text, &reply)
		if budget -= len(reply.Tags); budget <= 0 {
			break
		}
	}
	return reply
}

func VariableUsedAgain(texts [][]byte) Event {
	var event Event
	tags := 0
	for _, text := range texts {
		json.Unmarshal(text, &event) // want stale-decode
		tags += len(event.Tags)
	}
	event = Event{Kind: fmt.Sprint(tags)}
	return event
}
