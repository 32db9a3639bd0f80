package kernel

import (
	"math"
	"sync"
	"time"

	"github.com/quadrant-emu/quadrant/cpu/mem"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/cvalue"
)

// What the machine says it is: a PA-RISC 2.0 workstation with a 32-bit kernel.
const (
	defaultHostname = "quadrant"
	systemRelease   = "B.11.00"
	machineModel    = "9000/785"
	machineID       = "2000000001"
	machineNumber   = 2000000001
	chipModel       = 0x10 // as the floating-point unit reports it
	keyBits         = abi.HARITH | abi.HSHIFT
	libcVersion     = 1100000002 // release 11.00, 32-bit PA-RISC, libc.2

	sdkPOSIXVersion = 199506 // as its <unistd.h> says; HP's has the same name ask about 1990's
)

func sysUtssys(t *thread, a args) (uint32, error) {
	addr, arg, operation := a.pointer(0), a.uint(1), a.uint(2)
	names := &t.k.names
	switch operation {
	case abi.UTSSYS_UNAME:
		var u abi.Utsname
		cvalue.SetString(u.Sysname[:], "HP-UX")
		cvalue.SetString(u.Nodename[:], names.Node)
		cvalue.SetString(u.Release[:], systemRelease)
		cvalue.SetString(u.Version[:], "A")
		cvalue.SetString(u.Machine[:], machineModel)
		cvalue.SetString(u.IDNumber[:], machineID)
		return 0, t.Store(addr, u)
	case abi.UTSSYS_USTAT:
		return 0, t.ustat(addr, arg)
	case abi.UTSSYS_SETUNAME:
		return 0, t.setName(&names.Node, addr, arg)
	case abi.UTSSYS_SETHOSTNAME:
		return 0, t.setName(&names.Host, addr, arg)
	case abi.UTSSYS_GETHOSTNAME:
		return 0, t.storeName(names.Host, addr, arg)
	}
	return 0, abi.EINVAL
}

func sysGetdomainname(t *thread, a args) (uint32, error) {
	addr, size := a.pointer(0), a.uint(1)
	return 0, t.storeName(t.k.names.Domain, addr, size)
}

func sysSetdomainname(t *thread, a args) (uint32, error) {
	addr, size := a.pointer(0), a.uint(1)
	return 0, t.setName(&t.k.names.Domain, addr, size)
}

func sysGethostid(*thread, args) (uint32, error) { return machineNumber, nil }

// sysSysinfo gives one of the machine's names, cut to fit, and returns the size that all of it needs.
func sysSysinfo(t *thread, a args) (uint32, error) {
	which, addr, size := a.uint(0), a.pointer(1), a.size(2)
	name, known := map[uint32]string{
		abi.SI_SYSNAME: "HP-UX", abi.SI_HOSTNAME: t.k.names.Host, abi.SI_RELEASE: systemRelease, abi.SI_VERSION: "A",
		abi.SI_MACHINE: machineModel, abi.SI_ARCHITECTURE: "PA-RISC2.0", abi.SI_HW_SERIAL: machineID,
		abi.SI_HW_PROVIDER: "Hewlett-Packard", abi.SI_SRPC_DOMAIN: t.k.names.Domain,
	}[which]
	if !known {
		return 0, abi.EINVAL
	}
	return uint32(len(name) + 1), t.storeName(name[:min(uint32(len(name)), size-1)], addr, size)
}

// storeName copies as much of a name and its NUL as the buffer holds.
func (t *thread) storeName(name string, addr, size uint32) error {
	if size > math.MaxInt32 {
		return abi.EINVAL
	}
	return t.WriteBytes(addr, []byte(name + "\x00")[:min(len(name)+1, int(size))])
}

func (t *thread) setName(name *string, addr, length uint32) error {
	switch {
	case !t.Superuser():
		return abi.EPERM
	case length > abi.MAXHOSTNAMELEN:
		return abi.EINVAL
	}
	data := make([]byte, length)
	err := t.ReadBytes(addr, data)
	if err == nil {
		*name = string(data)
	}
	return err
}

