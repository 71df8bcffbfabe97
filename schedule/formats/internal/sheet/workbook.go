package sheet

import (
	"bytes"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"reslot/internal/limits"
)

// Workbook returns the visible sheets of an xlsx file. Cells hold values, not what is displayed:
// numbers in full, dates as 2027-01-04 or 2027-01-04T20:00:00, and times of day or lengths as 1:30:00.
func Workbook(data []byte) (sheets []Sheet, err error) {
	if err := checkArchive(data); err != nil {
		return nil, err
	}
	defer func() { // excelize trusts the indices that a workbook holds
		if cause := recover(); cause != nil {
			sheets, err = nil, fmt.Errorf("the workbook is damaged: %v", cause)
		}
	}()
	file, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{
		RawCellValue:      true,
		UnzipSizeLimit:    limits.WorkbookBytes,
		UnzipXMLSizeLimit: limits.WorkbookBytes, // or it would spill to temporary files
	})
	if err != nil {
		return nil, fmt.Errorf("cannot read the workbook: %w", err)
	}
	defer file.Close()
	book := workbook{File: file, styles: map[int]display{}}
	if properties, err := file.GetWorkbookProps(); err == nil && properties.Date1904 != nil {
		book.from1904 = *properties.Date1904
	}
	for _, name := range file.GetSheetList() {
		if visible, _ := file.GetSheetVisible(name); !visible {
			continue
		}
		s, err := book.sheet(name)
		if err != nil {
			return nil, fmt.Errorf("sheet %q: %w", name, err)
		}
		sheets = append(sheets, s)
	}
	return sheets, nil
}

type workbook struct {
	*excelize.File
	from1904 bool
	styles   map[int]display
}

// UnsavedFormula stands for a formula whose result the workbook does not hold.
const UnsavedFormula = "#UNCALCULATED!"

func (b *workbook) sheet(name string) (Sheet, error) {
	s := Sheet{Name: name}
	rows, err := b.GetRows(name)
	if err != nil || len(rows) == 0 {
		return s, err
	}
	// excelize looks through all merged ranges for each cell asked about, so they are taken out first.
	merged, err := b.GetMergeCells(name, true)
	if err == nil {
		err = b.UnmergeCell(name, "A1", "XFD1048576")
	}
	if err != nil {
		return s, fmt.Errorf("it is damaged: %w", err)
	}
	numbers := make([][]bool, len(rows))
	for y, cells := range rows {
		numbers[y] = make([]bool, len(cells))
		for x, raw := range cells {
			place, _ := excelize.CoordinatesToCellName(x+1, y+1) // the rows came from such names
			value, isNumber := b.value(name, place, raw)
			cells[x], numbers[y][x] = clean(value), isNumber
		}
	}
	if err := fillDown(rows, numbers, merged); err != nil {
		return s, err
	}
	for y, cells := range rows {
		s.add(Row{y + 1, cells, numbers[y]})
	}
	return s, nil
}

// fillDown gives a cell that is merged over several rows to each of those that hold something.
func fillDown(rows [][]string, numbers [][]bool, merged []excelize.MergeCell) error {
	filled := 0
	for _, area := range merged {
		x, top, _ := excelize.CellNameToCoordinates(area.GetStartAxis())
		_, bottom, _ := excelize.CellNameToCoordinates(area.GetEndAxis())
		if top < 1 || top > len(rows) || x > len(rows[top-1]) {
			continue
		}
		for y := top; y < min(bottom, len(rows)); y++ {
			missing := max(0, x-len(rows[y]))
			if filled += 1 + missing; filled > limits.WorkbookCells {
				return errWorkbookCells
			}
			if len(rows[y]) > 0 {
				rows[y] = append(rows[y], make([]string, missing)...)
				numbers[y] = append(numbers[y], make([]bool, missing)...)
				rows[y][x-1], numbers[y][x-1] = rows[top-1][x-1], numbers[top-1][x-1]
			}
		}
	}
	return nil
}

func (b *workbook) value(sheet, place, raw string) (value string, isNumber bool) {
	number, err := strconv.ParseFloat(raw, 64)
	if raw != "" && err != nil {
		return raw, false
	}
	switch kind, _ := b.GetCellType(sheet, place); {
	case kind == excelize.CellTypeBool:
		return strconv.FormatBool(raw == "1"), false
	case kind != excelize.CellTypeUnset && kind != excelize.CellTypeNumber:
		return raw, false
	case raw == "":
		if formula, _ := b.GetCellFormula(sheet, place); formula != "" {
			return UnsavedFormula, false
		}
		return "", false
	}
	style, _ := b.GetCellStyle(sheet, place)
	return b.number(number, b.display(style)), true
}

const day = 86400

// clock writes days as hours, minutes and seconds. A right ascension needs the tenths of a second,
// and a declination the sign.
func clock(days float64) string {
	tenths := int64(math.Round(math.Abs(days) * day * 10))
	text := strings.TrimSuffix(fmt.Sprintf("%d:%02d:%02d.%d", tenths/36000, tenths/600%60, tenths/10%60, tenths%10), ".0")
	if days < 0 {
		return "-" + text
	}
	return text
}

func (b *workbook) number(n float64, shown display) string {
	const longestClock, lastDate = 10000, 2958465
	switch {
	case shown == asTime && math.Abs(n) < longestClock, shown != asNumber && math.Abs(n) < 1:
		return clock(n)
	case shown == asNumber || !(n >= 0 && n <= lastDate):
		// A spreadsheet keeps 15 digits; beyond them is the noise of binary fractions.
		n, _ = strconv.ParseFloat(strconv.FormatFloat(n, 'g', 15, 64), 64)
		return strconv.FormatFloat(n, 'f', -1, 64)
	}
	seconds := int64(math.Round(n * day))
	midnight, _ := excelize.ExcelDateToTime(float64(seconds/day), b.from1904) // it fails only below 0
	if shown == asDate && seconds%day == 0 {
		return midnight.Format(time.DateOnly)
	}
	return midnight.Add(time.Duration(seconds%day) * time.Second).Format("2006-01-02T15:04:05")
}

// display is what a number format shows a number as. Nothing else tells a date from a count.
type display int

const (
	asNumber display = iota
	asDate
	asTime
	asDateAndTime
)

func (b *workbook) display(id int) display {
	shown, known := b.styles[id]
	if known {
		return shown
	}
	switch style, err := b.GetStyle(id); {
	case err != nil:
	case style.CustomNumFmt != nil:
		shown = customDisplay(*style.CustomNumFmt)
	default:
		shown = builtInDisplay(style.NumFmt)
	}
	b.styles[id] = shown
	return shown
}

// builtInDisplay follows the table of ECMA-376, part 1, 18.8.30.
func builtInDisplay(format int) display {
	switch {
	case format == 22:
		return asDateAndTime
	case 18 <= format && format <= 21, 32 <= format && format <= 35, 45 <= format && format <= 47:
		return asTime
	case 14 <= format && format <= 17, 27 <= format && format <= 36, 50 <= format && format <= 58:
		return asDate
	}
	return asNumber
}

// formatLiteral matches what a format only prints: quoted and escaped text, colours and locales.
var formatLiteral = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^hms][^\]]*\]|\[magenta\]|general|standard`)

func customDisplay(format string) display {
	format = formatLiteral.ReplaceAllString(strings.ToLower(format), "")
	switch date, clock := strings.ContainsAny(format, "dy"), strings.ContainsAny(format, "hs"); {
	case date && clock:
		return asDateAndTime
	case date:
		return asDate
	case clock || strings.Contains(format, "[m"):
		return asTime
	}
	return asNumber
}
