package main

import (
	"bytes"
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/synctest"

	"github.com/kardianos/service"
)

// mockManager stands in for the machine's service manager, and records what it is asked.
type mockManager struct {
	config  *service.Config
	calls   []string
	refusal error
	dies    bool // the service stops as soon as it is started
}

func (m *mockManager) String() string    { return "mock" }
func (m *mockManager) Detect() bool      { return true }
func (m *mockManager) Interactive() bool { return false }

func (m *mockManager) New(program service.Interface, config *service.Config) (service.Service, error) {
	m.config = config
	return &mockService{manager: m, program: program}, nil
}

type mockService struct {
	service.Service
	manager *mockManager
	program service.Interface
}

func (s *mockService) record(call string) error {
	s.manager.calls = append(s.manager.calls, call+" "+s.manager.config.Name)
	return s.manager.refusal
}

func (s *mockService) Install() error   { return s.record("install") }
func (s *mockService) Start() error     { return s.record("start") }
func (s *mockService) Stop() error      { return s.record("stop") }
func (s *mockService) Uninstall() error { return s.record("uninstall") }

func (s *mockService) Status() (service.Status, error) {
	if s.manager.dies {
		return service.StatusStopped, nil
	}
	return service.StatusRunning, nil
}

func (s *mockService) Logger(chan<- error) (service.Logger, error) { return service.ConsoleLogger, nil }

func (s *mockService) Run() error {
	_ = s.record("run")
	if err := s.program.Start(s); err != nil {
		return err
	}
	return s.program.Stop(s)
}

func mockServices(t *testing.T) *mockManager {
	systems, manager := service.AvailableSystems(), &mockManager{}
	service.ChooseSystem(manager)
	t.Cleanup(func() { service.ChooseSystem(systems...) })
	t.Chdir(t.TempDir())
	if err := errors.Join(os.Mkdir("drop", 0o777), os.WriteFile("good.toml", nil, 0o600), os.WriteFile("bad.toml", []byte("pol = 1"), 0o600)); err != nil {
		t.Fatal(err)
	}
	return manager
}

func (m *mockManager) expect(t *testing.T, code int, words string, args ...string) {
	t.Helper()
	var output bytes.Buffer
	var got int
	synctest.Test(t, func(t *testing.T) { got = execute(t.Context(), args, &output, &output) })
	if got != code || !strings.Contains(output.String(), words) {
		t.Errorf("%v exited %d, want %d and %q:\n%s", args, got, code, words, &output)
	}
}

func TestServiceLifeCycle(t *testing.T) {
	m := mockServices(t)
	m.expect(t, exitOK, "Installed", "service", "install", "drop", "--config", "good.toml", "--poll", "5s", "--name", "north", "--user", "planning")
	installed := m.config
	here, _ := os.Getwd()
	want := []string{"service", "run", filepath.Join(here, "drop"), "--name", "north", "--config", filepath.Join(here, "good.toml"), "--poll", "5s"}
	if !slices.Equal(installed.Arguments, want) || installed.UserName != "planning" {
		t.Errorf("installed %+v", installed)
	}
	if _, unit, _ := strings.Cut(installed.Option["SystemdScript"].(string), "[Service]"); !strings.Contains(unit, "\nOOMPolicy=continue\n") {
		t.Errorf("a solver that is killed for memory would stop this unit:%s", unit)
	}
	if unit := installed.Option["SystemdScript"].(string); !strings.Contains(unit, "\nAmbientCapabilities=CAP_LEASE\n") {
		t.Errorf("this unit could plan half an export:%s", unit)
	}

	t.Chdir(t.TempDir()) // as a service manager would
	if code := execute(t.Context(), installed.Arguments, io.Discard, io.Discard); code != exitOK {
		t.Errorf("the installed command exited %d", code)
	}
	if _, err := os.Stat(filepath.Join(here, "drop", "status.txt")); err != nil {
		t.Errorf("the installed command served no folder: %v", err)
	}

	for _, verb := range []string{"start", "stop", "uninstall"} {
		m.expect(t, exitOK, "the service north", "service", verb, "--name", "north")
	}
	if want := []string{"install north", "run north", "start north", "stop north", "stop north", "uninstall north"}; !slices.Equal(m.calls, want) {
		t.Errorf("the manager was asked to %q", m.calls)
	}
}

func TestServiceMistakesInstallNothing(t *testing.T) {
	m := mockServices(t)
	m.expect(t, exitUsage, "unknown key pol", "service", "install", "drop", "--config", "bad.toml")
	m.expect(t, exitUsage, "not a folder", "service", "install", "missing")
	m.expect(t, exitUsage, "did you mean install", "service", "instal")
	if len(m.calls) > 0 {
		t.Errorf("the manager was asked to %q", m.calls)
	}
	m.refusal = os.ErrPermission
	m.expect(t, exitFailed, "needs root", "service", "start")
}

func TestAServiceThatCannotWorkSaysWhy(t *testing.T) {
	m := mockServices(t)
	run := []string{"service", "run", "drop", "--name", "north", "--config", "bad.toml"}
	m.expect(t, exitUsage, map[bool]string{false: "unknown key pol"}[runtime.GOOS == "windows"], run...) // there it goes to the event log
	if !slices.Equal(m.calls, []string{"run north"}) {
		t.Errorf("it ended before the manager was listening: %q", m.calls)
	}
	if err := checkInstalled(append([]string{"stockdrop"}, run...)); err == nil || !strings.Contains(err.Error(), "unknown key pol") {
		t.Errorf("got %v", err)
	}
	m.dies = true
	m.expect(t, exitFailed, "stopped at once", "service", "start")
}
