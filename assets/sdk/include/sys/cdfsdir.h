/* What fsctl(2) tells of a CD: records as ISO 9660 lays them out. A number is recorded twice,
   with its least and then with its most significant byte first. */
#ifndef _SYS_CDFSDIR_H
#define _SYS_CDFSDIR_H

#include <abi/mount.h>

#define CDMAXNAMLEN 37

struct min_cddir {
    unsigned char mincdd_reclen;
    unsigned char mincdd_xar_len; /* in logical blocks */
    unsigned char mincdd_loc_lsb[4], mincdd_loc_msb[4];
    unsigned char mincdd_size_lsb[4], mincdd_size_msb[4];
    unsigned char mincdd_year, mincdd_month, mincdd_day;
    unsigned char mincdd_hour, mincdd_minute, mincdd_second;
    signed char mincdd_timezone; /* High Sierra has the flags here */
    unsigned char mincdd_flag;
    unsigned char mincdd_unit_size, mincdd_lg_size;
    unsigned char mincdd_vol_seq_lsb[2], mincdd_vol_seq_msb[2];
    unsigned char mincdd_idlen;
};

struct cddir {
    struct min_cddir cdd_min;
    char cdd_file_id[222]; /* mincdd_idlen bytes of name, then the system use area */
};

struct cdxar_iso {
    unsigned char xar_uid_lsb[2], xar_uid_msb[2];
    unsigned char xar_gid_lsb[2], xar_gid_msb[2];
    unsigned char xar_perm[2];
    char xar_create_time[17], xar_mod_time[17], xar_exp_time[17], xar_eff_time[17];
    unsigned char xar_rec_format, xar_rec_attr;
    unsigned char xar_rec_len_lsb[2], xar_rec_len_msb[2];
    char xar_sys_id[32], xar_sys_use[64];
    unsigned char xar_version, xar_escape_len;
    char xar_reserved[64];
    unsigned char xar_app_len_lsb[2], xar_app_len_msb[2];
};

#endif
