/* Generated from kernel/abi/audit.go by `go generate ./kernel/...`. Do not edit. */
/* clang-format off */
#ifndef _ABI_AUDIT_H
#define _ABI_AUDIT_H

#define AUD_ON 1
#define AUD_OFF 2
#define AUD_GET 3
#define AUD_SET 4
#define AUD_SETCURR 5
#define AUD_SETNEXT 6
#define AUD_SWITCH 7
#define AUD_SUSPEND 1
#define AUD_RESUME 2
#define AUD_CLEAR 0
#define AUD_PROC 1

#define AUD_PASS 1
#define AUD_FAIL 2
#define AUD_SYSCALLS 512
#define AUD_EVENTS 16
#define MAX_AUD_TEXT 1024

#define EN_PIDWRITE 9219
#define EN_FIRST 1024
#define EN_CREATE 1024
#define EN_DELETE 2048
#define EN_MODDAC 3072
#define EN_MODACCESS 4096
#define EN_OPEN 5120
#define EN_CLOSE 6144
#define EN_PROCESS 7168
#define EN_REMOVABLE 8192
#define EN_LOGIN 9216
#define EN_ADMIN 10240
#define EN_IPCCREAT 11264
#define EN_IPCOPEN 12288
#define EN_IPCCLOSE 13312
#define EN_UEVENT1 14336
#define EN_UEVENT2 15360
#define EN_UEVENT3 16384

#ifndef __ASSEMBLER__
#include <sys/types.h>

#ifndef __abi_omit_AuditHdr
struct audit_hdr {
    unsigned long ah_time;
    unsigned short ah_pid;
    unsigned short ah_error;
    unsigned short ah_event;
    unsigned short ah_len;
};
typedef char __abi_size_AuditHdr[sizeof(struct audit_hdr) == 12 ? 1 : -1];
#endif

#ifndef __abi_omit_PirBody
struct pir_body {
    short ppid;
    char __pad1[2];
    int aid;
    uid_t ruid;
    gid_t rgid;
    uid_t euid;
    gid_t egid;
    dev_t tty;
};
typedef char __abi_size_PirBody[sizeof(struct pir_body) == 28 ? 1 : -1];
#endif
#endif

#endif
