package kernel

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"strings"

	"github.com/quadrant-emu/quadrant/kernel/internal/stream"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// A session that the embedder starts on a terminal passes through no login program, so the kernel
// keeps its record. /etc/utmp and /etc/utmpx point to these files, which are in memory, so that a
// visit changes nothing on the disk.
const (
	utmpPath  = deviceDir + "/utmp"
	utmpxPath = deviceDir + "/utmpx"
)

// Values of ut_type; see utmp(4).
const (
	bootRecord = 2
	userRecord = 7
	deadRecord = 8
)

// loginBody is the members that struct utmp and struct utmpx have alike.
type loginBody struct {
	ID                      [4]byte
	Line                    [12]byte
	Pid                     int32
	Type, Termination, Exit int16
	_                       int16
	Time                    int32
}

type utmpRecord struct {
	User [8]byte
	Body loginBody
	_    [20]byte // the remote host
}

type utmpxRecord struct {
	User [24]byte
	Body loginBody
	_    [84]byte
}

// recordBoot begins both files afresh.
func (k *Kernel) recordBoot() {
	for _, path := range []string{utmpPath, utmpxPath} {
		_ = k.fs.Unlink(&vfs.Caller{}, path) // it is absent at the first boot
	}
	body := loginBody{Type: bootRecord}
	copy(body.Line[:], "system boot")
	k.putLogin(0, "", body)
}

func (k *Kernel) recordLogin(p *process, terminal *stream.Pty, user string) {
	body := loginBody{Pid: p.pid, Type: userRecord}
	copy(body.ID[:], fmt.Sprint("p", terminal.Dev&minorMask))
	copy(body.Line[:], strings.TrimPrefix(terminal.SlavePath(), deviceDir+"/"))
	slot, _ := k.findLogin(func(old loginBody) bool { return old.ID == body.ID })
	k.putLogin(slot, user, body)
}

func (k *Kernel) recordLogout(p *process) {
	slot, record := k.findLogin(func(old loginBody) bool { return old.Pid == p.pid && old.Type != deadRecord })
	if record.Body.Pid == p.pid {
		word := p.status.word()
		record.Body.Type, record.Body.Termination, record.Body.Exit = deadRecord, int16(word&0x7f), int16(word>>8)
		k.putLogin(slot, string(record.User[:]), record.Body)
	}
}

// findLogin returns the first record that matches and its place, or else the place after the last.
func (k *Kernel) findLogin(match func(loginBody) bool) (slot int, record utmpRecord) {
	var data []byte
	if node := k.loginFile(utmpPath); !node.IsZero() {
		const most = 1 << 16 // the superuser may have made the file huge
		data = make([]byte, most)
		n, _ := node.ReadAt(data, 0)
		data = data[:n]
		node.Release()
	}
	for in := bytes.NewReader(data); binary.Read(in, binary.BigEndian, &record) == nil; slot++ {
		if match(record.Body) {
			return slot, record
		}
	}
	return slot, utmpRecord{}
}

func (k *Kernel) putLogin(slot int, user string, body loginBody) {
	body.Time = int32(k.timeOfDay().Unix())
	narrow, wide := utmpRecord{Body: body}, utmpxRecord{Body: body}
	copy(narrow.User[:], user)
	copy(wide.User[:], user)
	write := func(path string, record any) {
		if node := k.loginFile(path); !node.IsZero() {
			data, _ := binary.Append(nil, binary.BigEndian, record)
			_, _ = k.writeFile(&vfs.Caller{}, node, data, int64(slot*len(data))) // a session goes on without its record
			node.Release()
		}
	}
	write(utmpPath, narrow)
	write(utmpxPath, wide)
}

// loginFile returns one of the files, held, or nothing if the superuser has put something else there.
func (k *Kernel) loginFile(path string) vfs.Node {
	node, err := k.fs.Open(&vfs.Caller{}, path, vfs.OpenOptions{Read: true, Write: true, Create: true, Mode: 0o644})
	if err != nil {
		return vfs.Node{}
	}
	return node
}
