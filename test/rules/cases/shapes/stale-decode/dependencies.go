package shapes

import (
	"io"

	"github.com/goccy/go-json"
	"google.golang.org/protobuf/proto"
	"gopkg.in/yaml.v3"
)

func OtherJSON(texts [][]byte) (n int) {
	var event Event
	for _, text := range texts {
		json.Unmarshal(text, &event) // want stale-decode
		n += len(event.Tags)
	}
	return n
}

func Documents(r io.Reader) (events []Event) {
	decoder := yaml.NewDecoder(r)
	var event Event
	for decoder.Decode(&event) == nil { // want stale-decode
		events = append(events, event)
	}
	return events
}

func ResetByDecoder(texts [][]byte) (n int) {
	var event Event
	for _, text := range texts {
		proto.Unmarshal(text, &event)
		n += len(event.Tags)
	}
	return n
}
