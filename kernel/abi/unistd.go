package abi

// Arguments of access(2), lseek(2) and lockf(2).
const (
	F_OK     = 0
	X_OK     = 1
	W_OK     = 2
	R_OK     = 4
	SEEK_SET = 0
	SEEK_CUR = 1
	SEEK_END = 2
	F_ULOCK  = 0
	F_LOCK   = 1
	F_TLOCK  = 2
	F_TEST   = 3
)

// Values of sysconf(_SC_CPU_VERSION).
const (
	CPU_PA_RISC1_0 = 0x20b
	CPU_PA_RISC1_1 = 0x210
	CPU_PA_RISC2_0 = 0x214
)

// Values of sysconf(_SC_CPU_KEYBITS1), _SC_IO_TYPE and _SC_SECURITY_CLASS.
const (
	HARITH         = 1
	HSHIFT         = 2
	IO_TYPE_CDIO   = 3
	SEC_CLASS_NONE = 0
)

// Names for sysconf(2).
//
//abi:prefix _
const (
	SC_ARG_MAX                      = 0
	SC_CHILD_MAX                    = 1
	SC_CLK_TCK                      = 2
	SC_NGROUPS_MAX                  = 3
	SC_OPEN_MAX                     = 4
	SC_JOB_CONTROL                  = 5
	SC_SAVED_IDS                    = 6
	SC_1_VERSION_88                 = 7
	SC_XPG3_VERSION                 = 8
	SC_PASS_MAX                     = 9
	SC_STREAM_MAX                   = 100
	SC_TZNAME_MAX                   = 101
	SC_VERSION                      = 102
	SC_1_VERSION_93                 = 103
	SC_BC_BASE_MAX                  = 200
	SC_BC_DIM_MAX                   = 201
	SC_BC_SCALE_MAX                 = 202
	SC_COLL_ELEM_MAX                = 203
	SC_EXPR_NEST_MAX                = 204
	SC_LINE_MAX                     = 205
	SC_PASTE_FILES_MAX              = 206
	SC_RE_DUP_MAX                   = 207
	SC_SED_PATTERN_MAX              = 208
	SC_SENDTO_MAX                   = 209
	SC_SORT_LINE_MAX                = 210
	SC_2_VERSION                    = 211
	SC_2_C_BIND                     = 212
	SC_2_C_DEV                      = 213
	SC_2_FORT_DEV                   = 214
	SC_2_SW_DEV                     = 215
	SC_2_C_VERSION                  = 216
	SC_2_CHAR_TERM                  = 217
	SC_2_FORT_RUN                   = 218
	SC_2_LOCALEDEF                  = 219
	SC_2_UPE                        = 220
	SC_BC_STRING_MAX                = 221
	SC_COLL_WEIGHTS_MAX             = 222
	SC_TIMER_MAX                    = 400
	SC_FSYNC                        = 401
	SC_SYNCHRONIZED_IO              = 402
	SC_PRIORITY_SCHEDULING          = 403
	SC_TIMERS                       = 404
	SC_DELAYTIMER_MAX               = 405
	SC_ASYNCHRONOUS_IO              = 406
	SC_MAPPED_FILES                 = 407
	SC_MEMLOCK                      = 408
	SC_MEMLOCK_RANGE                = 409
	SC_MEMORY_PROTECTION            = 410
	SC_MESSAGE_PASSING              = 411
	SC_PRIORITIZED_IO               = 412
	SC_REALTIME_SIGNALS             = 413
	SC_SEMAPHORES                   = 414
	SC_SHARED_MEMORY_OBJECTS        = 415
	SC_AIO_LISTIO_MAX               = 416
	SC_AIO_MAX                      = 417
	SC_AIO_PRIO_DELTA_MAX           = 418
	SC_MQ_OPEN_MAX                  = 419
	SC_MQ_PRIO_MAX                  = 420
	SC_RTSIG_MAX                    = 421
	SC_SEM_NSEMS_MAX                = 422
	SC_SEM_VALUE_MAX                = 423
	SC_SIGQUEUE_MAX                 = 424
	SC_THREAD_DESTRUCTOR_ITERATIONS = 430
	SC_THREAD_KEYS_MAX              = 431
	SC_THREAD_STACK_MIN             = 432
	SC_THREAD_THREADS_MAX           = 433
	SC_THREADS                      = 434
	SC_THREAD_ATTR_STACKADDR        = 435
	SC_THREAD_ATTR_STACKSIZE        = 436
	SC_THREAD_PRIORITY_SCHEDULING   = 437
	SC_THREAD_PRIO_INHERIT          = 438
	SC_THREAD_PRIO_PROTECT          = 439
	SC_THREAD_PROCESS_SHARED        = 440
	SC_THREAD_SAFE_FUNCTIONS        = 441
	SC_GETGR_R_SIZE_MAX             = 442
	SC_GETPW_R_SIZE_MAX             = 443
	SC_LOGIN_NAME_MAX               = 444
	SC_TTY_NAME_MAX                 = 445
	SC_CACHE_LINE_SIZE              = 446
	SC_CLOCKS_PER_SEC               = 2000
	SC_XOPEN_VERSION                = 2001
	SC_XOPEN_CRYPT                  = 2002
	SC_XOPEN_ENH_I18N               = 2003
	SC_XOPEN_SHM                    = 2004
	SC_XBS5_ILP32_OFF32             = 2005
	SC_XBS5_ILP32_OFFBIG            = 2006
	SC_XBS5_LP64_OFF64              = 2007
	SC_XBS5_LPBIG_OFFBIG            = 2008
	SC_IOV_MAX                      = 2100
	SC_XOPEN_UNIX                   = 2101
	SC_AES_OS_VERSION               = 3000
	SC_PAGE_SIZE                    = 3001
	SC_PAGESIZE                     = 3001
	SC_ATEXIT_MAX                   = 3002
	SC_SECURITY_CLASS               = 10000
	SC_CPU_VERSION                  = 10001
	SC_IO_TYPE                      = 10002
	SC_MSEM_LOCKID                  = 10003
	SC_MCAS_OFFSET                  = 10004
	SC_CPU_KEYBITS1                 = 10005
	SC_PROC_RSRC_MGR                = 10006
	SC_SOFTPOWER                    = 10007
	SC_EXEC_INTERPRETER_LENGTH      = 10008
	SC_SLVM_MAXNODES                = 10009
	SC_SIGRTMIN                     = 10010
	SC_SIGRTMAX                     = 10011
	SC_LIBC_VERSION                 = 10012
	SC_KERNEL_BITS                  = 10013
	SC_KERNEL_IS_BIGENDIAN          = 10014
	SC_HW_32_64_CAPABLE             = 10015
	SC_INT_MIN                      = 10016
	SC_INT_MAX                      = 10017
	SC_LONG_MIN                     = 10018
	SC_LONG_MAX                     = 10019
	SC_SSIZE_MAX                    = 10020
	SC_WORD_BIT                     = 10021
	SC_LONG_BIT                     = 10022
	SC_CPU_CHIP_TYPE                = 10023
	SC_SDK_REVISION                 = 20000 // Quadrant's own: that of the SDK which built the program, or 0
)

// Names for pathconf(2).
//
//abi:prefix _
const (
	PC_LINK_MAX         = 0
	PC_MAX_CANON        = 1
	PC_MAX_INPUT        = 2
	PC_NAME_MAX         = 3
	PC_PATH_MAX         = 4
	PC_PIPE_BUF         = 5
	PC_CHOWN_RESTRICTED = 6
	PC_NO_TRUNC         = 7
	PC_VDISABLE         = 8
	PC_SYNC_IO          = 100
	PC_ASYNC_IO         = 101
	PC_PRIO_IO          = 102
	PC_FILESIZEBITS     = 103
)

// Names for confstr.
//
//abi:prefix _
const (
	CS_PATH             = 200
	CS_MACHINE_MODEL    = 10000
	CS_HW_CPU_SUPP_BITS = 10001
	CS_KERNEL_BITS      = 10002
)
