/* Generated from kernel/abi/pstat.go by `go generate ./kernel/...`. Do not edit. */
/* clang-format off */
#ifndef _ABI_PSTAT_H
#define _ABI_PSTAT_H

#define PSTAT_PROC 1
#define PSTAT_STATIC 2
#define PSTAT_DYNAMIC 3
#define PSTAT_SETCMD 4
#define PSTAT_VMINFO 5
#define PSTAT_DISKINFO 6
#define PSTAT_SEMINFO 7
#define PSTAT_MSGINFO 8
#define PSTAT_SHMINFO 9
#define PSTAT_PROCESSOR 10
#define PSTAT_LVINFO 11
#define PSTAT_SWAPINFO 12
#define PSTAT_FILEINFO 13
#define PSTAT_IPCINFO 14
#define PSTAT_PROC_VM 15
#define PSTAT_STABLE 16
#define PSTAT_CRASHINFO 17
#define PSTAT_CRASHDEV 18
#define PSTAT64_INTF 0x80000000

#define PS_SLEEP 1
#define PS_RUN 2
#define PS_STOP 3
#define PS_ZOMBIE 4
#define PS_OTHER 5
#define PS_IDLE 6
#define PS_INCORE 1
#define PS_SYS 2
#define PS_LOCKED 4
#define PS_TRACE 8
#define PS_TIMESHARE 1
#define PS_RTPRIO 2
#define PS_FIFO 4
#define PS_RR 8
#define PS_RR2 16
#define PST_CLEN 64
#define PST_UCOMMLEN 15
#define PST_MAX_CPUSTATES 15

#define PST_MAX_PROCS 32
#define CP_USER 0
#define CP_NICE 1
#define CP_SYS 2
#define CP_IDLE 3
#define CP_WAIT 4
#define PS_SEM_ALLOC 1
#define PS_MSG_ALLOC 1
#define PS_SHM_ALLOC 1
#define PS_SHM_LOCKED 8
#define SW_ENABLED 1
#define SW_BLOCK 2
#define SW_FS 4
#define PS_FRDONLY 1
#define PS_FWRONLY 2
#define PS_FRDWR 3
#define PS_FAPPEND 4
#define PS_FNODELY 8
#define PS_FNBLOCK 16
#define PS_FSYNC 32
#define PS_TEXT 2
#define PS_DATA 3
#define PS_STACK 4
#define PS_SHARED_MEMORY 5
#define PS_NULLDEREF 6
#define PS_MMF 8
#define PS_MEMORY_LOCKED 1
#define PS_EXECUTABLE 2
#define PS_SHARED 4
#define PS_SHARED_LIBRARY 8
#define PS_PROT_READ 1
#define PS_PROT_WRITE 2
#define PS_PROT_EXECUTE 4

#ifndef __ASSEMBLER__
#include <sys/types.h>

struct psdev {
    _T_LONG_T psd_major;
    _T_LONG_T psd_minor;
};

struct psfsid {
    _T_LONG_T psfs_id;
    _T_LONG_T psfs_type;
};

struct psfileid {
    struct psfsid psf_fsid;
    _T_LONG_T psf_fileid;
    _T_LONG_T __pad2;
};

struct pscycles {
    _T_LONG_T psc_hi;
    _T_LONG_T psc_lo;
};

