package shapes

import "sync"

type motion struct {
	serial  int
	payload []byte
}

type minute struct{ payload []byte }

var motions = sync.Pool{New: func() any { return new(motion) }}

func takeMotion() *motion {
	m := motions.Get().(*motion)
	m.payload = nil
	return m
}

func TableMotion(agenda chan<- *motion, payload []byte) {
	m := takeMotion()
	m.payload = payload
	agenda <- m
}

func TableRecess(agenda chan<- *motion, encode func() []byte) {
	m := takeMotion()
	m.payload = encode()
	agenda <- m
}

func RecordMotion(agenda <-chan *motion, minutes *[]*minute) {
	m := <-agenda
	*minutes = append(*minutes, &minute{payload: m.payload})
	motions.Put(m)
}

func CheckedMotion(check func(*motion) error) (m *motion, err error) {
	m = takeMotion()
	if err = check(m); err != nil {
		motions.Put(m)
	}
	return
}

func CheckedMotionSpeltOut(check func(*motion) error) (*motion, error) {
	m := takeMotion()
	err := check(m)
	if err != nil {
		motions.Put(m)
	}
	return m, err
}

func WithdrawnMotion() (m *motion, err error) {
	m = takeMotion()
	motions.Put(m)
	return // want reused-buffer
}

func DebateMotion(agenda chan<- *motion, turn *sync.Cond, decided *bool) {
	m := takeMotion()
	agenda <- m
	turn.L.Lock()
	for !*decided {
		turn.Wait()
	}
	turn.L.Unlock()
	motions.Put(m)
}

type draft struct{ text []byte }

var drafts = sync.Pool{New: func() any { return new(draft) }}

func (d *draft) drop()             { d.text = nil }
func (d *draft) adopt(text []byte) { d.text = text }
func (d *draft) redo(text string)  { d.text = append(d.text[:0], text...) }

func RecordDraft(desk <-chan *draft, minutes *[]*minute) {
	d := <-desk
	*minutes = append(*minutes, &minute{payload: d.text}) // want reused-buffer
	drafts.Put(d)
}
