//go:build unix

package main

import (
	"archive/zip"
	"bufio"
	"errors"
	"io"
	"os"
	"strconv"
	"strings"
)

// content writes an input that may be too large to hold. Errors wait in the writer.
type content func(*bufio.Writer)

func text(s string) content { return func(w *bufio.Writer) { _, _ = w.WriteString(s) } }

// repeat writes form n times, with its "@" as a number from 0.
func repeat(form, separator string, n int) content {
	before, after, numbered := strings.Cut(form, "@")
	return func(w *bufio.Writer) {
		for i := range n {
			if i > 0 {
				text(separator)(w)
			}
			if text(before)(w); numbered {
				text(strconv.Itoa(i) + after)(w)
			}
		}
	}
}

func list(form string, n int) content { return repeat(form, ",", n) }

// in puts c in place of the "…" of a frame.
func (c content) in(frame string) content {
	before, after, _ := strings.Cut(frame, "…")
	return func(w *bufio.Writer) {
		text(before)(w)
		c(w)
		text(after)(w)
	}
}

// asSheet makes c the one sheet of a workbook, which has little else.
func (c content) asSheet() content {
	return func(w *bufio.Writer) {
		archive := zip.NewWriter(w)
		_, _ = archive.Create("xl/workbook.xml")
		if part, err := archive.Create("xl/worksheets/sheet1.xml"); err == nil {
			_ = c.in("<worksheet>…</worksheet>").writeTo(part)
		}
		_ = archive.Close()
	}
}

func (c content) writeTo(out io.Writer) error {
	w := bufio.NewWriterSize(out, 1<<20)
	c(w)
	return w.Flush()
}

func (c content) String() string {
	var out strings.Builder
	_ = c.writeTo(&out) // a Builder takes all
	return out.String()
}

func (c content) save(path string) (size int64, err error) {
	file, err := os.Create(path)
	if err != nil {
		return 0, err
	}
	err = errors.Join(c.writeTo(file), file.Sync()) // or the disk would be busy during the timing
	size, _ = file.Seek(0, io.SeekCurrent)
	return size, errors.Join(err, file.Close())
}
