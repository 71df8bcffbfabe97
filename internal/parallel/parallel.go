// Package parallel spreads the work on a long list over every core.
package parallel

import (
	"runtime"

	"golang.org/x/sync/errgroup"
)

// Shares cuts the indices below count into runs of at most size, and calls work for each. It returns the results
// in order, and one of the errors. A single share is done on the caller's goroutine.
func Shares[T any](count, size int, work func(from, to int) (T, error)) (results []T, err error) {
	results = make([]T, (count+size-1)/size)
	if len(results) == 1 {
		results[0], err = work(0, count)
		return results, err
	}
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i := range results {
		group.Go(func() (err error) {
			results[i], err = work(i*size, min((i+1)*size, count))
			return err
		})
	}
	return results, group.Wait()
}
