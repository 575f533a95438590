package watch

import (
	"context"
	"errors"
	"fmt"
	"time"

	"stockdrop/watch/internal/intake"
)

// standingState is what the session knows of the standing workbook. Each job reads that for itself, as last saved.
type standingState struct {
	patterns intake.Patterns
	known    bool  // the patterns have been read in this session, or there are none to be had
	fault    error // why every drop fails or waits; nil if none does

	version intake.Version // of the last reading
	reading bool
	settled bool // that reading was not in the middle of a save
	read    time.Time
}

// followStanding reads the standing workbook in the background, whenever it has changed.
func (s *session) followStanding(ctx context.Context) {
	state, version := &s.standing, s.tracker.StandingVersion()
	if state.reading || version == state.version && (state.settled || time.Since(state.read) < s.config.Poll) {
		return
	}
	state.reading, state.version, state.read = true, version, time.Now()
	s.background(func() func() {
		var patterns []string
		content, err := s.tracker.Standing.Read(s.options.MaxSize)
		isFinal := err == nil || errors.Is(err, intake.ErrStandingDamaged) || errors.Is(err, intake.ErrStandingOversize)
		if content != nil && err == nil && s.options.Patterns != nil {
			patterns, err = s.options.Patterns(ctx, content)
		}
		return func() {
			state.reading, state.settled, state.known, state.fault = false, isFinal, state.known || isFinal, err
			if err == nil {
				state.patterns = patterns
			}
		}
	})
}

// standingTrouble says what is wrong with the standing workbook, or returns "".
func (s *session) standingTrouble() string {
	wait, waits := errors.AsType[*intake.StandingWait](s.standing.fault)
	switch {
	case waits && wait.Trouble:
		return fmt.Sprintf("Every drop waits, because %v.", wait)
	case s.standing.fault == nil || !s.standing.settled:
		return ""
	}
	return fmt.Sprintf("Every drop fails until %s is mended or removed: %v", intake.StandingName, s.standing.fault)
}
