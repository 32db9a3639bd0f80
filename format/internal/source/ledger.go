package source

import "github.com/quadrant-emu/quadrant/format/volume"

// Ledger adds up what a volume's directories take. Sound ones share no bytes. Without it, a small image
// whose directories all cover the same large stretch would take days to walk.
type Ledger struct {
	Room    int64 // bytes that no directory has claimed
	claimed map[volume.ID]bool
}

// Check refuses to read one more directory once the room has run out.
func (l *Ledger) Check(dir volume.ID) error {
	if l.Room < 0 && !l.claimed[dir] {
		return Damaged("the directories overlap: together they are larger than the image")
	}
	return nil
}

// Claim counts a directory that has been read, once.
func (l *Ledger) Claim(dir volume.ID, bytes int64) {
	if l.claimed == nil {
		l.claimed = map[volume.ID]bool{}
	}
	if !l.claimed[dir] {
		l.claimed[dir], l.Room = true, l.Room-bytes
	}
}
