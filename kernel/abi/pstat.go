package abi

// Requests of the pstat call: pstat(request, buffer, element size, count, index).
const (
	PSTAT_PROC      = 1
	PSTAT_STATIC    = 2
	PSTAT_DYNAMIC   = 3
	PSTAT_SETCMD    = 4
	PSTAT_VMINFO    = 5
	PSTAT_DISKINFO  = 6
	PSTAT_SEMINFO   = 7
	PSTAT_MSGINFO   = 8
	PSTAT_SHMINFO   = 9
	PSTAT_PROCESSOR = 10
	PSTAT_LVINFO    = 11
	PSTAT_SWAPINFO  = 12
	PSTAT_FILEINFO  = 13
	PSTAT_IPCINFO   = 14
	PSTAT_PROC_VM   = 15
	PSTAT_STABLE    = 16
	PSTAT_CRASHINFO = 17
	PSTAT_CRASHDEV  = 18
	PSTAT64_INTF    = 0x80000000 // added to a request for the wide structures
)

// States, flags and sizes in PstStatus.
const (
	PS_SLEEP          = 1
	PS_RUN            = 2
	PS_STOP           = 3
	PS_ZOMBIE         = 4
	PS_OTHER          = 5
	PS_IDLE           = 6
	PS_INCORE         = 1
	PS_SYS            = 2
	PS_LOCKED         = 4
	PS_TRACE          = 8
	PS_TIMESHARE      = 1
	PS_RTPRIO         = 2
	PS_FIFO           = 4
	PS_RR             = 8
	PS_RR2            = 16
	PST_CLEN          = 64
	PST_UCOMMLEN      = 15
	PST_MAX_CPUSTATES = 15
)

// Flags, kinds and sizes in the other structures.
const (
	PST_MAX_PROCS = 32
	CP_USER       = 0
	CP_NICE       = 1
	CP_SYS        = 2
	CP_IDLE       = 3
	CP_WAIT       = 4

	PS_SEM_ALLOC  = 1
	PS_MSG_ALLOC  = 1
	PS_SHM_ALLOC  = 1
	PS_SHM_LOCKED = 8
	SW_ENABLED    = 1
	SW_BLOCK      = 2
	SW_FS         = 4

	PS_FRDONLY = 1
	PS_FWRONLY = 2
	PS_FRDWR   = 3
	PS_FAPPEND = 4
	PS_FNODELY = 8
	PS_FNBLOCK = 16
	PS_FSYNC   = 32

	PS_TEXT          = 2
	PS_DATA          = 3
	PS_STACK         = 4
	PS_SHARED_MEMORY = 5
	PS_NULLDEREF     = 6
	PS_MMF           = 8

	PS_MEMORY_LOCKED  = 1
	PS_EXECUTABLE     = 2
	PS_SHARED         = 4
	PS_SHARED_LIBRARY = 8

	PS_PROT_READ    = 1
	PS_PROT_WRITE   = 2
	PS_PROT_EXECUTE = 4
)

// The structures below are elastic: an int64 takes 32 bits in the narrow form and 64 in the wide one,
// and each member has its natural alignment. A member without a tag is its name in lower case after
// the structure's prefix. Sizes of memory are in pages, and device numbers are -1 for none.

// Psdev is a device number.
//
//abi:c struct psdev
//abi:elastic psd_
type Psdev struct{ Major, Minor int64 }

// Psfsid identifies a file system.
//
//abi:c struct psfsid
//abi:elastic psfs_
type Psfsid struct{ ID, Type int64 }

// Psfileid identifies a file.
//
//abi:c struct psfileid
//abi:elastic psf_
type Psfileid struct {
	Fsid      Psfsid
	FileID, _ int64
}

// Pscycles is a count of processor cycles, in two halves of 32 bits.
//
//abi:c struct pscycles
//abi:elastic psc_
type Pscycles struct{ Hi, Lo int64 }

// PstStatus describes a process.
//
//abi:c struct pst_status
//abi:elastic pst_
type PstStatus struct {
	Idx, UID, Pid, Ppid, Dsize, Tsize, Ssize, Nice             int64
	Term                                                       Psdev
	Pgrp, Pri, Addr, CPU, Utime, Stime, Start                  int64
	Flag, Stat, Wchan, ProcNum                                 int64
	Cmd                                                        [PST_CLEN]byte
	Time, CPTicks, CPTicksTotal, Fss                           int64
	PctCPU                                                     float32
	Rssize, Suid                                               int64
	Ucomm                                                      [PST_UCOMMLEN]byte
	Shmsize, Mmsize, Usize, Iosize                             int64
	Vtsize, Vdsize, Vssize, Vshmsize, Vmmsize, Vusize, Viosize int64
	MinorFaults, MajorFaults, Nswap, Nsignals                  int64
	Msgrcv, Msgsnd, Maxrss, Sid, SchedPolicy, TicksLeft        int64
	Rdir, Cdir, Text                                           Psfileid
	HighestFD, Euid, Egid, Ioch                                int64
	UserCycles, SystemCycles, InterruptCycles                  Pscycles
	GID, LwpID, Nlwps                                          int64
	_                                                          [8]int64
}

