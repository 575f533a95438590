// Package config reads the watcher's one TOML file. docs/administration.md explains each key.
package config

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/BurntSushi/toml"

	"stockdrop/watch/internal/machine"
	"stockdrop/watch/internal/mail"
	"stockdrop/watch/internal/plain"
)

// Config is the content of the settings file.
type Config struct {
	Poll            time.Duration `toml:"poll"`
	Workers         int           `toml:"workers"`
	TimeLimit       time.Duration `toml:"time_limit"`
	MemoryLimitMB   int64         `toml:"memory_limit_mb"`
	TotalMemoryMB   int64         `toml:"total_memory_mb"` // 0 to go by the machine
	QuietAfter      time.Duration `toml:"quiet_after"`
	IncompleteAfter time.Duration `toml:"incomplete_after"`
	StaleLockAfter  time.Duration `toml:"stale_lock_after"`
	SetWait         time.Duration `toml:"set_wait"`
	SharePath       string        `toml:"share_path"`

	// 0 keeps for ever.
	KeepResultsDays int `toml:"keep_results_days"`
	KeepArchiveDays int `toml:"keep_archive_days"`
	KeepFailedDays  int `toml:"keep_failed_days"`

	Mail *mail.Settings `toml:"mail"` // nil when no mail is sent
}

// defaults returns the settings that apply without a file.
func defaults() Config {
	return Config{
		Poll: 2 * time.Second, Workers: 2, TimeLimit: time.Hour, MemoryLimitMB: 4096,
		QuietAfter: 10 * time.Second, IncompleteAfter: 2 * time.Minute, StaleLockAfter: 10 * time.Minute, SetWait: 6 * time.Hour,
	}
}

// Load reads and checks a settings file. With no path it returns the defaults.
// Relative paths in the file start from the file's own folder.
func Load(path string) (Config, error) {
	if path == "" {
		return defaults(), nil
	}
	text, err := os.ReadFile(path)
	if err != nil {
		return Config{}, fmt.Errorf("the settings cannot be read: %w", err)
	}
	c, err := parse(plain.Decode(text))
	if err != nil {
		return Config{}, fmt.Errorf("%s: %w", path, err)
	}
	for _, file := range c.files() {
		if !filepath.IsAbs(*file) {
			*file = filepath.Join(filepath.Dir(path), *file)
		}
	}
	return c, nil
}

func parse(text string) (Config, error) {
	c := defaults()
	c.Mail = new(mail.Defaults())
	meta, err := toml.Decode(text, &c)
	if err != nil {
		return c, explain(err)
	}
	if unknown := meta.Undecoded(); len(unknown) > 0 {
		return c, unknownKey(unknown[0])
	}
	if !meta.IsDefined("mail") {
		c.Mail = nil
	} else if err := c.Mail.Complete(); err != nil {
		return c, err
	}
	return c, c.Check()
}

// Check refuses values that are out of range.
func (c Config) Check() error {
	for _, d := range []struct {
		key          string
		value, least time.Duration
	}{
		{"poll", c.Poll, 10 * time.Millisecond},
		{"time_limit", c.TimeLimit, time.Second},
		{"quiet_after", c.QuietAfter, time.Second},
		{"incomplete_after", c.IncompleteAfter, time.Minute},
		{"stale_lock_after", c.StaleLockAfter, time.Second},
		{"set_wait", c.SetWait, time.Minute},
	} {
		switch {
		case d.value > 0 && d.value < time.Millisecond: // a bare number is read as nanoseconds
			return fmt.Errorf("%s is %d: %s", d.key, d.value, fixDuration)
		case d.value < d.least:
			return fmt.Errorf("%s is %v: give at least %v", d.key, d.value, d.least)
		}
	}
	switch {
	case c.Workers < 1 || c.Workers > 256:
		return fmt.Errorf("workers is %d: use 1 to 256", c.Workers)
	case c.MemoryLimitMB < 64 || c.MemoryLimitMB > 1<<24:
		return fmt.Errorf("memory_limit_mb is %d: give megabytes, at least 64", c.MemoryLimitMB)
	case c.TotalMemoryMB != 0 && (c.TotalMemoryMB < c.MemoryLimitMB || c.TotalMemoryMB > 1<<24):
		return fmt.Errorf("total_memory_mb is %d: give megabytes, at least the %d of memory_limit_mb", c.TotalMemoryMB, c.MemoryLimitMB)
	}
	for key, days := range map[string]int{"keep_results_days": c.KeepResultsDays, "keep_archive_days": c.KeepArchiveDays, "keep_failed_days": c.KeepFailedDays} {
		if days < 0 || days > 36500 {
			return fmt.Errorf("%s is %d: give 1 to 36500 days, or 0 to keep the files for ever", key, days)
		}
	}
	return nil
}

// TotalMemory returns the most bytes that all solvers together may hold.
func (c Config) TotalMemory() int64 {
	if c.TotalMemoryMB != 0 {
		return c.TotalMemoryMB << 20
	}
	return max(machine.Memory()/4*3, c.MemoryLimitMB<<20)
}

// files returns the settings that name a file, by key.
func (c Config) files() map[string]*string {
	if c.Mail == nil {
		return nil
	}
	return c.Mail.Files()
}

// CheckPrivate refuses mail settings, secrets and keys that lie inside the drop folder,
// where any planner could read them or point them at another server.
func (c Config) CheckPrivate(configFile, dir string) error {
	if c.Mail == nil {
		return nil
	}
	files := c.files()
	files["the settings file"] = &configFile
	for _, key := range slices.Sorted(maps.Keys(files)) {
		if below, err := filepath.Rel(resolve(dir), resolve(*files[key])); err == nil && filepath.IsLocal(below) {
			return fmt.Errorf("%s, %s, lies in the drop folder, where anyone can read and change it: choose a place outside", key, *files[key])
		}
	}
	return nil
}

// resolve returns an absolute path free of links, as far as the path exists.
func resolve(path string) string {
	path, _ = filepath.Abs(path)
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	if parent := filepath.Dir(path); parent != path {
		return filepath.Join(resolve(parent), filepath.Base(path))
	}
	return path
}
