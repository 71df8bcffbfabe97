package web

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"time"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"
	"github.com/klauspost/compress/gzhttp"

	"reslot/events"
	"reslot/internal/wire"
)

// refusal is the body of every reply of the API that is not a success.
type refusal struct {
	status  int
	Code    wire.Code `json:"code"`
	Message string    `json:"error"`
	// Events answers those of the posted events that were answered.
	Events []events.Receipt `json:"events,omitempty"`
	reading
}

func (r *refusal) Error() string { return r.Message }

var codes = map[int]wire.Code{
	http.StatusBadRequest:            wire.Refused,
	http.StatusUnauthorized:          "unauthorized",
	http.StatusForbidden:             "forbidden",
	http.StatusNotFound:              "no_route",
	http.StatusMethodNotAllowed:      "wrong_method",
	http.StatusRequestEntityTooLarge: "too_large",
	http.StatusUnprocessableEntity:   "rejected",
	http.StatusTooManyRequests:       wire.Busy,
	http.StatusServiceUnavailable:    wire.Unavailable,
	http.StatusGatewayTimeout:        "timeout",
}

func refusef(status int, format string, args ...any) *refusal {
	return &refusal{status: status, Code: codes[status], Message: fmt.Sprintf(format, args...)}
}

func asRefusal(err error) *refusal {
	if known, ok := errors.AsType[*refusal](err); ok {
		return known
	}
	if failure, ok := errors.AsType[*wire.Error](err); ok {
		return &refusal{status: failure.Code.Status(), Code: failure.Code, Message: err.Error()}
	}
	if errors.Is(err, context.DeadlineExceeded) {
		return refusef(http.StatusGatewayTimeout, "no answer came within %v", answerTimeout)
	}
	return refusef(http.StatusServiceUnavailable, "%v", err)
}

// A question is answered with a value to send as JSON, or with bytes that are JSON already.
type question func(r *http.Request, name string) (any, error)

func (s *server) answer(ask question) http.Handler {
	return gzhttp.GzipHandler(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		ctx, cancel := context.WithTimeout(r.Context(), answerTimeout)
		defer cancel()
		if r.Method == http.MethodPost {
			r.Body = http.MaxBytesReader(w, r.Body, maxBodyBytes)
			_ = http.NewResponseController(w).SetReadDeadline(time.Now().Add(2 * answerTimeout)) // for a body that never ends
		}
		value, err := ask(r.WithContext(ctx), r.PathValue("name"))
		if err != nil {
			s.refuse(w, r, err)
			return
		}
		if r.Method == http.MethodGet { // the others may have changed something, so cannot be refused now
			s.replyIfRoom(w, r, value)
			return
		}
		s.reply(w, http.StatusOK, value)
	}))
}

// replyIfRoom refuses a large reply while slow clients hold too much.
func (s *server) replyIfRoom(w http.ResponseWriter, r *http.Request, value any) {
	body, encoded := value.([]byte)
	if !encoded {
		var err error
		if body, err = encode(value); err != nil {
			s.refuse(w, r, err)
			return
		}
	}
	release, err := s.unsent.hold(body)
	if err != nil {
		s.refuse(w, r, refusef(http.StatusTooManyRequests, "%v", err))
		return
	}
	defer release()
	s.reply(w, http.StatusOK, body)
}

// inTurn bounds how many whole schedules are in memory for clients at once.
func (s *server) inTurn(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		select {
		case s.snapshots <- struct{}{}:
			defer func() { <-s.snapshots }()
			next.ServeHTTP(w, r)
		case <-time.After(answerTimeout):
			s.refuse(w, r, refusef(http.StatusTooManyRequests, "%d whole schedules are being sent or loaded already", maxSnapshots))
		case <-r.Context().Done():
			s.refuse(w, r, r.Context().Err())
		}
	})
}

func (s *server) refuse(w http.ResponseWriter, r *http.Request, err error) {
	refused := asRefusal(err)
	// The pattern stands for the URL: a client may have put a secret anywhere in that.
	s.Log.Debug("request refused", "route", r.Pattern, "status", refused.status, "code", refused.Code, "from", r.RemoteAddr)
	switch refused.status {
	case http.StatusUnauthorized:
		w.Header().Set("WWW-Authenticate", `Bearer realm="reslot"`)
	case http.StatusTooManyRequests, http.StatusServiceUnavailable:
		w.Header().Set("Retry-After", "1")
	}
	s.reply(w, refused.status, refused)
}

func (s *server) reply(w http.ResponseWriter, status int, value any) {
	body, encoded := value.([]byte)
	if !encoded {
		var err error
		if body, err = encode(value); err != nil {
			http.Error(w, err.Error(), http.StatusInternalServerError)
			return
		}
	}
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = s.write(w, body, []byte("\n")) // the client has gone, and there is no one else to tell
}

// encode lets invalid UTF-8 through, replaced, because refusals quote what the client sent.
func encode(value any) ([]byte, error) { return json.Marshal(value, jsontext.AllowInvalidUTF8(true)) }

// write sends data for as long as the client keeps taking it, and fails once it stalls.
func (s *server) write(w http.ResponseWriter, data ...[]byte) error {
	connection := http.NewResponseController(w)
	for _, part := range data {
		for piece := range slices.Chunk(part, 32<<10) {
			if err := connection.SetWriteDeadline(time.Now().Add(s.stall)); err != nil && !errors.Is(err, http.ErrNotSupported) {
				return err
			}
			if _, err := w.Write(piece); err != nil {
				return err
			}
		}
	}
	return nil
}
