/* Which series of HP 9000 a program is compiled for; see model(4). */
#ifndef _MODEL_H
#define _MODEL_H

#include <sys/magic.h>

#define HP_S_200 HP98x6_ID
#define HP_S_300 CPU_HP_MC68020
#define HP_S_500 HP9000_ID
#define HP_S_700 CPU_PA_RISC1_1
#define HP_S_800 CPU_PA_RISC1_0
#define MYSYS HP_S_700

typedef signed char int8;
typedef unsigned char u_int8;
typedef short int16;
typedef unsigned short u_int16;
typedef int int32;
typedef unsigned u_int32;
typedef long machptr;
typedef unsigned long u_machptr;

#endif
