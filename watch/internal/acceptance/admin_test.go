package acceptance

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"stockdrop/watch/internal/mailtest"
)

// run runs a command to its end.
func run(args ...string) (code int, output string) { return finish(exec.Command(binary(), args...)) }

func finish(cmd *exec.Cmd) (code int, output string) {
	text, _ := cmd.CombinedOutput()
	return cmd.ProcessState.ExitCode(), string(text)
}

func want(t *testing.T, code int, words string, args ...string) {
	t.Helper()
	if got, output := run(args...); got != code || !strings.Contains(output, words) {
		t.Fatalf("%q exited %d, want %d and %q:\n%s", args, got, code, words, output)
	}
}

func awaitStatus(t *testing.T, dir string, code int, words string) {
	t.Helper()
	await(t, "status to say "+words, func() bool {
		got, output := run("status", dir)
		return got == code && strings.Contains(output, words)
	})
}

func TestMailRefusedForTheSendersFaultIsTroubleUntilItGoes(t *testing.T) {
	t.Parallel()
	server := mailtest.Start(t, mailtest.Options{TLS: "none"})
	server.Answer(mailtest.Content, slices.Repeat([]string{"554 5.2.252 SendAsDenied"}, 100)...)
	dir, settings := t.TempDir(), filepath.Join(t.TempDir(), "stockdrop.toml")
	write(t, server.Settings()+"to = ['planning@example.org']\n", settings)
	write(t, sample, dir, "plan.xlsx")

	first := watch(t, dir, "--config", settings)
	first.awaitOutput(t, "mail refused, and kept")
	awaitStatus(t, dir, 1, "554 5.2.252")
	first.kill()
	want(t, 1, "has died", "status", dir)

	second := watch(t, dir, "--config", settings)
	second.awaitOutput(t, "mail refused, and kept")
	want(t, 1, "Unsent mail:  1", "status", dir)
	server.Answer(mailtest.Content)
	second.awaitOutput(t, "msg=mailed")
	awaitStatus(t, dir, 0, "Unsent mail:  0")
	want(t, 0, "The watcher can work here", "check", dir, "--config", settings)

	result := filepath.Join(dir, "results", "plan.result.xlsx")
	want(t, 0, "accepted the mail to planning@example.org", "mail", "resend", result, "--config", settings)
	mails := server.Received()
	if len(mails) != 2 || string(mails[0].File) != read(result) || string(mails[1].File) != read(result) || mails[0].Body != mails[1].Body {
		t.Errorf("got %d mails, or they differ", len(mails))
	}
}

func TestSolveExpandsWildcards(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	write(t, sample, dir, "north.xlsx")
	write(t, sample, dir, "Süd.XLSX")
	want(t, 0, "solved", "solve", filepath.Join(dir, "*.xlsx"))
	for _, stem := range []string{"north", "Süd"} {
		if !strings.Contains(unzip(t, read(dir, stem+".result.xlsx")), `name="Summary"`) {
			t.Errorf("the result of %s has no Summary sheet", stem)
		}
	}
}

func TestAnExportIsPlannedWithTheStandingWorkbookAndMailedThroughGraph(t *testing.T) {
	t.Parallel()
	server := mailtest.Start(t, mailtest.Options{})
	dir, private := t.TempDir(), t.TempDir()
	write(t, mailtest.ClientSecret, private, "secret")
	write(t, fmt.Sprintf("quiet_after = '1s'\n[mail]\ntransport = 'graph'\ngraph_url = '%s'\nca_file = '%s'\nkey_file = 'key'\nfrom = '%s'\n"+
		"to = ['planning@example.org']\n[mail.oauth]\ntoken_url = '%s'\nclient_id = '%s'\nclient_secret_file = 'secret'\n",
		server.GraphURL, server.CAFile, mailtest.User, server.TokenURL, mailtest.ClientID), private, "stockdrop.toml")

	standing := excelize.NewFile()
	check(t, standing.SetSheetName("Sheet1", "Items"))
	for i, row := range [][]any{{"Item", "Supplier", "Unit cost", "Holding cost", "Shortage cost"}, {"bolt", "North Metals", 2, 0.1, 5}, {"glue", "South Resins", 3, 0.1, 5}} {
		check(t, standing.SetSheetRow("Items", fmt.Sprint("A", i+1), &row))
	}
	write(t, must(standing.WriteToBuffer()).String(), dir, "standing.xlsx")
	write(t, "Item,2026-01,2026-02,2026-03,2026-04,2026-05,2026-06\nbolt,10,12,9,11,10,12\nglue,5,4,6,5,5,4\n", dir, "sales.csv")

	watch(t, dir, "--config", filepath.Join(private, "stockdrop.toml")).awaitOutput(t, "msg=mailed")
	m := server.Received()[0]
	if string(m.File) != read(dir, "results", "sales.result.xlsx") || !strings.Contains(m.Body, "North Metals") || !strings.Contains(m.Body, "South Resins") {
		t.Errorf("%s is attached to a body that should list each supplier's order:\n%s", m.FileName, m.Body)
	}
}

func TestAMailThatIsGivenUpEndsItsAlarm(t *testing.T) {
	t.Parallel()
	server := mailtest.Start(t, mailtest.Options{TLS: "none"})
	server.Answer(mailtest.Content, slices.Repeat([]string{"554 5.7.1 looks like spam"}, 100)...)
	dir, settings := t.TempDir(), filepath.Join(t.TempDir(), "stockdrop.toml")
	write(t, "poll = '100ms'\n"+server.Settings()+"to = ['planning@example.org']\n", settings)
	write(t, sample, dir, "plan.xlsx")
	watch(t, dir, "--config", settings).awaitOutput(t, "mail refused, and kept")
	_, listed := run("mail", "list", dir)
	id, rest, _ := strings.Cut(listed, "\t")
	if rest != "planning@example.org\tplan.result.xlsx\n" {
		t.Fatalf("listed %q", listed)
	}
	awaitStatus(t, dir, 1, "mail cancel FOLDER "+id)
	want(t, 0, "Gave up", "mail", "cancel", dir, id)
	want(t, 1, "no mail with the ID", "mail", "cancel", dir, id)
	want(t, 0, "No mail is waiting", "mail", "list", dir)
	awaitStatus(t, dir, 0, "Unsent mail:  0")
}
