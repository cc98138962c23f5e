// Package shapes has pairs of functions that differ only in whether some path shows the mistake.
package shapes

import (
	"errors"
	"log"
	"strings"
)

type Fault struct{ code int }

func (*Fault) Error() string { return "fault" }

func SameCondition(bad bool) error {
	var fault *Fault
	if bad {
		fault = &Fault{}
	}
	if bad {
		return fault
	}
	return nil
}

func OtherCondition(bad, loud bool) error {
	var fault *Fault
	if bad {
		fault = &Fault{}
	}
	if loud {
		return fault // want typed-nil
	}
	return nil
}

func Counted(codes []int) error {
	var fault *Fault
	count := 0
	for _, code := range codes {
		if code < 0 {
			fault = &Fault{code}
			count++
		}
	}
	if count > 0 {
		return fault
	}
	return nil
}

func LoopKnownToRun(codes []int) error {
	if len(codes) == 0 {
		return nil
	}
	var fault *Fault
	for _, code := range codes {
		fault = &Fault{code}
	}
	return fault
}

func AfterALongLoop() error {
	var fault *Fault
	for i := 0; i < 1000; i++ {
		log.Print(i)
	}
	return fault // want typed-nil
}

func wrap(err error) *Fault {
	if err == nil {
		return nil
	}
	return &Fault{}
}

func WrapsAFailure(err error) error {
	if err != nil {
		return wrap(err)
	}
	return nil
}

func WrapsWhatItIsGiven(err error) error {
	return wrap(err)
}

func WrapsWhatACallGave(step func() error) error {
	return wrap(step()) // want typed-nil
}

func (f *Fault) next() *Fault {
	if f == nil {
		return nil
	}
	return &Fault{f.code + 1}
}

func CalleeCopesWithNil(f *Fault) error {
	return f.next()
}

var errNoFault = errors.New("none")

func find(code int) (*Fault, error) {
	if code == 0 {
		return nil, errNoFault
	}
	return &Fault{code}, nil
}

func GoesWithTheError(code int) error {
	fault, err := find(code)
	if err != nil {
		return err
	}
	return fault
}

func IgnoresTheError(code int) error {
	fault, _ := find(code)
	return fault // want typed-nil
}

func HandsTheErrorOn(code int, check func(error)) error {
	fault, err := find(code)
	check(err)
	return fault
}

func describe(v any, skip bool) string {
	if skip || v == nil {
		return ""
	}
	return "set"
}

func ComparisonNotReached() string {
	var fault *Fault
	return describe(fault, true)
}

func ComparisonReached() string {
	var fault *Fault
	return describe(fault, false) // want typed-nil
}

func Contradiction(n int) int {
	var fault *Fault
	if n > 5 && n < 3 {
		return fault.code
	}
	if n > 5 && n < 7 {
		return fault.code // want nil-deref
	}
	return 0
}

func FirstTurnOnly(prefix, ids []int) (all [][]int) {
	for i, id := range ids {
		if i == 0 {
			all = append(all, append(prefix, id))
		}
	}
	return all
}

func LaterTurns(prefix, ids []int) (all [][]int) {
	for i, id := range ids {
		if i > 0 {
			all = append(all, append(prefix, id)) // want append-alias
		}
	}
	return all
}

type Reply struct{ result any }

func (r *Reply) fault() *Fault {
	if r.result != nil {
		return r.result.(*Fault)
	}
	return nil
}

func ComparerLooksInside(r *Reply) {
	var fault *Fault
	r.result = fault
}

func (r *Reply) held() any { return r.result }

func (r *Reply) asFault() *Fault {
	if fault, ok := r.held().(*Fault); ok {
		return fault
	}
	return nil
}

func GetterAgreesWithTheSwitch(r *Reply) error {
	switch r.result.(type) {
	case *Fault:
		return r.asFault()
	}
	return nil
}

func GetterAlone(r *Reply) error {
	return r.asFault() // want typed-nil
}

func PassedFromCalleeToCallee(err error) string {
	return describe(wrap(err), false)
}

func RangesOverNothing() (sum int) {
	for _, fault := range make(map[int]*Fault) {
		sum += fault.code
	}
	return sum
}

type Assertion interface{ NotNil() }

func AssertedNotNil(bad bool, expect func(any) Assertion) error {
	var fault *Fault
	if bad {
		fault = &Fault{}
	}
	expect(fault).NotNil()
	return fault
}

func WrapsASentinel() error {
	return wrap(errNoFault)
}

func ElementTestedFirst() (sum int) {
	table := []struct{ fault *Fault }{{nil}}
	for i := range table {
		if table[i].fault != nil {
			sum += table[i].fault.code
		}
	}
	return sum
}

func SplitLeavesNoRoom(path string) (a, b []string) {
	parts := strings.Split(path, "/")
	a = append(parts, "a")
	b = append(parts, "b")
	return a, b
}
