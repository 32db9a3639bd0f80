/* Looking up names in a SOM file's symbol table; see nlist(4). */
#ifndef _NLIST_H
#define _NLIST_H

struct nlist {
    char *n_name;
    char *n_qual;
    unsigned short n_type;
    unsigned short n_scope;
    unsigned int n_info;
    unsigned long n_value;
};

struct nlist64 {
    char *n_name;
    char *n_qual;
    unsigned short n_type;
    unsigned short n_scope;
    unsigned long n_info;
    __extension__ unsigned long long n_value;
    unsigned int is_elf : 1, is_32 : 1, reserved1 : 30;
    __extension__ unsigned long long reserved2, reserved3;
};

int nlist(const char *, struct nlist *);
int nlist64(const char *, struct nlist64 *);

#endif
