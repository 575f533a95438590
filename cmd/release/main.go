// Command release builds stockdrop's archives for Windows, Linux and macOS, with their
// checksums. Run it from the top of the checkout:
//
//	go run ./cmd/release v1.0.0
package main

import (
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
)

const allTargets = "windows/amd64,windows/arm64,linux/amd64,linux/arm64,darwin/amd64,darwin/arm64"

// companions are the files that go into each archive beside the program.
var companions = []string{"LICENSE", "README.md", "docs/*", "samples/*.xlsx"}

var versionPattern = regexp.MustCompile(`^[0-9A-Za-z][0-9A-Za-z.+-]*$`)

func main() {
	out := flag.String("o", "dist", "the `folder` to write to")
	targets := flag.String("targets", allTargets, "the systems to build for")
	flag.Usage = func() {
		fmt.Fprintln(os.Stderr, "Usage: go run ./cmd/release [flags] VERSION")
		flag.PrintDefaults()
	}
	flag.Parse()
	if flag.NArg() != 1 || !versionPattern.MatchString(flag.Arg(0)) {
		flag.Usage()
		os.Exit(2)
	}
	r := release{source: ".", out: *out, version: flag.Arg(0)}
	if err := r.write(strings.Split(*targets, ","), os.Stdout); err != nil {
		fmt.Fprintln(os.Stderr, "release:", err)
		os.Exit(1)
	}
}

// release is one version, built from the checkout at source into the folder out.
type release struct{ source, out, version string }

// write builds an archive for each target, and SHA256SUMS. It prints each path to log.
func (r release) write(targets []string, log io.Writer) error {
	if _, err := os.Stat(filepath.Join(r.source, "cmd", "stockdrop")); err != nil {
		return errors.New("run this from the top of the checkout")
	}
	files, err := r.readCompanions()
	if err != nil {
		return err
	}
	if err := os.MkdirAll(r.out, 0o777); err != nil {
		return err
	}
	save := func(name string, content []byte) error {
		fmt.Fprintln(log, filepath.Join(r.out, name))
		return os.WriteFile(filepath.Join(r.out, name), content, 0o666)
	}
	var sums []byte
	for _, target := range targets {
		name, archive, err := r.archive(target, files)
		if err != nil {
			return fmt.Errorf("%s: %w", target, err)
		}
		if err := save(name, archive); err != nil {
			return err
		}
		sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(archive), name)
	}
	return save("SHA256SUMS", sums)
}

func (r release) readCompanions() ([]file, error) {
	source := os.DirFS(r.source)
	var files []file
	for _, pattern := range companions {
		names, err := fs.Glob(source, pattern)
		if err != nil {
			return nil, err
		}
		for _, name := range names {
			content, err := fs.ReadFile(source, name)
			if err != nil {
				return nil, err
			}
			files = append(files, file{name, 0o644, content})
		}
	}
	return files, nil
}

// archive returns the name and content of one target's archive.
func (r release) archive(target string, files []file) (string, []byte, error) {
	system, processor, ok := strings.Cut(target, "/")
	if !ok {
		return "", nil, errors.New("a target is written like linux/amd64")
	}
	program, err := r.compile(system, processor)
	if err != nil {
		return "", nil, err
	}
	name, ending, pack := "stockdrop", ".tar.gz", packTar
	if system == "windows" {
		name, ending, pack = "stockdrop.exe", ".zip", packZip
	}
	folder := fmt.Sprintf("stockdrop-%s-%s-%s", r.version, system, processor)
	archive, err := pack(folder, append([]file{{name, 0o755, program}}, files...))
	return folder + ending, archive, err
}

func (r release) compile(system, processor string) ([]byte, error) {
	dir, err := os.MkdirTemp("", "stockdrop-release")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	program := filepath.Join(dir, "program")
	build := exec.Command("go", "build", "-trimpath", "-ldflags", "-s -w -X main.release="+r.version, "-o", program, "./cmd/stockdrop")
	build.Dir = r.source
	build.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+processor)
	if output, err := build.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("%w\n%s", err, output)
	}
	return os.ReadFile(program)
}