// LwpStatus describes a thread.
//
//abi:c struct lwp_status
//abi:elastic lwp_
type LwpStatus struct {
	Idx, LwpID, Pid, Flag, Stat, Wchan, Pri, CPU, Spu int64
	Utime, Stime, CPTicksTotal, SchedPolicy, SuspCnt  int64
	Syscall                                           int64 // the call that it is in, or 0
	_                                                 [16]int64
}

// PstStatic holds facts that do not change while the machine runs.
//
//abi:c struct pst_static
//abi:elastic pst_
type PstStatic struct {
	MaxProc        int64 `c:"max_proc"`
	Console        Psdev `c:"console_device"`
	BootTime       int64 `c:"boot_time"`
	PhysicalMemory int64 `c:"physical_memory"`
	PageSize       int64 `c:"page_size"`
	CPUStates      int64 `c:"cpu_states"`
	StatusSize     int64 `c:"pst_status_size"`
	StaticSize     int64 `c:"pst_static_size"`
	DynamicSize    int64 `c:"pst_dynamic_size"`
	VminfoSize     int64 `c:"pst_vminfo_size"`
	CommandLength  int64 `c:"command_length"`
	ProcessorSize  int64 `c:"pst_processor_size"`
	DiskinfoSize   int64 `c:"pst_diskinfo_size"`
	LvinfoSize     int64 `c:"pst_lvinfo_size"`
	SwapinfoSize   int64 `c:"pst_swapinfo_size"`
	Maxmem         int64
	_              [22]int64
}

// PstDynamic holds the machine's changing figures.
//
//abi:c struct pst_dynamic
//abi:elastic psd_
type PstDynamic struct {
	ProcCnt                                          int64 `c:"psd_proc_cnt"`
	MaxProcCnt                                       int64 `c:"psd_max_proc_cnt"`
	LastPid                                          int64 `c:"psd_last_pid"`
	Rq, Dw, Pw, Sl, Sw, VM, Avm, Rm, Arm             int64
	Vmtxt, Avmtxt, Rmtxt, Armtxt, Free               int64
	Avg1                                             float64                                 `c:"psd_avg_1_min"`
	Avg5                                             float64                                 `c:"psd_avg_5_min"`
	Avg15                                            float64                                 `c:"psd_avg_15_min"`
	CPUTime                                          [PST_MAX_CPUSTATES]int64                `c:"psd_cpu_time"`
	MpAvg1                                           [PST_MAX_PROCS]float64                  `c:"psd_mp_avg_1_min"`
	MpAvg5                                           [PST_MAX_PROCS]float64                  `c:"psd_mp_avg_5_min"`
	MpAvg15                                          [PST_MAX_PROCS]float64                  `c:"psd_mp_avg_15_min"`
	MpCPUTime                                        [PST_MAX_PROCS][PST_MAX_CPUSTATES]int64 `c:"psd_mp_cpu_time"`
	OpenLv, OpenVg, AllocPbuf                        int64
	ActiveProcs, ActiveInodes, ActiveFiles           int64
	Mpdcnt, Cfree, MaxProcs, MaxInodes, MaxFiles, Hz int64
	_                                                [2]int64
}

// PstVminfo holds rates (R) and sums (S) of paging and scheduling, and the sizes of swap space.
//
//abi:c struct pst_vminfo
//abi:elastic psv_
type PstVminfo struct {
	Rdfree, Rintr, Rpgpgin, Rpgpgout, Rpgrec, Rpgtlb, Rscan    int64
	Rswtch, Rsyscall, Rxifrec, Rxsfrec, Cfree                  int64
	Sswpin, Sswpout, Sdfree, Sexfod, Sfaults, Sintr, Sintrans  int64
	Snexfod, Snzfod, Spgfrec, Spgin, Spgout, Spgpgin, Spgpgout int64
	Spswpin, Spswpout, Srev, Sseqfree, Sswtch, Ssyscall        int64
	Strap, Sxifrec, Sxsfrec, Szfod, Sscan, Spgrec              int64
	Deficit, Tknin, Tknout, CntFork, SizFork                   int64
	_                                                          [6]int64
	SwapFree                                                   int64 `c:"psv_swapspc_cnt"`
	SwapTotal                                                  int64 `c:"psv_swapspc_max"`
	MemorySwapFree                                             int64 `c:"psv_swapmem_cnt"`
	MemorySwapTotal                                            int64 `c:"psv_swapmem_max"`
	_                                                          [3]int64
	MemorySwapOn                                               int64 `c:"psv_swapmem_on"`
	_                                                          [80]int64
}

