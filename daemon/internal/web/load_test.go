package web_test

import (
	"io"
	"mime/multipart"
	"os"
	"strings"
	"testing"
)

const orders = "/v1/schedules/orders?timezone=Europe/Berlin&start=2027-03-01+07:00&set=problem.clock=manual"

func testFile(name string) string { return string(must(os.ReadFile("testdata/" + name))) }

// form returns the body and the header of a form, from each part's name and content.
func form(parts ...string) (body, header string) {
	var text strings.Builder
	writer := multipart.NewWriter(&text)
	for i := 0; i < len(parts); i += 2 {
		must(io.WriteString(must(writer.CreateFormFile(parts[i], parts[i]+".csv")), parts[i+1]))
	}
	_ = writer.Close() // a Builder does not fail
	return text.String(), "Content-Type: " + writer.FormDataContentType()
}

func TestATableIsTriedAndThenLoaded(t *testing.T) {
	s := newSite(t)
	s.call("PUT "+orders+"&dry_run", testFile("orders.csv")).want(t, 200,
		`"dry_run":true`, `"read_jobs":4`, `"header":"Duration (min)","field":"duration"`)
	s.call("GET /v1/schedules/orders", "").want(t, 404)

	s.call("PUT "+orders, testFile("orders.csv")).want(t, 200, `"schedule":"orders","revision":1`)
	s.call("GET /v1/schedules/orders/explain?job=gearbox.1", "").want(t, 200, `"start":"2027-03-01T06:00:00Z"`)
}

func TestALoadNamesWhatItRemovesAndAMergeKeepsIt(t *testing.T) {
	s := newSite(t)
	const file = `{"start": 0, "end": 1000, "resources": [{"id": "mill"}], "jobs": [{"id": "pin", "duration": 10, "needs": ["mill"]}]}`
	s.call("PUT "+shop+"?dry_run=true", file).want(t, 200, `"removed":[`, `"job":"shaft"`)
	s.call("PUT "+shop+"?merge", file).want(t, 200, `"revision":2`)
	s.call("GET "+shop, "").want(t, 200, `"jobs":6`)
}

func TestAFormBringsATableOfResources(t *testing.T) {
	s := newSite(t)
	body, header := form("resources", "Machine,Capacity\nsaw,3\nmill,1\nlathe,1\ndrill,1\n", "file", testFile("orders.csv"))
	s.call("PUT "+orders, body, header).want(t, 200, `"field":"resource.capacity"`)
	s.call("GET /v1/schedules/orders/resources", "").want(t, 200, `{"id":"saw","capacity":3`)
}

func TestABadLoadIsToldItsFaultAndChangesNothing(t *testing.T) {
	s := newSite(t)
	table := testFile("orders.csv")
	for _, c := range []struct{ query, body, phrase string }{
		{"dryrun", table, `unknown parameter \"dryrun\"`},
		{"dry_run=%zz", table, "cannot read the query"},
		{"merge=perhaps", table, "true or false"},
		{"timezone=Europe/Berln", table, "Europe/Berln"},
		{"site=19N", table, "LAT,LON"},
		{"map=duration", table, `--map takes FIELD=COLUMN`},
		{"set=setup=1&set=Setup=2", table, "twice"},
		{"", "", "is empty"},
		{"", `{"start": 0, "jobz": []}`, "jobz"},
		{"timezone=UTC", strings.Replace(table, "120", "soon", 1), `"columns":[`},
	} {
		s.call("PUT "+shop+"?"+c.query, c.body).want(t, 400, c.phrase)
	}
	for _, parts := range [][]string{{"resources", table}, {"file", table, "dry_run", "true"}} {
		body, header := form(parts...)
		s.call("PUT "+shop, body, header).want(t, 400, `\"file\"`)
	}
	huge := s.request("PUT "+shop, "", "Expect: 100-continue")
	huge.Body, huge.ContentLength = io.NopCloser(io.LimitReader(spaces{}, 1<<30)), 1<<30
	s.do(huge).want(t, 413, "128 MiB")
	if s.revision() != 1 {
		t.Error("a refused load was published")
	}
}

type spaces struct{}

func (spaces) Read(p []byte) (int, error) { return copy(p, strings.Repeat(" ", len(p))), nil }

func TestALoadIsGuardedAsOtherWritesAre(t *testing.T) {
	s := newSite(t, withToken)
	file := testFile("shop.yaml")
	s.call("PUT "+shop, file).want(t, 401)
	s.call("PUT "+shop, file, bearer, "Origin: https://other.example").want(t, 403, "other origins")
	s.call("PUT "+shop, file, bearer, "Host: reslot:8080").want(t, 403, "http_hosts")
	s.call("PUT "+shop, file, bearer).want(t, 200, `"revision":2`)
}
