package ipc

import "github.com/quadrant-emu/quadrant/kernel/abi"

// This file has the descriptions of HP-UX 7, whose ids have 16 bits.

type oldPerm struct {
	UID, GID, CUID, CGID, Mode, Seq uint16
	Key                             int32
}

func oldPermOf(p abi.IpcPerm) oldPerm {
	return oldPerm{uint16(p.UID), uint16(p.GID), uint16(p.CUID), uint16(p.CGID), p.Mode, p.Seq, p.Key}
}

func (s *Set) DescribeOld() any {
	d := s.Describe()
	return struct {
		Perm         oldPerm
		_            uint32
		Nsems, _     uint16
		Otime, Ctime int32
	}{Perm: oldPermOf(d.Perm), Nsems: d.Nsems, Otime: d.Otime, Ctime: d.Ctime}
}

func (q *Queue) DescribeOld() any {
	d := q.Describe()
	return struct {
		Perm                                  oldPerm
		_                                     [2]uint32
		Cbytes, Qnum, Qbytes, Lspid, Lrpid, _ uint16
		Stime, Rtime, Ctime                   int32
	}{
		Perm: oldPermOf(d.Perm), Cbytes: d.Cbytes, Qnum: d.Qnum, Qbytes: d.Qbytes, Lspid: uint16(d.Lspid), Lrpid: uint16(d.Lrpid),
		Stime: d.Stime, Rtime: d.Rtime, Ctime: d.Ctime,
	}
}

func (s *Segment) DescribeOld(attached int) any {
	d := s.Describe(attached)
	return struct {
		Perm                  oldPerm
		Segsz, _              uint32
		Lpid, Cpid, Nattch, _ uint16
		Atime, Dtime, Ctime   int32
	}{
		Perm: oldPermOf(d.Perm), Segsz: d.Segsz, Lpid: uint16(d.Lpid), Cpid: uint16(d.Cpid), Nattch: d.Nattch,
		Atime: d.Atime, Dtime: d.Dtime, Ctime: d.Ctime,
	}
}
