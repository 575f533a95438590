package watch

import (
	"errors"
	"fmt"
	"strings"

	"stockdrop/watch/internal/child"
	"stockdrop/watch/internal/intake"
	"stockdrop/watch/internal/ledger"
	"stockdrop/watch/internal/plain"
)

const (
	// mostCrashes allows for a solver that was killed from outside.
	mostCrashes = 3
	// mostStarts is higher, since most deaths of the watcher have nothing to do with the drop.
	mostStarts = 10
)

const (
	fixSplit  = "Split the items over several workbooks, or set Sensitivity to no on the Settings sheet, and drop them again."
	fixReport = "Drop it once more. If this happens again, give your IT contact the original, which is in the folder failed."
)

// refusal is why a drop gets a problems workbook from the watcher and not from the job.
type refusal struct{ problem, fix string }

// refusalOnSight returns the reason not even to start on a job, or nil.
func (s *session) refusalOnSight(job *ledger.Job) *refusal {
	switch {
	case job.Gone:
		return &refusal{
			"The file was removed from the server while it waited to be solved, perhaps by a virus scanner.",
			"Drop it once more. If this happens again, tell your IT contact.",
		}
	case job.Lacking != nil:
		return &refusal{
			fmt.Sprintf("Nothing was planned, because this file belongs with %s, which did not come with it.", strings.Join(job.Lacking, " and ")),
			"Drop all the files of the set again. This one is in the folder failed. If it should be planned alone, rename it, or change Files on the Settings sheet of standing.xlsx.",
		}
	case job.Content.Shape == intake.Partial:
		return &refusal{
			fmt.Sprintf("The file is incomplete or damaged: %s arrived, and nothing more for %s.",
				plain.Count(int(job.Content.Size), "byte"), plain.Duration(s.config.IncompleteAfter)),
			"Check that your own copy opens in Excel, and copy it to the drop folder again.",
		}
	case job.Content.Shape == intake.Cut:
		return &refusal{
			fmt.Sprintf("The file stops in the middle of a row, and nothing more arrived for %s.", plain.Duration(s.config.IncompleteAfter)),
			"Export it again. If it is complete, open it in Notepad, press Enter after its last line, save it and drop it again.",
		}
	case job.Content.Shape == intake.Oversize:
		return &refusal{
			fmt.Sprintf("The file is larger than the limit of %d MB.", s.options.MaxSize>>20),
			"Remove pictures and sheets that are not needed, or split the items over several workbooks.",
		}
	case job.Crashes >= mostCrashes:
		return s.refusalAfter(child.ErrCrashed, job.Crashes)
	case job.Starts >= mostStarts:
		return &refusal{fmt.Sprintf("stockdrop was cut off %d times while it was solving this workbook, and has given up on it.", job.Starts), fixReport}
	}
	return nil
}

// refusalAfter returns the reason to give up on a job that ended in err, or nil.
func (s *session) refusalAfter(err error, crashes int) *refusal {
	switch {
	case errors.Is(err, intake.ErrStandingDamaged), errors.Is(err, intake.ErrStandingOversize):
		return &refusal{
			fmt.Sprintf("Nothing was planned, because the settings in the drop folder cannot be used: %v.", err),
			"Put a copy of standing.xlsx that opens in Excel in the drop folder, and drop this file again. It is in the folder failed.",
		}
	case errors.Is(err, child.ErrTime):
		return &refusal{
			fmt.Sprintf("Solving was stopped at the time limit of %s.", plain.Duration(s.config.TimeLimit)),
			fixSplit + " Or ask your IT contact to raise time_limit.",
		}
	case errors.Is(err, child.ErrMemory):
		return &refusal{
			fmt.Sprintf("Solving was stopped at the memory limit of %d MB.", s.config.MemoryLimitMB),
			fixSplit + " Or ask your IT contact to raise memory_limit_mb.",
		}
	case errors.Is(err, child.ErrCrashed) && crashes >= mostCrashes:
		return &refusal{fmt.Sprintf("The solver crashed on this workbook %d times. That is a fault in stockdrop, or the server ran out of memory.", crashes), fixReport}
	}
	return nil
}
