package importer

// This file gives each file its final content, mode and owner, while nothing is yet in place.

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"io"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/quadrant-emu/quadrant/format/som"
	"github.com/quadrant-emu/quadrant/internal/plaintext"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// A content is what the start of a regular file says that it is.
type content int

const (
	otherContent content = iota
	executable           // a program or shared library, not necessarily for this machine
	script
	packed // compressed, or an archive
)

// headSize is enough of a file to tell its content.
const headSize = tarBlock

// The owner of what a depot gives none, and of the directories above its files.
const binUID, binGID = 2, 2

func contentOf(start []byte) content {
	const enoughText = 16 // for a byte order mark, and #! in UTF-16
	if bytes.HasPrefix(plaintext.Normalize(start[:min(len(start), enoughText)]), []byte("#!")) {
		return script
	}
	const elfTypeAt, elfProgram, elfLibrary = 16, 2, 3
	if len(start) < elfTypeAt+2 {
		return otherContent
	}
	// The type of an ELF file is one small number, in either byte order.
	elfType, magic := start[elfTypeAt]|start[elfTypeAt+1], som.Magic(binary.BigEndian.Uint16(start[2:]))
	const paRISC = 0x02 // the first byte of each system id
	if start[0] == paRISC && (magic.IsProgram() || magic.IsLibrary()) || prefixed("\x7fELF")(start) && (elfType == elfProgram || elfType == elfLibrary) {
		return executable
	}
	return otherContent
}

func (j *Job) prepare() error {
	users, groups, err := j.readOwners()
	if err != nil {
		return err
	}
	homes, err := j.readHomes()
	if err != nil {
		return err
	}
	j.progress = Progress{Phase: Installing}
	for _, b := range j.batches {
		for _, e := range b.entries {
			if e.data != nil {
				j.progress.Total += e.data.size
			}
		}
	}
	prepared := map[*file]bool{}
	var converted, marked []string
	for _, b := range j.batches {
		modesKept := keptModes(b.entries)
		for _, e := range b.entries {
			if prepared[e.file] || e.linkTo != "" {
				continue
			}
			prepared[e.file], j.progress.Name = true, e.name
			hadCRLF, err := j.prepareData(e.file)
			if err != nil {
				return about(e.name, err)
			}
			if hadCRLF {
				converted = append(converted, e.name)
			}
			if e.settleMode(modesKept, b.role) {
				marked = append(marked, e.name)
			}
			if j.settleOwner(e.file, b.role, users, groups); b.role == ordinary {
				homes.adopt(e.file, path.Join(b.dir, e.name))
			}
		}
	}
	j.noteFiles(converted, "Converted to Unix line ends")
	j.noteFiles(marked, "Made executable")
	return nil
}

// keptModes reports whether any file is marked as executable, and so the others are as their author wanted them.
func keptModes(entries []entry) bool {
	return slices.ContainsFunc(entries, func(e entry) bool { return e.data != nil && e.mode != absent && e.mode&executeBits != 0 })
}

// prepareData gives a regular file a copy of its own in the stage.
func (j *Job) prepareData(f *file) (hadCRLF bool, err error) {
	if f.data == nil {
		return false, nil
	}
	start, err := f.data.start(headSize)
	if err != nil {
		return false, err
	}
	if f.content = cmp.Or(contentOf(start), f.content); f.content == otherContent && formatOf(start) != nil {
		f.content = packed
	}
	data, done := f.data, j.progress.Done+f.data.size
	if f.content == script && data.size <= MaxInMemory && isFromWindows(start) {
		text, err := readWhole("script", data.reader())
		if err != nil {
			return false, err
		}
		// An installer may carry binary data after its commands.
		if text = plaintext.Normalize(text); bytes.IndexByte(text, 0) < 0 {
			hadCRLF, text = true, bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n"))
			data = &blob{ReaderAt: bytes.NewReader(text), size: int64(len(text))}
		}
	}
	if data.staged == "" {
		size := data.size
		if err := j.checkSize(j.progress.Name, size); err != nil {
			return false, err
		}
		if data, err = j.store(progressCounter{data.reader(), &j.progress}); err != nil {
			return false, err
		}
		if data.size != size {
			return false, refuse(Unreadable, "it has become shorter while it was being read")
		}
	}
	claimed := *data
	f.data, data.staged, j.progress.Done = &claimed, "", done
	return hadCRLF, nil
}

type progressCounter struct {
	io.Reader
	progress *Progress
}

