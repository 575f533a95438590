package opctest

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// Resave has LibreOffice open a workbook and save it again, as a planner might. Without LibreOffice it skips the test.
func Resave(tb testing.TB, file []byte) []byte {
	tb.Helper()
	program, err := exec.LookPath("soffice")
	if err != nil || testing.Short() {
		tb.Skip("needs LibreOffice, and a run without -short")
	}
	folder := tb.TempDir()
	in, out := filepath.Join(folder, "book.xlsx"), filepath.Join(folder, "saved")
	Must(tb, os.WriteFile(in, file, 0o600))
	profile := "-env:UserInstallation=file:///" + strings.TrimPrefix(filepath.ToSlash(folder), "/") + "/profile"
	log, err := exec.CommandContext(tb.Context(), program, profile, "--headless", "--convert-to", "xlsx", "--outdir", out, in).CombinedOutput()
	saved, readErr := os.ReadFile(filepath.Join(out, "book.xlsx"))
	if err != nil || readErr != nil {
		tb.Fatalf("LibreOffice did not open the workbook: %v, %v\n%s", err, readErr, log)
	}
	return saved
}
