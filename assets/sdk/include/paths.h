/* 4.4BSD's names for the places of the system's files, with HP-UX's places. */
#ifndef _PATHS_H
#define _PATHS_H

#define _PATH_DEFPATH "/usr/bin:/usr/local/bin"
#define _PATH_STDPATH "/usr/bin:/usr/sbin:/sbin"
#define _PATH_BSHELL "/usr/bin/sh"
#define _PATH_CONSOLE "/dev/console"
#define _PATH_DEVNULL "/dev/null"
#define _PATH_TTY "/dev/tty"
#define _PATH_MAILDIR "/var/mail"
#define _PATH_MNTTAB "/etc/fstab"
#define _PATH_MOUNTED "/etc/mnttab"
#define _PATH_SHELLS "/etc/shells"
#define _PATH_UTMP "/etc/utmp"
#define _PATH_WTMP "/var/adm/wtmp"

/* These end in a slash, ready for a name. */
#define _PATH_DEV "/dev/"
#define _PATH_TMP "/tmp/"
#define _PATH_VARRUN "/var/run/"
#define _PATH_VARTMP "/var/tmp/"

#endif
