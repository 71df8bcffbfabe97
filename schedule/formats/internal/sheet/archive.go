package sheet

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"strings"

	"github.com/klauspost/compress/flate"

	"reslot/internal/limits"
)

// IsWorkbook reports whether data begins as a zip archive does, which an xlsx file is.
func IsWorkbook(data []byte) bool { return bytes.HasPrefix(data, []byte("PK\x03\x04")) }

// checkArchive refuses a workbook that is small as a file and vast in memory, before excelize opens it.
func checkArchive(data []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return fmt.Errorf("the workbook is cut short or damaged: %w", err)
	}
	left, hasBook := uint64(limits.WorkbookBytes), false
	for _, part := range archive.File { // archive/zip holds each part to the size that it declares
		if part.UncompressedSize64 > left {
			return fmt.Errorf("the workbook unpacks to more than %d bytes, which is the limit; save the table as CSV", limits.WorkbookBytes)
		}
		left -= part.UncompressedSize64
		hasBook = hasBook || strings.HasSuffix(strings.ToLower(part.Name), "workbook.xml")
	}
	if !hasBook {
		return errors.New("this is a zip archive but no xlsx workbook; unpack it, or save the table as xlsx or CSV")
	}
	archive.RegisterDecompressor(zip.Deflate, flate.NewReader) // quicker than the standard one
	parts := make([][]byte, len(archive.File))
	var atLeast, exactly extent
	for i, part := range archive.File {
		if parts[i], err = unpack(part); err != nil {
			return fmt.Errorf("the workbook is damaged: %s: %w", part.Name, err)
		}
		if atLeast.skim(parts[i]); atLeast.err() != nil {
			return atLeast.err()
		}
	}
	for i, part := range parts {
		if err := exactly.parse(part); err != nil {
			return fmt.Errorf("the workbook is damaged: %s: %w", archive.File[i].Name, err)
		}
	}
	return exactly.err()
}

func unpack(part *zip.File) ([]byte, error) {
	packed, err := part.Open()
	if err != nil {
		return nil, err
	}
	defer packed.Close()
	content := bytes.NewBuffer(make([]byte, 0, part.UncompressedSize64+bytes.MinRead))
	_, err = content.ReadFrom(packed)
	return content.Bytes(), err
}
