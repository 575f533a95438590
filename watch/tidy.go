package watch

import (
	"bytes"
	"context"
	"errors"
	"io/fs"
	"maps"
	"path"
	"time"

	"stockdrop/watch/internal/intake"
	"stockdrop/watch/internal/ledger"
	"stockdrop/watch/internal/retry"
	"stockdrop/watch/internal/share"
)

const (
	tidyEvery       = 30 * time.Second
	expireEvery     = 6 * time.Hour
	templatesRecord = share.State + "/templates.json"
)

// tidy puts back folders and templates that have gone, and notes workbooks and mail that nothing will take.
func (s *session) tidy() {
	var faults []error
	for _, dir := range share.Visible {
		faults = append(faults, s.folder.MakeDir(dir))
	}
	s.note("make the folders", errors.Join(faults...))
	s.note("write the templates", s.refreshTemplates())
	s.misplaced = append(
		intake.Misplaced(s.folder, share.Results, ledger.IsAnswer),
		intake.Misplaced(s.folder, share.Templates, func(name string) bool { return s.options.Templates[name] != nil })...)
	if s.outbox == nil {
		letters, _ := s.folder.Subfolders(share.Outbox) // without mail, a fault here is none of ours
		s.unsendable = len(letters)
	}
}

// expire removes what has been kept for long enough, now and then until ctx ends. It runs in the background.
func (s *session) expire(ctx context.Context) {
	const day = 24 * time.Hour
	keep := map[string]time.Duration{
		share.Results: time.Duration(s.config.KeepResultsDays) * day,
		share.Orders:  time.Duration(s.config.KeepResultsDays) * day,
		share.Archive: time.Duration(s.config.KeepArchiveDays) * day,
		share.Failed:  time.Duration(s.config.KeepFailedDays) * day,
	}
	for again := true; again; again = retry.Sleep(ctx, expireEvery) {
		err := ledger.Expire(ctx, s.folder, keep, func(name string) { s.log.Info("removed after its time", "file", name) })
		if err != nil {
			s.log.Warn("cannot remove all old files yet", "error", err)
		}
	}
}

// templateSums tells a template of an earlier version, which may be replaced, from one
// that a planner has filled in and saved, which may not.
type templateSums struct {
	share.Stamp
	SHA256 map[string]string `json:"sha256"`
}

func (s *session) refreshTemplates() error {
	var written templateSums
	if err := s.folder.ReadRecord(templatesRecord, &written); err != nil && !errors.Is(err, share.ErrDamaged) && !errors.Is(err, share.ErrNewer) {
		return err
	}
	current := templateSums{SHA256: map[string]string{}}
	var faults []error
	for name, content := range s.options.Templates {
		faults = append(faults, s.refreshTemplate(name, content, written.SHA256[name]))
		current.SHA256[name] = share.Checksum(content)
	}
	if err := errors.Join(faults...); err != nil || maps.Equal(current.SHA256, written.SHA256) {
		return err
	}
	return s.folder.WriteRecord(templatesRecord, &current)
}

func (s *session) refreshTemplate(name string, content []byte, lastWritten string) error {
	file := path.Join(share.Templates, name)
	found, err := s.folder.ReadFile(file, int64(len(content))+1<<20)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case errors.Is(err, share.ErrWrongKind):
		return s.folder.WriteFile(file, content) // which moves it aside
	case err != nil || bytes.Equal(found, content):
		return err
	case share.Checksum(found) == lastWritten:
		return s.folder.WriteFile(file, content)
	default:
		stem, ext := share.SplitName(name)
		kept, err := s.folder.MoveNumbered(file, share.Templates, stem+" (edited)"+ext)
		if err != nil {
			return err
		}
		s.log.Info("set an edited template aside", "file", path.Join(share.Templates, kept))
	}
	// The name is also free for a moment while Excel saves, so what appears there must not be replaced.
	return s.folder.CreateFile(file, content)
}
