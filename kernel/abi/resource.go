package abi

//abi:include time

// Resources; see getrlimit(2).
const (
	RLIMIT_CPU      = 0
	RLIMIT_FSIZE    = 1
	RLIMIT_DATA     = 2
	RLIMIT_STACK    = 3
	RLIMIT_CORE     = 4
	RLIMIT_RSS      = 5
	RLIMIT_NOFILE   = 6
	RLIMIT_OPEN_MAX = 6
	RLIMIT_AS       = 7
	RLIMIT_TCACHE   = 8
	RLIMIT_AIO_OPS  = 9
	RLIMIT_AIO_MEM  = 10
	RLIM_NLIMITS    = 11
	RLIM_INFINITY   = 0x7fffffff
	RLIM64_INFINITY = 0x7fffffffffffffff
)

// Arguments of getpriority(2), getrusage(2) and ulimit(2).
const (
	PRIO_PROCESS    = 0
	PRIO_PGRP       = 1
	PRIO_USER       = 2
	PRIO_MIN        = -20
	PRIO_MAX        = 20
	RUSAGE_SELF     = 0
	RUSAGE_CHILDREN = -1
	UL_GETFSIZE     = 1
	UL_SETFSIZE     = 2
	UL_GETMAXBRK    = 3
)

// Rlimit is a soft and a hard limit.
//
//abi:c struct rlimit
type Rlimit struct {
	Cur uint32 `c:"unsigned long rlim_cur"`
	Max uint32 `c:"unsigned long rlim_max"`
}

// Rlimit64 is Rlimit with 64-bit values.
//
//abi:c struct rlimit64
type Rlimit64 struct {
	Cur uint64 `c:"rlim_cur" save:"Cur"`
	Max uint64 `c:"rlim_max" save:"Max"`
}

// Rusage is the result of getrusage(2).
//
//abi:c struct rusage
type Rusage struct {
	Utime    Timeval `c:"ru_utime"`
	Stime    Timeval `c:"ru_stime"`
	Maxrss   int32   `c:"long ru_maxrss"`
	Ixrss    int32   `c:"long ru_ixrss"`
	Idrss    int32   `c:"long ru_idrss"`
	Isrss    int32   `c:"long ru_isrss"`
	Minflt   int32   `c:"long ru_minflt"`
	Majflt   int32   `c:"long ru_majflt"`
	Nswap    int32   `c:"long ru_nswap"`
	Inblock  int32   `c:"long ru_inblock"`
	Oublock  int32   `c:"long ru_oublock"`
	Ioch     int32   `c:"long ru_ioch"`
	Msgsnd   int32   `c:"long ru_msgsnd"`
	Msgrcv   int32   `c:"long ru_msgrcv"`
	Nsignals int32   `c:"long ru_nsignals"`
	Nvcsw    int32   `c:"long ru_nvcsw"`
	Nivcsw   int32   `c:"long ru_nivcsw"`
}
