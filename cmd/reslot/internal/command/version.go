package command

import (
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

func version(release string) string {
	name := release
	if info, ok := debug.ReadBuildInfo(); ok && name == "" {
		name = info.Main.Version
	}
	return fmt.Sprintf("reslot %s %s %s/%s", name, runtime.Version(), runtime.GOOS, runtime.GOARCH)
}
