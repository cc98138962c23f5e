package shapes

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"log"
	"net"
	"sync"
	"time"
)

type Counter interface{ Add(int) }

type line struct {
	text json.RawMessage
	at   time.Time
}

type Queue struct {
	mu      sync.Mutex
	once    sync.Once
	lines   chan *line
	stop    chan bool
	written Counter
}

func (q *Queue) Write(p []byte) (int, error) {
	q.once.Do(func() { q.lines = make(chan *line, 8) })
	q.mu.Lock()
	defer q.mu.Unlock()
	select {
	case q.lines <- &line{text: p, at: time.Now()}: // want reused-buffer
		q.written.Add(len(p))
	case <-q.stop:
		return 0, io.ErrClosedPipe
	}
	return len(p), nil
}

type Channel chan []byte

func (c Channel) Write(p []byte) (int, error) {
	c <- bytes.TrimSpace(p) // want reused-buffer
	return len(p), nil
}

type Mirror struct{ next io.Writer }

func (m Mirror) Write(p []byte) (int, error) {
	go func() { // want reused-buffer
		log.Print(string(p))
	}()
	return m.next.Write(p)
}

type Delayed struct{ net.PacketConn }

func (d *Delayed) WriteTo(p []byte, to net.Addr) (int, error) {
	time.AfterFunc(time.Second, func() { d.PacketConn.WriteTo(p, to) }) // want reused-buffer
	return len(p), nil
}

type History struct {
	mu     sync.Mutex
	chunks [][]byte
}

func (h *History) Write(p []byte) (int, error) {
	h.mu.Lock()
	h.chunks = append(h.chunks, p) // want reused-buffer
	if len(h.chunks) > 100 {
		h.chunks = h.chunks[1:]
	}
	h.mu.Unlock()
	return len(p), nil
}

type Ring struct {
	slots [8][]byte
	next  int
}

func (r *Ring) put(p []byte) {
	r.slots[r.next%8] = p
	r.next++
}

func (r *Ring) Write(p []byte) (int, error) {
	r.put(p) // want reused-buffer
	return len(p), nil
}

type Latest struct{ last []byte }

func (l *Latest) Write(p []byte) (int, error) {
	l.last = p // want reused-buffer
	return len(p), nil
}

type Poster interface{ Post(body io.Reader) }

type poster struct{ bodies chan io.Reader }

func (p *poster) Post(body io.Reader) { p.bodies <- body }

type Recorder struct{ to Poster }

func (r *Recorder) Write(p []byte) (int, error) {
	r.to.Post(bytes.NewReader(p)) // want reused-buffer
	return len(p), nil
}

type Raw []byte

func (r *Raw) UnmarshalText(text []byte) error {
	*r = text // want reused-buffer
	return nil
}

func (r *Raw) Scan(src any) error {
	var source []byte
	switch v := src.(type) {
	case string:
		source = []byte(v)
	case []byte:
		source = v
	default:
		return errors.New("not text")
	}
	*r = Raw(source) // want reused-buffer
	return nil
}

func (r *Raw) UnmarshalJSON(data []byte) error { return r.UnmarshalText(data) }

type Frame struct {
	Kind byte
	Body []byte
}

func (f *Frame) UnmarshalBinary(data []byte) error {
	if len(data) == 0 {
		return io.ErrUnexpectedEOF
	}
	*f = Frame{Kind: data[0], Body: data[1:]} // want reused-buffer
	return nil
}

func (f *Frame) UnmarshalJSON(data []byte) error {
	type plain Frame
	f.Body = data // want reused-buffer
	return json.Unmarshal(data, (*plain)(f))
}

func (f *Frame) Scan(src any) error {
	body, ok := src.([]byte)
	if !ok {
		return errors.New("not bytes")
	}
	f.Body = body // want reused-buffer
	return nil
}

type Copied struct {
	body []byte
	when time.Time
	out  chan []byte
}

func (c *Copied) UnmarshalJSON(data []byte) error {
	c.body = append(c.body[:0], data...)
	return nil
}

func (c *Copied) UnmarshalText(data []byte) error {
	c.body = data
	c.body = bytes.Clone(c.body)
	return nil
}

func (c *Copied) Scan(src any) error {
	switch v := src.(type) {
	case time.Time:
		c.when = v
	case []byte:
		c.body = bytes.Clone(v)
	}
	return nil
}

func (c *Copied) Write(p []byte) (int, error) {
	p = bytes.Clone(p)
	go func() { c.out <- p }()
	return len(p), nil
}

type Pipe struct {
	data chan []byte
	done chan int
}

func (p *Pipe) reply() int { return <-p.done }

func (p *Pipe) Write(b []byte) (int, error) {
	p.data <- b
	return p.reply(), nil
}

type Fan struct{ all []io.Writer }

func (f *Fan) Write(p []byte) (int, error) {
	var group sync.WaitGroup
	defer group.Wait()
	for _, w := range f.all {
		group.Go(func() { w.Write(p) })
	}
	return len(p), nil
}

type Deflater struct {
	input  []byte
	reader bytes.Reader
	out    io.Writer
}

func (d *Deflater) step() { d.out.Write(d.input) }

func (d *Deflater) Write(p []byte) (int, error) {
	d.input = p
	d.step()
	return len(p), nil
}

func (d *Deflater) WriteAt(p []byte, _ int64) (int, error) {
	d.reader.Reset(p)
	n, err := io.Copy(d.out, &d.reader)
	return int(n), err
}

type Owner struct{ data []byte }

// Write is not that of io.Writer, and takes the slice over.
func (o *Owner) Write(data []byte) { o.data = data }

type Background struct{ out io.Writer }

func (b Background) Write(p []byte) (int, error) {
	go func(text []byte) { // want reused-buffer
		b.out.Write(text)
	}(p)
	return len(p), nil
}

type Metered struct {
	queue  chan []byte
	queued Counter
}

func (m *Metered) enqueue(chunk []byte) {
	m.queue <- chunk
	m.queued.Add(1)
}

func (m *Metered) Write(p []byte) (int, error) {
	m.enqueue(p) // want reused-buffer
	return len(p), nil
}

type NeverKept struct{ rest []byte }

func (k *NeverKept) Write(p []byte) (int, error) {
	lines := bytes.SplitAfter(p, []byte("\n"))
	for i, line := range lines {
		if i == len(lines) {
			k.rest = line
		}
	}
	return len(p), nil
}
