/* The X/Open transport interface, over TCP and UDP. Link with -lxti or -lnsl. */
#ifndef _XTI_H
#define _XTI_H

#include <sys/_netbuf.h>

#define TBADADDR 1
#define TBADOPT 2
#define TACCES 3
#define TBADF 4
#define TNOADDR 5
#define TOUTSTATE 6
#define TBADSEQ 7
#define TSYSERR 8
#define TLOOK 9
#define TBADDATA 10
#define TBUFOVFLW 11
#define TFLOW 12
#define TNODATA 13
#define TNODIS 14
#define TNOUDERR 15
#define TBADFLAG 16
#define TNOREL 17
#define TNOTSUPPORT 18
#define TSTATECHNG 19
#define TNOSTRUCTYPE 20
#define TBADNAME 21
#define TBADQLEN 22
#define TADDRBUSY 23
#define TINDOUT 24
#define TPROVMISMATCH 25
#define TRESQLEN 26
#define TRESADDR 27
#define TQFULL 28
#define TPROTO 29

/* Events. */
#define T_LISTEN 0x01
#define T_CONNECT 0x02
#define T_DATA 0x04
#define T_EXDATA 0x08
#define T_DISCONNECT 0x10
#define T_UDERR 0x40
#define T_ORDREL 0x80

/* Flags of data. */
#define T_MORE 1
#define T_EXPEDITED 2

/* Kinds of service, and a size that a provider does not offer. */
#define T_COTS 1
#define T_COTS_ORD 2
#define T_CLTS 3
#define T_INVALID (-2)

/* States. */
#define T_UNBND 1
#define T_IDLE 2
#define T_OUTCON 3
#define T_INCON 4
#define T_DATAXFER 5
#define T_OUTREL 6
#define T_INREL 7

/* The structures of t_alloc, and their buffers. */
#define T_BIND 1
#define T_OPTMGMT 2
#define T_CALL 3
#define T_DIS 4
#define T_UNITDATA 5
#define T_UDERROR 6
#define T_INFO 7
#define T_ADDR 1
#define T_OPT 2
#define T_UDATA 4
#define T_ALL 0xffff

/* TLI's structure ends before the flags, so they are never stored. */
struct t_info {
    long addr, options, tsdu, etsdu, connect, discon, servtype, flags;
};

struct t_optmgmt {
    struct netbuf opt;
    long flags;
};

struct t_call {
    struct netbuf addr, opt, udata;
    int sequence;
};

struct t_discon {
    struct netbuf udata;
    int reason, sequence;
};

struct t_unitdata {
    struct netbuf addr, opt, udata;
};

struct t_uderr {
    struct netbuf addr, opt;
    long error;
};

extern int t_errno;

int t_open(const char *, int, struct t_info *);
int t_close(int);
int t_getinfo(int, struct t_info *);
int t_getstate(int);
int t_sync(int);
int t_look(int);
int t_bind(int, const struct t_bind *, struct t_bind *);
int t_unbind(int);
int t_getprotaddr(int, struct t_bind *, struct t_bind *);
int t_optmgmt(int, const struct t_optmgmt *, struct t_optmgmt *);
int t_connect(int, const struct t_call *, struct t_call *);
int t_rcvconnect(int, struct t_call *);
int t_listen(int, struct t_call *);
int t_accept(int, int, const struct t_call *);
int t_snd(int, const void *, unsigned, int);
int t_rcv(int, void *, unsigned, int *);
int t_sndrel(int);
int t_rcvrel(int);
int t_snddis(int, const struct t_call *);
int t_rcvdis(int, struct t_discon *);
int t_sndudata(int, const struct t_unitdata *);
int t_rcvudata(int, struct t_unitdata *, int *);
int t_rcvuderr(int, struct t_uderr *);
void *t_alloc(int, int, int);
int t_free(void *, int);
int t_error(const char *);
const char *t_strerror(int);

#endif
