package ledger

import (
	"fmt"
	"io"
	"path"
	"slices"

	"stockdrop/watch/internal/intake"
	"stockdrop/watch/internal/share"
)

// OrderFile is a file for a supplier that comes with an answer.
type OrderFile struct {
	Name    string         `json:"name"` // what follows that of the answer
	Content intake.Content `json:"content"`
}

func orderFile(i int) string { return fmt.Sprint("order-", i+1) }

// WriteOrderFile stores a draft of the i-th order file, and returns its entry for the verdict.
func (j *Job) WriteOrderFile(i int, name string, content []byte) (OrderFile, error) {
	file := OrderFile{name, intake.Content{Shape: intake.Whole, Size: int64(len(content)), Checksum: share.Checksum(content)}}
	if !file.valid() {
		return file, fmt.Errorf("%q is no name for an order file", name)
	}
	if err := j.folder.MakeDir(share.Orders); err != nil {
		return file, err
	}
	return file, j.folder.Write(j.part(orderFile(i)), share.Orders, func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	})
}

func (f OrderFile) valid() bool {
	const longest = 200 // bytes, which leaves room for the answer's name
	return share.ValidName(f.Name) && len(f.Name) <= longest
}

// orderedAs names an order file after its answer: "plan (2).2027-01-04.Acme.purchase-order.xlsx".
func (j *Job) orderedAs(f OrderFile) string { return share.Numbered(j.stem(), j.Number, "."+f.Name) }

// deliverOrderFiles moves those that are still in the job's folder. It never overwrites.
func (j *Job) deliverOrderFiles() error {
	if len(j.Verdict.OrderFiles) == 0 {
		return nil
	}
	parts, err := j.parts()
	if err != nil {
		return err
	}
	if err := j.folder.MakeDir(share.Orders); err != nil {
		return err
	}
	for i, f := range j.Verdict.OrderFiles {
		if !slices.Contains(parts, orderFile(i)) {
			continue
		}
		if _, err := j.folder.MoveNumbered(j.part(orderFile(i)), share.Orders, j.orderedAs(f)); err != nil {
			return err
		}
	}
	return nil
}

func (j *Job) placedOrderFiles() (all []Placed) {
	for _, f := range j.Verdict.OrderFiles {
		all = append(all, Placed{path.Join(share.Orders, j.orderedAs(f)), f.Content})
	}
	return all
}
