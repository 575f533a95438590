package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"
)

// smallCheckout stands in for the real one, which takes minutes to build for several systems.
var smallCheckout = fstest.MapFS{
	"go.mod":                {Data: []byte("module stockdrop\ngo 1.26\n")},
	"cmd/stockdrop/main.go": {Data: []byte("package main\nvar release string\nfunc main() { println(release) }\n")},
	"LICENSE":               {Data: []byte("licence")},
	"docs/mail.md":          {Data: []byte("mail")},
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestReleaseWritesArchivesAndChecksums(t *testing.T) {
	r := release{source: t.TempDir(), out: t.TempDir(), version: "v9.8.7"}
	if err := os.CopyFS(r.source, smallCheckout); err != nil {
		t.Fatal(err)
	}
	if err := r.write([]string{"linux/amd64", "windows/amd64"}, io.Discard); err != nil {
		t.Fatal(err)
	}
	read := func(name string) []byte { return must(os.ReadFile(filepath.Join(r.out, name))) }
	const linux, windows = "stockdrop-v9.8.7-linux-amd64", "stockdrop-v9.8.7-windows-amd64"
	tarred, zipped := read(linux+".tar.gz"), read(windows+".zip")

	want := fmt.Sprintf("%x  %s.tar.gz\n%x  %s.zip\n", sha256.Sum256(tarred), linux, sha256.Sum256(zipped), windows)
	if got := string(read("SHA256SUMS")); got != want {
		t.Errorf("SHA256SUMS is\n%swant\n%s", got, want)
	}

	entries := tar.NewReader(must(gzip.NewReader(bytes.NewReader(tarred))))
	header, program := must(entries.Next()), string(must(io.ReadAll(entries)))
	if header.Name != linux+"/stockdrop" || header.Mode != 0o755 || !strings.HasPrefix(program, "\x7fELF") || !strings.Contains(program, r.version) {
		t.Errorf("%s (mode %o) is not a Linux program of version %s", header.Name, header.Mode, r.version)
	}

	archive := must(zip.NewReader(bytes.NewReader(zipped), int64(len(zipped))))
	for name, start := range map[string]string{"stockdrop.exe": "MZ", "LICENSE": "licence", "docs/mail.md": "mail"} {
		if content := must(fs.ReadFile(archive, windows+"/"+name)); !bytes.HasPrefix(content, []byte(start)) {
			t.Errorf("%s does not start with %q", name, start)
		}
	}
}

func TestReleaseNeedsACheckout(t *testing.T) {
	r := release{source: t.TempDir(), out: t.TempDir(), version: "v1"}
	if err := r.write([]string{"linux/amd64"}, io.Discard); err == nil || !strings.Contains(err.Error(), "checkout") {
		t.Errorf("got %v", err)
	}
}
