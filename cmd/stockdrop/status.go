package main

import (
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"stockdrop/watch"
)

func newStatusCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "status DIR",
		Short: "Say whether a drop folder is being served",
		Long: `Says whether the watcher of DIR is alive, what waits, and what is wrong. It changes nothing, and works from
any machine that can read all of DIR. It exits 0 when all is well, and 1 when someone should look.`,
		Example: `  stockdrop status /srv/drop
  stockdrop status /srv/drop --json`,
		Args: oneFolder,
		RunE: func(cmd *cobra.Command, args []string) error {
			health, write := watch.ReadHealth(args[0]), writeHealth
			if asJSON {
				write = writeHealthAsJSON
			}
			if err := write(cmd.OutOrStdout(), health); err != nil || len(health.Trouble) == 0 {
				return err
			}
			return exitError{code: exitFailed}
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print one line of JSON")
	return cmd
}

// writeHealth puts the verdict on the first line, which is all that many monitors show.
func writeHealth(out io.Writer, h watch.Health) error {
	verdict, alive := "OK", "no"
	if len(h.Trouble) > 0 {
		verdict = "TROUBLE: " + h.Trouble[0]
	}
	if h.Alive {
		alive = "yes"
	}
	if !h.LastSeen.IsZero() {
		alive += ", last seen " + h.LastSeen.Local().Format(time.DateTime)
	}
	text := fmt.Sprintf("%s\nAlive:        %s\nQueue:        %d, of which %d being solved\nOldest wait:  %v\nUnsent mail:  %d\n",
		verdict, alive, h.Queue, h.Solving, h.OldestWait.Round(time.Second), h.UnsentMail)
	for _, line := range h.Trouble[min(1, len(h.Trouble)):] {
		text += "More trouble: " + line + "\n"
	}
	for _, line := range h.Incomplete {
		if !slices.Contains(h.Trouble, line) {
			text += "Incomplete:   " + line + "\n"
		}
	}
	_, err := io.WriteString(out, text)
	return err
}

func writeHealthAsJSON(out io.Writer, h watch.Health) error {
	return json.NewEncoder(out).Encode(struct {
		Format     int       `json:"format"`
		OK         bool      `json:"ok"`
		Alive      bool      `json:"alive"`
		LastSeen   time.Time `json:"last_seen,omitzero"`
		Queue      int       `json:"queue"`
		Solving    int       `json:"solving"`
		OldestWait int64     `json:"oldest_wait_seconds"`
		UnsentMail int       `json:"unsent_mail"`
		Trouble    []string  `json:"trouble"`
		Incomplete []string  `json:"incomplete,omitempty"`
	}{
		1, len(h.Trouble) == 0, h.Alive, h.LastSeen.Truncate(time.Second), h.Queue, h.Solving,
		int64(h.OldestWait / time.Second), h.UnsentMail, append([]string{}, h.Trouble...), h.Incomplete,
	})
}
