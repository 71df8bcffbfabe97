package exact

const (
	// MostJobs is the largest conflict that is searched. Past a dozen, a search seldom gets beyond its first choices.
	MostJobs = 12
	// mostTimes is the ends tried for a shortened job in one gap, or the starts for a leader that has to wait.
	mostTimes = 12
)
