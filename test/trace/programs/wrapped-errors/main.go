// Errors that wrap others, and the runtime's own.
package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"runtime"
	"strconv"
)

var ErrNotFound = errors.New("not found")

type QueryError struct {
	Query string
	Err   error
}

func (e *QueryError) Error() string { return e.Query + ": " + e.Err.Error() }
func (e *QueryError) Unwrap() error { return e.Err }

type Code int

func (c Code) Error() string { return "code " + strconv.Itoa(int(c)) }
func (c Code) Is(target error) bool {
	other, ok := target.(Code)
	return ok && other/100 == c/100
}

func try(run func()) {
	defer func() {
		err, isError := recover().(error)
		_, isRuntime := err.(runtime.Error)
		fmt.Println(isError, isRuntime, err)
	}()
	run()
}

// Its methods have the names that package errors looks for, but not the types.
type Lookalike struct{}

func (Lookalike) Error() string { return "lookalike" }
func (Lookalike) Is(any) bool   { return true }
func (Lookalike) Unwrap() any   { return io.EOF }

func main() {
	err := fmt.Errorf("load %q: %w", "user", &QueryError{"select", ErrNotFound})
	var query *QueryError
	fmt.Println(err, errors.Is(err, ErrNotFound), errors.Is(err, io.EOF), errors.As(err, &query), query.Query)
	for ; err != nil; err = errors.Unwrap(err) {
		fmt.Printf("%T %v\n", err, err)
	}
	joined := errors.Join(Code(404), nil, fmt.Errorf("%w and %w", io.EOF, ErrNotFound))
	code, found := errors.AsType[Code](joined)
	fmt.Println(joined, errors.Is(joined, Code(400)), errors.Is(joined, Code(500)), errors.Is(joined, io.EOF), int(code), found)
	var wrapper interface{ Unwrap() []error }
	fmt.Println(errors.As(joined, &wrapper), len(wrapper.Unwrap()), errors.Unwrap(joined))

	_, err = strconv.Atoi("12x")
	var number *strconv.NumError
	fmt.Println(err, errors.As(err, &number), number.Func, errors.Is(err, strconv.ErrSyntax))
	err = &fs.PathError{Op: "open", Path: "a", Err: fs.ErrNotExist}
	fmt.Println(err, errors.Is(err, os.ErrNotExist), fmt.Errorf("plain %v", err))

	var empty []int
	var table map[string]int
	var boxed any = "text"
	try(func() { _ = empty[2] })
	try(func() { _ = append(empty, 1)[1:len(table)] })
	try(func() { table["a"] = 1 })
	try(func() { _ = boxed.(int) })
	try(func() { _ = boxed.(fmt.Stringer) })
	try(func() { _ = 1 / len(empty) })
	try(func() { _ = any(empty) == any(empty) })
	try(func() { _ = map[any]int{empty: 1} })
	try(func() { _ = (*QueryError)(nil).Query })
	try(func() { _ = make([]int, len(empty)-1) })
	try(func() { close(chan int(nil)) })
	try(func() { panic(Code(7)) })
	try(func() { errors.As(err, nil) })
	try(func() { errors.As(err, number.Func) })
	try(func() { errors.As(err, &empty) })
	fmt.Println(errors.Is(Lookalike{}, io.EOF), errors.Unwrap(Lookalike{}))
}
