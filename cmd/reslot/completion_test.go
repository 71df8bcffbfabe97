package main

import (
	"os/exec"
	"testing"
)

func TestBashCompletesThroughTheScript(t *testing.T) {
	const session = `source <(reslot completion bash); COMP_LINE='reslot hist'; COMP_POINT=11; _reslot; echo "${COMPREPLY[@]}"`
	output, err := exec.CommandContext(t.Context(), "bash", "-c", session).CombinedOutput()
	if err != nil || string(output) != "history\n" {
		t.Errorf("got %q, %v", output, err)
	}
}
