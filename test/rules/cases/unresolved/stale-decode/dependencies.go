package unresolved

import (
	"io"

	"github.com/goccy/go-json"
	"github.com/gorilla/websocket"
	"google.golang.org/protobuf/proto"
	"gopkg.in/yaml.v3"
	core "k8s.io/api/core/v1"
)

type Event struct {
	Kind string
	Tags []string
}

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

func Socket(conn *websocket.Conn, out chan<- string) {
	var event Event
	for {
		if err := conn.ReadJSON(&event); err != nil { // want stale-decode
			return
		}
		out <- event.Kind
	}
}

func UnresolvedStruct(texts [][]byte) (names []string) {
	var pod core.Pod
	for _, text := range texts {
		json.Unmarshal(text, &pod) // want stale-decode
		names = append(names, pod.Name)
	}
	return names
}

func UnresolvedAndReset(texts [][]byte) (names []string) {
	var pod core.Pod
	for _, text := range texts {
		pod.Name = ""
		json.Unmarshal(text, &pod)
		names = append(names, pod.Name)
	}
	return names
}
