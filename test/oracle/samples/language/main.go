// Corners of the language that the standard library seldom visits.
package main

import "unsafe"

type Weekday uint8

const (
	Sunday Weekday = iota
	Monday
	_
	mask      = ^Weekday(0) >> 1
	third     = float32(1) / 3
	rotated   = (1 + 2i) * (3 - 1i) / 2i
	parts     = real(rotated) + imag(complex(1, 'a'))
	letter    = string(rune(0x1F600)) + "\xff\101" + string(rune(-1))
	length    = len(letter) + len([...]int{5: 1, 2}) + cap(&[3]int{})
	extreme   = max(1, 2.5, 'a') - min(0x1p-2, 0o17, 017, 0b1_0)
	truncated = -7/2 + -7%2 + 1.0<<3
)

type Inner struct {
	flag  bool
	count int64
}

type Outer struct {
	small byte
	Inner
	*Node[string]
	end struct{}
}

const offset = unsafe.Offsetof(Outer{}.count) + unsafe.Sizeof(Outer{}) + unsafe.Alignof(1.0)

type Node[T any] struct {
	value T
	next  *Node[T]
}

func (n *Node[_]) Next() bool { return n.next != nil }

func (n Node[V]) Value() V { return n.value }

type Number interface{ ~int | ~float64 }

func Sum[S ~[]N, N Number](numbers S) (total N) {
	for _, n := range numbers {
		total += n * 2
	}
	return total / N(3)
}

func Swap[A, B any](a A, b B, again bool) (B, A) {
	if again {
		a, b = Swap(b, a, false)
	}
	return b, a
}

func Apply[T, R any](x T, f func(T) R) R { return f(x) }

func Point[T any](x T) *T { return &x }

func First[T ~string | ~[]byte](text T) (byte, T) { return text[0], text[1:] }

func Receive[C ~chan E | ~<-chan E, E any](c C) E { return <-c }

func pair() ([]int, int) { return nil, 0 }

type Truth bool

func main() {
	var n uint = 3
	var shifted int64 = 1<<n + 2.0<<n
	var truth Truth = !(1<<n == 8) && n > 0
	var boxed any = 1 << n
	outer := Outer{Inner: Inner{count: 1}}
	value, next := outer.Value, (*Outer).Next
	elided := map[[1]int][]*Inner{{0}: {{flag: true}, nil}}
	entry, ok := elided[[1]int{}]
	var pointer func(bool) *bool = Point
	head, rest := First("text")
	grown := append(pair())
	bytes := append([]byte("a"), "b"...)
	var day Weekday
	for day = range 7 {
	}
	_, _, _, _, _, _, _, _ = shifted, truth, boxed, value, next, entry, ok, pointer
	_, _, _, _, _ = head, rest, grown, bytes, day
	_, _ = Apply(Sum([]float64{1}), Point), unsafe.Slice(&day, 1)
	_ = Receive[chan Truth, Truth]
}
