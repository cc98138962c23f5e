// Encoding and decoding JSON, with what pointers, tags and methods change about it.
package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"strings"
	"sync"
)

type Level int

func (l Level) MarshalText() ([]byte, error) { return []byte(strings.Repeat("*", int(l))), nil }

func (l *Level) UnmarshalText(text []byte) error {
	*l = Level(len(text))
	return nil
}

type Base struct{ ID uint8 }

type Camp struct {
	sync.Mutex
	*Base
	Name   string         `json:"name"`
	Tents  *int           `json:"tents,omitempty"`
	Price  float64        `json:"price,string"`
	Level  Level          `json:"level,omitzero"`
	Tags   []string       `json:"tags"`
	Stock  map[string]int `json:"stock,omitempty"`
	Next   *Camp          `json:"next,omitempty"`
	secret int
}

func main() {
	zero := 0
	data, err := json.Marshal(&Camp{Name: "<a>", Tents: &zero, Price: 1.5, Level: 2, Stock: map[string]int{"z": 1, "a": 2}})
	fmt.Println(string(data), err)

	var camp Camp
	err = json.Unmarshal([]byte(`{"ID":7,"NAME":"b","tents":3,"level":"***","tags":["x","y","z"],"next":{"tents":null}}`), &camp)
	fmt.Println(err, camp.ID, camp.Name, *camp.Tents, camp.Level, len(camp.Tags), cap(camp.Tags), camp.Next.Tents)

	tents := camp.Tents
	json.Unmarshal([]byte(`{"tents":4}`), &camp)
	fmt.Println(*tents, tents == camp.Tents)

	fmt.Println(json.Unmarshal([]byte(`{}`), Base{}))
	var mismatch *json.UnmarshalTypeError
	fmt.Println(errors.As(json.Unmarshal([]byte(`{"ID":300}`), &camp), &mismatch), mismatch)

	var anything any
	decoder := json.NewDecoder(strings.NewReader(`{"a":[1,true,null]} ]`))
	fmt.Println(decoder.Decode(&anything), anything, decoder.Decode(&anything))

	encoder := json.NewEncoder(os.Stdout)
	encoder.SetIndent("", " ")
	fmt.Println(encoder.Encode([]any{anything, []byte("go"), [1]bool{}, errors.New("lost")}), encoder.Encode(main))
}
