package shapes

import (
	"bufio"
	"bytes"
	"encoding/json"
	"io"
	"net"
	"strconv"
	"sync"
)

type Record struct {
	Key  []byte
	Line int
}

type Index struct{ keys [][]byte }

type Parser struct{ input []byte }

var pool = sync.Pool{New: func() any { return new(bytes.Buffer) }}

func (x *Index) add(key []byte)  { x.keys = append(x.keys, key) }
func (p *Parser) reset(b []byte) { p.input = b }
func get() *bytes.Buffer         { return pool.Get().(*bytes.Buffer) }

func release(b *bytes.Buffer) {
	b.Reset()
	pool.Put(b)
}

func Trimmed(s *bufio.Scanner) (records []*Record) {
	for n := 1; s.Scan(); n++ {
		line := bytes.TrimSpace(s.Bytes())
		if len(line) == 0 {
			continue
		}
		records = append(records, &Record{Key: line[1:], Line: n}) // want reused-buffer
	}
	return records
}

func Split(s *bufio.Scanner, byName map[string][]byte) {
	for s.Scan() {
		parts := bytes.SplitN(s.Bytes(), []byte("="), 2)
		byName[string(parts[0])] = parts[1] // want reused-buffer
	}
}

func ByHelper(s *bufio.Scanner, x *Index) {
	for s.Scan() {
		x.add(s.Bytes()) // want reused-buffer
	}
}

func Longest(s *bufio.Scanner) []byte {
	var longest []byte
	for s.Scan() {
		if line := s.Bytes(); len(line) > len(longest) {
			longest = line // want reused-buffer
		}
	}
	return longest
}

func DeferredHelper(value any) ([]byte, error) {
	buf := get()
	defer release(buf)
	if err := json.NewEncoder(buf).Encode(value); err != nil {
		return nil, err
	}
	return buf.Bytes(), nil // want reused-buffer
}

func DeferredClosure() Record {
	buf := get()
	defer func() { pool.Put(buf) }()
	return Record{Key: buf.Bytes()} // want reused-buffer
}

func PutFirst() []byte {
	buf := get()
	out := buf.Bytes()
	pool.Put(buf)
	return out // want reused-buffer
}

func Packets(conn net.PacketConn, handle func([]byte)) error {
	var buf [1500]byte
	for {
		n, _, err := conn.ReadFrom(buf[:])
		if err != nil {
			return err
		}
		go handle(buf[:n]) // want reused-buffer
	}
}

type Pump struct {
	in  io.Reader
	buf []byte
	out chan Record
}

func (p *Pump) Run(stop <-chan bool) {
	for {
		n, err := io.ReadFull(p.in, p.buf)
		if err != nil {
			return
		}
		record := Record{Key: p.buf[:n]}
		select {
		case p.out <- record: // want reused-buffer
		case <-stop:
			return
		}
	}
}

func Rebuilt(n int) (keys [][]byte) {
	buf := make([]byte, 0, 16)
	for i := range n {
		buf = append(buf[:0], strconv.Itoa(i)...)
		keys = append(keys, buf) // want reused-buffer
	}
	return keys
}

func ParsedEachTurn(s *bufio.Scanner, p *Parser, parse func(*Parser)) {
	for s.Scan() {
		p.reset(s.Bytes())
		parse(p)
	}
}

func FieldsEachTurn(s *bufio.Scanner, use func([][]byte)) {
	var fields [][]byte
	for s.Scan() {
		fields = fields[:0]
		line := s.Bytes()
		for i := range line {
			fields = append(fields, line[i:])
		}
		use(fields)
	}
}

func Advancing(r io.Reader, buf []byte) (chunks [][]byte) {
	for len(buf) > 0 {
		n, _ := r.Read(buf)
		chunks = append(chunks, buf[:n])
		buf = buf[n:]
	}
	return chunks
}

func Acknowledged(r io.Reader, out chan<- []byte, ack <-chan bool) {
	buf := make([]byte, 64)
	for {
		n, _ := r.Read(buf)
		out <- buf[:n]
		<-ack
	}
}

func BufferPerTurn(texts []string) (all [][]byte) {
	for _, text := range texts {
		var buf bytes.Buffer
		buf.Reset()
		buf.WriteString(text)
		all = append(all, buf.Bytes())
	}
	return all
}

func TwoRows(r io.Reader, diff func(a, b []byte)) {
	current, previous := make([]byte, 8), make([]byte, 8)
	for {
		io.ReadFull(r, current)
		diff(previous, current)
		previous, current = current, previous
	}
}

func LentToClosure(texts []string, run func(func())) {
	var buf bytes.Buffer
	for _, text := range texts {
		buf.Reset()
		buf.WriteString(text)
		data := buf.Bytes()
		run(func() { data = bytes.TrimSpace(data) })
	}
}

func ParserPerTurn(r io.Reader, parse func(Parser)) error {
	buf := make([]byte, 64)
	for {
		n, err := r.Read(buf)
		if err != nil {
			return err
		}
		var p Parser
		p.reset(buf[:n])
		parse(p)
	}
}

func lend(b []byte, out chan<- []byte, done <-chan bool) {
	out <- b
	<-done
}

func LentByHelper(s *bufio.Scanner, out chan<- []byte, done <-chan bool) {
	for s.Scan() {
		lend(s.Bytes(), out, done)
	}
}

type Decoder struct {
	saved bytes.Buffer
	input []byte
}

func (d *Decoder) UsedBeforeTheNextWrite(parse func([]byte) int) {
	d.input = d.saved.Bytes()
	d.saved.Reset()
	d.input = d.input[parse(d.input):]
}
