package partner

import "context"

// patience is the work, in nanoseconds, that a cancelled solve may as well wait for.
const patience = 10e6

// Await runs work, which takes about that many nanoseconds and cannot be stopped.
// If ctx ends first, it returns ctx's error and leaves the work to finish unseen, so
// the caller must then keep away from all that the work writes, and change nothing it reads.
func Await(ctx context.Context, nanoseconds float64, work func() error) error {
	if nanoseconds < patience {
		return work()
	}
	var err error
	finished := make(chan any, 1)
	go func() {
		defer func() { finished <- recover() }()
		err = work()
	}()
	select {
	case failure := <-finished:
		if failure != nil {
			panic(failure)
		}
		return err
	case <-ctx.Done():
		return ctx.Err()
	}
}
