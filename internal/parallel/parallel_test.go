package parallel

import (
	"errors"
	"io"
	"slices"
	"testing"
)

func TestSharesKeepTheOrderAndReportAFailure(t *testing.T) {
	for count, want := range map[int][][2]int{0: {}, 3: {{0, 3}}, 4: {{0, 4}}, 9: {{0, 4}, {4, 8}, {8, 9}}} {
		got, err := Shares(count, 4, func(from, to int) ([2]int, error) {
			if to == count {
				return [2]int{from, to}, io.EOF
			}
			return [2]int{from, to}, nil
		})
		if !slices.Equal(got, want) || errors.Is(err, io.EOF) != (count > 0) {
			t.Errorf("%d gave %v and %v", count, got, err)
		}
	}
}
