package wire

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"slices"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"github.com/nats-io/nuid"
)

// Bucket is an object store, for what is too large for a message. An object is written once, under a
// fresh name, because overwriting one takes its chunks from under its readers.
//
// It goes through the stream under the store, whose layout is the same for every NATS client. nats.go's
// own Put sends all chunks at once, ahead of every other message on the connection; its Get may ask a
// replica that has not yet heard of the object; and its Delete leaves a marker for ever.
type Bucket struct {
	name string
	js   jetstream.JetStream
}

// NewBucket returns the bucket of that name, without looking it up.
func NewBucket(js jetstream.JetStream, name string) Bucket { return Bucket{name: name, js: js} }

func (b Bucket) stream() string      { return "OBJ_" + b.name }
func (b Bucket) metaPrefix() string  { return "$O." + b.name + ".M." }
func (b Bucket) chunkPrefix() string { return "$O." + b.name + ".C." }

func (b Bucket) metaSubject(name string) string {
	return b.metaPrefix() + base64.URLEncoding.EncodeToString([]byte(name))
}

// transferTime allows for a megabyte a second.
func transferTime(size int) time.Duration { return 2*Patience + time.Duration(size)*time.Microsecond }

// Put writes an object, which is the pieces joined. The description is for those who list the bucket.
func (b Bucket) Put(ctx context.Context, name, description string, pieces ...[]byte) error {
	size := 0
	for _, piece := range pieces {
		size += len(piece)
	}
	if err := b.put(ctx, name, description, slices.Clone(pieces), size); err != nil {
		return fmt.Errorf("writing %d bytes to bucket %s: %w", size, b.name, ExplainFull(b.stream(), err))
	}
	return nil
}

func (b Bucket) put(ctx context.Context, name, description string, unsent net.Buffers, size int) error {
	digest := sha256.New()
	info := jetstream.ObjectInfo{
		ObjectMeta: jetstream.ObjectMeta{Name: name, Description: description},
		Bucket:     b.name, NUID: nuid.Next(), Size: uint64(size),
	}
	chunks := b.chunkPrefix() + info.NUID
	buffer := make([]byte, min(size, max(1, Room(b.js.Conn()))))
	for left := size; left > 0; left -= len(buffer) {
		chunk := buffer[:min(left, len(buffer))]
		_, _ = unsent.Read(chunk) // it fills the chunk
		if err := b.store(ctx, &nats.Msg{Subject: chunks, Data: chunk}); err != nil {
			if !Transient(err) && info.Chunks > 0 { // the bucket may be full, of this
				b.abandon(ctx, chunks)
			}
			return err
		}
		digest.Write(chunk)
		info.Chunks++
	}
	info.Digest = jetstream.GetObjectDigestValue(digest)
	meta, err := json.Marshal(info)
	if err != nil {
		return err
	}
	return b.store(ctx, &nats.Msg{Subject: b.metaSubject(name), Header: nats.Header{jetstream.MsgRollup: {jetstream.MsgRollupSubject}}, Data: meta})
}

// abandon drops the chunks of an upload that has failed, even if that was by the end of ctx.
func (b Bucket) abandon(ctx context.Context, chunks string) {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), 5*Patience)
	defer cancel()
	_ = Retry(ctx, 5*Patience, func() error { return b.purge(ctx, chunks, time.Time{}) })
}

func (b Bucket) store(ctx context.Context, m *nats.Msg) error {
	ctx, cancel := context.WithTimeout(ctx, 2*Patience)
	defer cancel()
	_, err := b.js.PublishMsg(ctx, m)
	return err
}

// Get reads an object of at most limit bytes, and its description.
func (b Bucket) Get(ctx context.Context, name string, limit int) (data []byte, description string, err error) {
	info, err := b.info(ctx, name)
	if err != nil {
		return nil, "", fmt.Errorf("reading from bucket %s: %w", b.name, err)
	}
	if info.Size > uint64(limit) {
		return nil, "", Failf(Refused, "%d bytes are more than the limit of %d", info.Size, limit)
	}
	if data, err = b.chunks(ctx, info); err != nil {
		return nil, "", fmt.Errorf("reading from bucket %s: %w", b.name, err)
	}
	return data, info.Description, nil
}

func (b Bucket) chunks(ctx context.Context, info *jetstream.ObjectInfo) ([]byte, error) {
	if info.Size == 0 {
		return nil, nil
	}
	ctx, cancel := context.WithTimeout(ctx, transferTime(int(info.Size)))
	defer cancel()
	subject, err := OpenSubject(ctx, b.js, b.stream(), b.chunkPrefix()+info.NUID)
	if err != nil {
		return nil, err
	}
	if stored, err := Counts(ctx, b.js, b.stream(), subject.Name); err != nil || stored[subject.Name] != uint64(info.Chunks) {
		return nil, cmp.Or[error](err, jetstream.ErrObjectNotFound)
	}
	tail, err := subject.Tail(ctx, Cursor{})
	if err != nil {
		return nil, err
	}
	defer tail.Close()
	data := make([]byte, 0, info.Size)
	for read := 0; read < int(info.Chunks) && len(data) <= int(info.Size); {
		batch, err := tail.Next(ctx)
		if err != nil {
			return nil, err
		}
		if len(batch) == 0 && tail.Pending == 0 { // it may have been deleted meanwhile
			if _, err := b.info(ctx, info.Name); err != nil {
				return nil, err
			}
		}
		for _, chunk := range batch {
			data, read = append(data, chunk.Data...), read+1
		}
	}
	digest := sha256.Sum256(data)
	if want, err := jetstream.DecodeObjectDigest(info.Digest); err != nil || !bytes.Equal(want, digest[:]) {
		return nil, jetstream.ErrDigestMismatch
	}
	return data, nil
}

