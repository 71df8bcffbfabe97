// Package api answers the requests on reslot.api.*, as a NATS micro service.
//
// There is no queue group. Every daemon hears every request, and the schedule's leader answers, so a
// daemon that hangs swallows none. A name with no schedule is answered for by the daemon that would lead it.
package api

import (
	"context"
	"errors"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/micro"

	"reslot/daemon/internal/lead"
	"reslot/daemon/internal/supervise"
	"reslot/events"
	"reslot/internal/wire"
)

const (
	mostRequests = 1024
	// mostCopies bounds the snapshots and backups in memory at once. More wait their turn.
	mostCopies    = 2
	longestAnswer = 10 * time.Minute
)

var lenient = jsontext.AllowInvalidUTF8(true)

// Service is a daemon's request API.
type Service struct {
	env        *lead.Env
	supervisor *supervise.Supervisor
	client     *events.Client
	service    micro.Service

	ctx                       context.Context
	cancel                    context.CancelFunc
	mu                        sync.Mutex // orders the start of work with Close
	working                   sync.WaitGroup
	requests, whatIfs, copies chan struct{} // semaphores
	depositing                sync.Mutex
	slow                      sync.Map // the requests that are taking a while, as a set of requestKey
}

// requestKey tells a client's repeat of a request from a new one.
type requestKey struct{ subject, inbox, body string }

// handler returns the body of the reply.
type handler func(ctx context.Context, name string, request []byte) ([]byte, error)

// Start registers the service.
func Start(env *lead.Env, supervisor *supervise.Supervisor, client *events.Client) (_ *Service, err error) {
	s := &Service{
		env: env, supervisor: supervisor, client: client,
		requests: make(chan struct{}, mostRequests), whatIfs: make(chan struct{}, env.Config.WhatIfs), copies: make(chan struct{}, mostCopies),
	}
	s.service, err = micro.AddService(env.JS.Conn(), micro.Config{
		Name: "reslot", Version: "1.0.0", Description: "Questions about reslot's schedules",
		Metadata: map[string]string{"daemon": env.Config.Name, "namespace": env.Config.Namespace}, QueueGroupDisabled: true,
	})
	if err != nil {
		return nil, err
	}
	s.ctx, s.cancel = context.WithCancel(context.Background())
	err = s.service.AddEndpoint("list", s.endpoint(s.list), micro.WithEndpointSubject(s.env.JS.Named(wire.List)))
	for verb, handle := range map[string]handler{
		wire.Status: s.status, wire.Snapshot: s.snapshot, wire.Outline: s.outline, wire.Resources: s.resources,
		wire.Explain: s.explain, wire.WhatIf: s.whatIf, wire.Backup: s.backup,
	} {
		err = errors.Join(err, s.service.AddEndpoint(verb, s.endpoint(handle), micro.WithEndpointSubject(s.env.JS.Named(wire.API)+"*."+verb)))
	}
	if err != nil {
		s.Close()
		return nil, err
	}
	s.spawn(s.keepDroppingReplies)
	return s, nil
}

// Stopped reports whether the service has stopped itself, as it does if it falls too far behind.
func (s *Service) Stopped() bool { return s.service.Stopped() }

// Close drops the requests in hand; their clients ask again.
func (s *Service) Close() {
	_ = s.service.Stop()
	s.mu.Lock()
	s.cancel()
	s.mu.Unlock()
	s.working.Wait()
}

// spawn runs work on a goroutine, unless the service is closing.
func (s *Service) spawn(work func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.ctx.Err() == nil {
		s.working.Go(work)
	}
}

// endpoint answers on a goroutine, so that a busy schedule holds up no other. An answer that comes
// quickly goes through micro, which can then count its time and its errors.
func (s *Service) endpoint(handle handler) micro.HandlerFunc {
	const quickly = 5 * time.Millisecond
	return func(request micro.Request) {
		subject, inbox, body := request.Subject(), request.Reply(), request.Data()
		// A client asks again in case the leader has died. To answer again would copy a large schedule many times over.
		asked := requestKey{subject, inbox, string(body)}
		if _, inHand := s.slow.Load(asked); inHand {
			return
		}
		select {
		case s.requests <- struct{}{}:
		default:
			respond(request, refusal(wire.Failf(wire.Busy, "the daemon has %d requests in hand", mostRequests)))
			return
		}
		quick, slow := make(chan *nats.Msg), make(chan struct{})
		defer close(slow)
		s.spawn(func() {
			defer func() { <-s.requests }()
			reply := s.answer(handle, subject, body)
			select {
			case quick <- reply:
			case <-slow:
				s.slow.Delete(asked)
				if reply != nil && inbox != "" {
					reply.Subject = inbox
					_ = s.env.JS.Conn().PublishMsg(reply) // the client asks again
				}
			}
		})
		select {
		case reply := <-quick:
			respond(request, reply)
		case <-time.After(quickly):
			s.slow.Store(asked, nil)
		}
	}
}

func respond(request micro.Request, reply *nats.Msg) {
	if reply == nil {
		return
	}
	if code := reply.Header.Get(micro.ErrorCodeHeader); code != "" {
		_ = request.Error(code, reply.Header.Get(micro.ErrorHeader), reply.Data)
	} else {
		_ = request.Respond(reply.Data, micro.WithHeaders(micro.Headers(reply.Header)))
	}
}

// answer returns the reply, or nil if that is for another daemon to give.
func (s *Service) answer(handle handler, subject string, request []byte) *nats.Msg {
	ctx, cancel := context.WithTimeout(s.ctx, longestAnswer)
	defer cancel()
	name, _, _ := strings.Cut(strings.TrimPrefix(subject, s.env.JS.Named(wire.API)), ".")
	if err := wire.CheckName(name); err != nil {
		return refusal(wire.Failf(wire.Refused, "%v", err))
	}
	body, err := handle(ctx, name, request)
	for errors.Is(err, lead.ErrGone) && wire.Sleep(ctx, 20*time.Millisecond) == nil {
		body, err = handle(ctx, name, request)
	}
	reply := &nats.Msg{Data: body}
	if err == nil && len(body) > wire.Room(s.env.JS.Conn()) {
		reply, err = s.deposit(ctx, body)
	}
	switch {
	case errors.Is(err, supervise.ErrElsewhere) || s.ctx.Err() != nil:
		return nil
	case err != nil:
		return refusal(err)
	}
	return reply
}

func refusal(err error) *nats.Msg {
	failure, ok := errors.AsType[*wire.Error](err)
	if !ok {
		failure = wire.Failf(wire.Unavailable, "%v", err)
	}
	body, _ := json.Marshal(failure, lenient) // two strings
	return &nats.Msg{Data: body, Header: nats.Header{
		micro.ErrorCodeHeader: {strconv.Itoa(failure.Code.Status())},
		micro.ErrorHeader:     {string(failure.Code)},
	}}
}
