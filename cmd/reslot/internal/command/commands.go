// Package command holds the commands, one to a file, each with its flags and its help.
package command

import "github.com/alecthomas/kong"

// commandLine lists the commands, in the order of the help. Each has a file of its name.
type commandLine struct {
	Demo    demoCommand    `cmd:"" group:"Daemon" help:"See it work: a daemon, a built-in schedule and a stream of disruptions."`
	Serve   serveCommand   `cmd:"" group:"Daemon" help:"Run the daemon, on its own NATS server or an outside one."`
	Backup  backupCommand  `cmd:"" group:"Daemon" help:"Save schedules to a file, while the daemon runs."`
	Restore restoreCommand `cmd:"" group:"Daemon" help:"Put schedules back from a backup, on a running daemon."`

	Load    loadCommand    `cmd:"" group:"Schedules" help:"Give a problem to the daemon, and wait for its revision."`
	Watch   watchCommand   `cmd:"" group:"Schedules" help:"Follow a schedule's updates."`
	Show    showCommand    `cmd:"" group:"Schedules" help:"Print a schedule as it is now."`
	Explain explainCommand `cmd:"" group:"Schedules" help:"Say why a job is where it is, or nowhere."`
	Status  statusCommand  `cmd:"" group:"Schedules" help:"List the schedules, with revision, score and backlog."`
	History historyCommand `cmd:"" group:"Schedules" help:"List past revisions, or one job's moves."`
	Delete  deleteCommand  `cmd:"" group:"Schedules" help:"Remove a schedule, with its history."`

	Down   downCommand   `cmd:"" group:"Events" help:"Take a resource out of use."`
	Up     upCommand     `cmd:"" group:"Events" help:"Put a resource back in use."`
	Add    addCommand    `cmd:"" group:"Events" help:"Add a job."`
	Cancel cancelCommand `cmd:"" group:"Events" help:"Remove a job."`
	Start  startCommand  `cmd:"" group:"Events" help:"Report that a job has begun."`
	Delay  delayCommand  `cmd:"" group:"Events" help:"Report that a running job will end late."`
	Finish finishCommand `cmd:"" group:"Events" help:"Report that a job has ended."`
	Pin    pinCommand    `cmd:"" group:"Events" help:"Fix a job's start, its resources, or both."`
	Unpin  unpinCommand  `cmd:"" group:"Events" help:"Let a pinned job move again."`
	Undo   undoCommand   `cmd:"" group:"Events" help:"Take back the latest event, or another."`
	Send   sendCommand   `cmd:"" group:"Events" help:"Publish any events as JSON, and report each answer."`
	Whatif whatIfCommand `cmd:"" group:"Events" help:"Show what events would change, without changing anything."`

	Solve   solveCommand   `cmd:"" group:"Files" help:"Schedule a problem, with no daemon."`
	Replay  replayCommand  `cmd:"" group:"Files" help:"Play events on a problem, with no daemon, and print each update."`
	Check   checkCommand   `cmd:"" group:"Files" help:"Validate a problem and its placements."`
	Convert convertCommand `cmd:"" group:"Files" help:"Print any file that reslot reads as a JSON problem file."`

	CSP        cspCommand        `cmd:"" group:"Tools" help:"Solve a general constraint problem by min-conflicts or its rivals."`
	Schema     schemaCommand     `cmd:"" group:"Tools" help:"Print a JSON Schema, so that an editor can complete and check a file."`
	Completion completionCommand `cmd:"" group:"Tools" help:"Print a script that completes commands and flags in a shell."`
	Version    versionCommand    `cmd:"" group:"Tools" help:"Print the version."`

	VersionFlag kong.VersionFlag `name:"version" help:"Print the version."`
}
