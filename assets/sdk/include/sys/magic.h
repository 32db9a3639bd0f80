/* The first four bytes of an object file; see magic(4). */
#ifndef _SYS_MAGIC_H
#define _SYS_MAGIC_H

#include <unistd.h> /* for the CPU_PA_RISC values, which are system ids */

struct magic_number {
    unsigned short system_id;
    unsigned short file_type;
};

#ifndef MAGIC /* <cpio.h> has a macro of that name */
typedef struct magic_number MAGIC;
#endif

#define HP9000_ID 0x208
#define HP98x6_ID 0x20A
#define CPU_HP_MC68020 0x20C

#define RELOC_MAGIC 0x106
#define EXEC_MAGIC 0x107
#define SHARE_MAGIC 0x108
#define DEMAND_MAGIC 0x10B
#define LISP_MAGIC 0x10C
#define DL_MAGIC 0x10D
#define SHL_MAGIC 0x10E
#define HPE_MAGIC 0x150

#endif
