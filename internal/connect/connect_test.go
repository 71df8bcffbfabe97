package connect

import (
	"errors"
	"strings"
	"testing"
)

func TestRedact(t *testing.T) {
	for urls, want := range map[string]string{
		"nats://n:4222":                          "nats://n:4222",
		"nats://user:secret@a,tls://secret@b:1":  "nats://a,tls://b:1",
		"user:se@cret@a:1":                       "a:1",
		"nats://user:secret,secret@a:1,nats://b": "nats://a:1,nats://b",
	} {
		if got := Redact(urls); got != want {
			t.Errorf("%s became %s", urls, got)
		}
	}
}

func TestAnInvalidURLIsNotQuoted(t *testing.T) {
	for _, urls := range []string{"nats://user:secret%zz@127.0.0.1:0", "nats://127.0.0.1:0/secret@127.0.0.1:0", "127.0.0.1:0,127.0.0.1:0#secret@127.0.0.1:0"} {
		if _, err := To(urls, Access{}); !errors.Is(err, errURL) || strings.Contains(err.Error(), "secret") {
			t.Errorf("%s got %v", urls, err)
		}
	}
}
