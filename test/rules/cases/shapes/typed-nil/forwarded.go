package shapes

import (
	"errors"
	"fmt"
)

type Sweep struct{ removed int }

func (s *Sweep) String() string { return fmt.Sprint(s.removed) }

func sweepLogs(folder string) (*Sweep, error) {
	if folder == "" {
		return nil, errors.New("no folder")
	}
	return &Sweep{removed: 1}, nil
}

func sweepTask(folder string) (fmt.Stringer, error) {
	sweep, err := sweepLogs(folder)
	if sweep != nil {
		fmt.Println(sweep.removed)
	}
	return sweep, err
}

func RunSweep(folder string) {
	if outcome, err := sweepTask(folder); err == nil && outcome != nil {
		fmt.Println(outcome)
	}
}

var errNoFolder = errors.New("no folder")

type sweepError struct{ cause error }

func (e *sweepError) Error() string { return "sweep: " + e.cause.Error() }

func wrapSweep(cause error) *sweepError {
	if cause == nil {
		return nil
	}
	return &sweepError{cause}
}

func SweepOrExplain(sweep func() error) error {
	if err := sweep(); err == errNoFolder {
		return wrapSweep(err)
	}
	return nil
}
