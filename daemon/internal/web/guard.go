package web

import (
	"crypto/sha256"
	"crypto/subtle"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"
)

// The page runs only its own files, talks only to this daemon, cannot be framed, and cannot turn text
// into markup.
const contentSecurityPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
	"base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'; trusted-types 'none'"

func withSafeHeaders(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		h := w.Header()
		h.Set("Content-Security-Policy", contentSecurityPolicy)
		h.Set("Cross-Origin-Resource-Policy", "same-origin")
		h.Set("Referrer-Policy", "same-origin")
		h.Set("X-Content-Type-Options", "nosniff")
		h.Set("Cache-Control", "no-store")
		next.ServeHTTP(w, r)
	})
}

func (s *server) guard(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if err := s.admit(r); err != nil {
			s.refuse(w, r, err)
			return
		}
		next.ServeHTTP(w, r)
	})
}

var sameOrigin = http.NewCrossOriginProtection()

// admit returns the reason why a request may not reach a schedule, if there is one.
func (s *server) admit(r *http.Request) error {
	writes := r.Method != http.MethodGet && r.Method != http.MethodHead
	// A site that points its own name at this address is the same origin to a browser, and only Host
	// gives it away. It cannot know the token, so a reader who does may use any name.
	if (writes || s.Token == "") && !s.knowsHost(r) {
		return refusef(http.StatusForbidden, "this daemon does not answer to the name %q; if it should, add it to http_hosts", hostName(r.Host))
	}
	if sameOrigin.Check(r) != nil {
		return refusef(http.StatusForbidden, "pages of other origins may not write to this daemon")
	}
	if !s.hasToken(r) && !s.hasFeedKey(r) {
		return refusef(http.StatusUnauthorized, `the token is missing or wrong; send the daemon's http_token as "Authorization: Bearer TOKEN"`)
	}
	return nil
}

func (s *server) hasToken(r *http.Request) bool {
	if s.Token == "" {
		return true
	}
	scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " ")
	given, wanted := sha256.Sum256([]byte(token)), sha256.Sum256([]byte(s.Token)) // so that time tells nothing of the length
	return subtle.ConstantTimeCompare(given[:], wanted[:]) == 1 && strings.EqualFold(scheme, "Bearer")
}

func (s *server) knowsHost(r *http.Request) bool {
	name := hostName(r.Host)
	if name == "localhost" || slices.ContainsFunc(s.Hosts, func(host string) bool { return hostName(host) == name }) {
		return true
	}
	address, err := netip.ParseAddr(name)
	if err != nil {
		return false
	}
	// Beyond loopback, a forwarded port brings addresses that the daemon cannot know as its own.
	local, _ := r.Context().Value(http.LocalAddrContextKey).(*net.TCPAddr)
	return address.IsLoopback() || address.IsUnspecified() || local != nil && !local.IP.IsLoopback()
}

func hostName(hostPort string) string {
	if address, err := netip.ParseAddr(hostPort); err == nil {
		return address.String()
	}
	return strings.ToLower(strings.TrimSuffix((&url.URL{Host: hostPort}).Hostname(), "."))
}
