/* The macros with which BSD sources serve both old compilers and new. */
#ifndef _SYS_CDEFS_H
#define _SYS_CDEFS_H

#include <sys/stdsyms.h>

#define __BEGIN_DECLS
#define __END_DECLS
#ifndef __P
#define __P(parameters) parameters
#endif
#define __CONCAT(first, second) first##second
#define __STRING(text) #text

#endif
