package command

import (
	"cmp"
	"fmt"
	"runtime"
	"runtime/debug"

	"github.com/alecthomas/kong"
)

type versionCommand struct{}

func (*versionCommand) Run(call *kong.Context) error {
	_, err := fmt.Println(call.Model.Vars()["version"])
	return err
}

// Version describes this build. What the linker was not told comes from what Go recorded of the checkout.
func Version(release, commit string) string {
	if info, ok := debug.ReadBuildInfo(); ok {
		release, commit = cmp.Or(release, info.Main.Version), cmp.Or(commit, recordedCommit(info))
	}
	return fmt.Sprintf("reslot %s %s %s/%s commit %s", release, runtime.Version(), runtime.GOOS, runtime.GOARCH, cmp.Or(commit, "unknown"))
}

func recordedCommit(info *debug.BuildInfo) string {
	var commit, changed string
	for _, setting := range info.Settings {
		switch {
		case setting.Key == "vcs.revision":
			commit = fmt.Sprintf("%.12s", setting.Value)
		case setting.Key == "vcs.modified" && setting.Value == "true":
			changed = "+changes"
		}
	}
	return commit + changed
}
