// Package folder lays out a daemon's data folder, and keeps other daemons out of it.
package folder

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"unicode"

	"github.com/nats-io/nuid"

	"reslot/internal/wire"
)

const (
	extension = ".db"
	// runsKept covers a daemon that dies again and again before it has cleared their leases away.
	runsKept = 32
)

// Folder is an open data folder.
type Folder struct {
	// Run names this use of the folder, and Earlier those before. Since the folder is locked they are
	// dead, and their leases need not be waited out.
	Run     string
	Earlier []string

	path, namespace string
	lock            *os.File
}

// Open makes the folder if need be, and locks it. JetStream's own folder has no lock, so this comes first.
func Open(path, namespace string) (*Folder, error) {
	f := &Folder{Run: nuid.Next(), path: path, namespace: namespace}
	if err := os.MkdirAll(f.schedules(), 0o700); err != nil {
		return nil, fmt.Errorf("cannot make the data folder: %w", err)
	}
	var err error
	if f.lock, err = os.OpenFile(filepath.Join(path, "lock"), os.O_RDWR|os.O_CREATE, 0o600); err != nil {
		return nil, fmt.Errorf("cannot use the data folder: %w", err)
	}
	if err := lock(f.lock); err != nil {
		return nil, errors.Join(fmt.Errorf("another daemon is using the data folder %s; stop it, or give this one its own with --data", path), f.lock.Close())
	}
	runs := filepath.Join(path, "runs")
	text, _ := os.ReadFile(runs) // without it, a restart only takes a lease longer
	f.Earlier = strings.Fields(string(text))
	f.Earlier = f.Earlier[:min(len(f.Earlier), runsKept)]
	if err := os.WriteFile(runs+".draft", []byte(f.Run+"\n"+strings.Join(f.Earlier, "\n")), 0o600); err == nil {
		_ = os.Rename(runs+".draft", runs)
	}
	return f, nil
}

// Close unlocks the folder.
func (f *Folder) Close() error { return f.lock.Close() }

// Path returns where the folder is.
func (f *Folder) Path() string {
	if path, err := filepath.Abs(f.path); err == nil {
		return path
	}
	return f.path
}

// Streams returns the folder of the embedded server.
func (f *Folder) Streams() string { return filepath.Join(f.path, "nats") }

// schedules has a folder for each namespace, so that a forgotten setting carries no schedule into another.
func (f *Folder) schedules() string {
	if f.namespace == "" {
		return filepath.Join(f.path, "schedules")
	}
	return filepath.Join(f.path, "schedules-"+f.namespace)
}

// File returns the path of a schedule's file. A capital gets a "+" before it, for file systems that
// ignore case.
func (f *Folder) File(name string) string {
	var file strings.Builder
	for _, r := range name {
		if unicode.IsUpper(r) {
			file.WriteByte('+')
		}
		file.WriteRune(r)
	}
	if file.Len() > 230 { // with the extensions, a file's name has at most 255 bytes
		return filepath.Join(f.schedules(), name+extension)
	}
	return filepath.Join(f.schedules(), file.String()+extension)
}

// Names returns the schedules that have a file.
func (f *Folder) Names() ([]string, error) {
	entries, err := os.ReadDir(f.schedules())
	var names []string
	for _, entry := range entries {
		name, ok := strings.CutSuffix(strings.ReplaceAll(entry.Name(), "+", ""), extension)
		if ok && wire.CheckName(name) == nil && filepath.Base(f.File(name)) == entry.Name() {
			names = append(names, name)
		}
	}
	return names, err
}
