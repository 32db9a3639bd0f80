package importer

// This file keeps the files of an import that are not yet in place, and those that it has replaced.

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"path"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/quadrant-emu/quadrant/internal/inspect"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

const (
	stagePrefix = ".quadrant-import-"
	// copySize is the unit of copying, and the run of zeros that becomes a hole.
	copySize = 64 << 10
)

var superuser = &vfs.Caller{}

// activeStages has the names of the stages in use. Any other is left from a machine that was stopped abruptly.
var activeStages sync.Map

type stage struct {
	dir    string
	count  int
	bytes  int64
	held   []vfs.Node
	strays []string // replaced files on other file systems
	buffer []byte
}

func (j *Job) hold(node vfs.Node) vfs.Node {
	node.Hold()
	j.stage.held = append(j.stage.held, node)
	return node
}

// stagePath returns a new path in the stage.
func (j *Job) stagePath() (string, error) {
	if j.stage.dir == "" {
		if err := j.await(j.makeStage); err != nil {
			return "", err
		}
	}
	j.stage.count++
	return j.stage.dir + "/" + strconv.Itoa(j.stage.count), nil
}

func (j *Job) makeStage() error {
	parent := "/var/tmp"
	if dir, err := j.fs.LookupDir(superuser, parent); err != nil || dir.Mount().Dev != j.fs.Root().Mount().Dev {
		parent = "/"
	}
	others, err := j.fs.ReadDir(superuser, parent)
	if err != nil {
		return err
	}
	for _, other := range others {
		if _, active := activeStages.Load(other.Name); !active && strings.HasPrefix(other.Name, stagePrefix) {
			_ = j.fs.RemoveAll(superuser, path.Join(parent, other.Name)) // a program may still be running from it
		}
	}
	for number := time.Now().UnixNano(); ; number++ {
		name := stagePrefix + strconv.FormatInt(number, 36)
		if _, taken := activeStages.LoadOrStore(name, true); taken {
			continue
		}
		if err := j.fs.Mkdir(superuser, path.Join(parent, name), 0o700); err != nil {
			activeStages.Delete(name)
			return err
		}
		j.stage.dir = path.Join(parent, name)
		return nil
	}
}

// clearStage ignores failure: a replaced program that is still running cannot be removed until a later import.
func (j *Job) clearStage() {
	remove := func(name string) { _ = j.await(func() error { return j.fs.RemoveAll(superuser, name) }) }
	for _, name := range j.stage.strays {
		remove(name)
	}
	for _, node := range j.stage.held {
		node.Release()
	}
	if j.stage.dir != "" {
		for number := range j.stage.count {
			remove(j.stage.dir + "/" + strconv.Itoa(number+1))
		}
		remove(j.stage.dir)
		activeStages.Delete(path.Base(j.stage.dir))
	}
	j.stage, j.batches, j.undo = stage{}, nil, nil
}

func (j *Job) tooLarge() error {
	return refuse(TooLarge, "it expands to more than the limit of %s", inspect.ByteCount(j.maxBytes))
}

// checkSize refuses at once a file that says it will go past a limit.
func (j *Job) checkSize(name string, size int64) error {
	if size > j.maxBytes-j.stage.bytes {
		return j.tooLarge()
	}
	if size > vfs.MaxFileSize {
		return refuse(TooLarge, "%q is larger than the limit of %s for one file", name, inspect.ByteCount(vfs.MaxFileSize))
	}
	return nil
}

// store copies data to the stage.
func (j *Job) store(data io.Reader) (*blob, error) {
	name, err := j.stagePath()
	if err != nil {
		return nil, err
	}
	node, err := awaitValue(j, func() (vfs.Node, error) { return j.fs.Mknod(superuser, name, abi.S_IFREG|0o600, 0) })
	if err != nil {
		return nil, err
	}
	size, err := j.fill(j.hold(node), data, j.maxBytes-j.stage.bytes)
	j.stage.bytes += size
	return &blob{nodeReader{j, node}, size, name, node}, err
}

// discard gives back the room of a blob that has been unpacked.
func (j *Job) discard(b *blob) error {
	if b.staged == "" {
		return nil
	}
	j.stage.bytes -= b.size
	return j.await(func() error { return b.node.Truncate(superuser, 0) })
}

// fill writes a new file, of at most limit bytes.
func (j *Job) fill(node vfs.Node, data io.Reader, limit int64) (size int64, err error) {
	if j.stage.buffer == nil {
		j.stage.buffer = make([]byte, 2*copySize)
	}
	buffer, zeros := j.stage.buffer[:copySize], j.stage.buffer[copySize:]
	for {
		count, readErr := readFull(data, buffer)
		if readErr != nil && !errors.Is(readErr, io.EOF) {
			return size, readErr
		}
		if size+int64(count) > limit {
			return size, j.tooLarge()
		}
		unsent := buffer[:count]
		if bytes.Equal(unsent, zeros) {
			size, unsent = size+copySize, nil
		}
		for len(unsent) > 0 {
			written, err := awaitValue(j, func() (int, error) { return node.WriteAt(unsent, size) })
			if err != nil {
				return size, err
			}
			size, unsent = size+int64(written), unsent[written:]
		}
		if readErr != nil {
			return size, j.await(func() error { return node.Truncate(superuser, size) })
		}
		if err := j.pause(); err != nil {
			return size, err
		}
	}
}

// readFull is io.ReadFull, except that it keeps the end of the data apart from a reader's own ErrUnexpectedEOF.
func readFull(r io.Reader, p []byte) (count int, err error) {
	for count < len(p) && err == nil {
		var more int
		more, err = r.Read(p[count:])
		count += more
	}
	return count, err
}

// readWhole reads data into memory.
func readWhole(what string, r io.Reader) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, MaxInMemory+1))
	if len(data) > MaxInMemory {
		return nil, refuse(TooLarge, "the %s is larger than the limit of %s", what, inspect.ByteCount(MaxInMemory))
	}
	return data, err
}

// A nodeReader reads a file of the machine, suspending the job while the data is on its way.
type nodeReader struct {
	job  *Job
	node vfs.Node
}

func (r nodeReader) ReadAt(p []byte, offset int64) (int, error) {
	if err := r.job.pause(); err != nil {
		return 0, err
	}
	// Small parts, so that the cache need not hold a large read all at once.
	for done := 0; done < len(p); {
		part := p[done:min(len(p), done+copySize)]
		count, err := awaitValue(r.job, func() (int, error) { return r.node.ReadAt(part, offset+int64(done)) })
		if done += count; err != nil || count < len(part) {
			return done, cmp.Or(err, io.EOF)
		}
	}
	return len(p), nil
}
