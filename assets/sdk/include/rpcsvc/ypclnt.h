/* The client's side of NIS. The machine is bound to no domain. Link with -lnsl. */
#ifndef _RPCSVC_YPCLNT_H
#define _RPCSVC_YPCLNT_H

#define YPERR_BADARGS 1
#define YPERR_RPC 2
#define YPERR_DOMAIN 3
#define YPERR_MAP 4
#define YPERR_KEY 5
#define YPERR_YPERR 6
#define YPERR_RESRC 7
#define YPERR_NOMORE 8
#define YPERR_PMAP 9
#define YPERR_YPBIND 10
#define YPERR_YPSERV 11
#define YPERR_NODOM 12
#define YPERR_BADDB 13
#define YPERR_VERS 14
#define YPERR_ACCESS 15
#define YPERR_BUSY 16

struct ypall_callback {
    int (*foreach)();
    char *data;
};

int yp_get_default_domain(char **);
int yp_bind(const char *);
void yp_unbind(const char *);
int yp_match(const char *, const char *, const char *, int, char **, int *);
int yp_first(const char *, const char *, char **, int *, char **, int *);
int yp_next(const char *, const char *, const char *, int, char **, int *, char **, int *);
int yp_all(const char *, const char *, struct ypall_callback *);
int yp_order(const char *, const char *, unsigned long *);
int yp_master(const char *, const char *, char **);
char *yperr_string(int);
int ypprot_err(int);

#endif
