/* Which names the headers show, and the attributes they share. */
#ifndef _SYS_STDSYMS_H
#define _SYS_STDSYMS_H

/* Everything is visible, unless the program asks for ISO C and nothing more. */
#if !defined(__STRICT_ANSI__) || defined(_HPUX_SOURCE) || defined(_POSIX_SOURCE) ||                \
    defined(_POSIX_C_SOURCE) || defined(_XOPEN_SOURCE) || defined(_GNU_SOURCE) ||                  \
    defined(_BSD_SOURCE) || defined(_DEFAULT_SOURCE)
#define _INCLUDE_HPUX_SOURCE 1
#endif

/* With _FILE_OFFSET_BITS=64, off_t is wide and calls that handle one bind to HP's __*64 names. */
#if defined(_FILE_OFFSET_BITS) && _FILE_OFFSET_BITS == 64
#define _FILE64 1
#define __LARGE(name) __asm__("__" #name "64")
#else
#define __LARGE(name)
#endif

/*
 * A shared library runs on whichever libc its program has, and libc.1 gives some names the older
 * signatures of HP-UX 10.20. It binds to a second name, which has POSIX's signature in both.
 */
#ifdef __PIC__
#define __POSIX_FORM(name) __asm__("__" #name "_posix")
#else
#define __POSIX_FORM(name)
#endif

#define __NORETURN __attribute__((__noreturn__))
#define __RETURNS_TWICE __attribute__((__returns_twice__))
#define __PURE __attribute__((__pure__))
#define __PRINTF(format, first) __attribute__((__format__(__printf__, format, first)))
#define __SCANF(format, first) __attribute__((__format__(__scanf__, format, first)))

#endif
