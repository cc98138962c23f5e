package unresolved

import (
	"context"
	"os"
	"strconv"

	"golang.org/x/sync/errgroup"
)

func check(id int) error { return os.Remove(strconv.Itoa(id)) }

func fetch(id int) (string, error) { return os.Readlink(strconv.Itoa(id)) }

func groupThatIsNotDownloaded(ids []int) error {
	var g errgroup.Group
	var err error
	for _, id := range ids {
		g.Go(func() error {
			if err = check(id); err != nil { // want captured-write
				return err
			}
			return nil
		})
	}
	err = g.Wait()
	return err
}

func twoLiterals(ctx context.Context) (string, error) {
	g, _ := errgroup.WithContext(ctx)
	var left, right string
	var err error
	g.Go(func() error {
		left, err = fetch(1) // want captured-write
		return err
	})
	g.Go(func() error {
		right, err = fetch(2) // want captured-write
		return err
	})
	if err := g.Wait(); err != nil {
		return "", err
	}
	return left + right, nil
}

func limitOfOne() (count int) {
	var g errgroup.Group
	g.SetLimit(1)
	for range 3 {
		g.Go(func() error { count++; return nil })
	}
	return
}
