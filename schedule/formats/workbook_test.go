package formats_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"reslot/schedule/formats"
)

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func addSheet(tb testing.TB, book *excelize.File, name string, rows ...[]any) {
	tb.Helper()
	_, err := book.NewSheet(name)
	must(tb, err)
	for i, row := range rows {
		must(tb, book.SetSheetRow(name, fmt.Sprintf("A%d", i+1), &row))
	}
}

func setFormat(tb testing.TB, book *excelize.File, cell string, style excelize.Style) {
	tb.Helper()
	id, err := book.NewStyle(&style)
	must(tb, err)
	must(tb, book.SetCellStyle("Orders", cell, cell, id))
}

func saved(tb testing.TB, book *excelize.File) string {
	tb.Helper()
	file, err := book.WriteToBuffer()
	must(tb, err)
	return file.String()
}

func ordersWorkbook(tb testing.TB, from1904 bool) *excelize.File {
	tb.Helper()
	book := excelize.NewFile()
	must(tb, book.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &from1904}))
	addSheet(tb, book, "Read me", []any{"This week's orders"})
	addSheet(tb, book, "Orders",
		[]any{"Week 1"},
		nil,
		[]any{"ID", "Hours", "Setup", "Machine", "Release", "Due", "Preempts"},
		[]any{"007", 1.125, 1.0625, "saw", time.Date(2027, 1, 4, 8, 0, 0, 0, time.UTC), time.Date(2027, 1, 8, 0, 0, 0, 0, time.UTC), true},
		[]any{8, 0.1 + 0.2, 0.0125, nil, "2027-01-05 09:00", nil, false, "rush"})
	addSheet(tb, book, "Machines", []any{"Name", "Capacity"}, []any{"saw", 2})
	setFormat(tb, book, "B4", excelize.Style{CustomNumFmt: new(`0.0 "hrs"`)})
	setFormat(tb, book, "C4", excelize.Style{CustomNumFmt: new("[h]:mm")})
	setFormat(tb, book, "C5", excelize.Style{NumFmt: 20})
	setFormat(tb, book, "E4", excelize.Style{CustomNumFmt: new(`[$-407]dd\.mm\.yy hh:mm`)})
	setFormat(tb, book, "F4", excelize.Style{NumFmt: 14})
	must(tb, book.MergeCell("Orders", "A1", "G1"))
	must(tb, book.MergeCell("Orders", "D4", "D5"))
	return book
}

func TestWorkbookGivesValuesNotDisplays(t *testing.T) {
	for _, from1904 := range []bool{false, true} {
		wantProblem(t, read(t, saved(t, ordersWorkbook(t, from1904)), utc), `
start: 2027-01-03T06:30:00Z
resources: [{id: saw, capacity: 2}]
jobs:
- {id: "007", duration: 4050, setup: 25h30m, needs: [saw], windows: [{start: 2027-01-04T08:00:00Z}], due: 2027-01-09T00:00:00Z, preempts: true}
- {id: "8", duration: 18m, setup: 18m, needs: [saw], windows: [{start: 2027-01-05T09:00:00Z}], labels: {column_8: rush}}`)
	}
}

func TestWorkbookWithTwoSheetsOfJobs(t *testing.T) {
	book := ordersWorkbook(t, false)
	addSheet(t, book, "Next week", []any{"id", "duration"}, []any{"x", 5})
	wantRefusal(t, saved(t, book), utc, "--sheet", `"Next week"`)
	wantRefusal(t, saved(t, book), formats.Options{Sheet: "Last week"}, "no sheet is named")
	if id := read(t, saved(t, book), formats.Options{Sheet: "next week"}).Jobs[0].ID; id != "x" {
		t.Errorf("read job %q from the wrong sheet", id)
	}
	must(t, book.SetSheetVisible("Next week", false))
	if id := read(t, saved(t, book), utc).Jobs[0].ID; id != "007" {
		t.Errorf("read job %q from a hidden sheet", id)
	}
}

