package shapes

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"regexp"
	"sync"
)

type Outbox struct {
	sync.Mutex
	pending *bytes.Buffer
	out     io.Writer
	queue   chan []byte
}

func (o *Outbox) ReadAfterUnlock() {
	var data []byte
	o.Lock()
	if o.pending.Len() > 0 {
		data = o.pending.Bytes() // want reused-buffer
		o.pending.Reset()
	}
	o.Unlock()
	if len(data) > 0 {
		o.out.Write(data)
	}
}

func (o *Outbox) ReadByGoroutine() {
	data := o.pending.Bytes() // want reused-buffer
	o.pending.Reset()
	go o.out.Write(data)
}

func (o *Outbox) SentAfterReset() {
	data := o.pending.Bytes()
	o.pending.Reset()
	o.queue <- data // want reused-buffer
}

func (o *Outbox) ReadUnderLock() {
	o.Lock()
	defer o.Unlock()
	data := o.pending.Bytes()
	o.pending.Reset()
	o.out.Write(data)
}

func (o *Outbox) Swapped() {
	o.Lock()
	data := o.pending.Bytes()
	o.pending = new(bytes.Buffer)
	o.Unlock()
	o.out.Write(data)
}

func ReadAfterRewrite() {
	var buf bytes.Buffer
	buf.WriteString("first")
	first := buf.Bytes() // want reused-buffer
	buf.Reset()
	fmt.Fprint(&buf, "second")
	fmt.Printf("%s %s\n", first, buf.Bytes())
}

func OnlyMeasured() int {
	var buf bytes.Buffer
	first := buf.Bytes()
	buf.Reset()
	buf.WriteString("second")
	return len(first)
}

func Header(s *bufio.Scanner, use func(header, row []byte)) {
	s.Scan()
	header := s.Bytes() // want reused-buffer
	for s.Scan() {
		use(header, s.Bytes())
	}
}

func Parts(s *bufio.Scanner, pattern *regexp.Regexp) (parts [][]byte) {
	for s.Scan() {
		if rest, ok := bytes.CutPrefix(s.Bytes(), []byte("#")); ok {
			parts = append(parts, rest) // want reused-buffer
		}
		for field := range bytes.FieldsSeq(s.Bytes()) {
			parts = append(parts, field) // want reused-buffer
		}
		if match := pattern.FindSubmatch(s.Bytes()); match != nil {
			parts = append(parts, match[1]) // want reused-buffer
		}
	}
	return parts
}

func CutFromRead(r io.Reader, values map[string][]byte) {
	buf := make([]byte, 64)
	for {
		n, err := r.Read(buf)
		if err != nil {
			return
		}
		key, value, _ := bytes.Cut(buf[:n], []byte("="))
		values[string(key)] = value // want reused-buffer
	}
}

func HeaderFilledIn(payload []byte, w io.Writer) {
	buf := bytes.NewBuffer(make([]byte, 1, 64))
	buf.Write(payload)
	message := buf.Bytes()
	buf.Reset()
	buf.WriteByte(byte(len(payload)))
	w.Write(message)
}

func Rewound(decode func(io.Reader)) {
	buf := bytes.NewBufferString("message")
	encoded := buf.Bytes()
	for range 9 {
		buf.Reset()
		buf.Write(encoded)
		buf.Read(make([]byte, 1))
		decode(buf)
	}
}
