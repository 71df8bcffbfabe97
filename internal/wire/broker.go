package wire

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// Broker is JetStream as one installation of reslot sees it: in its domain, and under its namespace.
type Broker struct {
	jetstream.JetStream
	Namespace string
}

// NewBroker returns the broker on a connection. An empty namespace or domain is the default one.
func NewBroker(conn *nats.Conn, namespace, domain string) (b Broker, err error) {
	if err := errors.Join(CheckNamespace(namespace), CheckDomain(domain)); err != nil {
		return b, err
	}
	timeout := jetstream.WithPublishAsyncTimeout(2 * Patience)
	if domain == "" {
		b.JetStream, err = jetstream.New(conn, timeout)
	} else {
		b.JetStream, err = jetstream.NewWithDomain(conn, domain, timeout)
	}
	b.Namespace = namespace
	return b, err
}

// CheckNamespace returns an error unless the text is empty or can be a namespace. Capitals are out because
// streams and schedules are folders, on file systems that may ignore case.
func CheckNamespace(namespace string) error {
	const longest = 32
	if namespace != "" && (CheckName(namespace) != nil || len(namespace) > longest || namespace != strings.ToLower(namespace)) {
		return fmt.Errorf(`%.100q cannot be a namespace: use up to %d small letters, digits, "-" and "_"`, namespace, longest)
	}
	return nil
}

// CheckDomain returns an error unless the text is empty or can be a JetStream domain.
func CheckDomain(domain string) error {
	if len(domain) > 255 || strings.ContainsAny(domain, ".*> \t\r\n") {
		return fmt.Errorf("%.100q cannot be a JetStream domain: it is one token of a subject", domain)
	}
	return nil
}

// Named returns what one of this package's subjects, streams or buckets is called in the namespace.
func (b Broker) Named(name string) string {
	if b.Namespace == "" {
		return name
	}
	if rest, isSubject := strings.CutPrefix(name, "reslot."); isSubject {
		return "reslot-" + b.Namespace + "." + rest
	}
	return strings.Replace(name, "RESLOT_", "RESLOT_"+b.Namespace+"_", 1)
}

// Events opens a schedule's subject in the event stream. The name may be a wildcard.
func (b Broker) Events(ctx context.Context, name string) (*Subject, error) {
	return OpenSubject(ctx, b, b.Named(EventStream), b.Named(Events)+name)
}

// Updates opens a schedule's subject in the update stream.
func (b Broker) Updates(ctx context.Context, name string) (*Subject, error) {
	return OpenSubject(ctx, b, b.Named(UpdateStream), b.Named(Updates)+name)
}

// Journal opens a schedule's subject in the journal. The name may be a wildcard.
func (b Broker) Journal(ctx context.Context, name string) (*Subject, error) {
	return OpenSubject(ctx, b, b.Named(JournalStream), b.Named(Journal)+name)
}

// Transfers returns the bucket of commands and large replies.
func (b Broker) Transfers() Bucket { return NewBucket(b, b.Named(TransferBucket)) }

// Checkpoints returns the bucket of checkpoints.
func (b Broker) Checkpoints() Bucket { return NewBucket(b, b.Named(CheckpointBucket)) }

// APIPrefix returns what the subjects of JetStream's API begin with, in the domain of js.
func APIPrefix(js jetstream.JetStream) string {
	if domain := js.Options().Domain; domain != "" {
		return "$JS." + domain + ".API."
	}
	return jetstream.DefaultAPIPrefix
}
