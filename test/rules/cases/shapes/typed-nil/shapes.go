package shapes

import (
	"bytes"
	"fmt"
	"io"
	"os"
)

type Problem struct{ Fields []string }

func (p *Problem) Error() string { return "invalid" }

func check(name string) *Problem {
	if name == "" {
		return &Problem{}
	}
	return nil
}

func checkTwice(name string) *Problem { return check(name) }

func parse(text string) (int, *Problem) {
	if text == "" {
		return 0, &Problem{}
	}
	return len(text), nil
}

func lookup(name string) (*Problem, bool) {
	if name == "" {
		return nil, false
	}
	return &Problem{}, true
}

func Collected(names []string) error {
	var problem *Problem
	for _, name := range names {
		if name == "" {
			if problem == nil {
				problem = &Problem{}
			}
			problem.Fields = append(problem.Fields, name)
		}
	}
	return problem // want typed-nil
}

func TwoLevels(name string) error {
	return checkTwice(name) // want typed-nil
}

func Forwarded(text string) (int, error) {
	return parse(text) // want typed-nil
}

func IntoExistingError(name string) bool {
	_, err := os.Stat(name)
	if err != nil {
		return false
	}
	err = check(name) // want typed-nil
	return err == nil
}

func NamedResult(name string) (err error) {
	err = check(name) // want typed-nil
	return
}

func write(w io.Writer) {
	if w != nil {
		w.Write(nil)
	}
}

func AsArgument(debug bool) {
	var buf *bytes.Buffer
	if debug {
		buf = new(bytes.Buffer)
	}
	write(buf) // want typed-nil
}

func output(debug bool) io.Writer {
	var buf *bytes.Buffer
	if debug {
		buf = new(bytes.Buffer)
	}
	return buf // want typed-nil
}

func HasOutput() bool { return output(false) != nil }

func WithFlag(name string) error {
	var problem *Problem
	failed := false
	if name == "" {
		problem, failed = &Problem{}, true
	}
	if failed {
		return problem
	}
	return nil
}

func WithOk(name string) error {
	if problem, ok := lookup(name); ok {
		return problem
	}
	return nil
}

func Opened(name string) bool {
	var r io.Reader
	file, err := os.Open(name)
	if err == nil {
		r = file
	}
	return r != nil
}

type Call struct{ Label, Next *Problem }

func TestedField(calls []*Call) (err error) {
	for _, call := range calls {
		if call.Next == nil {
			continue
		}
		if call.Label != nil {
			err = call.Label
		}
	}
	return err
}

type Outcome struct{ cause fmt.Stringer }

func (p *Problem) String() string { return "problem" }

func problemOf(fields ...string) *Problem {
	if len(fields) == 0 {
		return nil
	}
	return &Problem{Fields: fields}
}

func (o *Outcome) NilOnlyForOtherArguments() { o.cause = problemOf("name") }

func (o *Outcome) Failed() bool { return o.cause != nil }
