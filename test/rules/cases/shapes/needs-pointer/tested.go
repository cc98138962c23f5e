package shapes

import (
	"encoding/json"
	"io"
)

type Validator interface{ Validate() error }

type Sink struct{ out io.Writer }

func (s Sink) Write(p []byte) (int, error) { return s.out.Write(p) }

type Custom struct{ Code int }

func (c *Custom) UnmarshalJSON([]byte) error { return nil }

func preferOwn(data []byte, into any) error {
	if own, ok := into.(json.Unmarshaler); ok {
		return own.UnmarshalJSON(data)
	}
	return json.Unmarshal(data, into)
}

func (c *Client) do(into any) (err error) {
	switch into := into.(type) {
	case nil:
	case io.Writer:
		_, err = io.Copy(into, c.body)
	case *string:
		*into = "text"
	case map[string]int:
		into["code"] = 200
	default:
		err = decode(c.body, into)
	}
	return err
}

func (c *Client) call(into any) error { return c.do(into) }

func thenValidate(data []byte, into any) error {
	if err := json.Unmarshal(data, into); err != nil {
		return err
	}
	validator, ok := into.(Validator)
	if !ok {
		return nil
	}
	return validator.Validate()
}

func byAddress(data []byte, into any) error { return json.Unmarshal(data, &into) }

func asTemplate(data []byte, template any) (any, error) {
	err := json.Unmarshal(data, &template)
	return template, err
}

func Tested(c *Client, data []byte, sink Sink) {
	var reply Reply
	var custom Custom
	preferOwn(data, reply)    // want needs-pointer
	preferOwn(data, custom)   // want needs-pointer
	c.do(reply)               // want needs-pointer
	c.call(reply)             // want needs-pointer
	thenValidate(data, reply) // want needs-pointer
	byAddress(data, reply)    // want needs-pointer
	preferOwn(data, &custom)
	c.call(sink)
	c.do(map[string]int{})
	byAddress(data, &reply)
	byAddress(data, map[string]int{})
	asTemplate(data, reply)
}

func parseInto[T any](data []byte, into T) error {
	if own, ok := any(into).(json.Unmarshaler); ok {
		return own.UnmarshalJSON(data)
	}
	return json.Unmarshal(data, into)
}

func TestedGeneric(data []byte, reply Reply) {
	parseInto(data, reply) // want needs-pointer
	parseInto(data, &reply)
}
