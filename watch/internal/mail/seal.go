package mail

import (
	"bytes"
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"os/user"
	"path/filepath"
)

// sealKey tells our own letters from those that someone else put in the outbox.
// It is kept off the share.
type sealKey []byte

// seal returns the HMAC of a piece of JSON, however that is indented.
func (k sealKey) seal(content json.RawMessage) string {
	var compact bytes.Buffer
	_ = json.Compact(&compact, content) // what is not JSON is refused when it is decoded
	mac := hmac.New(sha256.New, k)
	mac.Write(compact.Bytes())
	return hex.EncodeToString(mac.Sum(nil))
}

// loadKey reads the key at path, and makes it the first time.
// With an error it returns a key that is good for this run only.
func loadKey(path string) (sealKey, error) {
	fresh := sealKey(rand.Text())
	stored, err := os.ReadFile(path)
	if stored = bytes.TrimSpace(stored); len(stored) > 0 {
		return stored, nil
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return fresh, err
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return fresh, err
	}
	return fresh, os.WriteFile(path, fresh, 0o600)
}

// defaultKeyFile returns a path in the account's configuration folder, or "" if it has none.
func defaultKeyFile() string {
	dir, err := os.UserConfigDir()
	if err != nil { // a service may be started without HOME
		account, err := user.Current()
		if err != nil {
			return ""
		}
		dir = filepath.Join(account.HomeDir, ".config")
	}
	return filepath.Join(dir, "stockdrop", "outbox.key")
}
