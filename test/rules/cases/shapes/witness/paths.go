package shapes

import (
	"bufio"
	"errors"
	"fmt"
	"slices"
	"sync"
)

type tally struct{ total int }

func ElementTested(n int) int {
	rows := make([]struct{ sum *int }, n)
	for i := range rows {
		if rows[i].sum != nil {
			return *rows[i].sum
		}
	}
	return 0
}

func ElementUntested(n int) int {
	sums := make([]*int, n)
	return *sums[0] // want nil-deref
}

func SameEntry(bad map[string]bool, key string) error {
	var fault *Fault
	if bad[key] {
		fault = &Fault{}
	}
	if bad[key] {
		return fault
	}
	return nil
}

func EntryDeleted(bad map[string]bool, key string) error {
	var fault *Fault
	if !bad[key] {
		fault = &Fault{}
	}
	delete(bad, key)
	if !bad[key] {
		return fault // want typed-nil
	}
	return nil
}

func Native(any) *tally { return nil }

func missing() *tally { return nil }

func FromStub() int { return Native(1).total }

func FromHelper() int { return missing().total } // want nil-deref

func GrownOrWritten(list []tally, grow bool) []tally {
	first := &list[0]
	if grow {
		list = append(list, tally{})
	}
	if !grow {
		first.total++
	}
	return list
}

func GrownAndWritten(list []tally, grow bool) []tally {
	first := &list[0] // want stale-element-pointer
	if grow {
		list = append(list, tally{})
	}
	if grow {
		first.total++
	}
	return list
}

func SharedOrCopied(background bool) tally {
	var result tally
	if background {
		go func() { result.total++ }()
	}
	if !background {
		return result
	}
	return tally{}
}

func SharedAndCopied(background bool) tally {
	var result tally
	if background {
		go func() { result.total++ }()
	}
	if background {
		return result // want copy-after-share
	}
	return tally{}
}

var scratch sync.Pool

func SentOrPooled(out chan []byte, send bool) {
	buf := scratch.Get().([]byte)
	if send {
		out <- buf[:1]
	}
	if !send {
		scratch.Put(buf)
	}
}

func SentAndPooled(out chan []byte, send bool) {
	buf := scratch.Get().([]byte)
	if send {
		out <- buf[:1] // want reused-buffer
	}
	scratch.Put(buf)
}

var Magic = []byte{1, 2, 3}

func OfUnknownLength(body []byte) bool {
	return slices.Equal(append(Magic[:2], body...), Magic)
}

func OfOneElement(last byte) bool {
	return slices.Equal(append(Magic[:2], last), Magic) // want append-alias
}

func SettingOfBlock() {
	mode := 1
	fmt.Println(mode)
	{
		mode := 2
		fmt.Println(mode)
	}
	fmt.Println(mode)
}

func MeantTheOuter(scores []int) int {
	best := -1
	for _, score := range scores {
		if score > best {
			best := score // want shadowed-write
			fmt.Println(best)
		}
	}
	return best
}

func PaddedTwice(data []byte) bool {
	short := append(data, make([]byte, 2)...)
	long := append(data, make([]byte, 3)...)
	return slices.Equal(short, long)
}

func ReadsPastTheWrite(all []int) ([]int, int) {
	head := append(all[:1], 0)
	return head, all[2]
}

func ReadsTheWrite(all []int) ([]int, int) {
	head := append(all[:1], 0) // want append-alias
	return head, all[1]
}

type page struct {
	head, body []byte
	history    [][]byte
}

func (p *page) ReplacesItsResult() {
	p.body = append(p.head, p.body...)
}

func (p *page) CollectsItsResults() {
	p.history = append(p.history, append(p.head, p.body...)) // want append-alias
}

func firstOf(err error) []error {
	if err.Error() == "" {
		return []error{errors.ErrUnsupported}
	}
	return []error{err}
}

func ComparesWhatMayBeIt(fault *Fault) bool {
	if fault != nil {
		return false
	}
	return firstOf(fault)[0] == nil
}

func ComparesIt(fault *Fault) bool {
	if fault != nil {
		return false
	}
	var err error = fault // want typed-nil
	return err == nil
}

func RangesOverNoEntry() {
	var copied map[string]int
	counts := map[string]int{}
	for key, count := range counts {
		copied[key] = count
	}
}

func RangesOverAnEntry() {
	var copied map[string]int
	counts := map[string]int{}
	counts["a"]++
	for key, count := range counts {
		copied[key] = count // want nil-map-write
	}
}

func MadeWithNoLength(words []string) []string {
	size := 0
	copied := make([]string, size)
	for _, word := range words {
		copied = append(copied, word)
	}
	return copied
}

func MadeWithALength(words []string) []string {
	size := len(words)
	copied := make([]string, size)
	for _, word := range words {
		copied = append(copied, word) // want make-then-append
	}
	return copied
}

func PeekedAndSkipped(reader *bufio.Reader) []byte {
	header, _ := reader.Peek(4)
	reader.Discard(4)
	return header
}

func CapturesALiteral() func() bool {
	prefix := []int{1}
	return func() bool {
		left := append(prefix, 2)
		right := append(prefix, 3)
		return slices.Equal(left, right)
	}
}

func CapturesAGrownSlice(extra int) func() bool {
	prefix := []int{1, 2}
	prefix = append(prefix, extra)
	return func() bool {
		left := append(prefix, 2)
		right := append(prefix, 3) // want append-alias
		return slices.Equal(left, right)
	}
}

type slot struct{ held *tally }

func (s *slot) take() *tally {
	held := s.held
	s.held = nil
	return held
}

func filledAndTaken() (*tally, int) {
	s := &slot{held: &tally{}}
	return s.take(), 1
}

func TakenBeforeItIsCleared() int {
	taken, _ := filledAndTaken()
	return taken.total
}
