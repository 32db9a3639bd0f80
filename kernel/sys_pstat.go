package kernel

import (
	"cmp"
	"encoding/binary"
	"math"
	"reflect"
	"slices"

	"github.com/quadrant-emu/quadrant/kernel/abi"
)

func init() {
	register([]row{
		{abi.SYS_pstat, "pstat", "xxuud", sysPstat, partial("figures that the machine does not keep are 0, and an element larger than the structure is padded; see [administration.md](administration.md)")},
		{abi.SYS_pstat_getlwp, "pstat_getlwp", "xuudd", sysPstatGetlwp, partial("no source confirms its arguments or its structure")},
	})
}

// maxElementSize is more than any release's structures take. A smaller element that is larger than
// ours is padded, because the program may have been compiled with a newer structure.
const maxElementSize = 16 << 10

// A pstatQuery is where and how a program wants records; see pstat(2).
type pstatQuery struct {
	t                 *thread
	addr, size, count uint32
	index             int64
	wide              bool
}

// An instance is one record of a context, which is made only if it is asked for.
type instance struct {
	index, id int64 // id is what a count of zero asks for
	record    func() any
}

func sysPstat(t *thread, a args) (uint32, error) {
	k := t.k
	q := pstatQuery{t, a[1], a[2], a[3], int64(a.int(4)), a[0]&abi.PSTAT64_INTF != 0}
	switch a[0] &^ abi.PSTAT64_INTF {
	case abi.PSTAT_SETCMD:
		line, err := t.loadPath(q.addr)
		if err == nil {
			t.p.commandLine = line
		}
		return 0, err
	case abi.PSTAT_STATIC:
		return q.single(k.staticStatus(q.wide))
	case abi.PSTAT_DYNAMIC:
		return q.single(k.dynamicStatus())
	case abi.PSTAT_VMINFO:
		return q.single(k.pagingStatus())
	case abi.PSTAT_IPCINFO:
		return q.single(ipcLimits)
	case abi.PSTAT_STABLE:
		return q.single(abi.PstStable{}) // there is no firmware to keep anything
	case abi.PSTAT_CRASHINFO:
		return q.single(abi.PstCrashinfo{Excluded: abi.DT_ALL})
	case abi.PSTAT_CRASHDEV:
		return q.list(nil)
	case abi.PSTAT_PROCESSOR:
		return q.list([]instance{{record: k.processorStatus}})
	case abi.PSTAT_SWAPINFO:
		return q.list([]instance{{record: k.swapStatus}})
	case abi.PSTAT_DISKINFO:
		return q.list(k.diskInstances())
	case abi.PSTAT_LVINFO:
		return q.pick(k.volumeInstances())
	case abi.PSTAT_PROC:
		return q.pick(k.processInstances())
	case abi.PSTAT_PROC_VM:
		return q.region()
	case abi.PSTAT_FILEINFO:
		return q.files()
	case abi.PSTAT_SEMINFO:
		return q.pick(ipcInstances(k.ipc.sets, (*semaphoreSet).status))
	case abi.PSTAT_MSGINFO:
		return q.pick(ipcInstances(k.ipc.queues, (*messageQueue).status))
	case abi.PSTAT_SHMINFO:
		return q.pick(ipcInstances(k.ipc.segments, func(s *sharedSegment, i int64) any { return s.status(k, i) }))
	case pstatTraffic:
		return q.single(k.net.traffic)
	case pstatSockets:
		return q.sockets()
	}
	return 0, abi.EINVAL
}

func sysPstatGetlwp(t *thread, a args) (uint32, error) {
	q, pid := pstatQuery{t, a[0], a[1], a[2], int64(a.int(3)), true}, a.int(4)
	owners := t.k.processes
	if pid != -1 || q.count == 0 {
		p, err := t.p.findOrSelf(pid)
		if err != nil {
			return 0, err
		}
		owners = []*process{p}
	}
	var all []instance
	for _, p := range owners {
		for _, thread := range p.threads {
			i := int64(len(all))
			all = append(all, instance{i, int64(thread.id), func() any { return thread.lwpStatus(i) }})
		}
	}
	return q.pick(all)
}

