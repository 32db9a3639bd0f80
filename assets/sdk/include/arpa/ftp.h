/* The numbers that programs give to the replies and parameters of the File Transfer Protocol. */
#ifndef _ARPA_FTP_H
#define _ARPA_FTP_H

/* The first digit of a reply. */
#define PRELIM 1
#define COMPLETE 2
#define CONTINUE 3
#define TRANSIENT 4
#define ERROR 5

/* The arguments of the commands TYPE, STRU and MODE, by their letters. */
#define TYPE_A 1
#define TYPE_E 2
#define TYPE_I 3
#define TYPE_L 4
#define FORM_N 1
#define FORM_T 2
#define FORM_C 3
#define STRU_F 1
#define STRU_R 2
#define STRU_P 3
#define MODE_S 1
#define MODE_B 2
#define MODE_C 3

#endif
