// Package lookup finds the jobs and resources that an event names, and checks that what it defines
// refers only to what exists. Its errors are for users. It changes nothing on the board, and reads
// only what the event names, but for the list of resources and the names of a small schedule.
package lookup
