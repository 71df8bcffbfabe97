package explain

const (
	// mostOptions bounds the ways to do a job that are looked at one by one for what closes them.
	mostOptions = 256
	// mostCauses is how many of those causes one reason spells out.
	mostCauses = 3
	// mostLinks bounds the links that are tried one by one for keeping a job out.
	mostLinks = 64
)
