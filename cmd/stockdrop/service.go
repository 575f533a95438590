package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"log/slog"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/kardianos/service"
	"github.com/spf13/cobra"

	"stockdrop/watch"
)

// servicePasswordVariable holds the password of the account that a Windows service runs as.
const servicePasswordVariable = "STOCKDROP_SERVICE_PASSWORD"

// serviceFlags say which service a command means, and how it is to run.
type serviceFlags struct {
	watchFlags
	name, user string
}

func newServiceCommand() *cobra.Command {
	var flags serviceFlags
	group := newCommandGroup("service", "Run the watcher as a system service",
		flags.installCommand(),
		flags.controlCommand("start", "Start the service", "Started", service.Service.Start),
		flags.controlCommand("stop", "Stop the service", "Stopped", service.Service.Stop),
		flags.controlCommand("uninstall", "Stop the service and remove it; the drop folder stays", "Removed", stopAndUninstall),
		flags.runCommand(),
	)
	group.Example = `  stockdrop service install /srv/drop --config /etc/stockdrop/stockdrop.toml --user stockdrop
  stockdrop service start`
	group.PersistentFlags().StringVar(&flags.name, "name", "stockdrop", "the service's name; each drop folder needs its own")
	return group
}

func (f *serviceFlags) installCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "install DIR",
		Short:   "Install a service that watches DIR from each boot",
		Example: "  stockdrop service install /srv/drop --config /etc/stockdrop/stockdrop.toml --user stockdrop",
		Args:    oneFolder,
		RunE: func(cmd *cobra.Command, args []string) error {
			// A mistake is better shown now than in the log of a service that fails to start.
			if info, err := os.Stat(args[0]); err != nil || !info.IsDir() {
				return usageError(fmt.Errorf("%s is not a folder: make it first, and let the service's account write to it", quoted(args[0])))
			}
			if _, err := f.newWatcher(args[0], cmd.ErrOrStderr(), nil); err != nil {
				return err
			}
			config, err := f.describe(args[0])
			if err != nil {
				return err
			}
			if err := control(config, "install", service.Service.Install); err != nil {
				return err
			}
			fmt.Fprintf(cmd.OutOrStdout(), "Installed the service %s. Start it with: stockdrop service start --name %[1]s\n", f.name)
			return nil
		},
	}
	f.addTo(cmd)
	cmd.Flags().StringVar(&f.user, "user", "", "the `account` to run as; on Windows, put its password in "+servicePasswordVariable)
	return cmd
}

// describe says how the service manager is to start the watcher. It starts it in another
// folder, so every path is absolute.
func (f *serviceFlags) describe(dir string) (*service.Config, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	config := &service.Config{
		Name: f.name, DisplayName: f.name, Description: "Answers the inventory planning workbooks put in a drop folder",
		UserName: f.user, Arguments: []string{"service", "run", dir, "--name", f.name},
		Option: service.KeyValue{
			"RunAtLoad": true, "OnFailure": "restart", "OnFailureDelayDuration": "5s",
			"Password": os.Getenv(servicePasswordVariable),
		},
	}
	if f.config != "" {
		file, err := filepath.Abs(f.config)
		if err != nil {
			return nil, err
		}
		config.Arguments = append(config.Arguments, "--config", file)
	}
	if f.poll != 0 {
		config.Arguments = append(config.Arguments, "--poll", f.poll.String())
	}
	if service.Platform() == "linux-systemd" {
		config.Dependencies = []string{"After=network.target remote-fs.target"}
	}
	return config, nil
}

func (f *serviceFlags) controlCommand(verb, short, done string, action func(service.Service) error) *cobra.Command {
	return &cobra.Command{
		Use:   verb,
		Short: short,
		Args:  atMost(0),
		RunE: func(cmd *cobra.Command, _ []string) error {
			if err := control(&service.Config{Name: f.name}, verb, action); err != nil {
				return err
			}
			fmt.Fprintf(cmd.OutOrStdout(), "%s the service %s.\n", done, f.name)
			return nil
		},
	}
}

func control(config *service.Config, verb string, action func(service.Service) error) error {
	s, err := service.New(&daemon{}, config)
	if err == nil {
		err = action(s)
	}
	switch {
	case err == nil:
		return nil
	case errors.Is(err, fs.ErrPermission) || os.Geteuid() > 0:
		return fmt.Errorf("cannot %s the service %s (this needs root, or an Administrator prompt): %w", verb, config.Name, err)
	}
	return fmt.Errorf("cannot %s the service %s: %w", verb, config.Name, err)
}

func stopAndUninstall(s service.Service) error {
	_ = s.Stop() // it need not be running
	return s.Uninstall()
}

// runCommand is what the service manager starts. Unlike watch it never makes the folder:
// at boot, a missing folder is a share that is not mounted yet.
func (f *serviceFlags) runCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:    "run DIR",
		Hidden: true,
		Args:   oneFolder,
		RunE: func(cmd *cobra.Command, args []string) error {
			d := &daemon{}
			wait := func() { <-cmd.Context().Done() }
			s, err := service.New(d, &service.Config{Name: f.name, Option: service.KeyValue{"RunWait": wait}})
			if err != nil {
				return err
			}
			log := serviceLog(s, cmd.ErrOrStderr())
			if d.watcher, err = f.newWatcher(args[0], log, nil); err != nil {
				slog.New(slog.NewTextHandler(log, nil)).Error("cannot start", "error", err)
				return exitError{code: exitFailed}
			}
			return s.Run()
		},
	}
	f.addTo(cmd)
	return cmd
}

// daemon lets a service manager start and stop a watcher.
type daemon struct {
	watcher *watch.Watcher
	stop    context.CancelFunc
	stopped chan struct{}
}

func (d *daemon) Start(service.Service) error {
	ctx, stop := context.WithCancel(context.Background())
	d.stop, d.stopped = stop, make(chan struct{})
	go func() {
		defer close(d.stopped)
		d.watcher.Run(ctx)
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
