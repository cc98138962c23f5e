// The verbs, flags and widths of fmt, and the methods that it calls.
package main

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"os"
	"strings"
	"time"
)

type Colour int

func (c Colour) String() string { return [...]string{"red", "green"}[c] }

type Point struct{ X, Y int }

type Account struct {
	Owner   string
	Tint    Colour
	hidden  Colour
	Where   *Point
	Tags    []string
	Limits  map[string]float64
	Problem error
	Point
}

type Node struct{ name string }

func (n *Node) String() string { return "node " + n.name }

type Secret string

func (Secret) GoString() string { return "Secret(***)" }

type Money int

func (m Money) Format(state fmt.State, verb rune) {
	width, _ := state.Width()
	fmt.Fprintf(state, "%*d%c%t", width, int(m), verb, state.Flag('+'))
}

func main() {
	account := Account{Owner: "Zoë", Tint: 1, Tags: []string{"a b"}, Limits: map[string]float64{"b": 2.5, "a": 1e21}}
	fmt.Printf("%v\n%+v\n%#v\n%+v\n", account, account, account, &Point{1, 2})
	fmt.Println(Colour(0), []Colour{1, 0}, map[Colour]*Node{1: {"n"}}, Node{"v"}, (*Node)(nil), Colour(5))
	fmt.Printf("%d %s %q %6v|%-6v|%x %#v %+7e\n", Colour(1), Colour(1), Colour(1), Colour(0), Colour(0), Colour(0), Secret(""), Money(3))
	for _, format := range strings.Fields("%d %5d %-5d| %05d %+d %.3d %8.3d %x %#X %#o %O %#b %08b %c %q %U %#U %v %#v %s %T") {
		fmt.Printf(strings.Repeat(format+" ", 5)+"\n", 0, -42, uint8(200), '世', uint64(math.MaxUint64))
	}
	for _, format := range strings.Fields("%v %f %.0f %.2f %8.2f %-8.1f| %08.3f %+.1f %e %.2E %g %.3g %10.4v %d") {
		fmt.Printf(strings.Repeat(format+" ", 10)+"\n", 0.0, 2.5, -0.125, 1e6, 123456.789, 1e-7, float32(0.1), math.Inf(1), math.NaN(), 1-2i)
	}
	for _, format := range strings.Fields("%v %s %8s %-8s| %.2s %08s %q %+q %#q %x %X %#x %#v %d") {
		fmt.Printf(strings.Repeat(format+" ", 5)+"\n", "", "héy\n", "\xff", []byte("hi"), [2]byte{1, 2})
	}
	fmt.Printf("% d % x %t %5t %v %v %s %d\n", 4, "ab", true, false, nil, []any{nil, 1, "a"}, nil, []int{1, 2})
	fmt.Printf("%[2]d %[1]d %d %*d %-*d| %.*f %%\n", 1, 2, 4, 3, 3, 5, 1, 2.25)
	for _, broken := range []string{"%d %d", "none", "%", "%!", "%z"} {
		fmt.Printf(broken, 1)
		fmt.Println()
	}
	fmt.Printf("%T %T %T %T %T\n", struct{ A, b int }{}, func(...int) (int, error) { return 0, nil }, make(<-chan []byte), map[string]any{}, errors.New)
	fmt.Printf("%#v %#v %#v %#v %v %v\n", []int(nil), map[int]bool{2: true}, (*int)(nil), [1]*Point{}, (func())(nil) == nil, map[Point]int{{2, 1}: 1, {1, 2}: 2})
	fmt.Print(1, 2, "a", "b", 3, Colour(0), nil, "\n")
	fmt.Println(1500*time.Millisecond, time.March, time.Date(2024, 2, 29, 13, 0, 0, 0, time.UTC).AddDate(1, 0, 0).Format(time.RFC3339))

	var builder strings.Builder
	var buffer bytes.Buffer
	n, _ := fmt.Fprintf(&builder, "%03d|", 7)
	fmt.Fprintln(&buffer, n, &builder)
	fmt.Fprint(os.Stdout, buffer.String(), string(fmt.Appendf(nil, "%d\n", 5)))
}
