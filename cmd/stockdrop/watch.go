package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"log/slog"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/spf13/cobra"

	"stockdrop/samples"
	"stockdrop/templates"
	"stockdrop/watch"
	"stockdrop/workbook"
)

const sampleName = "sample.xlsx"

func newWatchCommand() *cobra.Command {
	var flags watchFlags
	var sample bool
	cmd := &cobra.Command{
		Use:   "watch DIR",
		Short: "Answer every workbook put in a folder",
		Long: `Serves a drop folder, and makes it if need be, until Ctrl-C. Each workbook put in DIR gets its answer in
DIR/results, and the original moves to DIR/archive or DIR/failed. DIR/status.txt says where each file stands.`,
		Example: `  stockdrop watch drop --sample
  stockdrop watch /srv/drop --config /etc/stockdrop/stockdrop.toml`,
		Args: oneFolder,
		RunE: func(cmd *cobra.Command, args []string) error {
			dir := args[0]
			var answered func(name, answer string)
			if sample {
				answered = announceSample(cmd.OutOrStdout())
			}
			watcher, err := flags.newWatcher(dir, cmd.ErrOrStderr(), answered)
			if err != nil {
				return err
			}
			if err := os.MkdirAll(dir, 0o777); err != nil {
				return fmt.Errorf("the drop folder cannot be made: %w", err)
			}
			if err := watcher.Ready(); err != nil {
				return err
			}
			if sample {
				if err := dropSample(dir, cmd.OutOrStdout()); err != nil {
					return err
				}
			}
			watcher.Run(cmd.Context())
			return nil
		},
	}
	flags.addTo(cmd)
	cmd.Flags().BoolVar(&sample, "sample", false, "drop a made-up workbook, and print where its result is")
	return cmd
}

var oneFolder = cobra.MatchAll(atLeastOne("name the drop folder"), atMost(1))

const configUsage = "the settings, a TOML `file`"

// watchFlags are the flags that watch and service share.
type watchFlags struct {
	config string
	poll   time.Duration
}

func (f *watchFlags) addTo(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.config, "config", "", configUsage)
	cmd.Flags().DurationVar(&f.poll, "poll", 0, "how often to rescan the folder (default 2s, or poll in the settings)")
	cmd.PreRunE = func(*cobra.Command, []string) error {
		if cmd.Flags().Changed("poll") && f.poll <= 0 {
			return usageError(fmt.Errorf("--poll is %v: the rescan cannot be turned off, so give a time such as 2s", f.poll))
		}
		return nil
	}
}

// newWatcher joins a drop folder to the workbook solver.
func (f *watchFlags) newWatcher(dir string, log io.Writer, answered func(name, answer string)) (*watch.Watcher, error) {
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	blanks, err := allTemplates()
	if err != nil {
		return nil, err
	}
	watcher, err := watch.New(dir, watch.Options{
		Command: []string{self, jobCommand}, Refuse: refuseDrop, MaxSize: workbook.MaxInputSize,
		ConfigFile: f.config, Poll: f.poll, Templates: blanks, Patterns: workbook.FilePatterns,
		Log: slog.New(slog.NewTextHandler(log, nil)), Answered: answered,
	})
	if err != nil {
		return nil, usageError(err)
	}
	return watcher, nil
}

func allTemplates() (map[string][]byte, error) {
	files := map[string][]byte{}
	for _, model := range append(templates.Models(), "") {
		content, err := workbook.Template(string(model))
		if err != nil {
			return nil, err
		}
		files[templatePath(string(model), "")] = content
	}
	return files, nil
}

// dropSample puts a sample in the folder, unless a file of its name is waiting there already.
func dropSample(dir string, out io.Writer) error {
	content, err := samples.Files.ReadFile("robust.xlsx")
	if err != nil {
		return err
	}
	path := filepath.Join(dir, sampleName)
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrExist) {
		return nil
	}
	if err != nil {
		return err
	}
	_, err = file.Write(content)
	if err := errors.Join(err, file.Close()); err != nil {
		return err
	}
	fmt.Fprintf(out, "Dropped a made-up workbook as %s\n", path)
	return nil
}

func announceSample(out io.Writer) func(name, answer string) {
	var once sync.Once
	return func(name, answer string) {
		if name == sampleName {
			once.Do(func() {
				fmt.Fprintf(out, "Its result is %s\nDrop your own workbooks in the same way, or press Ctrl-C to stop.\n", answer)
			})
		}
	}
}
