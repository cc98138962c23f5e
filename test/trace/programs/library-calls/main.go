// Plain Go in the standard library, with the models that it rests on.
package main

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"io"
	"math"
	"math/bits"
	"os"
	"reflect"
	"regexp"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode"
	"unicode/utf8"
	"unsafe"
)

type padded struct {
	a bool
	b int64
}

func main() {
	text := " Größe, ist; nicht alles "
	fmt.Printf("%q\n", strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) }))
	fmt.Printf("%q %q %q\n", strings.ToUpper(text), strings.Split(strings.TrimSpace(text), " "), strings.Trim(text, " Gs"))
	fmt.Println(strings.ReplaceAll(text, "i", "I"), strings.Count(text, "s"), strings.LastIndex(text, "ll"), strings.EqualFold("Go", "GO"))
	fmt.Println(strings.Cut("key=value", "="))
	fmt.Println(strings.NewReplacer("a", "1", "st", "2").Replace(text), strings.Map(unicode.ToTitle, "é"), strings.ContainsAny(text, "xö"))
	fmt.Println(utf8.RuneCountInString(text), bytes.Contains([]byte(text), []byte("ist")), string(bytes.ToLower([]byte("AB"))))
	fmt.Println(strconv.ParseFloat("3.25e2", 64))
	fmt.Println(strconv.ParseInt("-ff", 16, 8))
	fmt.Println(strconv.FormatInt(255, 2), strconv.FormatFloat(2.675, 'f', 2, 64), strconv.Quote("a\t"), strconv.FormatBool(true))
	fmt.Printf("%.6f %.6f %.6f %v %v %v %v\n", math.Sin(1), math.Log(10), math.Exp(1), math.Pow(2, 10), math.Round(-2.5), math.Hypot(3, 4), math.Log2(8))
	fmt.Println(bits.OnesCount(255), bits.Len64(1<<40), bits.TrailingZeros32(8), hex.EncodeToString(binary.BigEndian.AppendUint32(nil, 258)))

	scanner := bufio.NewScanner(strings.NewReader("one two\nthree"))
	scanner.Split(bufio.ScanWords)
	out := bufio.NewWriter(os.Stdout)
	for scanner.Scan() {
		fmt.Fprintf(out, "[%s]", scanner.Text())
	}
	out.Flush()
	all, err := io.ReadAll(io.LimitReader(strings.NewReader("abcdef"), 4))
	io.WriteString(os.Stdout, fmt.Sprintln(string(all), err))

	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, '.', 0)
	fmt.Fprintln(table, "a\tbb\tc\nlonger\td\te")
	table.Flush()
	fmt.Println(regexp.MustCompile(`(\w+)@(\w+)`).FindStringSubmatch("to: ann@example"))

	kind := reflect.TypeOf(padded{})
	fmt.Println(kind, kind.Name(), kind.Kind(), kind.Size(), unsafe.Sizeof(padded{}), kind == reflect.TypeOf(padded{b: 1}))
	fmt.Println(reflect.DeepEqual(map[int][]*padded{1: {{}}}, map[int][]*padded{1: {{}}}), reflect.DeepEqual([]int{}, []int(nil)))
}
