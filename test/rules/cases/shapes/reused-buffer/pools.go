package shapes

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"net/http"
	"sync"
	"sync/atomic"
)

type Packet struct {
	ID   int
	Data []byte
	refs atomic.Int32
}

var packets, slices, readers sync.Pool

func (p *Packet) Free() {
	if cap(p.Data) > 1<<16 {
		return
	}
	p.Data = p.Data[:0]
	packets.Put(p)
}

func (p *Packet) Unref() {
	if p.refs.Add(-1) == 0 {
		packets.Put(p)
	}
}

func FieldAfterFree() int {
	p := packets.Get().(*Packet)
	p.Free()
	return p.ID // want reused-buffer
}

func WrittenAfterPut() {
	p := packets.Get().(*Packet)
	packets.Put(p)
	p.ID = 0 // want reused-buffer
}

func StringAfterRelease() string {
	buf := get()
	release(buf)
	return buf.String() // want reused-buffer
}

func BytesAfterPut(w io.Writer) {
	buf := get()
	data := buf.Bytes()
	pool.Put(buf)
	w.Write(data) // want reused-buffer
}

func SliceAfterPut(w io.Writer, n int) {
	held := slices.Get().(*[]byte)
	text := fmt.Appendf((*held)[:0], "%d", n)
	slices.Put(held)
	fmt.Println(len(text))
	line := append((*held)[:0], '\n') // want reused-buffer
	w.Write(line)
}

func PlainSliceAfterPut(r io.Reader, w io.Writer) {
	buf := slices.Get().([]byte)
	n, _ := r.Read(buf)
	slices.Put(buf)
	w.Write(buf[:n]) // want reused-buffer
}

func InEachTurn(ids []int, use func(int)) {
	for _, id := range ids {
		p := packets.Get().(*Packet)
		p.ID = id
		packets.Put(p)
		use(p.ID) // want reused-buffer
	}
}

func ReaderReturned() io.Reader {
	buf := get()
	defer release(buf)
	return bytes.NewReader(buf.Bytes()) // want reused-buffer
}

func BufferReturned() io.Reader {
	buf := get()
	defer pool.Put(buf)
	return buf // want reused-buffer
}

func BodyReplaced(response *http.Response) {
	buf := get()
	defer release(buf)
	io.Copy(buf, response.Body)
	response.Body = io.NopCloser(bytes.NewReader(buf.Bytes())) // want reused-buffer
}

func RequestReturned(url string) (*http.Request, error) {
	buf := get()
	defer release(buf)
	request, err := http.NewRequest("POST", url, buf)
	if err != nil {
		return nil, err
	}
	return request, nil // want reused-buffer
}

func ResponseReturned(r io.Reader) (*http.Response, error) {
	reader := readers.Get().(*bufio.Reader)
	reader.Reset(r)
	defer readers.Put(reader)
	return http.ReadResponse(reader, nil) // want reused-buffer
}

func ReaderAfterPut(w io.Writer) {
	buf := get()
	reader := bytes.NewReader(buf.Bytes())
	pool.Put(buf)
	io.Copy(w, reader) // want reused-buffer
}

func FreedUnderGoroutine(w io.Writer) {
	p := packets.Get().(*Packet)
	defer p.Free()
	go w.Write(p.Data) // want reused-buffer
}

func FreedUnderClosure(w io.Writer, sent Counter) {
	buf := get()
	go func() { w.Write(buf.Bytes()) }() // want reused-buffer
	sent.Add(1)
	pool.Put(buf)
}

func FreedWhileQueued(out chan<- []byte) {
	p := packets.Get().(*Packet)
	out <- p.Data // want reused-buffer
	p.Free()
}

func enqueue(out chan<- []byte, data []byte) { out <- data }

func FreedAfterHelper(out chan<- []byte) {
	p := packets.Get().(*Packet)
	enqueue(out, p.Data) // want reused-buffer
	p.Free()
}

func SentAndFreed(out chan<- *Packet) {
	p := packets.Get().(*Packet)
	out <- p // want reused-buffer
	p.Free()
}

func SentOrFreed(out chan<- *Packet) {
	p := packets.Get().(*Packet)
	select {
	case out <- p:
	default:
		p.Free()
	}
}

func WaitedFor(w io.Writer) {
	p := packets.Get().(*Packet)
	defer p.Free()
	var group sync.WaitGroup
	group.Go(func() { w.Write(p.Data) })
	group.Wait()
}

func FreedByGoroutine(w io.Writer) {
	p := packets.Get().(*Packet)
	go func() {
		defer p.Free()
		w.Write(p.Data)
	}()
}

func Detached() []byte {
	p := packets.Get().(*Packet)
	data := p.Data
	p.Data = nil
	packets.Put(p)
	return data
}

func Counted(p *Packet) int {
	p.Unref()
	return p.ID
}

func Replaced(full func(*Packet) bool) {
	p := packets.Get().(*Packet)
	for range 9 {
		if full(p) {
			p.Free()
			p = packets.Get().(*Packet)
		}
		p.ID++
	}
}

func Previous(use func(*Packet)) {
	var previous *Packet
	for range 9 {
		current := packets.Get().(*Packet)
		if previous != nil {
			previous.Free()
		}
		use(current)
		previous = current
	}
}

func FreedOnFailure(fill func(*bytes.Buffer) error) (r io.Reader, err error) {
	buf := get()
	defer func() {
		if err != nil {
			release(buf)
		}
	}()
	return bytes.NewReader(buf.Bytes()), fill(buf)
}

func FreedIfUnwanted(wanted bool) *Packet {
	p := packets.Get().(*Packet)
	if !wanted {
		defer p.Free()
	}
	if wanted {
		return p
	}
	return nil
}

func OnlyCompared(p *Packet, live map[*Packet]bool, last *Packet) bool {
	p.Free()
	delete(live, p)
	return p == last
}

func CopiedOut() (int, string) {
	p := packets.Get().(*Packet)
	id, text := p.ID, string(p.Data)
	p.Free()
	return id, text
}

func ClonedEachTurn(out chan<- []byte) {
	for range 9 {
		p := packets.Get().(*Packet)
		out <- bytes.Clone(p.Data)
		p.Free()
	}
}

func AppendedByLibrary(n int) []byte {
	held := slices.Get().(*[]byte)
	defer slices.Put(held)
	return fmt.Appendf((*held)[:0], "%d", n) // want reused-buffer
}

func (p *Packet) Error() string { return "bad packet" }

func (p *Packet) check() error {
	if p.ID < 0 {
		return p
	}
	return nil
}

func ErrorOfPooled() error {
	p := packets.Get().(*Packet)
	defer p.Free()
	p.ID = 1
	return p.check()
}
