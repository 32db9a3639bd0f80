/* Buffered streams, with the FILE layout that HP's getc and putc macros reach into. */
#ifndef _STDIO_H
#define _STDIO_H

#include <stddef.h>
#include <sys/stdsyms.h>
#ifdef _INCLUDE_HPUX_SOURCE
#include <stdarg.h>
#include <sys/types.h>
#endif

/* Portable programs that reach into a FILE use the names with one underscore. */
typedef struct __FILE {
    __extension__ union {
        int __cnt, _cnt; /* bytes left to read, or room left to write */
    };
    __extension__ union {
        unsigned char *__ptr, *_ptr; /* the next byte */
    };
    __extension__ union {
        unsigned char *__base, *_base; /* the buffer */
    };
    __extension__ union {
        unsigned short __flag, _flag;
    };
    unsigned char __fileL; /* the descriptor's low byte */
    unsigned char __fileH;
} FILE;

__extension__ typedef long long fpos64_t;
#ifdef _FILE64
typedef fpos64_t fpos_t;
#else
typedef long fpos_t;
#endif

#define _IOFBF 0
#define _IOREAD 01
#define _IOWRT 02
#define _IONBF 04
#define _IOMYBUF 010
#define _IOEOF 020
#define _IOERR 040
#define _IOLBF 0200
#define _IORW 0400

#define _NFILE 60
#define BUFSIZ 1024
#define EOF (-1)
#define FOPEN_MAX 60
#define FILENAME_MAX 1024
#define P_tmpdir "/var/tmp/"
#define L_tmpnam 25
#define L_ctermid 9
#define L_cuserid 9
#define TMP_MAX 17576

#ifndef SEEK_SET
#define SEEK_SET 0
#define SEEK_CUR 1
#define SEEK_END 2
#endif

extern FILE __iob[];
#define stdin (&__iob[0])
#define stdout (&__iob[1])
#define stderr (&__iob[2])

FILE *fopen(const char *, const char *) __LARGE(fopen);
FILE *freopen(const char *, const char *, FILE *) __LARGE(freopen);
FILE *tmpfile(void) __LARGE(tmpfile);
int fclose(FILE *);
int fflush(FILE *);
void setbuf(FILE *, char *);
int setvbuf(FILE *, char *, int, size_t);
int remove(const char *);
int rename(const char *, const char *);
char *tmpnam(char *);

int fgetc(FILE *);
int getc(FILE *);
int getchar(void);
int ungetc(int, FILE *);
char *fgets(char *, int, FILE *);
char *gets(char *);
size_t fread(void *, size_t, size_t, FILE *);
int fputc(int, FILE *);
int putc(int, FILE *);
int putchar(int);
int fputs(const char *, FILE *);
int puts(const char *);
size_t fwrite(const void *, size_t, size_t, FILE *);

int fseek(FILE *, long, int);
long ftell(FILE *);
void rewind(FILE *);
int fgetpos(FILE *, fpos_t *) __LARGE(fgetpos);
int fsetpos(FILE *, const fpos_t *) __LARGE(fsetpos);
void clearerr(FILE *);
int feof(FILE *);
int ferror(FILE *);
void perror(const char *);

int printf(const char *, ...) __PRINTF(1, 2);
int fprintf(FILE *, const char *, ...) __PRINTF(2, 3);
int sprintf(char *, const char *, ...) __PRINTF(2, 3);
int snprintf(char *, size_t, const char *, ...) __PRINTF(3, 4);
int vprintf(const char *, __builtin_va_list) __PRINTF(1, 0);
int vfprintf(FILE *, const char *, __builtin_va_list) __PRINTF(2, 0);
int vsprintf(char *, const char *, __builtin_va_list) __PRINTF(2, 0);
int vsnprintf(char *, size_t, const char *, __builtin_va_list) __PRINTF(3, 0);
int scanf(const char *, ...) __SCANF(1, 2);
int fscanf(FILE *, const char *, ...) __SCANF(2, 3);
int sscanf(const char *, const char *, ...) __SCANF(2, 3);
int vscanf(const char *, __builtin_va_list) __SCANF(1, 0);
int vfscanf(FILE *, const char *, __builtin_va_list) __SCANF(2, 0);
int vsscanf(const char *, const char *, __builtin_va_list) __SCANF(2, 0);