func (c progressCounter) Read(p []byte) (int, error) {
	count, err := c.Reader.Read(p)
	c.progress.Done += int64(count)
	return count, err
}

func isFromWindows(start []byte) bool {
	line, _, _ := bytes.Cut(start, []byte("\n"))
	return bytes.Contains(line, []byte("\r")) || bytes.HasPrefix(line, []byte(plaintext.BOM)) || bytes.IndexByte(line, 0) >= 0
}

// settleMode reports whether it has put back execute permission that the archive had lost.
func (f *file) settleMode(modesKept bool, r role) (restored bool) {
	given := f.mode != absent
	if f.kind == abi.S_IFLNK {
		f.mode = 0o777
	} else if !given {
		if f.mode = 0o644; f.kind == abi.S_IFDIR {
			f.mode = 0o755
		}
	}
	lost := f.content == executable || f.content == script && (!given || !modesKept && r == ordinary) || f.kind == abi.S_IFDIR
	if f.mode &= permissionBits; !lost || f.mode&executeBits != 0 {
		return false
	}
	f.mode |= 0o100 | f.mode&0o044>>2
	return given && f.kind == abi.S_IFREG
}

func (j *Job) defaultOwner(r role) (uid, gid int64) {
	if r != ordinary {
		return binUID, binGID
	}
	return int64(j.options.UID), int64(j.options.GID)
}

func (j *Job) settleOwner(f *file, r role, users, groups map[string]int64) {
	settle := func(id int64, name string, known map[string]int64, fallback int64) int64 {
		if byName, ok := known[name]; ok {
			id = byName
		}
		if id == absent || uint32(id) == vfs.NoChange || r == ordinary && j.options.DropOwners {
			return fallback
		}
		return id
	}
	uid, gid := j.defaultOwner(r)
	f.uid, f.gid = settle(f.uid, f.owner, users, uid), settle(f.gid, f.group, groups, gid)
}

func (j *Job) readOwners() (users, groups map[string]int64, err error) {
	users, userErr := j.readIDs("/etc/passwd")
	groups, groupErr := j.readIDs("/etc/group")
	return users, groups, cmp.Or(userErr, groupErr)
}

// readIDs returns the numbers of the names in a file of passwd(4) or group(4).
func (j *Job) readIDs(name string) (map[string]int64, error) {
	ids := map[string]int64{}
	return ids, j.readAccounts(name, func(id int64, fields []string) { ids[fields[0]] = id })
}

// readAccounts visits each line that has a name and a number. A machine need not have the file.
func (j *Job) readAccounts(name string, visit func(id int64, fields []string)) error {
	text, err := awaitValue(j, func() ([]byte, error) { return j.fs.ReadFile(superuser, name) })
	if errors.Is(err, errCancelled) {
		return err
	}
	for line := range strings.Lines(string(text)) {
		if fields := strings.Split(line, ":"); len(fields) > 2 && fields[0] != "" {
			if id, err := strconv.ParseInt(fields[2], 10, 32); err == nil {
				visit(int64(uint32(id)), fields)
			}
		}
	}
	return nil
}

// homes knows whose home a path is in, and which owners have an account.
type homes struct {
	owners        map[string][2]int64 // the user and the group, by folder
	users, groups map[int64]bool
}

func (j *Job) readHomes() (homes, error) {
	const groupField, homeField, firstUser = 3, 5, 100 // the system's own accounts have homes such as /usr/bin
	h := homes{map[string][2]int64{}, map[int64]bool{}, map[int64]bool{}}
	userErr := j.readAccounts("/etc/passwd", func(id int64, fields []string) {
		if h.users[id] = true; len(fields) > homeField && id >= firstUser {
			group, _ := strconv.ParseInt(fields[groupField], 10, 32) // login would take a bad one for 0 too
			h.owners[path.Clean(fields[homeField])] = [2]int64{id, int64(uint32(group))}
		}
	})
	return h, cmp.Or(userErr, j.readAccounts("/etc/group", func(id int64, _ []string) { h.groups[id] = true }))
}

// adopt gives a file in a user's home to that user, if its owner has no account.
func (h homes) adopt(f *file, name string) {
	for ; !h.users[f.uid] && len(name) > 1; name = path.Dir(name) {
		if owner, isHome := h.owners[name]; isHome {
			if f.uid = owner[0]; !h.groups[f.gid] {
				f.gid = owner[1]
			}
		}
	}
}
