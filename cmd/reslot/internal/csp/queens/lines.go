package queens

import "encoding/binary"

// The state of a line: a column or a diagonal.
const (
	empty  = 0b00
	taken  = 0b01
	shared = 0b11
)

// run is how many states one read of lines returns.
const run = 28

// lines holds states in two bits each, which keeps those of a million queens in the processor's cache.
type lines []uint8

func newLines(count int) lines { return make(lines, count/4+8) }

func (l lines) get(line int) uint8 { return l[line>>2] >> (line & 3 * 2) & shared }

func (l lines) set(line int, state uint8) {
	shift := line & 3 * 2
	l[line>>2] = l[line>>2]&^(shared<<shift) | state<<shift
}

// occupied returns two bits for each of the run lines from first: 1 if it holds a queen, else 0.
// Three such words add up without a carry between lines.
func (l lines) occupied(first int) uint64 {
	return binary.LittleEndian.Uint64(l[first>>2:]) >> (first & 3 * 2) & 0x5555_5555_5555_5555
}
