package shapes

import "io"

type Hut struct{ beds int }

func (*Hut) Close() error  { return nil }
func (*Hut) Error() string { return "hut" }

func LiteralGivesError(full bool) error {
	check := func() error {
		var hut *Hut
		if full {
			hut = &Hut{}
		}
		return hut // want typed-nil
	}
	return check()
}

func LiteralGivesPointer(full bool) error {
	check := func() *Hut {
		if full {
			return &Hut{}
		}
		return nil
	}
	return check() // want typed-nil
}

func CalledAtOnce(full bool) bool {
	closer := func() io.Closer {
		var hut *Hut
		if full {
			hut = &Hut{}
		}
		return hut // want typed-nil
	}()
	return closer != nil
}

func closeIfAny(open func() io.Closer) {
	if closer := open(); closer != nil {
		closer.Close()
	}
}

func findHut(km int) *Hut {
	if km > 5 {
		return nil
	}
	return &Hut{}
}

func HandedToAComparer(km int) {
	closeIfAny(func() io.Closer {
		return findHut(km) // want typed-nil
	})
}

type Trail struct{ open func() io.Closer }

func KeptInAField(km int) *Trail {
	return &Trail{open: func() io.Closer {
		return findHut(km) // want typed-nil
	}}
}

func (t *Trail) IsOpen() bool { return t.open() != nil }

func opener(km int) func() io.Closer {
	return func() io.Closer {
		return findHut(km) // want typed-nil
	}
}

func ReturnedAndCalled() bool {
	open := opener(9)
	return open() == nil
}

func NeverCompared(km int) any {
	open := func() any { return findHut(km) }
	return open()
}
