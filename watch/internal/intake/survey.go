package intake

import (
	"io/fs"
	"path"
	"strings"
	"time"

	"stockdrop/watch/internal/share"
)

// A survey is bounded, since someone may park a whole disk in the drop folder.
const (
	surveyEvery = 30 * time.Second
	mostNames   = 50_000 // read from listings, which is cheap: results/ may hold years of answers
	mostProbes  = 500    // other names, each looked up to see whether it is a folder
	mostListed  = 20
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
	strays := Misplaced(t.folder, dir.Name(), isOrderFile)
	if !strings.EqualFold(dir.Name(), share.Orders) {
		strays = append(strays, Stray{dir.Name() + "/", "subfolders are not watched."})
	}
	return survey{dir.ModTime(), time.Now(), strays}
}

// Misplaced lists the first few workbooks in or below dir whose names do not belong there.
func Misplaced(folder *share.Folder, dir string, belongs func(name string) bool) []Stray {
	var strays []Stray
	namesLeft, probesLeft := mostNames, mostProbes
	for queue := []string{dir}; len(queue) > 0 && namesLeft > 0; queue = queue[1:] {
		names, _ := folder.Names(queue[0], namesLeft) // what cannot be read cannot be listed
		namesLeft -= len(names)
		for _, name := range names {
			switch full := path.Join(queue[0], name); {
			case isLitter(name), belongs(name):
			case isDrop(name):
				strays = append(strays, Stray{full, "it lies in a subfolder. To have it solved, move it next to status.txt."})
				if len(strays) == mostListed {
					return strays
				}
			case probesLeft > 0:
				probesLeft--
				if info, err := folder.Lstat(full); err == nil && info.IsDir() {
					queue = append(queue, full)
				}
			}
		}
	}
	return strays
}