func TestCellsOfEachType(t *testing.T) {
	const hour = 1.0 / 24
	book := excelize.NewFile()
	addSheet(t, book, "Orders",
		[]any{"id", "duration (min)", "setup (h)", "ra", "dec", "date", "start"},
		[]any{"a", "1.290", "0,25", (5.5 + 0.3/3600) * hour, -0.5 * hour, 46391, 9 * hour},
		[]any{"b", 1.125, nil, 13 * hour, -43.25 * hour})
	for cell, format := range map[string]int{"D2": 21, "E2": 21, "D3": 21, "E3": 46, "F2": 22, "G2": 21} {
		setFormat(t, book, cell, excelize.Style{NumFmt: format})
	}
	for _, options := range []formats.Options{utc, flags("map release=date+start")} {
		wantSame(t, read(t, saved(t, book), options), read(t, `id,duration,setup,ra,dec,start
a,1290m,15m,5:30:00.3,-0.5,2027-01-04 09:00
b,68,,195,-43.25,`, utc))
	}
}

func TestFormulaWithNoResult(t *testing.T) {
	const sheet = `<sheetData><row><c t="str"><v>duration</v></c><c t="str"><v>setup</v></c></row><row><c><v>5</v></c>%s</row></sheetData>`
	wantRefusal(t, withSheetXML(t, fmt.Sprintf(sheet, `<c><f>A2*2</f><v/></c>`)), utc, `f[Sheet1]:2: column "setup"`, "formula's result")
	if setup := read(t, withSheetXML(t, fmt.Sprintf(sheet, `<c t="str"><f>""</f><v/></c>`)), utc).Jobs[0].Setup; setup != nil {
		t.Errorf("a formula that gives no text gave a setup of %d", *setup)
	}
}

// withSheetXML returns a workbook whose only sheet is the given XML.
func withSheetXML(tb testing.TB, xml string) string {
	tb.Helper()
	empty := saved(tb, excelize.NewFile())
	parts, err := zip.NewReader(strings.NewReader(empty), int64(len(empty)))
	must(tb, err)
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for _, part := range parts.File {
		if part.Name != "xl/worksheets/sheet1.xml" {
			must(tb, archive.Copy(part))
			continue
		}
		w, err := archive.Create(part.Name)
		must(tb, err)
		_, err = fmt.Fprintf(w, `<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">%s</worksheet>`, xml)
		must(tb, err)
	}
	must(tb, archive.Close())
	return out.String()
}

func TestWorkbooksThatAreSmallOnlyAsFiles(t *testing.T) {
	var wide strings.Builder
	for row := 1; row < 1000; row++ {
		fmt.Fprintf(&wide, `<row r="%d"><c r="XFD%[1]d"><v>1</v></c></row>`, row)
	}
	wantRefusal(t, withSheetXML(t, "<sheetData>"+wide.String()+"</sheetData>"), utc, "spans more than")
	wantRefusal(t, withSheetXML(t, `<sheetData><row r="2000000000"/></sheetData>`), utc, "spans more than")
	wantRefusal(t, withSheetXML(t, "<mergeCells>"+strings.Repeat(`<mergeCell ref="A1:A2"/>`, 20_001)+"</mergeCells>"), utc, "merged ranges")

	var bomb bytes.Buffer
	archive := zip.NewWriter(&bomb)
	_, err := archive.CreateRaw(&zip.FileHeader{Name: "xl/workbook.xml", Method: zip.Deflate, UncompressedSize64: 1 << 40})
	must(t, err)
	must(t, archive.Close())
	wantRefusal(t, bomb.String(), utc, "unpacks to more than")
}

func TestDamagedWorkbook(t *testing.T) {
	whole := saved(t, ordersWorkbook(t, false))
	wantRefusal(t, whole[:len(whole)/2], utc, "cut short or damaged")
	wantRefusal(t, withSheetXML(t, `<sheetData><row><c t="inlineStr"><is><t>id</t></is></c></row><row><c><v>1</c></row></sheetData>`), utc, "damaged")
}