// Has reports whether an object is there.
func (b Bucket) Has(ctx context.Context, name string) (bool, error) {
	_, err := b.info(ctx, name)
	if errors.Is(err, jetstream.ErrObjectNotFound) {
		return false, nil
	}
	return err == nil, err
}

// Size returns the bytes in an object, which are 0 if it is not there.
func (b Bucket) Size(ctx context.Context, name string) (uint64, error) {
	info, err := b.info(ctx, name)
	if errors.Is(err, jetstream.ErrObjectNotFound) {
		return 0, nil
	}
	if err != nil {
		return 0, fmt.Errorf("reading from bucket %s: %w", b.name, err)
	}
	return info.Size, nil
}

func (b Bucket) info(ctx context.Context, name string) (*jetstream.ObjectInfo, error) {
	subject, err := OpenSubject(ctx, b.js, b.stream(), b.metaSubject(name))
	if err != nil {
		return nil, err
	}
	last, err := subject.Last(ctx)
	if err != nil {
		return nil, err
	}
	var info jetstream.ObjectInfo
	if last == nil || json.Unmarshal(last.Data, &info) != nil || info.Deleted || CheckName(info.NUID) != nil {
		return nil, jetstream.ErrObjectNotFound
	}
	return &info, nil
}

// Names returns the names of the objects.
func (b Bucket) Names(ctx context.Context) ([]string, error) {
	subjects, err := Counts(ctx, b.js, b.stream(), b.metaPrefix()+">")
	var names []string
	for subject := range subjects {
		if name, err := base64.URLEncoding.DecodeString(strings.TrimPrefix(subject, b.metaPrefix())); err == nil {
			names = append(names, string(name))
		}
	}
	return names, err
}

// List returns the objects, oldest first.
func (b Bucket) List(ctx context.Context) (objects []jetstream.ObjectInfo, err error) {
	subject, err := OpenSubject(ctx, b.js, b.stream(), b.metaPrefix()+">")
	if err != nil {
		return nil, err
	}
	tail, err := subject.Tail(ctx, Cursor{})
	if err != nil {
		return nil, err
	}
	defer tail.Close()
	for tail.Pending > 0 {
		batch, err := tail.Next(ctx)
		if err != nil {
			return nil, err
		}
		for _, m := range batch {
			var info jetstream.ObjectInfo
			if json.Unmarshal(m.Data, &info) == nil && !info.Deleted {
				info.ModTime = time.Unix(0, m.Cursor.Time)
				objects = append(objects, info)
			}
		}
	}
	return objects, nil
}

// Info returns the settings and the state of the stream under the bucket.
func (b Bucket) Info(ctx context.Context) (jetstream.StreamInfo, error) {
	subject, err := OpenSubject(ctx, b.js, b.stream(), "")
	if err != nil {
		return jetstream.StreamInfo{}, err
	}
	return subject.Info(), nil
}

// Delete drops an object, if it is there.
func (b Bucket) Delete(ctx context.Context, name string) error {
	info, err := b.info(ctx, name)
	if errors.Is(err, jetstream.ErrObjectNotFound) {
		return nil
	}
	if err != nil {
		return err
	}
	if err := b.purge(ctx, b.metaSubject(name), time.Time{}); err != nil {
		return err
	}
	return b.purge(ctx, b.chunkPrefix()+info.NUID, time.Time{})
}

// DropOrphans drops the chunks that a writer who died before the given time left without an object.
func (b Bucket) DropOrphans(ctx context.Context, before time.Time) error {
	chunks, err := Counts(ctx, b.js, b.stream(), b.chunkPrefix()+">")
	if err != nil {
		return err
	}
	objects, err := b.List(ctx)
	if err != nil {
		return err
	}
	for _, info := range objects {
		delete(chunks, b.chunkPrefix()+info.NUID)
	}
	if len(chunks) == 0 {
		return nil
	}
	// The list may have come from a replica that lags, so it is checked against the leader's.
	names, err := b.Names(ctx)
	if err != nil {
		return err
	}
	listed := make(map[string]bool, len(objects))
	for _, info := range objects {
		listed[info.Name] = true
	}
	if slices.ContainsFunc(names, func(name string) bool { return !listed[name] }) {
		return nil // until a quieter time
	}
	for subject := range chunks {
		if err := b.purge(ctx, subject, before); err != nil {
			return err
		}
	}
	return nil
}

// purge empties a subject, unless before is set and it has been written since.
func (b Bucket) purge(ctx context.Context, name string, before time.Time) error {
	subject, err := OpenSubject(ctx, b.js, b.stream(), name)
	if err != nil {
		return err
	}
	last, err := subject.Last(ctx)
	if err != nil || last == nil || !before.IsZero() && last.Cursor.Time > before.UnixNano() {
		return err
	}
	return subject.Purge(ctx, last.Cursor.Sequence+1)
}