struct pst_status {
    _T_LONG_T pst_idx;
    _T_LONG_T pst_uid;
    _T_LONG_T pst_pid;
    _T_LONG_T pst_ppid;
    _T_LONG_T pst_dsize;
    _T_LONG_T pst_tsize;
    _T_LONG_T pst_ssize;
    _T_LONG_T pst_nice;
    struct psdev pst_term;
    _T_LONG_T pst_pgrp;
    _T_LONG_T pst_pri;
    _T_LONG_T pst_addr;
    _T_LONG_T pst_cpu;
    _T_LONG_T pst_utime;
    _T_LONG_T pst_stime;
    _T_LONG_T pst_start;
    _T_LONG_T pst_flag;
    _T_LONG_T pst_stat;
    _T_LONG_T pst_wchan;
    _T_LONG_T pst_procnum;
    char pst_cmd[64];
    _T_LONG_T pst_time;
    _T_LONG_T pst_cpticks;
    _T_LONG_T pst_cptickstotal;
    _T_LONG_T pst_fss;
    float pst_pctcpu;
    _T_LONG_T pst_rssize;
    _T_LONG_T pst_suid;
    char pst_ucomm[15];
    _T_LONG_T pst_shmsize;
    _T_LONG_T pst_mmsize;
    _T_LONG_T pst_usize;
    _T_LONG_T pst_iosize;
    _T_LONG_T pst_vtsize;
    _T_LONG_T pst_vdsize;
    _T_LONG_T pst_vssize;
    _T_LONG_T pst_vshmsize;
    _T_LONG_T pst_vmmsize;
    _T_LONG_T pst_vusize;
    _T_LONG_T pst_viosize;
    _T_LONG_T pst_minorfaults;
    _T_LONG_T pst_majorfaults;
    _T_LONG_T pst_nswap;
    _T_LONG_T pst_nsignals;
    _T_LONG_T pst_msgrcv;
    _T_LONG_T pst_msgsnd;
    _T_LONG_T pst_maxrss;
    _T_LONG_T pst_sid;
    _T_LONG_T pst_schedpolicy;
    _T_LONG_T pst_ticksleft;
    struct psfileid pst_rdir;
    struct psfileid pst_cdir;
    struct psfileid pst_text;
    _T_LONG_T pst_highestfd;
    _T_LONG_T pst_euid;
    _T_LONG_T pst_egid;
    _T_LONG_T pst_ioch;
    struct pscycles pst_usercycles;
    struct pscycles pst_systemcycles;
    struct pscycles pst_interruptcycles;
    _T_LONG_T pst_gid;
    _T_LONG_T pst_lwpid;
    _T_LONG_T pst_nlwps;
    _T_LONG_T __pad63[8];
};

struct lwp_status {
    _T_LONG_T lwp_idx;
    _T_LONG_T lwp_lwpid;
    _T_LONG_T lwp_pid;
    _T_LONG_T lwp_flag;
    _T_LONG_T lwp_stat;
    _T_LONG_T lwp_wchan;
    _T_LONG_T lwp_pri;
    _T_LONG_T lwp_cpu;
    _T_LONG_T lwp_spu;
    _T_LONG_T lwp_utime;
    _T_LONG_T lwp_stime;
    _T_LONG_T lwp_cptickstotal;
    _T_LONG_T lwp_schedpolicy;
    _T_LONG_T lwp_suspcnt;
    _T_LONG_T lwp_syscall;
    _T_LONG_T __pad15[16];
};

struct pst_static {
    _T_LONG_T max_proc;
    struct psdev console_device;
    _T_LONG_T boot_time;
    _T_LONG_T physical_memory;
    _T_LONG_T page_size;
    _T_LONG_T cpu_states;
    _T_LONG_T pst_status_size;
    _T_LONG_T pst_static_size;
    _T_LONG_T pst_dynamic_size;
    _T_LONG_T pst_vminfo_size;
    _T_LONG_T command_length;
    _T_LONG_T pst_processor_size;
    _T_LONG_T pst_diskinfo_size;
    _T_LONG_T pst_lvinfo_size;
    _T_LONG_T pst_swapinfo_size;
    _T_LONG_T pst_maxmem;
    _T_LONG_T __pad16[22];
};

struct pst_dynamic {
    _T_LONG_T psd_proc_cnt;
    _T_LONG_T psd_max_proc_cnt;
    _T_LONG_T psd_last_pid;
    _T_LONG_T psd_rq;
    _T_LONG_T psd_dw;
    _T_LONG_T psd_pw;
    _T_LONG_T psd_sl;
    _T_LONG_T psd_sw;
    _T_LONG_T psd_vm;
    _T_LONG_T psd_avm;
    _T_LONG_T psd_rm;
    _T_LONG_T psd_arm;
    _T_LONG_T psd_vmtxt;
    _T_LONG_T psd_avmtxt;
    _T_LONG_T psd_rmtxt;
    _T_LONG_T psd_armtxt;
    _T_LONG_T psd_free;
    double psd_avg_1_min;
    double psd_avg_5_min;
    double psd_avg_15_min;
    _T_LONG_T psd_cpu_time[15];
    double psd_mp_avg_1_min[32];
    double psd_mp_avg_5_min[32];
    double psd_mp_avg_15_min[32];
    _T_LONG_T psd_mp_cpu_time[32][15];
    _T_LONG_T psd_openlv;
    _T_LONG_T psd_openvg;
    _T_LONG_T psd_allocpbuf;
    _T_LONG_T psd_activeprocs;
    _T_LONG_T psd_activeinodes;
    _T_LONG_T psd_activefiles;
    _T_LONG_T psd_mpdcnt;
    _T_LONG_T psd_cfree;
    _T_LONG_T psd_maxprocs;
    _T_LONG_T psd_maxinodes;
    _T_LONG_T psd_maxfiles;
    _T_LONG_T psd_hz;
    _T_LONG_T __pad37[2];
};

