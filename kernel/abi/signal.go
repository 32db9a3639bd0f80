package abi

import "strconv"

// Signal is an HP-UX signal number.
type Signal int32

// Signals.
const (
	SIGHUP     Signal = 1
	SIGINT     Signal = 2
	SIGQUIT    Signal = 3
	SIGILL     Signal = 4
	SIGTRAP    Signal = 5
	SIGABRT    Signal = 6
	SIGEMT     Signal = 7
	SIGFPE     Signal = 8
	SIGKILL    Signal = 9
	SIGBUS     Signal = 10
	SIGSEGV    Signal = 11
	SIGSYS     Signal = 12
	SIGPIPE    Signal = 13
	SIGALRM    Signal = 14
	SIGTERM    Signal = 15
	SIGUSR1    Signal = 16
	SIGUSR2    Signal = 17
	SIGCHLD    Signal = 18
	SIGPWR     Signal = 19
	SIGVTALRM  Signal = 20
	SIGPROF    Signal = 21
	SIGIO      Signal = 22
	SIGWINCH   Signal = 23
	SIGSTOP    Signal = 24
	SIGTSTP    Signal = 25
	SIGCONT    Signal = 26
	SIGTTIN    Signal = 27
	SIGTTOU    Signal = 28
	SIGURG     Signal = 29
	SIGLOST    Signal = 30
	SIGRESERVE Signal = 31
	SIGDIL     Signal = 32
	SIGXCPU    Signal = 33
	SIGXFSZ    Signal = 34
	SIGCANCEL  Signal = 35
	SIGGFAULT  Signal = 36
	SIGRTMIN   Signal = 37
	SIGRTMAX   Signal = 44
	SIGIOT            = SIGABRT
	SIGCLD            = SIGCHLD
	SIGPOLL           = SIGIO
	SIGWINDOW         = SIGWINCH
	NSIG              = 45
)

var signalNames = [...]string{
	SIGHUP:     "SIGHUP",
	SIGINT:     "SIGINT",
	SIGQUIT:    "SIGQUIT",
	SIGILL:     "SIGILL",
	SIGTRAP:    "SIGTRAP",
	SIGABRT:    "SIGABRT",
	SIGEMT:     "SIGEMT",
	SIGFPE:     "SIGFPE",
	SIGKILL:    "SIGKILL",
	SIGBUS:     "SIGBUS",
	SIGSEGV:    "SIGSEGV",
	SIGSYS:     "SIGSYS",
	SIGPIPE:    "SIGPIPE",
	SIGALRM:    "SIGALRM",
	SIGTERM:    "SIGTERM",
	SIGUSR1:    "SIGUSR1",
	SIGUSR2:    "SIGUSR2",
	SIGCHLD:    "SIGCHLD",
	SIGPWR:     "SIGPWR",
	SIGVTALRM:  "SIGVTALRM",
	SIGPROF:    "SIGPROF",
	SIGIO:      "SIGIO",
	SIGWINCH:   "SIGWINCH",
	SIGSTOP:    "SIGSTOP",
	SIGTSTP:    "SIGTSTP",
	SIGCONT:    "SIGCONT",
	SIGTTIN:    "SIGTTIN",
	SIGTTOU:    "SIGTTOU",
	SIGURG:     "SIGURG",
	SIGLOST:    "SIGLOST",
	SIGRESERVE: "SIGRESERVE",
	SIGDIL:     "SIGDIL",
	SIGXCPU:    "SIGXCPU",
	SIGXFSZ:    "SIGXFSZ",
	SIGCANCEL:  "SIGCANCEL",
	SIGGFAULT:  "SIGGFAULT",
}

// String returns the C name, such as SIGSEGV.
func (s Signal) String() string {
	if s > 0 && int(s) < len(signalNames) {
		return signalNames[s]
	}
	return "signal " + strconv.Itoa(int(s))
}

// Values of a handler that are not functions.
//
//abi:prefix __
const (
	SIG_DFL = 0
	SIG_IGN = 1
)

