package wire

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// Code is a kind of refusal.
type Code string

// The codes.
const (
	NoSchedule  Code = "no_schedule"
	NoJob       Code = "no_job"
	Refused     Code = "refused"
	Busy        Code = "busy"
	Unavailable Code = "unavailable"
)

// Error is the body of a refusal.
type Error struct {
	Code    Code   `json:"code"`
	Message string `json:"error"`
}

// Failf returns an Error with a formatted message.
func Failf(code Code, format string, args ...any) *Error {
	return &Error{Code: code, Message: fmt.Sprintf(format, args...)}
}

func (f *Error) Error() string { return f.Message }

// Is matches any Error of the same code.
func (f *Error) Is(target error) bool {
	other, ok := target.(*Error)
	return ok && other.Code == f.Code
}

// Status returns the HTTP status that NATS services use for the code.
func (c Code) Status() int {
	switch c {
	case NoSchedule, NoJob:
		return http.StatusNotFound
	case Refused:
		return http.StatusBadRequest
	case Busy:
		return http.StatusTooManyRequests
	default:
		return http.StatusServiceUnavailable
	}
}

// ExplainFull adds the way out to an error that says that the stream has reached a limit.
func ExplainFull(stream string, err error) error {
	switch api, ok := errors.AsType[*jetstream.APIError](err); {
	case !ok:
	case strings.Contains(api.Description, "maximum bytes"):
		return fmt.Errorf(`%w; raise the limit with "nats stream edit %s --max-bytes N"`, api, stream)
	case strings.Contains(api.Description, "maximum messages per subject"):
		return fmt.Errorf(`%w; the schedule is far behind, and "reslot status" may say why; or raise the limit with "nats stream edit %s --max-msgs-per-subject N"`, api, stream)
	case strings.Contains(api.Description, "maximum consumers"):
		return fmt.Errorf("%w; raise max_consumers of the account or of %s: each daemon and each waiting client needs one", api, stream)
	}
	return err
}

// Patience is how long one JetStream call may take. A call that went to a server that has just died
// is never answered, so asking again soon is what makes a failover quick.
const Patience = 2 * time.Second

// Ask makes one JetStream call, with Patience.
func Ask[T any](ctx context.Context, call func(context.Context) (T, error)) (T, error) {
	ctx, cancel := context.WithTimeout(ctx, Patience)
	defer cancel()
	return call(ctx)
}

// Insist is Ask for a call that is safe to repeat. It calls again a few times a second without giving up
// on the earlier calls, so an election costs no more than it lasts, and a slow server is still heard.
func Insist[T any](ctx context.Context, call func(context.Context) (T, error)) (T, error) {
	const calls = 8
	type result struct {
		value T
		err   error
	}
	ctx, cancel := context.WithTimeout(ctx, Patience)
	defer cancel()
	results := make(chan result, calls)
	for range calls {
		go func() {
			value, err := call(ctx)
			results <- result{value, err}
		}()
		select {
		case first := <-results:
			return first.value, first.err
		case <-time.After(Patience / calls):
		}
	}
	first := <-results
	return first.value, first.err
}

// Transient reports whether err is one that a reconnection or an election cures.
func Transient(err error) bool {
	if api, ok := errors.AsType[*jetstream.APIError](err); ok {
		const unavailable, noPeers, offline, storing = 10008, 10005, 10118, 10158
		return api.ErrorCode == unavailable || api.ErrorCode == noPeers || api.ErrorCode == offline || api.ErrorCode == storing
	}
	for _, known := range []error{
		context.DeadlineExceeded, nats.ErrTimeout, nats.ErrNoResponders, nats.ErrDisconnected,
		nats.ErrReconnectBufExceeded, nats.ErrConnectionReconnecting, jetstream.ErrNoStreamResponse,
		jetstream.ErrAsyncPublishTimeout, ErrBroken,
	} {
		if errors.Is(err, known) {
			return true
		}
	}
	return false
}

// Retry repeats try while its error is Transient, for no longer than limit.
func Retry(ctx context.Context, limit time.Duration, try func() error) error {
	for began := time.Now(); ; {
		err := try()
		if err == nil || !Transient(err) || time.Since(began) > limit {
			return err
		}
		if err := Sleep(ctx, 100*time.Millisecond); err != nil {
			return err
		}
	}
}

// Sleep waits for d, or returns the error of a context that ends first.
func Sleep(ctx context.Context, d time.Duration) error {
	select {
	case <-ctx.Done():
	case <-time.After(d):
	}
	return ctx.Err()
}