struct pst_vminfo {
    _T_LONG_T psv_rdfree;
    _T_LONG_T psv_rintr;
    _T_LONG_T psv_rpgpgin;
    _T_LONG_T psv_rpgpgout;
    _T_LONG_T psv_rpgrec;
    _T_LONG_T psv_rpgtlb;
    _T_LONG_T psv_rscan;
    _T_LONG_T psv_rswtch;
    _T_LONG_T psv_rsyscall;
    _T_LONG_T psv_rxifrec;
    _T_LONG_T psv_rxsfrec;
    _T_LONG_T psv_cfree;
    _T_LONG_T psv_sswpin;
    _T_LONG_T psv_sswpout;
    _T_LONG_T psv_sdfree;
    _T_LONG_T psv_sexfod;
    _T_LONG_T psv_sfaults;
    _T_LONG_T psv_sintr;
    _T_LONG_T psv_sintrans;
    _T_LONG_T psv_snexfod;
    _T_LONG_T psv_snzfod;
    _T_LONG_T psv_spgfrec;
    _T_LONG_T psv_spgin;
    _T_LONG_T psv_spgout;
    _T_LONG_T psv_spgpgin;
    _T_LONG_T psv_spgpgout;
    _T_LONG_T psv_spswpin;
    _T_LONG_T psv_spswpout;
    _T_LONG_T psv_srev;
    _T_LONG_T psv_sseqfree;
    _T_LONG_T psv_sswtch;
    _T_LONG_T psv_ssyscall;
    _T_LONG_T psv_strap;
    _T_LONG_T psv_sxifrec;
    _T_LONG_T psv_sxsfrec;
    _T_LONG_T psv_szfod;
    _T_LONG_T psv_sscan;
    _T_LONG_T psv_spgrec;
    _T_LONG_T psv_deficit;
    _T_LONG_T psv_tknin;
    _T_LONG_T psv_tknout;
    _T_LONG_T psv_cntfork;
    _T_LONG_T psv_sizfork;
    _T_LONG_T __pad43[6];
    _T_LONG_T psv_swapspc_cnt;
    _T_LONG_T psv_swapspc_max;
    _T_LONG_T psv_swapmem_cnt;
    _T_LONG_T psv_swapmem_max;
    _T_LONG_T __pad48[3];
    _T_LONG_T psv_swapmem_on;
    _T_LONG_T __pad50[80];
};

struct pscoprocessor {
    _T_LONG_T psc_present;
    _T_LONG_T psc_enabled;
};

struct pst_processor {
    _T_LONG_T psp_idx;
    _T_LONG_T psp_fsreads;
    _T_LONG_T psp_fswrites;
    _T_LONG_T psp_nfsreads;
    _T_LONG_T psp_nfswrites;
    _T_LONG_T psp_bnfsread;
    _T_LONG_T psp_bnfswrite;
    _T_LONG_T psp_phread;
    _T_LONG_T psp_phwrite;
    _T_LONG_T psp_runque;
    _T_LONG_T psp_runocc;
    _T_LONG_T psp_sysexec;
    _T_LONG_T psp_sysread;
    _T_LONG_T psp_syswrite;
    _T_LONG_T psp_sysnami;
    _T_LONG_T psp_sysiget;
    _T_LONG_T psp_dirblk;
    _T_LONG_T psp_semacnt;
    _T_LONG_T psp_msgcnt;
    _T_LONG_T psp_muxincnt;
    _T_LONG_T psp_muxoutcnt;
    _T_LONG_T psp_ttyrawcnt;
    _T_LONG_T psp_ttycanoncnt;
    _T_LONG_T psp_ttyoutcnt;
    struct pscoprocessor psp_coprocessor;
    _T_LONG_T psp_iticksperclktick;
    _T_LONG_T psp_sysselect;
    _T_LONG_T psp_deallocated;
    _T_LONG_T __pad28;
};

struct pst_diskinfo {
    _T_LONG_T psd_idx;
    struct psdev psd_dev;
    _T_LONG_T psd_dktime;
    _T_LONG_T psd_dkseek;
    _T_LONG_T psd_dkxfer;
    _T_LONG_T psd_dkwds;
    float psd_dkmspw;
    struct psdev psd_cdev;
};

struct pst_lvinfo {
    _T_LONG_T psl_idx;
    struct psdev psl_dev;
    _T_LONG_T psl_rxfer;
    _T_LONG_T psl_rcount;
    _T_LONG_T psl_wxfer;
    _T_LONG_T psl_wcount;
    _T_LONG_T psl_openlv;
};

