/* The header of each member of an archive; see ar(4). Its fields are text, padded with blanks. */
#ifndef _AR_H
#define _AR_H

#define ARMAG "!<arch>\n"
#define SARMAG 8
#define ARFMAG "`\n"

struct ar_hdr {
    char ar_name[16];
    char ar_date[12];
    char ar_uid[6];
    char ar_gid[6];
    char ar_mode[8]; /* in octal */
    char ar_size[10];
    char ar_fmag[2];
};

#endif
