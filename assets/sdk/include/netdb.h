/* The network databases; see hosts(4), networks(4), protocols(4), services(4) and rpc(4). */
#ifndef _NETDB_H
#define _NETDB_H

#include <netinet/in.h>

#define _PATH_HOSTS "/etc/hosts"
#define _PATH_NETWORKS "/etc/networks"
#define _PATH_PROTOCOLS "/etc/protocols"
#define _PATH_SERVICES "/etc/services"

struct hostent {
    char *h_name;
    char **h_aliases;
    int h_addrtype;
    int h_length;
    char **h_addr_list;
};
#define h_addr h_addr_list[0]

struct netent {
    char *n_name;
    char **n_aliases;
    int n_addrtype;
    in_addr_t n_net;
};

struct protoent {
    char *p_name;
    char **p_aliases;
    int p_proto;
};

struct servent {
    char *s_name;
    char **s_aliases;
    int s_port;
    char *s_proto;
};

struct rpcent {
    char *r_name;
    char **r_aliases;
    int r_number;
};

/*
 * Where an _r function keeps its answer, and its place in the file. Fill it with zeros before its
 * first use. It stays below 1 KB, since programs built on HP-UX pass a structure of their own.
 */
struct __netdb_data {
    void *__cursor;
    char __line[768];
    char *__words[40];
    char *__address_list[9];
    in_addr_t __addresses[8];
};

struct hostent_data {
    struct __netdb_data __data;
};

struct netent_data {
    struct __netdb_data __data;
};

struct protoent_data {
    struct __netdb_data __data;
};

struct servent_data {
    struct __netdb_data __data;
};

#define NETDB_INTERNAL (-1)
#define NETDB_SUCCESS 0
#define HOST_NOT_FOUND 1
#define TRY_AGAIN 2
#define NO_RECOVERY 3
#define NO_DATA 4
#define NO_ADDRESS NO_DATA

extern int h_errno;
int *__h_errno(void);
#ifdef _REENTRANT
#define h_errno (*__h_errno())
#endif
const char *hstrerror(int);
void herror(const char *);

struct hostent *gethostbyname(const char *);
struct hostent *gethostbyaddr(const void *, int, int);
struct hostent *gethostent(void);
int sethostent(int);
int endhostent(void);
int gethostbyname_r(const char *, struct hostent *, struct hostent_data *);
int gethostbyaddr_r(const void *, int, int, struct hostent *, struct hostent_data *);
int gethostent_r(struct hostent *, struct hostent_data *);
int sethostent_r(int, struct hostent_data *);
int endhostent_r(struct hostent_data *);

struct netent *getnetbyname(const char *);
struct netent *getnetbyaddr(in_addr_t, int);
struct netent *getnetent(void);
int setnetent(int);
int endnetent(void);
int getnetbyname_r(const char *, struct netent *, struct netent_data *);
int getnetbyaddr_r(in_addr_t, int, struct netent *, struct netent_data *);
int getnetent_r(struct netent *, struct netent_data *);
int setnetent_r(int, struct netent_data *);
int endnetent_r(struct netent_data *);

struct protoent *getprotobyname(const char *);
struct protoent *getprotobynumber(int);
struct protoent *getprotoent(void);
int setprotoent(int);
int endprotoent(void);
int getprotobyname_r(const char *, struct protoent *, struct protoent_data *);
int getprotobynumber_r(int, struct protoent *, struct protoent_data *);
int getprotoent_r(struct protoent *, struct protoent_data *);
int setprotoent_r(int, struct protoent_data *);
int endprotoent_r(struct protoent_data *);

struct servent *getservbyname(const char *, const char *);
struct servent *getservbyport(int, const char *);
struct servent *getservent(void);
int setservent(int);
int endservent(void);
int getservbyname_r(const char *, const char *, struct servent *, struct servent_data *);
int getservbyport_r(int, const char *, struct servent *, struct servent_data *);
int getservent_r(struct servent *, struct servent_data *);
int setservent_r(int, struct servent_data *);
int endservent_r(struct servent_data *);

struct rpcent *getrpcbyname(const char *);
struct rpcent *getrpcbynumber(int);
struct rpcent *getrpcent(void);
int setrpcent(int);
int endrpcent(void);

int innetgr(const char *, const char *, const char *, const char *);
int setnetgrent(const char *);
int getnetgrent(char **, char **, char **);
int endnetgrent(void);

int rresvport(int *);
int ruserok(const char *, int, const char *, const char *);
int rcmd(char **, int, const char *, const char *, const char *, int *);
int rexec(char **, int, const char *, const char *, const char *, int *);

/* The interface of RFC 3493, for IPv4. */
struct addrinfo {
    int ai_flags;
    int ai_family;
    int ai_socktype;
    int ai_protocol;
    socklen_t ai_addrlen;
    char *ai_canonname;
    struct sockaddr *ai_addr;
    struct addrinfo *ai_next;
};

#define AI_PASSIVE 0x01
#define AI_CANONNAME 0x02
#define AI_NUMERICHOST 0x04
#define AI_V4MAPPED 0x08
#define AI_ALL 0x10
#define AI_ADDRCONFIG 0x20
#define AI_NUMERICSERV 0x40

#define NI_NOFQDN 0x01
#define NI_NUMERICHOST 0x02
#define NI_NAMEREQD 0x04
#define NI_NUMERICSERV 0x08
#define NI_DGRAM 0x10
#define NI_MAXHOST 1025
#define NI_MAXSERV 32

#define EAI_ADDRFAMILY 1
#define EAI_AGAIN 2
#define EAI_BADFLAGS 3
#define EAI_FAIL 4
#define EAI_FAMILY 5
#define EAI_MEMORY 6
#define EAI_NODATA 7
#define EAI_NONAME 8
#define EAI_SERVICE 9
#define EAI_SOCKTYPE 10
#define EAI_SYSTEM 11
#define EAI_OVERFLOW 12

int getaddrinfo(const char *, const char *, const struct addrinfo *, struct addrinfo **);
void freeaddrinfo(struct addrinfo *);
int getnameinfo(const struct sockaddr *, socklen_t, char *, size_t, char *, size_t, int);
const char *gai_strerror(int);

#endif
