/* Generated from kernel/abi/semaphore.go by `go generate ./kernel/...`. Do not edit. */
/* clang-format off */
#ifndef _ABI_SEMAPHORE_H
#define _ABI_SEMAPHORE_H

#define SEM_NSEMS_MAX 32768
#define SEM_VALUE_MAX 32767

#define __SEM_UNNAMED 0x53656d55
#define __SEM_NAMED 0x53656d4e

#ifndef __ASSEMBLER__
#include <sys/types.h>

#ifndef __abi_omit_Sem
typedef struct {
    unsigned int __kind;
    int __value;
} sem_t;
typedef char __abi_size_Sem[sizeof(sem_t) == 8 ? 1 : -1];
#endif
#endif

#endif
