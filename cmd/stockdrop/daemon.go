package main

import (
	"context"
	"errors"
	"io"
	"log/slog"
	"runtime"
	"runtime/debug"
	"strings"

	"github.com/kardianos/service"
	"github.com/spf13/cobra"

	"stockdrop/watch"
)

// runCommand is what the service manager starts. Unlike watch it never makes the folder:
// at boot, a missing folder is a share that is not mounted yet.
func (f *serviceFlags) runCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:    "run DIR",
		Hidden: true,
		Args:   oneFolder,
		RunE: func(cmd *cobra.Command, args []string) error {
			if runtime.GOOS != "windows" {
				debug.SetTraceback("crash") // or a panic would exit with 2, which tells systemd that the settings are wrong
			}
			d := &daemon{}
			wait := func() { <-cmd.Context().Done() }
			s, err := service.New(d, &service.Config{Name: f.name, Option: service.KeyValue{"RunWait": wait}})
			if err != nil {
				return err
			}
			log := serviceLog(s, cmd.ErrOrStderr())
			d.prepare = func() (*watch.Watcher, error) {
				watcher, err := f.newWatcher(args[0], log, nil)
				if err == nil {
					err = watcher.Ready()
				}
				if err != nil {
					slog.New(slog.NewTextHandler(log, nil)).Error("cannot start", "error", err)
					exit := exitError{code: exitFailed}
					errors.As(err, &exit)
					return nil, exitError{code: exit.code} // systemd starts it again, unless the settings are wrong
				}
				return watcher, nil
			}
			return s.Run()
		},
	}
	f.addTo(cmd)
	return cmd
}

// daemon lets a service manager start and stop a watcher.
type daemon struct {
	// prepare runs once the manager is listening. Of a service that fails before that, Windows reports only a timeout.
	prepare func() (*watch.Watcher, error)
	stop    context.CancelFunc
	stopped chan struct{}
}

func (d *daemon) Start(service.Service) error {
	watcher, err := d.prepare()
	if err != nil {
		return err
	}
	ctx, stop := context.WithCancel(context.Background())
	d.stop, d.stopped = stop, make(chan struct{})
	go func() {
		defer close(d.stopped)
		watcher.Run(ctx)
	}()
	return nil
}

func (d *daemon) Stop(service.Service) error {
	d.stop()
	<-d.stopped
	return nil
}

// serviceLog returns where a service logs: on Windows, nobody keeps its standard error.
func serviceLog(s service.Service, stderr io.Writer) io.Writer {
	if runtime.GOOS == "windows" {
		if log, err := s.Logger(nil); err == nil {
			return eventLog{log}
		}
	}
	return stderr
}

// whereLogged tells an administrator where that is.
func whereLogged(name string) string {
	switch service.Platform() {
	case "linux-systemd":
		return "journalctl -u " + name
	case "windows-service":
		return "the Application event log"
	}
	return "the service's standard error"
}

// eventLog passes each log line to the Windows event log, at the line's own level.
type eventLog struct{ log service.Logger }

func (e eventLog) Write(p []byte) (int, error) {
	line := strings.TrimSpace(string(p))
	switch _, level, _ := strings.Cut(line, "level="); {
	case strings.HasPrefix(level, "ERROR"):
		return len(p), e.log.Error(line)
	case strings.HasPrefix(level, "WARN"):
		return len(p), e.log.Warning(line)
	}
	return len(p), e.log.Info(line)
}
