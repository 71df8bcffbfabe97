package formats_test

import (
	"fmt"
	"strings"
	"testing"

	"reslot/internal/limits"
	"reslot/schedule/formats"
)

func TestTextPastALimitIsRefused(t *testing.T) {
	const header = "id,duration\n"
	wantRefusal(t, header+strings.Repeat("a,1\n", limits.Jobs+1), utc, "more than 2000000 rows")
	wantRefusal(t, header+strings.Repeat(strings.Repeat(",", 999)+"\n", limits.TableCells/1000), utc, "more than 50000000 cells")
	wantRefusal(t, header+"\"a\nb\",1\n"+strings.Repeat(",", limits.RowCells), utc, "line 4 has more than 65536 cells")
	wantRefusal(t, fmt.Sprint(limits.Jobs/4+1, " 4\n")+strings.Repeat("0 7 1 7 2 7 3 7\n", limits.Jobs/4+1), utc, "more than 2000000 operations")
	wantRefusal(t, "PRECEDENCE RELATIONS:\n"+strings.Repeat("1 1 0\n", limits.Jobs+1), utc, "more than 2000000 tasks")
}

func TestWhatIsNoRowOrCellIsNotCounted(t *testing.T) {
	label := strings.Repeat(",", limits.RowCells) + strings.Repeat("\nx", limits.Jobs+1)
	for _, table := range []string{
		"id,duration\na,1\n" + strings.Repeat(",\n", limits.Jobs+1),
		`"` + label + "\"\nid,duration\na,1\n",
	} {
		if p := read(t, table, formats.Options{Format: formats.CSV}); len(p.Jobs) != 1 {
			t.Errorf("got %d jobs", len(p.Jobs))
		}
	}
}