/* The slow halves of getc and putc, called once __cnt has gone below zero. */
int __filbuf(FILE *);
int __flsbuf(int, FILE *);

#ifdef _INCLUDE_HPUX_SOURCE
FILE *fdopen(int, const char *);
int fileno(FILE *);
FILE *popen(const char *, const char *);
int pclose(FILE *);
char *ctermid(char *);
char *cuserid(char *);
char *tempnam(const char *, const char *);
int getw(FILE *);
int putw(int, FILE *);
void setbuffer(FILE *, char *, size_t);
void setlinebuf(FILE *);
int fseeko(FILE *, off_t, int) __LARGE(fseeko);
off_t ftello(FILE *) __LARGE(ftello);
int asprintf(char **, const char *, ...) __PRINTF(2, 3);
int vasprintf(char **, const char *, va_list) __PRINTF(2, 0);

/* Older programs have functions of their own by these names. */
#if __STDC_VERSION__ + 0 >= 199901L || defined(_GNU_SOURCE) || _POSIX_C_SOURCE + 0 >= 200809L ||   \
    _XOPEN_SOURCE + 0 >= 700
ssize_t getdelim(char **, size_t *, int, FILE *);
ssize_t getline(char **, size_t *, FILE *);
int dprintf(int, const char *, ...) __PRINTF(2, 3);
int vdprintf(int, const char *, va_list) __PRINTF(2, 0);
#endif

FILE *fopen64(const char *, const char *);
FILE *freopen64(const char *, const char *, FILE *);
FILE *tmpfile64(void);
int fseeko64(FILE *, off64_t, int);
off64_t ftello64(FILE *);
int fgetpos64(FILE *, fpos64_t *);
int fsetpos64(FILE *, const fpos64_t *);

void flockfile(FILE *);
int ftrylockfile(FILE *);
void funlockfile(FILE *);
int getc_unlocked(FILE *);
int getchar_unlocked(void);
int putc_unlocked(int, FILE *);
int putchar_unlocked(int);
void clearerr_unlocked(FILE *);
int fclose_unlocked(FILE *);
int feof_unlocked(FILE *);
int ferror_unlocked(FILE *);
int fflush_unlocked(FILE *);
int fgetc_unlocked(FILE *);
char *fgets_unlocked(char *, int, FILE *);
int fileno_unlocked(FILE *);
int fputc_unlocked(int, FILE *);
int fputs_unlocked(const char *, FILE *);
size_t fread_unlocked(void *, size_t, size_t, FILE *);
int fseek_unlocked(FILE *, long, int);
long ftell_unlocked(FILE *);
size_t fwrite_unlocked(const void *, size_t, size_t, FILE *);
char *gets_unlocked(char *);
int getw_unlocked(FILE *);
int puts_unlocked(const char *);
int putw_unlocked(int, FILE *);
void rewind_unlocked(FILE *);
int setvbuf_unlocked(FILE *, char *, int, size_t);
int ungetc_unlocked(int, FILE *);

extern char *optarg;
extern int optind, opterr, optopt;
int getopt(int, char *const[], const char *);
#endif

/* Only for inlining: the library has the functions themselves. */
#define __STDIO_INLINE extern __inline__ __attribute__((__gnu_inline__))

#ifndef _REENTRANT
__STDIO_INLINE int getc(FILE *__file)
{
    return --__file->__cnt >= 0 ? *__file->__ptr++ : __filbuf(__file);
}

__STDIO_INLINE int putc(int __c, FILE *__file)
{
    return --__file->__cnt >= 0 ? *__file->__ptr++ = (unsigned char)__c : __flsbuf(__c, __file);
}
#endif

#endif
