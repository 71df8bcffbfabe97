package configs

import (
	"errors"
	"regexp"
)

// contents matches what is inside a key's file: PEM or credentials, the same in base64, or an nkey seed.
var contents = regexp.MustCompile(`-----BEGIN |^LS0tLS1CRUdJTi|^\s*S[A-Z2-7]{57}\s*$`)

// checkFile refuses a key given in place of its file's name, which the failure to open it would quote.
func checkFile(key, name string) error {
	return require(!contents.MatchString(name), key, "give the name of a file, not what is in it")
}

// CheckFiles returns a fault for each setting that should name a file, and holds a key or a certificate.
func (a *Access) CheckFiles() error {
	return errors.Join(checkFile("nats_creds", a.Creds), checkFile("nats_nkey", a.NKey),
		checkFile("nats_ca", a.CA), checkFile("nats_cert", a.Cert), checkFile("nats_key", a.Key))
}
