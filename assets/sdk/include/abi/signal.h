/* Generated from kernel/abi/signal.go by `go generate ./kernel/...`. Do not edit. */
/* clang-format off */
#ifndef _ABI_SIGNAL_H
#define _ABI_SIGNAL_H

#define SIGHUP 1
#define SIGINT 2
#define SIGQUIT 3
#define SIGILL 4
#define SIGTRAP 5
#define SIGABRT 6
#define SIGEMT 7
#define SIGFPE 8
#define SIGKILL 9
#define SIGBUS 10
#define SIGSEGV 11
#define SIGSYS 12
#define SIGPIPE 13
#define SIGALRM 14
#define SIGTERM 15
#define SIGUSR1 16
#define SIGUSR2 17
#define SIGCHLD 18
#define SIGPWR 19
#define SIGVTALRM 20
#define SIGPROF 21
#define SIGIO 22
#define SIGWINCH 23
#define SIGSTOP 24
#define SIGTSTP 25
#define SIGCONT 26
#define SIGTTIN 27
#define SIGTTOU 28
#define SIGURG 29
#define SIGLOST 30
#define SIGRESERVE 31
#define SIGDIL 32
#define SIGXCPU 33
#define SIGXFSZ 34
#define SIGCANCEL 35
#define SIGGFAULT 36
#define SIGRTMIN 37
#define SIGRTMAX 44
#define SIGIOT 6
#define SIGCLD 18
#define SIGPOLL 22
#define SIGWINDOW 23
#define NSIG 45

#define __SIG_DFL 0
#define __SIG_IGN 1

#define SA_ONSTACK 1
#define SA_RESETHAND 4
#define SA_NOCLDSTOP 8
#define SA_SIGINFO 16
#define SA_NODEFER 32
#define SA_RESTART 64
#define SA_NOCLDWAIT 128
#define SV_ONSTACK 1
#define SV_BSDSIG 2
#define SV_RESETHAND 4
#define SS_ONSTACK 1
#define SS_DISABLE 2
#define MINSIGSTKSZ 8192
#define SIGSTKSZ 8192

#define SIG_BLOCK 0
#define SIG_UNBLOCK 1
#define SIG_SETMASK 2

#define SI_USER (-1)
#define SI_QUEUE (-2)
#define SI_TIMER 1
#define SI_ASYNCIO 2
#define SI_MESGQ 3
#define ILL_ILLOPC 8
#define ILL_PRVOPC 10
#define ILL_PRVREG 11
#define ILL_ILLOPN 100
#define ILL_ILLADR 101
#define ILL_ILLTRP 102
#define ILL_COPROC 103
#define ILL_BADSTK 104
#define FPE_INTOVF 12
#define FPE_INTDIV 13
#define FPE_FLTINV 14
#define FPE_FLTDIV 15
#define FPE_FLTOVF 16
#define FPE_FLTUND 105
#define FPE_FLTRES 106
#define FPE_FLTSUB 107
#define SEGV_MAPERR 108
#define SEGV_ACCERR 109
#define BUS_ADRALN 1
#define BUS_OBJERR 110
#define BUS_ADRERR 111
#define TRAP_BRKPT 112
#define TRAP_TRACE 113
#define CLD_EXITED 114
#define CLD_KILLED 115
#define CLD_DUMPED 116
#define CLD_TRAPPED 117
#define CLD_STOPPED 118
#define CLD_CONTINUED 119
#define POLL_IN 120
#define POLL_OUT 121
#define POLL_MSG 122
#define POLL_ERR 123
#define POLL_PRI 124
#define POLL_HUP 125

#ifndef __ASSEMBLER__
#include <sys/types.h>

#ifndef __abi_omit_Sigset
typedef struct {
    unsigned int sigset[8];
} sigset_t;
typedef char __abi_size_Sigset[sizeof(sigset_t) == 32 ? 1 : -1];
#endif

#ifndef __abi_omit_Sigaction
struct sigaction {
    __extension__ union { void (*sa_handler)(); void (*sa_sigaction)(); };
    sigset_t sa_mask;
    int sa_flags;
};
typedef char __abi_size_Sigaction[sizeof(struct sigaction) == 40 ? 1 : -1];
#endif

#ifndef __abi_omit_Sigvec
struct sigvec {
    void (*sv_handler)();
    int sv_mask;
    int sv_flags;
};
typedef char __abi_size_Sigvec[sizeof(struct sigvec) == 12 ? 1 : -1];
#endif

#ifndef __abi_omit_Sigstack
struct sigstack {
    void *ss_sp;
    int ss_onstack;
};
typedef char __abi_size_Sigstack[sizeof(struct sigstack) == 8 ? 1 : -1];
#endif

#ifndef __abi_omit_Stack
typedef struct {
    void *ss_sp;
    int ss_flags;
    size_t ss_size;
} stack_t;
typedef char __abi_size_Stack[sizeof(stack_t) == 12 ? 1 : -1];
#endif

#ifndef __abi_omit_Sigval
union sigval {
    int sival_int; void *sival_ptr;
};
typedef char __abi_size_Sigval[sizeof(union sigval) == 4 ? 1 : -1];
#endif

#ifndef __abi_omit_Siginfo
typedef struct {
    int si_signo;
    int si_code;
    int si_errno;
    union sigval si_value;
    __extension__ union { pid_t si_pid; void *si_addr; long si_band; };
    __extension__ union { uid_t si_uid; int si_status; int si_fd; };
    char __pad6[40];
} siginfo_t;
typedef char __abi_size_Siginfo[sizeof(siginfo_t) == 64 ? 1 : -1];
#endif
#endif

#endif
