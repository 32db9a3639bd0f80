/* Questions to a name server; see resolver(4). */
#ifndef _RESOLV_H
#define _RESOLV_H

#include <arpa/nameser.h>
#include <netinet/in.h>

#define _PATH_RESCONF "/etc/resolv.conf"
#define MAXNS 3
#define MAXDNSRCH 6
#define RES_TIMEOUT 5

#define RES_INIT 0x1
#define RES_DEBUG 0x2
#define RES_AAONLY 0x4
#define RES_USEVC 0x8
#define RES_PRIMARY 0x10
#define RES_IGNTC 0x20
#define RES_RECURSE 0x40
#define RES_DEFNAMES 0x80
#define RES_STAYOPEN 0x100
#define RES_DNSRCH 0x200
#define RES_DEFAULT (RES_RECURSE | RES_DEFNAMES | RES_DNSRCH)

struct __res_state {
    int retrans; /* seconds to wait for an answer */
    int retry;   /* rounds of the servers */
    unsigned long options;
    int nscount;
    struct sockaddr_in nsaddr_list[MAXNS];
    unsigned short id;
    char *dnsrch[MAXDNSRCH + 1];
    char defdname[MAXDNAME];
    unsigned long pfcode;
    unsigned ndots : 4;
    char __reserved[155];
};
#define nsaddr nsaddr_list[0]

extern struct __res_state _res;

int res_init(void);
int res_mkquery(int, const char *, int, int, const unsigned char *, int, const unsigned char *,
                unsigned char *, int);
int res_send(const unsigned char *, int, unsigned char *, int);
int res_query(const char *, int, int, unsigned char *, int);
int res_querydomain(const char *, const char *, int, int, unsigned char *, int);
int res_search(const char *, int, int, unsigned char *, int);

int dn_comp(const char *, unsigned char *, int, unsigned char **, unsigned char **);
int dn_expand(const unsigned char *, const unsigned char *, const unsigned char *, char *, int);
int dn_skipname(const unsigned char *, const unsigned char *);

#endif
