package shapes

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"io"
	"strconv"
)

type Frames struct {
	in       io.Reader
	buf      []byte
	key      []byte
	sequence [8]byte
	n        uint64
}

func (f *Frames) Next() bool {
	f.n++
	binary.BigEndian.PutUint64(f.sequence[:], f.n)
	n, err := f.in.Read(f.buf)
	f.key = f.buf[1:n]
	return err == nil
}

func (f *Frames) Key() []byte      { return f.key }
func (f *Frames) Sequence() []byte { return f.sequence[:] }
func (f *Frames) Record() Record   { return Record{Key: f.key} }
func (f *Frames) KeyCopy() []byte  { return bytes.Clone(f.key) }

func Keys(f *Frames) (keys [][]byte, records []Record) {
	for f.Next() {
		keys = append(keys, f.Key())          // want reused-buffer
		keys = append(keys, f.Sequence())     // want reused-buffer
		records = append(records, f.Record()) // want reused-buffer
		keys = append(keys, f.KeyCopy())
	}
	return keys, records
}

type Numbers struct {
	n       int64
	scratch []byte
}

func (g *Numbers) Next() ([]byte, bool) {
	g.n++
	g.scratch = strconv.AppendInt(g.scratch[:0], g.n, 10)
	return g.scratch, g.n < 9
}

func LocalCursor(out chan<- []byte) {
	numbers := &Numbers{}
	for {
		text, ok := numbers.Next()
		if !ok {
			return
		}
		out <- text // want reused-buffer
	}
}

type Source interface {
	Advance() bool
	Token() []byte
}

type Words struct{ scanner *bufio.Scanner }

func (w *Words) Advance() bool { return w.scanner.Scan() }
func (w *Words) Token() []byte { return w.scanner.Bytes() }

type Filter struct{ source Source }

func (f *Filter) Step() bool    { return f.source.Advance() }
func (f *Filter) Value() []byte { return f.source.Token() }

func Wrapped(f *Filter) (records []*Record) {
	for f.Step() {
		value := f.Value()
		records = append(records, &Record{Key: value}) // want reused-buffer
	}
	return records
}

func Sorted(s Source) bool {
	var last []byte
	for s.Advance() {
		if bytes.Compare(last, s.Token()) > 0 {
			return false
		}
		last = s.Token() // want reused-buffer
	}
	return true
}

func SortedByCopy(s Source) bool {
	var last []byte
	for s.Advance() {
		if bytes.Compare(last, s.Token()) > 0 {
			return false
		}
		last = append(last[:0], s.Token()...)
	}
	return true
}

type Encoder struct{ out bytes.Buffer }

func (e *Encoder) Encode(text string) []byte {
	e.out.Reset()
	e.out.WriteString(text)
	return e.out.Bytes()
}

func Encoded(e *Encoder, texts []string) map[string][]byte {
	all := map[string][]byte{}
	for _, text := range texts {
		all[text] = e.Encode(text) // want reused-buffer
	}
	return all
}

func EncoderPerTurn(texts []string) (all [][]byte) {
	for _, text := range texts {
		var e Encoder
		all = append(all, e.Encode(text))
	}
	return all
}

type Arena struct {
	free  []byte
	batch []byte
	rows  [][]byte
	at    int
}

func (a *Arena) Copy(b []byte) []byte {
	out := a.free[:len(b)]
	copy(out, b)
	a.free = a.free[len(b):]
	return out
}

func (a *Arena) Take(b []byte) []byte {
	out := append(a.batch[:0], b...)
	a.batch = nil
	return out
}

func (a *Arena) Fresh(b []byte) []byte {
	a.batch = make([]byte, len(b))
	copy(a.batch, b)
	return a.batch
}

func (a *Arena) Row() []byte {
	a.at++
	return a.rows[a.at]
}

func NotReused(a *Arena, inputs [][]byte) (all [][]byte) {
	for _, input := range inputs {
		all = append(all, a.Copy(input), a.Row())
	}
	for _, input := range inputs {
		all = append(all, a.Take(input))
	}
	return all
}

func MadeAnew(a *Arena, inputs [][]byte) (all [][]byte) {
	for _, input := range inputs {
		all = append(all, a.Fresh(input))
	}
	return all
}

var parsed []*Record

func parseRecord(text []byte) *Record {
	parsed = append(parsed, &Record{Line: len(text)})
	return parsed[0]
}

func ParsedFromLocalCursor(in io.Reader) (records []*Record) {
	frames := &Frames{in: in}
	for frames.Next() {
		records = append(records, parseRecord(frames.Key()))
	}
	return records
}

type Format interface{ Encode(text string) []byte }

type Plain struct{}

func (Plain) Encode(text string) []byte { return []byte(text) }

func AnyFormat(format Format, texts []string) (all [][]byte) {
	for _, text := range texts {
		all = append(all, format.Encode(text))
	}
	return all
}
