package main

import (
	"bytes"
	"errors"
	"os"
	"strings"
	"testing"

	"stockdrop/workbook"
)

func TestTemplateCommand(t *testing.T) {
	t.Chdir(t.TempDir())
	review, err := workbook.Template("review")
	if err != nil {
		t.Fatal(err)
	}
	theirs := []byte("a planner's work")
	if err := errors.Join(os.WriteFile("plan.xlsx", theirs, 0o600), os.Mkdir("folder", 0o700)); err != nil {
		t.Fatal(err)
	}
	for _, step := range []struct {
		args, says, file string
		code             int
		want             []byte
	}{
		{"review", "Wrote", "review-template.xlsx", exitOK, review},
		{"Review", "Wrote", "review-template.xlsx", exitOK, review},
		{"review -o folder", "Wrote", "folder/review-template.xlsx", exitOK, review},
		{"review -o plan.xlsx", "--force", "plan.xlsx", exitFailed, theirs},
		{"weekly -o plan.xlsx", "choose from robust, review", "plan.xlsx", exitUsage, theirs},
		{"review -o plan.xlsx --force", "Wrote", "plan.xlsx", exitOK, review},
	} {
		var said bytes.Buffer
		code := execute(t.Context(), strings.Fields("template "+step.args), &said, &said)
		got, err := os.ReadFile(step.file)
		if code != step.code || !strings.Contains(said.String(), step.says) || err != nil || !bytes.Equal(got, step.want) {
			t.Errorf("template %s: exit %d, said %q, left %d bytes in %s (%v)", step.args, code, &said, len(got), step.file, err)
		}
	}
}
