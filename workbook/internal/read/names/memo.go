package names

import (
	"strings"
	"sync"
)

// memo keeps what texts have matched, as the top of a sheet is tried as the header of each kind in turn.
// It is safe for concurrent use, and forgets all when it is full.
type memo struct {
	mu    sync.Mutex
	known map[string]Heading
}

func (m *memo) get(text string, match func(string) Heading) Heading {
	const most, longest = 2_000, 300
	m.mu.Lock()
	h, isKnown := m.known[text]
	m.mu.Unlock()
	if isKnown {
		return h
	}
	h = match(text)
	if len(text) > longest {
		return h
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.known == nil || len(m.known) == most {
		m.known = map[string]Heading{}
	}
	m.known[strings.Clone(text)] = h
	return h
}
