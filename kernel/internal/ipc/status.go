package ipc

import (
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/cvalue"
)

// This file makes the records of pstat(2).

// Limits returns the limits of a machine that can run a given number of programs.
func Limits(programs int64) abi.PstIpcinfo {
	return abi.PstIpcinfo{
		Semmni: maxObjects, Semmns: maxObjects * maxSetSize, Semmnu: programs, Semmsl: maxSetSize,
		Semopm: maxSemaphoreOps, Semume: maxUndoEntries, Semvmx: maxSemaphore, Semaem: maxAdjustment,
		Msgmax: maxMessageSize, Msgmnb: defaultQueueBytes, Msgmni: maxObjects, Msgtql: maxObjects * maxQueueMessages,
		Shmmax: maxSegmentSize, Shmmin: 1, Shmmni: maxObjects, Shmseg: MaxAttached,
	}
}

func (s *Set) Status(index int64) any {
	p := s.Perm
	return abi.PstSeminfo{
		Idx: index, UID: int64(p.UID), GID: int64(p.GID), Cuid: int64(p.CUID), Cgid: int64(p.CGID), Key: int64(p.Key), Mode: int64(p.Mode),
		Nsems: int64(len(s.values)), Otime: int64(s.opTime), Ctime: int64(s.Ctime), Flags: abi.PS_SEM_ALLOC,
	}
}

func (q *Queue) Status(index int64) any {
	p := q.Perm
	return abi.PstMsginfo{
		Idx: index, UID: int64(p.UID), GID: int64(p.GID), Cuid: int64(p.CUID), Cgid: int64(p.CGID), Key: int64(p.Key), Mode: int64(p.Mode),
		Qnum: int64(len(q.messages)), Qbytes: int64(q.capacity), Cbytes: int64(q.bytes), Lspid: int64(q.sender), Lrpid: int64(q.receiver),
		Stime: int64(q.sendTime), Rtime: int64(q.receiveTime), Ctime: int64(q.Ctime), Flags: abi.PS_MSG_ALLOC,
	}
}

func (s *Segment) Status(index, attached int64) any {
	p := s.Perm
	return abi.PstShminfo{
		Idx: index, UID: int64(p.UID), GID: int64(p.GID), Cuid: int64(p.CUID), Cgid: int64(p.CGID), Key: int64(p.Key), Mode: int64(p.Mode),
		Segsz: int64(s.size), Cpid: int64(s.creator), Lpid: int64(s.lastUser), Nattch: attached, Cnattch: attached,
		Atime: int64(s.attachTime), Dtime: int64(s.detachTime), Ctime: int64(s.Ctime),
		Flags: abi.PS_SHM_ALLOC | abi.PS_SHM_LOCKED*int64(cvalue.Bool(s.locked)),
	}
}
