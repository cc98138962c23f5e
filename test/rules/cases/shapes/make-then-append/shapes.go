package shapes

import (
	"io"
	"sort"
	"strings"
)

type Report struct{ Lines []string }

func Keys(m map[string]int) string {
	keys := make([]string, len(m))
	for key := range m {
		if key != "" {
			keys = append(keys, key) // want make-then-append
		}
	}
	sort.Strings(keys)
	return strings.Join(keys, ",")
}

func InField(names []string) *Report {
	report := &Report{Lines: make([]string, len(names))}
	for _, name := range names {
		report.Lines = append(report.Lines, strings.ToUpper(name)) // want make-then-append
	}
	return report
}

func InCallersField(report *Report, names []string) {
	report.Lines = make([]string, len(names))
	for _, name := range names {
		report.Lines = append(report.Lines, strings.ToUpper(name)) // want make-then-append
	}
}

func Joined(a, b []byte, send func([]byte)) {
	all := make([]byte, len(a)+len(b))
	all = append(all, a...) // want make-then-append
	all = append(all, b...)
	send(all)
}

func Returned(a []int) []int {
	out := make([]int, len(a))
	return append(out, a...) // want make-then-append
}

func FilledByUnknown(fill func([]byte)) []byte {
	b := make([]byte, 8)
	fill(b)
	return append(b, 0)
}

func HeaderFilledLater(body []byte, r io.Reader) []byte {
	b := make([]byte, 4)
	b = append(b, body...)
	r.Read(b[:4])
	return b
}

func Offsets(sizes []int) []int {
	offsets := make([]int, 1)
	for i, size := range sizes {
		offsets = append(offsets, offsets[i]+size)
	}
	return offsets
}

func Padded(digits []byte, width int) []byte {
	return append(make([]byte, width-len(digits)), digits...)
}

func SpeltOut() []byte {
	data := make([]byte, 12)
	data = append(data, 0x80, 0xff)
	return data
}