// systemLimits is made on its first use, which keeps it off the way to the first prompt.
var systemLimits = sync.OnceValue(func() map[uint32]int32 {
	return map[uint32]int32{
		abi.SC_ARG_MAX: abi.ARG_MAX, abi.SC_CHILD_MAX: maxUserProcesses, abi.SC_CLK_TCK: int32(time.Second / clockTick),
		abi.SC_NGROUPS_MAX: abi.NGROUPS_MAX, abi.SC_JOB_CONTROL: 1, abi.SC_SAVED_IDS: 1, abi.SC_PASS_MAX: 8,
		abi.SC_1_VERSION_88: 198808, abi.SC_VERSION: 199009, abi.SC_1_VERSION_93: 199309, abi.SC_XPG3_VERSION: 3,
		abi.SC_TZNAME_MAX: 19, abi.SC_CLOCKS_PER_SEC: 1000000, abi.SC_IOV_MAX: abi.IOV_MAX,
		abi.SC_PAGE_SIZE: mem.PageSize, abi.SC_ATEXIT_MAX: math.MaxInt32, abi.SC_AES_OS_VERSION: 1,

		abi.SC_BC_BASE_MAX: 99, abi.SC_BC_DIM_MAX: 2048, abi.SC_BC_SCALE_MAX: 99, abi.SC_BC_STRING_MAX: 1000,
		abi.SC_COLL_ELEM_MAX: 2, abi.SC_COLL_WEIGHTS_MAX: 2, abi.SC_EXPR_NEST_MAX: 32, abi.SC_LINE_MAX: 2048,
		abi.SC_PASTE_FILES_MAX: 12, abi.SC_RE_DUP_MAX: 255, abi.SC_SED_PATTERN_MAX: 20480, abi.SC_SENDTO_MAX: 90000,
		abi.SC_SORT_LINE_MAX: 20480, abi.SC_2_VERSION: 199209, abi.SC_2_C_VERSION: 199209, abi.SC_2_C_BIND: 1,
		abi.SC_2_CHAR_TERM: 1, abi.SC_2_C_DEV: notInEffect, abi.SC_2_FORT_DEV: notInEffect, abi.SC_2_SW_DEV: notInEffect,
		abi.SC_2_FORT_RUN: notInEffect, abi.SC_2_LOCALEDEF: notInEffect, abi.SC_2_UPE: notInEffect,

		abi.SC_XOPEN_VERSION: 4, abi.SC_XOPEN_UNIX: 1, abi.SC_XOPEN_CRYPT: 1, abi.SC_XOPEN_ENH_I18N: 1,
		abi.SC_XBS5_ILP32_OFF32: 1, abi.SC_XBS5_ILP32_OFFBIG: 1,
		abi.SC_XBS5_LP64_OFF64: notInEffect, abi.SC_XBS5_LPBIG_OFFBIG: notInEffect,
		abi.SC_FSYNC: 1, abi.SC_SYNCHRONIZED_IO: 1, abi.SC_MAPPED_FILES: 1, abi.SC_MEMORY_PROTECTION: 1,
		abi.SC_GETGR_R_SIZE_MAX: 4096, abi.SC_GETPW_R_SIZE_MAX: 1024, abi.SC_LOGIN_NAME_MAX: 9, abi.SC_TTY_NAME_MAX: 64,

		abi.SC_XOPEN_SHM:       1,
		abi.SC_ASYNCHRONOUS_IO: 1, abi.SC_MEMLOCK: 1, abi.SC_MEMLOCK_RANGE: 1,
		abi.SC_MESSAGE_PASSING: 1, abi.SC_PRIORITIZED_IO: notInEffect,
		abi.SC_SEMAPHORES: 1, abi.SC_SHARED_MEMORY_OBJECTS: 1,

		abi.SC_PRIORITY_SCHEDULING: 1, abi.SC_TIMERS: 1, abi.SC_TIMER_MAX: abi.TIMER_MAX, abi.SC_DELAYTIMER_MAX: abi.DELAYTIMER_MAX,
		abi.SC_REALTIME_SIGNALS: 1, abi.SC_RTSIG_MAX: int32(abi.SIGRTMAX - abi.SIGRTMIN + 1), abi.SC_SIGQUEUE_MAX: abi.SIGQUEUE_MAX,
		abi.SC_THREADS: 1, abi.SC_THREAD_THREADS_MAX: abi.PTHREAD_THREADS_MAX, abi.SC_THREAD_KEYS_MAX: abi.PTHREAD_KEYS_MAX,
		abi.SC_THREAD_DESTRUCTOR_ITERATIONS: abi.PTHREAD_DESTRUCTOR_ITERATIONS, abi.SC_THREAD_STACK_MIN: abi.PTHREAD_STACK_MIN,
		abi.SC_THREAD_ATTR_STACKADDR: 1, abi.SC_THREAD_ATTR_STACKSIZE: 1, abi.SC_THREAD_PRIORITY_SCHEDULING: 1,
		abi.SC_THREAD_PROCESS_SHARED: 1, abi.SC_THREAD_SAFE_FUNCTIONS: 1,
		abi.SC_THREAD_PRIO_INHERIT: notInEffect, abi.SC_THREAD_PRIO_PROTECT: notInEffect,

		abi.SC_AIO_LISTIO_MAX: abi.AIO_LISTIO_MAX, abi.SC_AIO_MAX: abi.AIO_MAX, abi.SC_AIO_PRIO_DELTA_MAX: abi.AIO_PRIO_DELTA_MAX,
		abi.SC_MQ_PRIO_MAX:   abi.MQ_PRIO_MAX,
		abi.SC_SEM_NSEMS_MAX: abi.SEM_NSEMS_MAX, abi.SC_SEM_VALUE_MAX: abi.SEM_VALUE_MAX,

		abi.SC_CPU_VERSION: abi.CPU_PA_RISC2_0, abi.SC_CPU_KEYBITS1: keyBits, abi.SC_CACHE_LINE_SIZE: 32,
		abi.SC_CPU_CHIP_TYPE: chipModel << 5, abi.SC_IO_TYPE: abi.IO_TYPE_CDIO, abi.SC_LIBC_VERSION: libcVersion,
		abi.SC_PROC_RSRC_MGR: 0, abi.SC_SOFTPOWER: 0, abi.SC_SLVM_MAXNODES: notInEffect, abi.SC_MCAS_OFFSET: notInEffect,
		abi.SC_SECURITY_CLASS: abi.SEC_CLASS_NONE, abi.SC_EXEC_INTERPRETER_LENGTH: maxInterpreterLine,
		abi.SC_SIGRTMIN: int32(abi.SIGRTMIN), abi.SC_SIGRTMAX: int32(abi.SIGRTMAX),
		abi.SC_KERNEL_BITS: 32, abi.SC_KERNEL_IS_BIGENDIAN: 1, abi.SC_HW_32_64_CAPABLE: 1,
		abi.SC_INT_MIN: math.MinInt32, abi.SC_INT_MAX: math.MaxInt32, abi.SC_LONG_MIN: math.MinInt32,
		abi.SC_LONG_MAX: math.MaxInt32, abi.SC_SSIZE_MAX: math.MaxInt32, abi.SC_WORD_BIT: 32, abi.SC_LONG_BIT: 32,
	}
})

func sysSysconf(t *thread, a args) (uint32, error) {
	name := a.uint(0)
	if name == abi.SC_OPEN_MAX || name == abi.SC_STREAM_MAX || name == abi.SC_MQ_OPEN_MAX {
		return uint32(t.p.limit(abi.RLIMIT_NOFILE)), nil
	}
	if name == abi.SC_MSEM_LOCKID {
		return uint32(t.p.pid), nil
	}
	if name == abi.SC_SDK_REVISION {
		return uint32(t.p.sdkRevision()), nil
	}
	if name == abi.SC_VERSION && t.p.sdkRevision() > 1 {
		return sdkPOSIXVersion, nil
	}
	if value, ok := systemLimits()[name]; ok {
		return uint32(value), nil
	}
	return 0, abi.EINVAL
}
