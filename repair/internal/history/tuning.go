package history

const (
	// recentRevisions is how far back an event can be withdrawn. Revisions that change nothing do not count.
	recentRevisions = 1000
	// mostLasting bounds the older revisions that are kept because an outage of theirs is not over.
	mostLasting = 1000
	// mostBytes bounds the log as stored: some 150,000 moves. The newest revision is kept whatever its size.
	mostBytes = 16 << 20
)
