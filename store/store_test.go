package store

import (
	"bytes"
	"compress/gzip"
	"errors"
	"flag"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/go-json-experiment/json"
	bolt "go.etcd.io/bbolt"

	"reslot/schedule"
)

var keep = flag.Bool("keep-format", false, "write testdata for the present format")

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func check(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func job(id string, length int) schedule.Job {
	return schedule.Job{ID: id, Mode: schedule.Mode{Duration: new(schedule.Duration(length))}}
}

func at(start int64) *schedule.Placement {
	return &schedule.Placement{Start: schedule.Tick(start), End: schedule.Tick(start + 1), Resources: []string{}}
}

func open(tb testing.TB, path string) *Store {
	tb.Helper()
	s := must(Open(path))
	tb.Cleanup(func() { s.Close() })
	return s
}

func fresh(tb testing.TB) *Store {
	tb.Helper()
	return open(tb, filepath.Join(tb.TempDir(), "s.db"))
}

// commit writes the next revision, with one applied id and one message.
func commit(s *Store, delta schedule.Delta) *Record {
	h := s.Head()
	head := Head{Term: 1, Parent: h.Term, Step: h.Step + 1, Serial: h.Serial + 1, Revision: h.Revision + 1, Loaded: true, Now: schedule.Tick(int64(h.Step))}
	applied := []AppliedID{{ID: fmt.Sprint("e", head.Step), Time: int64(head.Step)}}
	r := must(NewRecord(head, delta, applied, [][]byte{fmt.Append(nil, "update ", head.Step)}))
	return must(r, s.Commit(r))
}

// sample commits a load and a repair, and returns their records.
func sample(s *Store, jobs int) []*Record {
	p := &schedule.Problem{Name: "s", Start: schedule.Tick(0), Resources: []schedule.Resource{{ID: "r"}}, Placements: map[string]schedule.Placement{}}
	for i := range jobs {
		p.Jobs = append(p.Jobs, job(fmt.Sprint("j", jobs-i), 1))
		p.Placements[p.Jobs[i].ID] = *at(int64(i))
	}
	return []*Record{commit(s, schedule.Delta{Whole: p}), commit(s, schedule.Delta{
		Removed: []string{"j1", "j3"}, Jobs: []schedule.Job{job("j3", 3), job("a", 4), job("j2", 2)},
		Resources: []schedule.Resource{{ID: "q"}, {ID: "r", Capacity: new(2)}},
		Standings: []schedule.Standing{{Job: "a", Placement: at(9), Reason: "added"}, {Job: "j2", Reason: "no room"}},
	})}
}

const sampleOf4 = `{"name":"s","start":0,"now":1,"resources":[{"id":"r","capacity":2},{"id":"q"}],` +
	`"jobs":[{"id":"j4","duration":1},{"id":"j2","duration":2},{"id":"j3","duration":3},{"id":"a","duration":4}],` +
	`"placements":{"a":{"start":9,"end":10,"resources":[]},"j4":{"start":0,"end":1,"resources":[]}},"revision":2,` +
	`"reasons":{"a":"added","j2":"no room"}} [{e1 1} {e2 2}] ["update 2"]`

func contents(s *Store) (string, error) {
	p, applied, err := s.Read()
	if err != nil {
		return "", err
	}
	last, err := s.Outbox(s.Head().Serial)
	p.Score = nil
	return fmt.Sprintf("%s %v %q", must(json.Marshal(p, json.Deterministic(true))), applied, last), err
}

func expectSample(t *testing.T, s *Store) {
	t.Helper()
	if got := must(contents(s)); got != sampleOf4 {
		t.Errorf("the store holds\n%s\nnot\n%s", got, sampleOf4)
	}
}

func TestDeltasOutlastTheProcess(t *testing.T) {
	s := fresh(t)
	if p, _, err := s.Read(); p != nil || err != nil {
		t.Errorf("an empty store has %v, %v", p, err)
	}
	sample(s, 4)
	head := s.Head()
	check(t, s.Close())
	s = open(t, s.path)
	expectSample(t, s)
	if !reflect.DeepEqual(s.Head(), head) || !s.Applied("e2") || s.Applied("e3") {
		t.Errorf("the head is %+v, and the ids %v", s.Head(), s.applied)
	}
}

func sent(r *Record) *Record {
	received := new(Record)
	return must(received, received.UnmarshalBinary(must(r.MarshalBinary())))
}

func TestRecordsRebuildAStore(t *testing.T) {
	s, byRecords, byCheckpoint := fresh(t), fresh(t), fresh(t)
	records := sample(s, 4)
	if err := byRecords.Commit(records[1]); !errors.Is(err, ErrStale) {
		t.Errorf("a delta to nothing got %v", err)
	}
	check(t, byRecords.Commit(sent(records[0]), sent(records[1])))
	expectSample(t, byRecords)
	if err := byRecords.Commit(records[1]); !errors.Is(err, ErrStale) {
		t.Errorf("a delta given twice got %v", err)
	}
	check(t, byCheckpoint.Commit(sent(must(s.Checkpoint()))))
	expectSample(t, byCheckpoint)
}

// A large record is kept in many blocks, and fills a file in several transactions.
func TestALargeLoadKeepsItsOrder(t *testing.T) {
	p := &schedule.Problem{Start: schedule.Tick(0)}
	var standings []schedule.Standing
	for _, i := range rand.New(rand.NewPCG(1, 1)).Perm(2*blockRows + 1) {
		p.Jobs = append(p.Jobs, schedule.Job{ID: fmt.Sprint("j", i), Family: strings.Repeat("f", 1000)})
		standings = append(standings, schedule.Standing{Job: fmt.Sprint("j", i), Placement: at(int64(i))})
	}
	s, byRecord, byCheckpoint := fresh(t), fresh(t), fresh(t)
	check(t, byRecord.Commit(sent(commit(s, schedule.Delta{Whole: p, Standings: standings}))))
	check(t, byCheckpoint.Commit(sent(must(s.Checkpoint()))))
	for _, s := range []*Store{s, byRecord, byCheckpoint} {
		commit(s, schedule.Delta{Jobs: []schedule.Job{job("added", 1)}})
		read, _, err := s.Read()
		check(t, err)
		if !reflect.DeepEqual(read.Jobs, append(p.Jobs, job("added", 1))) || len(read.Placements) != len(p.Jobs) || read.Placements["j7"].Start.Unix() != 7 {
			t.Errorf("%d jobs and %d placements came back, and not as they were given", len(read.Jobs), len(read.Placements))
		}
	}
}

func TestTrim(t *testing.T) {
	s := fresh(t)
	sample(s, 4)
	for range 4 {
		commit(s, schedule.Delta{})
	}
	ids := func() string { return fmt.Sprint(must(s.AppliedIDs()), len(s.applied)) }
	if check(t, s.Trim(time.Unix(2, 0), 100)); ids() != "[{e2 2} {e3 3} {e4 4} {e5 5} {e6 6}] 5" {
		t.Errorf("by age: %s", ids())
	}
	if check(t, s.Trim(time.Unix(0, 0), 2)); ids() != "[{e5 5} {e6 6}] 2" {
		t.Errorf("by count: %s", ids())
	}

	head := s.Head()
	head.Step, head.Serial = head.Step+1, head.Serial+1
	check(t, s.Commit(must(NewRecord(head, schedule.Delta{}, nil, slices.Repeat([][]byte{{1}}, outboxMessages+5)))))
	check(t, s.Trim(time.Unix(0, 0), 2))
	if older, last := must(s.Outbox(head.Serial-1)), must(s.Outbox(head.Serial)); older != nil || len(last) != outboxMessages+5 {
		t.Errorf("a full outbox kept %d older messages, and %d of the last update", len(older), len(last))
	}
}

// A damaged file gives an error, or else what was committed: by the last transaction, or by the one before
// if bbolt has fallen back on its other meta page, which the head then shows.
func TestDamageIsNeverSilent(t *testing.T) {
	s := fresh(t)
	sample(s, 120)
	want := map[uint64]string{2: must(contents(s))}
	commit(s, schedule.Delta{Removed: []string{"j7"}})
	want[3] = must(contents(s))
	var used int
	check(t, s.file.view(func(tx *bolt.Tx) error { used = int(tx.Size()); return nil }))
	good, random, noticed := must(os.ReadFile(s.path))[:used], rand.New(rand.NewPCG(1, 0)), 0
	for trial := range 300 {
		bad, page := bytes.Clone(good), os.Getpagesize()
		switch spot := random.IntN(used); trial % 6 {
		case 0:
			bad = bad[:spot*min(trial, 1)]
		case 1:
			clear(bad[spot/page*page:][:page])
		case 2:
			bad[spot/page*page+spot%64] ^= 1 << random.IntN(8) // a page's header
		default:
			bad[spot] ^= 1 << random.IntN(8)
		}
		path := filepath.Join(filepath.Dir(s.path), fmt.Sprint(trial))
		check(t, os.WriteFile(path, bad, 0o600))
		damaged, err := Open(path)
		if err == nil {
			var got string
			if got, err = contents(damaged); err == nil && got != want[damaged.Head().Step] {
				t.Errorf("trial %d was read as\n%s", trial, got)
			}
			damaged.Close()
		}
		if errors.Is(err, ErrCorrupt) {
			noticed++
		} else if err != nil {
			t.Errorf("trial %d: %v", trial, err)
		}
	}
	if noticed < 100 {
		t.Errorf("only %d trials did any damage", noticed)
	}
}

func TestNewerFormatIsLeftAlone(t *testing.T) {
	s := fresh(t)
	sample(s, 4)
	check(t, s.file.update(func(tx *bolt.Tx) error {
		return tx.Bucket(metaBucket).Put(onlyKey, row{key: onlyKey, ordinal: format + 1}.seal())
	}))
	check(t, s.Close())
	if _, err := Open(s.path); !errors.Is(err, ErrNewer) || errors.Is(err, ErrCorrupt) {
		t.Errorf("got %v", err)
	}
}

// remember commits what only format 2 can hold, after a sample.
func remember(s *Store) {
	commit(s, schedule.Delta{Memory: map[string]string{"kept": "1", "changed": "2", "dropped": "3"}})
	commit(s, schedule.Delta{Memory: map[string]string{"changed": "4", "dropped": ""}, RemovedResources: []string{"q"}})
}

func sampleWithMemory(s *Store) {
	sample(s, 4)
	remember(s)
}

func expectMemory(t *testing.T, s *Store) {
	t.Helper()
	p, _, err := s.Read()
	check(t, err)
	if !reflect.DeepEqual(p.Memory, map[string]string{"kept": "1", "changed": "4"}) || len(p.Resources) != 1 || len(p.Jobs) != 4 || len(p.Placements) != 2 {
		t.Errorf("the store holds %+v", p)
	}
}

func TestALoadReplacesTheMemory(t *testing.T) {
	s := fresh(t)
	sampleWithMemory(s)
	commit(s, schedule.Delta{Whole: &schedule.Problem{Start: schedule.Tick(0), Memory: map[string]string{"new": "5"}}})
	if p, _, err := s.Read(); err != nil || !reflect.DeepEqual(p.Memory, map[string]string{"new": "5"}) {
		t.Errorf("got %+v, %v", p, err)
	}
}

func TestEveryFormatIsRead(t *testing.T) {
	if *keep {
		s := fresh(t)
		sampleWithMemory(s)
		var packed bytes.Buffer
		packer := gzip.NewWriter(&packed)
		must(packer.Write(must(os.ReadFile(s.path))))
		check(t, packer.Close())
		check(t, os.WriteFile(fmt.Sprintf("testdata/format%d.db.gz", format), packed.Bytes(), 0o644))
		check(t, os.WriteFile(fmt.Sprintf("testdata/format%d.record", format), must(must(s.Checkpoint()).MarshalBinary()), 0o644))
	}
	for version := 1; version <= format; version++ {
		packed, path := must(os.ReadFile(fmt.Sprintf("testdata/format%d.db.gz", version))), filepath.Join(t.TempDir(), "old.db")
		check(t, os.WriteFile(path, must(io.ReadAll(must(gzip.NewReader(bytes.NewReader(packed))))), 0o600))
		file := open(t, path)
		s, record := fresh(t), new(Record)
		check(t, record.UnmarshalBinary(must(os.ReadFile(fmt.Sprintf("testdata/format%d.record", version)))))
		check(t, s.Commit(record))
		for _, s := range []*Store{file, s} {
			if version == 1 {
				expectSample(t, s)
				remember(s)
			}
			check(t, s.Close())
			expectMemory(t, open(t, s.path))
		}
	}
}

func FuzzRecord(f *testing.F) {
	r := must(NewRecord(Head{Loaded: true}, schedule.Delta{Jobs: []schedule.Job{job("a", 1)}}, []AppliedID{{ID: "e"}}, [][]byte{{1}}))
	f.Add(must(r.MarshalBinary()))
	f.Add(r.edits)
	f.Fuzz(func(t *testing.T, data []byte) {
		var again Record
		err := eachEdit(data, func(t table, key, value []byte) error { again.edit(t, key, value); return nil })
		for _, err := range []error{err, again.UnmarshalBinary(data)} {
			if err != nil && !errors.Is(err, ErrCorrupt) && !errors.Is(err, ErrNewer) {
				t.Error(err)
			}
		}
	})
}

// BenchmarkCommit shows that a commit's cost does not depend on the size of the schedule.
func BenchmarkCommit(b *testing.B) {
	for _, jobs := range []int{3_000, 300_000} {
		b.Run(fmt.Sprint(jobs), func(b *testing.B) {
			s := fresh(b)
			sample(s, jobs)
			b.ReportAllocs()
			for b.Loop() {
				commit(s, schedule.Delta{Standings: []schedule.Standing{{Job: fmt.Sprint("j", 4+rand.IntN(jobs-4)), Placement: at(5)}}})
			}
		})
	}
}
