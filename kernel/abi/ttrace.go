package abi

//abi:include signal

// Requests of ttrace(2) that concern a process.
const (
	TT_PROC_SETTRC = iota + 1
	TT_PROC_ATTACH
	TT_PROC_DETACH
	TT_PROC_RDTEXT
	TT_PROC_RDDATA
	TT_PROC_WRTEXT
	TT_PROC_WRDATA
	TT_PROC_STOP
	TT_PROC_CONTINUE
	TT_PROC_GET_PATHNAME
	TT_PROC_GET_EVENT_MASK
	TT_PROC_SET_EVENT_MASK
	TT_PROC_GET_FIRST_LWP_STATE
	TT_PROC_GET_NEXT_LWP_STATE
	TT_PROC_EXIT
	TT_PROC_GET_MPROTECT
	TT_PROC_SET_MPROTECT
	TT_PROC_SET_SCBM
	TT_PROC_CORE
)

// Requests that concern a thread.
const (
	TT_LWP_STOP = iota + 0x40
	TT_LWP_CONTINUE
	TT_LWP_SINGLE
	TT_LWP_RUREGS
	TT_LWP_WUREGS
	TT_LWP_GET_EVENT_MASK
	TT_LWP_SET_EVENT_MASK
	TT_LWP_GET_STATE
)

// Arguments of requests.
const (
	TT_VERSION       = 1
	TT_NOPC          = 1
	TTSCBM_SELECT    = 1
	TTSCBM_UNSELECT  = 2
	TTRACE_WAITOK    = 1
	TTRACE_NOWAIT    = 2
	SCALL_MAXARGS    = 10
	TTSF_USERSIGINFO = 1
)

// Events.
const (
	TTEVT_NONE              = 0
	TTEVT_SIGNAL            = 0x1
	TTEVT_FORK              = 0x2
	TTEVT_EXEC              = 0x4
	TTEVT_EXIT              = 0x8
	TTEVT_VFORK             = 0x10
	TTEVT_SYSCALL_RETURN    = 0x20
	TTEVT_SYSCALL           = TTEVT_SYSCALL_RETURN
	TTEVT_LWP_CREATE        = 0x40
	TTEVT_LWP_TERMINATE     = 0x80
	TTEVT_LWP_EXIT          = 0x100
	TTEVT_LWP_ABORT_SYSCALL = 0x200
	TTEVT_SYSCALL_ENTRY     = 0x400
	TTEVT_SYSCALL_RESTART   = 0x800
)

// Options of an event mask.
const (
	TTEO_NONE         = 0
	TTEO_NOSTRCCHLD   = 0x1
	TTEO_PROC_INHERIT = 0x2
	TTEO_LWP_INHERIT  = 0x4
	TTEO_NORM_SIGTRAP = 0x8
)

// What a thread was doing when it stopped.
const (
	TTS_WASSUSPENDED = 0x1
	TTS_WASSLEEPING  = 0x2
	TTS_WASRUNNING   = 0x4
	TTS_WAITEDFOR    = 0x8
	TTS_INSYSCALL    = 0x10
	TTS_IS32BIT      = 0x20
	TTS_ATEXIT       = 0x40
)

// TtraceEvent selects the events that stop a thread, and the signals that do not.
//
//abi:c ttevent_t
type TtraceEvent struct {
	Signals Sigset `c:"tte_signals"`
	Events  uint32 `c:"tte_events"`
	Options uint32 `c:"tte_opts"`
}

// TtraceState is the part of ttstate_t before its union, which <sys/ttrace.h> adds.
type TtraceState struct {
	Pid     int32                 `save:"Pid"`
	Lwpid   int32                 `save:"Lwpid"`
	UserTid uint64                `save:"UserTid"`
	Event   uint32                `save:"Event"`
	Flags   uint32                `save:"Flags"`
	Call    int32                 `save:"Call"`
	Count   int32                 `save:"Count"`
	Args    [SCALL_MAXARGS]uint64 `save:"Args"`
}

// TtraceExec goes with TTEVT_EXEC.
//
//abi:c ttexec_data_t
type TtraceExec struct {
	PathLen int32 `c:"tts_pathlen"`
}

// TtraceFork goes with TTEVT_FORK and TTEVT_VFORK.
//
//abi:c ttfork_data_t
type TtraceFork struct {
	Pid      int32 `c:"pid_t tts_fpid"`
	Lwpid    int32 `c:"lwpid_t tts_flwpid"`
	IsParent int32 `c:"tts_isparent"`
}

// TtraceSignal goes with TTEVT_SIGNAL.
//
//abi:c ttsignal_data_t
type TtraceSignal struct {
	Signo  int32   `c:"tts_signo"`
	Flags  uint32  `c:"tts_sigflags"`
	Action uint64  `c:"tts_sigaction"`
	Info   Siginfo `c:"tts_siginfo"`
}

// TtraceThread goes with the events in which one thread acts on another.
//
//abi:c ttthread_data_t
type TtraceThread struct {
	Target int32 `c:"lwpid_t tts_target_lwpid"`
}

// TtraceSyscall goes with TTEVT_SYSCALL_RETURN.
//
//abi:c ttsyscall_data_t
type TtraceSyscall struct {
	Results [2]int64 `c:"tts_rval"`
	Errno   int32    `c:"tts_errno"`
	_       [4]byte
}

// TtraceExit goes with TTEVT_EXIT and TTEVT_LWP_EXIT.
//
//abi:c ttexit_data_t
type TtraceExit struct {
	Code int32 `c:"tts_exitcode"`
}
