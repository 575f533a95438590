package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"stockdrop/samples"
	"stockdrop/solver/plan"
)

// workIn makes the working folder a new one with a good workbook, a bad one and an empty subfolder.
func workIn(t *testing.T) (good []byte) {
	t.Helper()
	t.Chdir(t.TempDir())
	good, err := samples.Files.ReadFile("lot-sizing.xlsx")
	err = errors.Join(err, os.WriteFile("good.xlsx", good, 0o600), os.WriteFile("bad.xlsx", []byte("a,b\n"), 0o600), os.Mkdir("out", 0o700))
	if err != nil {
		t.Fatal(err)
	}
	return good
}

func runLine(ctx context.Context, line string) (code int, stdout, stderr string) {
	var out, log strings.Builder
	code = execute(ctx, strings.Fields(line), &out, &log)
	return code, out.String(), log.String()
}

// newFiles returns what is in the working folder beyond what workIn put there.
func newFiles() string {
	top, _ := filepath.Glob("*")
	below, _ := filepath.Glob("out/*")
	all := slices.DeleteFunc(append(top, below...), func(name string) bool { return name == "good.xlsx" || name == "bad.xlsx" || name == "out" })
	return filepath.ToSlash(strings.Join(all, " "))
}

func TestExitCodesAndFiles(t *testing.T) {
	for _, c := range []struct {
		line          string
		code          int
		written, says string
	}{
		{"solve good.xlsx", exitOK, "good.result.xlsx", "solved"},
		{"solve good.xlsx -o answer.xlsx", exitOK, "answer.xlsx", "Wrote answer.xlsx"},
		{"solve bad.xlsx", exitFailed, "bad.result.xlsx", "bad.xlsx: error: "},
		{"solve bad.xlsx good.xlsx -o out", exitPartial, "out/bad.result.xlsx out/good.result.xlsx", "Nothing could be planned"},
		{"solve --together good.xlsx good.xlsx", exitOK, "good.result.xlsx", "solved"},
		{"solve --together good.xlsx good.xlsx -o both.xlsx", exitOK, "both.xlsx", "Wrote both.xlsx"},
		{"solve --together good.xlsx bad.xlsx -o bad.xlsx", exitUsage, "", "never overwritten"},
		{"solve", exitUsage, "", "name a workbook"},
		{"solve good.xlsx --jsn", exitUsage, "", "solve --help"},
		{"solve good.xlsx missing.xlsx", exitUsage, "", `cannot read "missing.xlsx"`},
		{"solve good.xlsx --with missing.xlsx", exitUsage, "", `standing workbook "missing.xlsx"`},
		{"solve bad.xlsx --with good.xlsx -o good.xlsx", exitUsage, "", "never overwritten"},
		{"solve out", exitUsage, "", "not a file"},
		{"solve good.xlsx bad.xlsx -o one.xlsx", exitUsage, "", "not a folder"},
		{"solve good.xlsx -o nowhere/answer.xlsx", exitUsage, "", "cannot go to"},
		{"solve good.xlsx -o out/../good.xlsx", exitUsage, "", "never overwritten"},
		{"solve good.xlsx ./good.xlsx", exitUsage, "", "would both be"},
		{"solve good.xlsx -o answer.csv", exitOK, "answer.csv", "should end in .xlsx"},
		{"template -o plan", exitOK, "plan", "should end in .xlsx"},
		{`solve a\b.xlsx`, exitUsage, "", `"a\b.xlsx"`},
		{"watch", exitUsage, "", "name the drop folder"},
		{"watch my folder", exitUsage, "", `"folder" is one argument too many`},
		{"watch drop --poll 0", exitUsage, "", "cannot be turned off"},
		{"mail test", exitUsage, "", "--config"},
		{"slove good.xlsx", exitUsage, "", "did you mean solve"},
		{"--version", exitOK, "", "stockdrop version "},
	} {
		t.Run(c.line, func(t *testing.T) {
			good := workIn(t)
			code, stdout, stderr := runLine(t.Context(), c.line)
			if code != c.code || newFiles() != c.written || !strings.Contains(stdout+stderr, c.says) {
				t.Errorf("exit %d, wrote %q, said %q; want %d, %q, %q", code, newFiles(), stdout+stderr, c.code, c.written, c.says)
			}
			if after, _ := os.ReadFile("good.xlsx"); !bytes.Equal(after, good) {
				t.Error("the input was changed")
			}
		})
	}
}

func TestResultsWhoseNamesDifferOnlyInCaseAreRefused(t *testing.T) {
	if err := os.WriteFile("out/GOOD.xlsx", workIn(t), 0o600); err != nil {
		t.Fatal(err)
	}
	if code, _, stderr := runLine(t.Context(), "solve good.xlsx out/GOOD.xlsx -o out"); code != exitUsage || !strings.Contains(stderr, "would both be") {
		t.Errorf("exit %d, said %q", code, stderr)
	}
}

func TestSolvePrintsALineOfJSONForEachWorkbook(t *testing.T) {
	workIn(t)
	_, stdout, _ := runLine(t.Context(), "solve good.xlsx bad.xlsx --json")
	type printed struct {
		Format, Solved int
		Input, Result  string
		Items          []plan.Result
		Problems       []string
	}
	var got []printed
	for line := range strings.Lines(stdout) {
		var p printed
		if err := json.Unmarshal([]byte(line), &p); err != nil {
			t.Fatal(err)
		}
		got = append(got, p)
	}
	if len(got) != 2 {
		t.Fatalf("got %d lines", len(got))
	}
	if good := got[0]; good.Format != 1 || good.Result != "good.result.xlsx" || good.Solved != len(good.Items) || good.Items[0].Cost.Total <= 0 {
		t.Errorf("got %+v", good)
	}
	if bad := got[1]; bad.Input != "bad.xlsx" || len(bad.Items) != 0 || len(bad.Problems) != 1 {
		t.Errorf("got %+v", bad)
	}
}

func TestAnInterruptedSolveLeavesNothing(t *testing.T) {
	workIn(t)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if code, _, stderr := runLine(ctx, "solve good.xlsx"); code != exitInterrupted || newFiles() != "" {
		t.Errorf("exit %d, left %q, said %q", code, newFiles(), stderr)
	}
}

func TestProgress(t *testing.T) {
	for terminal, want := range map[bool]string{
		false: "plan.xlsx: 3 of 4 items, about 3s left\n",
		true: "\r[==========          ] 2 of 4 items, about 6s left" +
			"\r[===============     ] 3 of 4 items, about 3s left\r" + strings.Repeat(" ", 50) + "\r",
	} {
		var out strings.Builder
		var clock time.Time
		p := newProgress(&out, "plan.xlsx", func() time.Time { return clock })
		p.terminal, clock = terminal, clock.Add(time.Minute)
		for done := 1; done <= 4; done++ {
			clock = clock.Add(3 * time.Second)
			p.update(done, 4)
		}
		if p.clear(); out.String() != want {
			t.Errorf("got %q, want %q", out.String(), want)
		}
	}
}
