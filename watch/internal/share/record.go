package share

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
)

// format is the version of the records that this program writes, and the newest that it reads.
// Format 1 differs only in job.json, which package ledger brings up to date. Format 3 adds sets of files
// to jobs and receipts, so a record of format 2 is one of format 3 with a single file.
const format = 3

const largestRecord = 1 << 20

// Why a record cannot be used. Any other error from ReadRecord is a fault that may pass.
var (
	ErrNewer   = errors.New("written by a newer stockdrop")
	ErrDamaged = errors.New("missing or damaged")
)

// Stamp gives the format version. Every record embeds it.
type Stamp struct {
	Format int `json:"format"`
}

func (s *Stamp) stamp() *Stamp { return s }

// Record is a pointer to a struct that embeds Stamp.
type Record interface{ stamp() *Stamp }

// WriteRecord stamps a record and stores it as JSON.
func (f *Folder) WriteRecord(name string, r Record) error {
	data, err := Encode(r)
	if err != nil {
		return err
	}
	return f.WriteFile(name, data)
}

// Encode stamps a record and returns it as it is stored.
func Encode(r Record) ([]byte, error) {
	r.stamp().Format = format
	data, err := json.MarshalIndent(r, "", "  ")
	return append(data, '\n'), err
}

// ReadRecord loads a record. Anyone may have written it, so the caller checks its fields.
func (f *Folder) ReadRecord(name string, r Record) error {
	data, err := f.ReadFile(name, largestRecord)
	if err != nil && !Absent(err) {
		return err
	}
	var stamp Stamp
	if json.Unmarshal(data, &stamp) == nil && stamp.Format > format {
		return fmt.Errorf("%s: %w", name, ErrNewer)
	}
	if stamp.Format < 1 || json.Unmarshal(data, r) != nil {
		return fmt.Errorf("%s: %w", name, ErrDamaged)
	}
	return nil
}

// Checksum returns the SHA-256 of data, as records hold it.
func Checksum(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:])
}
