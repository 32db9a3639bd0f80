package kernel

import (
	"cmp"
	"slices"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/cvalue"
)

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

func (q pstatQuery) sockets() (uint32, error) {
	var all []instance
	for i, record := range q.t.k.net.Connections() {
		all = append(all, instance{index: int64(i), record: func() any { return record }})
	}
	return q.list(all)
}

func (q pstatQuery) deliver(records ...any) (uint32, error) {
	if q.size == 0 || q.size > maxElementSize {
		return 0, abi.EINVAL
	}
	element := make([]byte, q.size)
	for i, record := range records {
		clear(element[copy(element, cvalue.EncodeElastic(record, q.wide)):])
		if err := q.t.WriteBytes(q.addr+uint32(i)*q.size, element); err != nil {
			return 0, err
		}
	}
	return uint32(len(records)), nil
}