// Flags of sigaction(2), sigvector(2) and sigaltstack(2).
const (
	SA_ONSTACK   = 0x1
	SA_RESETHAND = 0x4
	SA_NOCLDSTOP = 0x8
	SA_SIGINFO   = 0x10
	SA_NODEFER   = 0x20
	SA_RESTART   = 0x40
	SA_NOCLDWAIT = 0x80
	SV_ONSTACK   = 0x1
	SV_BSDSIG    = 0x2
	SV_RESETHAND = 0x4
	SS_ONSTACK   = 1
	SS_DISABLE   = 2
	MINSIGSTKSZ  = 8192
	SIGSTKSZ     = 8192
)

// Operations of sigprocmask(2).
const (
	SIG_BLOCK   = 0
	SIG_UNBLOCK = 1
	SIG_SETMASK = 2
)

// Values of si_code.
const (
	SI_USER       = -1
	SI_QUEUE      = -2
	SI_TIMER      = 1
	SI_ASYNCIO    = 2
	SI_MESGQ      = 3
	ILL_ILLOPC    = 8
	ILL_PRVOPC    = 10
	ILL_PRVREG    = 11
	ILL_ILLOPN    = 100
	ILL_ILLADR    = 101
	ILL_ILLTRP    = 102
	ILL_COPROC    = 103
	ILL_BADSTK    = 104
	FPE_INTOVF    = 12
	FPE_INTDIV    = 13
	FPE_FLTINV    = 14
	FPE_FLTDIV    = 15
	FPE_FLTOVF    = 16
	FPE_FLTUND    = 105
	FPE_FLTRES    = 106
	FPE_FLTSUB    = 107
	SEGV_MAPERR   = 108
	SEGV_ACCERR   = 109
	BUS_ADRALN    = 1
	BUS_OBJERR    = 110
	BUS_ADRERR    = 111
	TRAP_BRKPT    = 112
	TRAP_TRACE    = 113
	CLD_EXITED    = 114
	CLD_KILLED    = 115
	CLD_DUMPED    = 116
	CLD_TRAPPED   = 117
	CLD_STOPPED   = 118
	CLD_CONTINUED = 119
	POLL_IN       = 120
	POLL_OUT      = 121
	POLL_MSG      = 122
	POLL_ERR      = 123
	POLL_PRI      = 124
	POLL_HUP      = 125
)

// Sigset is a set of signals: signal n is bit (n-1)%32 of word (n-1)/32.
//
//abi:c sigset_t
type Sigset struct {
	Words [8]uint32 `c:"sigset"`
}

// Sigaction is the argument of sigaction(2).
//
//abi:c struct sigaction
type Sigaction struct {
	Handler uint32 `c:"__extension__ union { void (*sa_handler)(); void (*sa_sigaction)(); }"`
	Mask    Sigset `c:"sa_mask"`
	Flags   uint32 `c:"int sa_flags"`
}

// Sigvec is the argument of sigvector(2).
//
//abi:c struct sigvec
type Sigvec struct {
	Handler uint32 `c:"void (*sv_handler)()"`
	Mask    uint32 `c:"int sv_mask"`
	Flags   uint32 `c:"int sv_flags"`
}

// Sigstack is the argument of sigstack(2).
//
//abi:c struct sigstack
type Sigstack struct {
	SP      uint32 `c:"void *ss_sp"`
	Onstack int32  `c:"ss_onstack"`
}

// Stack is the argument of sigaltstack(2).
//
//abi:c stack_t
type Stack struct {
	SP    uint32 `c:"void *ss_sp" save:"SP"`
	Flags int32  `c:"ss_flags" save:"Flags"`
	Size  uint32 `c:"size_t ss_size" save:"Size"`
}

// Sigval is the value that a queued signal carries.
//
//abi:c union sigval
type Sigval struct {
	Value uint32 `c:"int sival_int; void *sival_ptr" save:"Value"`
}

// Siginfo says why a signal was sent. Pid is the address for a fault; Status is the user id for kill.
//
//abi:c siginfo_t
type Siginfo struct {
	Signo  Signal `c:"int si_signo" save:"Signo"`
	Code   int32  `c:"si_code" save:"Code"`
	Errno  int32  `c:"si_errno" save:"Errno"`
	Value  Sigval `c:"si_value" save:"Value"`
	Pid    uint32 `c:"__extension__ union { pid_t si_pid; void *si_addr; long si_band; }" save:"Pid"`
	Status uint32 `c:"__extension__ union { uid_t si_uid; int si_status; int si_fd; }" save:"Status"`
	_      [40]byte
}
