package intake

import (
	"io/fs"
	"path"
	"time"

	"stockdrop/watch/internal/share"
)

// A survey is bounded, since someone may park a whole disk in the drop folder.
const (
	surveyEvery   = 30 * time.Second
	surveyEntries = 500
	surveyNames   = 20
)

// survey is what was last found in a subfolder that is not watched.
type survey struct {
	modified, made time.Time
	strays         []Stray
}

func (t *Tracker) survey(dir fs.FileInfo) survey {
	last := t.surveys[dir.Name()]
	if last.modified.Equal(dir.ModTime()) && time.Since(last.made) < surveyEvery {
		return last
	}
	strays := Misplaced(t.folder, dir.Name(), func(string) bool { return false })
	strays = append(strays, Stray{dir.Name() + "/", "subfolders are not watched."})
	return survey{dir.ModTime(), time.Now(), strays}
}

// Misplaced lists the first few workbooks in or below dir whose names do not belong there.
func Misplaced(folder *share.Folder, dir string, belongs func(name string) bool) []Stray {
	var strays []Stray
	left := surveyEntries
	for queue := []string{dir}; len(queue) > 0 && left > 0; queue = queue[1:] {
		entries, _ := folder.List(queue[0], left) // what cannot be read cannot be listed
		left -= len(entries)
		for _, entry := range entries {
			name := path.Join(queue[0], entry.Name())
			switch {
			case entry.IsDir():
				queue = append(queue, name)
			case len(strays) < surveyNames && isWorkbook(name) && !isLitter(entry.Name()) && !belongs(entry.Name()):
				strays = append(strays, Stray{name, "it lies in a subfolder. To have it solved, move it next to status.txt."})
			}
		}
	}
	return strays
}