func (q pstatQuery) single(record any) (uint32, error) {
	if q.count != 1 || q.index != 0 {
		return 0, abi.EINVAL
	}
	return q.deliver(record)
}

// list gives the instances from the query's index on.
func (q pstatQuery) list(all []instance) (uint32, error) {
	if q.count == 0 || q.index < 0 {
		return 0, abi.EINVAL
	}
	slices.SortFunc(all, func(a, b instance) int { return cmp.Compare(a.index, b.index) })
	var records []any
	for _, in := range all {
		if in.index >= q.index && uint32(len(records)) < q.count {
			records = append(records, in.record())
		}
	}
	return q.deliver(records...)
}

// pick is list for a context in which a count of zero asks for one instance by its id.
func (q pstatQuery) pick(all []instance) (uint32, error) {
	if q.count != 0 {
		return q.list(all)
	}
	if i := slices.IndexFunc(all, func(in instance) bool { return in.id == q.index }); i >= 0 {
		return q.deliver(all[i].record())
	}
	return 0, abi.ESRCH
}

// region gives one region of the process whose pid is the query's count.
func (q pstatQuery) region() (uint32, error) {
	p, err := q.t.p.findOrSelf(int32(q.count))
	if err != nil {
		return 0, err
	}
	q.count = 1
	return q.list(p.regionInstances(q.t.p))
}

// files gives descriptors of the process whose slot is in the upper half of the index.
func (q pstatQuery) files() (uint32, error) {
	var all []instance
	for _, p := range q.t.k.processes {
		if int64(p.slot) != q.index>>16 {
			continue
		}
		for fd, d := range p.files {
			if i := int64(p.slot)<<16 | int64(fd); d.file != nil {
				all = append(all, instance{i, i, func() any { return q.t.k.fileStatus(d.file, i) }})
			}
		}
	}
	return q.pick(all)
}

func (q pstatQuery) deliver(records ...any) (uint32, error) {
	if q.size == 0 || q.size > maxElementSize {
		return 0, abi.EINVAL
	}
	element := make([]byte, q.size)
	for i, record := range records {
		clear(element[copy(element, encodeElastic(record, q.wide)):])
		if err := q.t.writeBytes(q.addr+uint32(i)*q.size, element); err != nil {
			return 0, err
		}
	}
	return uint32(len(records)), nil
}

// encodeElastic lays out a structure of abi/pstat.go as the C compiler does.
func encodeElastic(record any, wide bool) []byte {
	var data []byte
	largest := 1
	align := func(size int) { data = append(data, make([]byte, -len(data)&(size-1))...) }
	put := func(size int, value uint64) {
		align(size)
		largest = max(largest, size)
		var bytes [8]byte
		binary.BigEndian.PutUint64(bytes[:], value)
		data = append(data, bytes[len(bytes)-size:]...)
	}
	var walk func(reflect.Value)
	walk = func(v reflect.Value) {
		switch kind := v.Kind(); {
		case kind == reflect.Struct: // an inner one holds only longs, so its members align it
			for i := range v.NumField() {
				walk(v.Field(i))
			}
		case kind == reflect.Array:
			for i := range v.Len() {
				walk(v.Index(i))
			}
		case kind == reflect.Float32:
			put(4, uint64(math.Float32bits(float32(v.Float()))))
		case kind == reflect.Float64:
			put(8, math.Float64bits(v.Float()))
		case v.CanUint():
			put(int(v.Type().Size()), v.Uint())
		case kind == reflect.Int64 && wide:
			put(8, uint64(v.Int()))
		default:
			put(4, uint64(v.Int()))
		}
	}
	walk(reflect.ValueOf(record))
	align(largest)
	return data
}
