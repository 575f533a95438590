package opctest

import (
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// Resave has LibreOffice open a workbook and save it again, as a planner might. Without LibreOffice it skips the test.
func Resave(tb testing.TB, file []byte) []byte {
	tb.Helper()
	return ResaveAll(tb, file)[0]
}

// ResaveAll is Resave for several workbooks, with one start of LibreOffice.
func ResaveAll(tb testing.TB, files ...[]byte) [][]byte {
	tb.Helper()
	program, err := exec.LookPath("soffice")
	if err != nil || testing.Short() {
		tb.Skip("needs LibreOffice, and a run without -short")
	}
	in, out := tb.TempDir(), tb.TempDir()
	profile := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(in), "/") + "/profile"}
	soffice := exec.CommandContext(tb.Context(), program, "-env:UserInstallation="+profile.String(), "--headless", "--convert-to", "xlsx", "--outdir", out)
	soffice.Env = append(os.Environ(), "LC_ALL=C.UTF-8") // amounts that a formula turns into text follow the locale
	for i, file := range files {
		name := filepath.Join(in, fmt.Sprint(i, ".xlsx"))
		Must(tb, os.WriteFile(name, file, 0o600))
		soffice.Args = append(soffice.Args, name)
	}
	log, err := soffice.CombinedOutput()
	saved := make([][]byte, len(files))
	for i := range saved {
		var readErr error
		if saved[i], readErr = os.ReadFile(filepath.Join(out, fmt.Sprint(i, ".xlsx"))); err != nil || readErr != nil {
			tb.Fatalf("LibreOffice did not open workbook %d: %v, %v\n%s", i, err, readErr, log)
		}
	}
	return saved
}