// PsCoprocessor says which coprocessors there are.
//
//abi:c struct pscoprocessor
//abi:elastic psc_
type PsCoprocessor struct{ Present, Enabled int64 }

// PstProcessor describes a processor.
//
//abi:c struct pst_processor
//abi:elastic psp_
type PstProcessor struct {
	Idx, FsReads, FsWrites, NfsReads, NfsWrites, BnfsRead, BnfsWrite int64
	PhRead, PhWrite, RunQue, RunOcc, SysExec, SysRead, SysWrite      int64
	SysNami, SysIget, DirBlk, SemaCnt, MsgCnt, MuxInCnt, MuxOutCnt   int64
	TtyRawCnt, TtyCanonCnt, TtyOutCnt                                int64
	Coprocessor                                                      PsCoprocessor
	IticksPerClkTick, SysSelect, Deallocated, _                      int64
}

// PstDiskinfo describes a disk.
//
//abi:c struct pst_diskinfo
//abi:elastic psd_
type PstDiskinfo struct {
	Idx                           int64
	Dev                           Psdev
	DkTime, DkSeek, DkXfer, DkWds int64
	DkMspw                        float32
	Cdev                          Psdev
}

// PstLvinfo describes a logical volume.
//
//abi:c struct pst_lvinfo
//abi:elastic psl_
type PstLvinfo struct {
	Idx                                  int64
	Dev                                  Psdev
	Rxfer, Rcount, Wxfer, Wcount, OpenLv int64
}

// PstSwapinfo describes a swap area. Its blocks are kilobytes.
//
//abi:c struct pst_swapinfo
//abi:elastic pss_
type PstSwapinfo struct {
	Idx, Flags, Priority, Nfpgs, Major, Minor, Start, Nblks int64
	_                                                       [2]int64
	MntPt                                                   [256]byte
	SwapChunk, NblksAvail, NblksEnabled                     int64
}

// PstVMStatus describes a region of an address space.
//
//abi:c struct pst_vm_status
//abi:elastic pst_
type PstVMStatus struct {
	Space, Vaddr, Length    int64
	PhysPages               int64 `c:"pst_phys_pages"`
	Flags, Type, Permission int64
	ID                      Psfileid
}

// PstFileinfo describes a descriptor.
//
//abi:c struct pst_fileinfo
//abi:elastic psf_
type PstFileinfo struct {
	Idx, FD  int64
	ID       Psfileid
	Offset   int32
	Flag     int64
	Offset64 uint64 `c:"off64_t psf_offset64"`
}

// PstIpcinfo holds the limits of System V communication.
//
//abi:c struct pst_ipcinfo
//abi:elastic psi_
type PstIpcinfo struct {
	Semmap, Semmni, Semmns, Semmnu, Semmsl, Semopm, Semume, Semusz, Semvmx, Semaem int64
	Msgmap, Msgmax, Msgmnb, Msgmni, Msgssz, Msgtql, Msgseg                         int64
	Shmmax, Shmmin, Shmmni, Shmseg                                                 int64
}

// PstSeminfo describes a semaphore set.
//
//abi:c struct pst_seminfo
//abi:elastic pse_
type PstSeminfo struct{ Idx, UID, GID, Cuid, Cgid, Key, Mode, Seq, Nsems, Otime, Ctime, Flags int64 }

// PstMsginfo describes a message queue.
//
//abi:c struct pst_msginfo
//abi:elastic psm_
type PstMsginfo struct {
	Idx, UID, GID, Cuid, Cgid, Key, Mode, Seq, Qnum, Qbytes int64
	Cbytes, Lspid, Lrpid, Stime, Rtime, Ctime, Flags        int64
}

// PstShminfo describes a shared memory segment.
//
//abi:c struct pst_shminfo
//abi:elastic psh_
type PstShminfo struct {
	Idx, UID, GID, Cuid, Cgid, Key, Mode, Seq, Segsz, Cpid int64
	Lpid, Nattch, Cnattch, Atime, Dtime, Ctime, Flags      int64
}

// PstStable is the firmware's stable storage.
//
//abi:c struct pst_stable
//abi:elastic pss_
type PstStable struct {
	Size, Type int64
	Buffer     [256]byte
}

// PstCrashinfo describes how crash dumps are set up.
//
//abi:c struct pst_crashinfo
//abi:elastic psc_
type PstCrashinfo struct{ Flags, Ndevs, TotalSize, Included, Excluded int64 }

// PstCrashdev describes a dump device.
//
//abi:c struct pst_crashdev
//abi:elastic psc_
type PstCrashdev struct {
	Idx          int64
	Device       Psdev
	Offset, Size int64
}
