package acceptance

import (
	"archive/zip"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"stockdrop/watch/internal/mailtest"
)

func TestFirstUse(t *testing.T) {
	t.Parallel()
	dir := filepath.Join(t.TempDir(), "new", "drop")
	p := watch(t, dir, "--sample")
	result := filepath.Join(dir, "results", "sample.result.xlsx")
	p.awaitOutput(t, "Its result is "+result)
	wantAnswer(t, dir, "sample")

	first := read(result)
	write(t, first, dir, "sample.result.xlsx")
	write(t, read(dir, "templates", "template.xlsx"), dir, "template.xlsx")
	p.awaitOutput(t, "results/sample (2).result.xlsx")
	p.awaitOutput(t, "results/template.result.xlsx")
	if read(result) != first {
		t.Error("the first result has changed")
	}

	if runtime.GOOS != "windows" {
		check(t, p.Process.Signal(os.Interrupt))
		check(t, p.Wait())
		if !strings.Contains(read(dir, "status.txt"), "STOPPED") {
			t.Error("status.txt does not tell of the stop")
		}
	}
}

func TestTheMemoryLimitEndsInAProblemsWorkbook(t *testing.T) {
	t.Parallel()
	dir, settings := t.TempDir(), filepath.Join(t.TempDir(), "stockdrop.toml")
	write(t, "memory_limit_mb = 64", settings)
	heavy := must(os.Create(filepath.Join(dir, "heavy.xlsx")))
	archive := zip.NewWriter(heavy)
	must(io.WriteString(must(archive.CreateHeader(&zip.FileHeader{Name: "picture"})), strings.Repeat("x", 80<<20)))
	check(t, archive.Close())
	check(t, heavy.Close())
	write(t, sample, dir, "light.xlsx")

	watch(t, dir, "--config", settings).awaitOutput(t, "results/heavy.problems.xlsx")
	if !strings.Contains(unzip(t, read(dir, "results", "heavy.problems.xlsx")), "memory limit of 64 MB") {
		t.Error("the problems workbook does not name the limit")
	}
	wantAnswer(t, dir, "light")
}

// withEmailTo returns a sample that asks for its result to be mailed.
func withEmailTo(t *testing.T, addresses string) string {
	book := must(excelize.OpenReader(strings.NewReader(sample)))
	defer book.Close()
	rows := must(book.GetRows("Settings"))
	row := len(rows) + 1
	for i, cells := range rows {
		if len(cells) > 0 && strings.HasPrefix(cells[0], "Email to") {
			row = i + 1
		}
	}
	check(t, book.SetSheetRow("Settings", must(excelize.CoordinatesToCellName(1, row)), &[]string{"Email to", addresses}))
	return must(book.WriteToBuffer()).String()
}

func TestMail(t *testing.T) {
	t.Parallel()
	server := mailtest.Start(t, mailtest.Options{TLS: "starttls", Mechanism: "XOAUTH2"})
	dir, private := t.TempDir(), t.TempDir()
	settings := filepath.Join(private, "stockdrop.toml")
	write(t, mailtest.ClientSecret, private, "secret")
	write(t, server.Settings()+"to = ['planning@example.org']\nallow = ['example.org']\n[mail.oauth]\nclient_secret_file = 'secret'\n"+
		"client_id = '"+mailtest.ClientID+"'\ntoken_url = '"+server.TokenURL+"'\n", settings)

	output, err := exec.Command(binary(), "mail", "test", "--config", settings).CombinedOutput()
	if err != nil || !strings.Contains(string(output), "planning@example.org") || len(server.Received()) != 1 {
		t.Fatalf("mail test: %v\n%s", err, output)
	}

	// The server is down for the first watcher, which is then killed.
	server.Fail(mailtest.Sender, 421, 421, 421, 421, 421, 421, 421, 421)
	write(t, withEmailTo(t, "buyer@example.org; outsider@example.com"), dir, "plan.xlsx")
	first := watch(t, dir, "--config", settings)
	first.awaitOutput(t, "cannot send mail")
	first.kill()
	server.Fail(mailtest.Sender)
	second := watch(t, dir, "--config", settings)
	await(t, "an empty outbox", func() bool { return count(dir, ".stockdrop", "outbox") == 0 })

	result, mails := read(dir, "results", "plan.result.xlsx"), server.Received()[1:]
	if len(mails) != 2 || mails[0].To != "planning@example.org" || mails[1].To != "buyer@example.org" {
		t.Fatalf("%d mails", len(mails))
	}
	if m := mails[1]; string(m.File) != result || !strings.Contains(m.Body, "outsider@example.com") {
		t.Errorf("%d bytes attached to a body that should warn of the refused address:\n%s", len(m.File), m.Body)
	}
	if public := first.output() + second.output() + read(dir, "status.txt"); strings.Contains(public, mailtest.ClientSecret) || strings.Contains(public, mailtest.Token) {
		t.Error("a secret has got out")
	}
}

func TestSolveOutlivesTheReaderOfItsOutput(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	write(t, sample, dir, "plan.xlsx")
	solve := exec.Command(binary(), "solve", filepath.Join(dir, "plan.xlsx"), "--json")
	check(t, must(solve.StdoutPipe()).Close())
	if err := solve.Run(); solve.ProcessState.ExitCode() != 1 || read(dir, "plan.result.xlsx") == "" || count(dir) != 2 {
		t.Errorf("got %v, and %d files", err, count(dir))
	}
}
