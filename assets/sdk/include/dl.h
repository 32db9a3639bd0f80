/* Loading shared libraries at run time; see shl_load(3X). */
#ifndef _DL_H
#define _DL_H

#include <stddef.h>

typedef struct __shl *shl_t;

#define PROG_HANDLE ((shl_t)(-2))
#define NO_INITIALIZER ((void *)0)

#define BIND_IMMEDIATE 0x0
#define BIND_DEFERRED 0x1
#define BIND_FIRST 0x4
#define BIND_NONFATAL 0x8
#define BIND_NOSTART 0x10
#define BIND_VERBOSE 0x20
#define BIND_RESTRICTED 0x40
#define DYNAMIC_PATH 0x100
#define BIND_TOGETHER 0x200
#define BIND_BREADTH_FIRST 0x400

#define TYPE_UNDEFINED 0
#define TYPE_DATA 2
#define TYPE_PROCEDURE 3
#define TYPE_STORAGE 7
#define TYPE_TSTORAGE 16

#define IMPORT_SYMBOLS 0x1
#define EXPORT_SYMBOLS 0x2
#define NO_VALUES 0x4
#define GLOBAL_VALUES 0x8
#define INITIALIZERS 0x10

struct shl_descriptor {
    unsigned long tstart, tend;
    unsigned long dstart, dend;
    void *ltptr;
    shl_t handle;
    char filename[1025];
    void *initializer;
    unsigned long ref_count;
    unsigned long __reserved[4];
};

struct shl_symbol {
    char *name;
    short type;
    void *value;
    shl_t handle;
};

shl_t shl_load(const char *, int, long);
int shl_unload(shl_t);
int shl_findsym(shl_t *, const char *, short, void *);
int shl_definesym(const char *, short, long, int);
int shl_get(int, struct shl_descriptor **);
int shl_get_r(int, struct shl_descriptor *);
int shl_gethandle(shl_t, struct shl_descriptor **);
int shl_gethandle_r(shl_t, struct shl_descriptor *);
int shl_getsymbols(shl_t, short, int, void *(*)(size_t), struct shl_symbol **);

#endif
