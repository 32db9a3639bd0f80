/* Messages of the Domain Name System; see RFC 1035. */
#ifndef _ARPA_NAMESER_H
#define _ARPA_NAMESER_H

#include <sys/types.h>

#define PACKETSZ 512
#define MAXDNAME 256
#define MAXCDNAME 255
#define MAXLABEL 63
#define HFIXEDSZ 12
#define QFIXEDSZ 4
#define RRFIXEDSZ 10
#define INT16SZ 2
#define INT32SZ 4
#define INADDRSZ 4
#define INDIR_MASK 0xc0
#define NAMESERVER_PORT 53

/* Operations */
#define QUERY 0
#define IQUERY 1
#define STATUS 2

/* Response codes */
#define NOERROR 0
#define FORMERR 1
#define SERVFAIL 2
#define NXDOMAIN 3
#define NOTIMP 4
#define REFUSED 5

/* Types of record */
#define T_A 1
#define T_NS 2
#define T_MD 3
#define T_MF 4
#define T_CNAME 5
#define T_SOA 6
#define T_MB 7
#define T_MG 8
#define T_MR 9
#define T_NULL 10
#define T_WKS 11
#define T_PTR 12
#define T_HINFO 13
#define T_MINFO 14
#define T_MX 15
#define T_TXT 16
#define T_AAAA 28
#define T_SRV 33
#define T_AXFR 252
#define T_ANY 255

/* Classes */
#define C_IN 1
#define C_CHAOS 3
#define C_HS 4
#define C_ANY 255

typedef struct {
    unsigned id : 16;
    unsigned qr : 1, opcode : 4, aa : 1, tc : 1, rd : 1, ra : 1, unused : 3, rcode : 4;
    unsigned qdcount : 16, ancount : 16, nscount : 16, arcount : 16;
} HEADER;

unsigned short _getshort(const unsigned char *);
unsigned long _getlong(const unsigned char *);

/* These move the pointer past the number. */
#define GETSHORT(n, p) ((n) = _getshort((const unsigned char *)(p)), (p) += INT16SZ)
#define GETLONG(n, p) ((n) = _getlong((const unsigned char *)(p)), (p) += INT32SZ)
#define PUTSHORT(n, p) ((p)[0] = (n) >> 8 & 0xff, (p)[1] = (n)&0xff, (p) += INT16SZ)
#define PUTLONG(n, p) (PUTSHORT((unsigned long)(n) >> 16, p), PUTSHORT(n, p))

#endif
