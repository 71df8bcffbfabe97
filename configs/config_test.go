package configs

import (
	"os"
	"reflect"
	"strings"
	"testing"
	"time"
	"unicode/utf16"

	"github.com/go-json-experiment/json"
)

func TestEachSourceOverridesTheLast(t *testing.T) {
	c := Default()
	err := c.read([]byte("listen: 127.0.0.1:1\nworkers: 3\nseed: 3\nkeep_jobs: 2d\nhttp_token: 007\nhttp_hosts: [a, b]\nhttp: off\nname:\n"))
	if err != nil {
		t.Fatal(err)
	}
	warnings, err := c.ReadEnvironment([]string{"RESLOT_WORKERS=5", "RESLOT_SEED=5", "RESLOT_NATS_TOKEN=t", "RESLOT_DATA=", "RESLOT_WORKER=9", "RESLOT_SERVICE_HOST=x", "SEED=9"})
	if err != nil || len(warnings) != 1 || !strings.Contains(warnings[0], "did you mean RESLOT_WORKERS") {
		t.Errorf("got %q, %v", warnings, err)
	}
	c.Override(Config{NATS: "nats://n", Workers: 9}, "nats", "seed")

	want := Default()
	want.NATS, want.Token, want.Workers, want.KeepJobs = "nats://n", "t", 5, Duration(48*time.Hour)
	want.HTTP, want.HTTPToken, want.HTTPHosts = Off, "007", []string{"a", "b"}
	if !reflect.DeepEqual(c, want) || c.Check() != nil {
		t.Errorf("got %+v (%v)", c, c.Check())
	}
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	const clean = "# notes\ndata: données\nbudget: 50ms\n"
	wide := []byte{0xff, 0xfe}
	for _, unit := range utf16.Encode([]rune(clean)) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	for _, text := range []string{clean, "\ufeff" + clean, "---\n" + clean, strings.ReplaceAll(clean, "\n", "\r\n"), string(wide), `{"data": "données", "budget": 0.05}`} {
		c := Default()
		if err := c.read([]byte(text)); err != nil || c.Data != "données" || c.Budget != Duration(50*time.Millisecond) {
			t.Errorf("%q gave %q, %v, %v", text, c.Data, c.Budget, err)
		}
	}
}

func TestFaultsNameTheKey(t *testing.T) {
	for text, want := range map[string]string{
		"\nwokers: 2":                     `line 2: unknown key "wokers"; did you mean "workers"?`,
		"workers: two":                    "line 1: workers:",
		"workers: 0":                      "workers: 0 is not between",
		"seed: 1\nseed: 2":                "line 2",
		"keep_jobs: soon":                 "keep_jobs:",
		"http:\n  listen: x":              "http: expected one plain value",
		"http_token: *secret":             "in quotes",
		"http_token: &secret":             "in quotes",
		"http_token: !secret":             "in quotes",
		"- a":                             "key: value",
		"http_token: secret\n\tdata: [":   "line ",
		"data: caf\xe9":                   "UTF-8",
		"listen: 4222":                    "listen: expected HOST:PORT",
		"listen: 0.0.0.0:4222":            "set listen_token, or pass --insecure",
		"http: ':80'":                     "set http_token, or pass --insecure",
		"listen: '[::1]:1'\nnats: n":      "not both",
		"nats_token: secret":              "set listen_token",
		"http_key: -----BEGIN secret":     "http_key: give the name of a file",
		"http_cert: c":                    "http_key",
		"optimize_cron: CRON_TZ=UTC":      "optimize_cron:",
		"optimize_cron: 0 0 30 2 *":       "never comes",
		"optimize_cron: */5 * * * *":      "line 1",
		"log_level: loud":                 "log_level:",
		strings.Repeat("[", 10_000):       "nesting",
		strings.Repeat("# long\n", 10000): "at most 64 KiB",
	} {
		c := Default()
		err := c.read([]byte(text))
		if err == nil {
			err = c.Check()
		}
		if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "secret") {
			t.Errorf("%.40q got %v, not %q", text, err, want)
		}
	}
}

func TestAccessFromEnvironment(t *testing.T) {
	variables := map[string]string{"RESLOT_NATS_CA": "ours", "NATS_CA": "theirs", "NATS_CREDS": "theirs", "NATS_TOKEN": "theirs"}
	a := Access{Token: "flag"}
	if a.FromEnvironment(func(name string) string { return variables[name] }); a != (Access{Token: "flag", CA: "ours", Creds: "theirs"}) {
		t.Errorf("got %+v", a)
	}
}

func TestEverySettingIsDescribed(t *testing.T) {
	c := Default()
	if err := c.ReadFile("reslot.yaml"); err != nil || !reflect.DeepEqual(c, Default()) {
		t.Errorf("the example gives %+v, %v", c, err)
	}
	var schema struct {
		Properties map[string]struct {
			Description string `json:"description"`
		} `json:"properties"`
	}
	if err := json.Unmarshal(Schema(), &schema); err != nil {
		t.Fatal(err)
	}
	example, _ := os.ReadFile("reslot.yaml")
	manual, _ := os.ReadFile("../docs/configuration.md")
	for key := range c.fields() {
		if !strings.Contains(string(example), key+": ") || !strings.Contains(string(manual), "`"+key+"`") || schema.Properties[key].Description == "" {
			t.Errorf("the example, the manual or the schema lacks %s", key)
		}
	}
}

func FuzzConfig(f *testing.F) {
	for _, seed := range []string{"data: x\nhttp_hosts: [a, b]\nlease: PT2S", `{"optimize_cron": "CRON_TZ=UTC @every 1s"}`, "a: &a [*a]\n? b\n: |\n c"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		c := Default()
		if c.read(data) == nil && c.Check() == nil && (c.Workers < 1 || c.Lease <= 0 || c.Data == "") {
			t.Errorf("accepted %+v", c)
		}
	})
}

func TestAKeyInPlaceOfItsFileIsNotQuoted(t *testing.T) {
	for _, access := range []Access{
		{NKey: "SU" + strings.Repeat("SECRET7", 8) + "\n"},
		{Creds: "-----BEGIN NATS USER JWT-----\nSECRET"},
		{Cert: "client.pem", Key: "LS0tLS1CRUdJTiBQSECRET"},
	} {
		if err := access.CheckFiles(); err == nil || !strings.Contains(err.Error(), "name of a file") || strings.Contains(err.Error(), "SECRET") {
			t.Errorf("%+v got %v", access, err)
		}
	}
}
