package web

import (
	"net/http"
	"time"
)

// NewStrict is New with room for few streams and one large update, whose readers may stall only so long.
func NewStrict(options Options, streams int, stall time.Duration) http.Handler {
	s := newServer(options)
	s.streams, s.stall, s.unsent.limit = make(chan struct{}, streams), stall, 0
	return s.handler()
}

// APIRoutes maps the pattern of each promised route to whether it needs the token.
func APIRoutes() map[string]bool {
	guarded := map[string]bool{}
	for _, route := range newServer(Options{}).api() {
		guarded[route.pattern] = !route.open
	}
	return guarded
}
