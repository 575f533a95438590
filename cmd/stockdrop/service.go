package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"github.com/kardianos/service"
	"github.com/spf13/cobra"
)

// servicePasswordVariable holds the password of the account that a Windows service runs as.
const servicePasswordVariable = "STOCKDROP_SERVICE_PASSWORD"

// systemdUnit replaces the library's template. Without OOMPolicy, systemd stops the whole service when one solver is killed
// for memory. Without CAP_LEASE, the watcher cannot tell that another account is still writing an export.
// A core dump would hold the mail's secret.
const systemdUnit = `[Unit]
Description={{Description}}
After=network.target remote-fs.target

[Service]
ExecStart={{Path | cmdEscape}}{{range Arguments}} {{. | cmd}}{{end}}
{{if UserName}}User={{UserName}}
AmbientCapabilities=CAP_LEASE
{{end}}EnvironmentFile=-/etc/sysconfig/{{Name}}
LimitCORE=0
OOMPolicy=continue
Restart=always
RestartSec=30
RestartPreventExitStatus=2

[Install]
WantedBy=multi-user.target
`

// startGrace is how long a service that has been started is watched, in case it stops at once.
const startGrace = 3 * time.Second

// serviceFlags say which service a command means, and how it is to run.
type serviceFlags struct {
	watchFlags
	name, user string
}

func newServiceCommand() *cobra.Command {
	var flags serviceFlags
	group := newCommandGroup("service", "Run the watcher as a system service",
		flags.installCommand(),
		flags.controlCommand("start", "Start the service", "Started", flags.startAndConfirm),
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
			restartAfterErrors(f.name)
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
			"RunAtLoad": true, "OnFailure": "restart", "OnFailureDelayDuration": "30s",
			"Password": os.Getenv(servicePasswordVariable), "SystemdScript": systemdUnit,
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

// startAndConfirm starts the service, and says why if it does not stay up.
func (f *serviceFlags) startAndConfirm(s service.Service) error {
	if err := s.Start(); err != nil {
		return err
	}
	time.Sleep(startGrace)
	awaitStart(f.name)
	if isRunning(s, f.name) {
		return nil
	}
	if err := checkInstalled(installedCommand(f.name)); err != nil {
		return err
	}
	return fmt.Errorf("it stopped at once. Its log says why (%s), and so may 'stockdrop check'", whereLogged(f.name))
}

func isRunning(s service.Service, name string) bool {
	if service.Platform() == "linux-systemd" { // the library counts a unit that waits for its restart as running
		return exec.Command("systemctl", "is-active", "--quiet", name+".service").Run() == nil
	}
	state, _ := s.Status()
	return state == service.StatusRunning
}

// checkInstalled returns the mistake, if any, in the settings that a service's command line names.
func checkInstalled(command []string) error {
	var installed serviceFlags
	run := installed.runCommand()
	run.FParseErrWhitelist.UnknownFlags = true
	if len(command) < 4 || run.ParseFlags(command[4:]) != nil { // PROGRAM service run DIR FLAGS...
		return nil //nolint:nilerr // it is not a command of ours, so there is nothing to tell
	}
	if _, err := installed.newWatcher(command[3], io.Discard, nil); err != nil {
		return errors.New(err.Error()) // without its exit code: the command line here is right
	}
	return nil
}

func stopAndUninstall(s service.Service) error {
	_ = s.Stop() // it need not be running
	return s.Uninstall()
}