struct pst_swapinfo {
    _T_LONG_T pss_idx;
    _T_LONG_T pss_flags;
    _T_LONG_T pss_priority;
    _T_LONG_T pss_nfpgs;
    _T_LONG_T pss_major;
    _T_LONG_T pss_minor;
    _T_LONG_T pss_start;
    _T_LONG_T pss_nblks;
    _T_LONG_T __pad8[2];
    char pss_mntpt[256];
    _T_LONG_T pss_swapchunk;
    _T_LONG_T pss_nblksavail;
    _T_LONG_T pss_nblksenabled;
};

struct pst_vm_status {
    _T_LONG_T pst_space;
    _T_LONG_T pst_vaddr;
    _T_LONG_T pst_length;
    _T_LONG_T pst_phys_pages;
    _T_LONG_T pst_flags;
    _T_LONG_T pst_type;
    _T_LONG_T pst_permission;
    struct psfileid pst_id;
};

struct pst_fileinfo {
    _T_LONG_T psf_idx;
    _T_LONG_T psf_fd;
    struct psfileid psf_id;
    int psf_offset;
    _T_LONG_T psf_flag;
    off64_t psf_offset64;
};

struct pst_ipcinfo {
    _T_LONG_T psi_semmap;
    _T_LONG_T psi_semmni;
    _T_LONG_T psi_semmns;
    _T_LONG_T psi_semmnu;
    _T_LONG_T psi_semmsl;
    _T_LONG_T psi_semopm;
    _T_LONG_T psi_semume;
    _T_LONG_T psi_semusz;
    _T_LONG_T psi_semvmx;
    _T_LONG_T psi_semaem;
    _T_LONG_T psi_msgmap;
    _T_LONG_T psi_msgmax;
    _T_LONG_T psi_msgmnb;
    _T_LONG_T psi_msgmni;
    _T_LONG_T psi_msgssz;
    _T_LONG_T psi_msgtql;
    _T_LONG_T psi_msgseg;
    _T_LONG_T psi_shmmax;
    _T_LONG_T psi_shmmin;
    _T_LONG_T psi_shmmni;
    _T_LONG_T psi_shmseg;
};

struct pst_seminfo {
    _T_LONG_T pse_idx;
    _T_LONG_T pse_uid;
    _T_LONG_T pse_gid;
    _T_LONG_T pse_cuid;
    _T_LONG_T pse_cgid;
    _T_LONG_T pse_key;
    _T_LONG_T pse_mode;
    _T_LONG_T pse_seq;
    _T_LONG_T pse_nsems;
    _T_LONG_T pse_otime;
    _T_LONG_T pse_ctime;
    _T_LONG_T pse_flags;
};

struct pst_msginfo {
    _T_LONG_T psm_idx;
    _T_LONG_T psm_uid;
    _T_LONG_T psm_gid;
    _T_LONG_T psm_cuid;
    _T_LONG_T psm_cgid;
    _T_LONG_T psm_key;
    _T_LONG_T psm_mode;
    _T_LONG_T psm_seq;
    _T_LONG_T psm_qnum;
    _T_LONG_T psm_qbytes;
    _T_LONG_T psm_cbytes;
    _T_LONG_T psm_lspid;
    _T_LONG_T psm_lrpid;
    _T_LONG_T psm_stime;
    _T_LONG_T psm_rtime;
    _T_LONG_T psm_ctime;
    _T_LONG_T psm_flags;
};

struct pst_shminfo {
    _T_LONG_T psh_idx;
    _T_LONG_T psh_uid;
    _T_LONG_T psh_gid;
    _T_LONG_T psh_cuid;
    _T_LONG_T psh_cgid;
    _T_LONG_T psh_key;
    _T_LONG_T psh_mode;
    _T_LONG_T psh_seq;
    _T_LONG_T psh_segsz;
    _T_LONG_T psh_cpid;
    _T_LONG_T psh_lpid;
    _T_LONG_T psh_nattch;
    _T_LONG_T psh_cnattch;
    _T_LONG_T psh_atime;
    _T_LONG_T psh_dtime;
    _T_LONG_T psh_ctime;
    _T_LONG_T psh_flags;
};

struct pst_stable {
    _T_LONG_T pss_size;
    _T_LONG_T pss_type;
    char pss_buffer[256];
};

struct pst_crashinfo {
    _T_LONG_T psc_flags;
    _T_LONG_T psc_ndevs;
    _T_LONG_T psc_totalsize;
    _T_LONG_T psc_included;
    _T_LONG_T psc_excluded;
};

struct pst_crashdev {
    _T_LONG_T psc_idx;
    struct psdev psc_device;
    _T_LONG_T psc_offset;
    _T_LONG_T psc_size;
};
#endif

#endif
