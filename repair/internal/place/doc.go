// Package place answers two questions about a job that has no place: where is there room for it, and
// where would it displace the least?
//
// It holds a board.View, so it moves nothing. A place that it offers keeps the job's own windows, pin
// and needs, and keeps clear of every job but the victims that it names.
package place
