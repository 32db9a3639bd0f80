/* File system status; see statvfs(2). */
#ifndef _SYS_STATVFS_H
#define _SYS_STATVFS_H

#include <abi/mount.h>
#include <abi/statfs.h>

int statvfs64(const char *, struct statvfs64 *);
int fstatvfs64(int, struct statvfs64 *);
int statvfsdev64(const char *, struct statvfs64 *);
int fstatvfsdev64(int, struct statvfs64 *);

#ifdef _FILE64
#define statvfs statvfs64
#else
int statvfs(const char *, struct statvfs *);
#endif
int fstatvfs(int, struct statvfs *) __LARGE(fstatvfs);
int statvfsdev(const char *, struct statvfs *) __LARGE(statvfsdev);
int fstatvfsdev(int, struct statvfs *) __LARGE(fstatvfsdev);

#endif
