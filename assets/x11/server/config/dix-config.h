/* What configure would find out, for X.org's server on Quadrant's HP-UX. */
#ifndef _DIX_CONFIG_H_
#define _DIX_CONFIG_H_

#define X_BYTE_ORDER X_BIG_ENDIAN
#define XORG_VERSION_CURRENT 12101007
#define XVENDORNAME "The X.Org Foundation"
#define PROJECTROOT "/usr"
#define SERVER_MISC_CONFIG_PATH "/usr/lib/X11"
#define COMPILEDDEFAULTFONTPATH "/usr/lib/X11/fonts/misc/"

#define BIGREQS 1
#define HAS_SHM 1
#define MITSHM 1
#define SHAPE 1
#define XCMISC 1
#define XTEST 1

#define NO_LOCAL_CLIENT_CRED 1
#define TCPCONN 1
#define UNIXCONN 1

#define HAVE_CBRT 1
#define HAVE_DIRENT_H 1
#define HAVE_FCNTL_H 1
#define HAVE_GETDTABLESIZE 1
#define HAVE_POLL 1
#define HAVE_REALLOCARRAY 1
#define HAVE_SETITIMER 1
#define HAVE_SIGPROCMASK 1
#define HAVE_STRCASECMP 1
#define HAVE_STRCASESTR 1
#define HAVE_STRINGS_H 1
#define HAVE_STRLCAT 1
#define HAVE_STRLCPY 1
#define HAVE_STRNCASECMP 1
#define HAVE_STRNDUP 1
#define HAVE_SYS_UTSNAME_H 1
#define HAVE_TYPEOF 1
#define HAVE_UNISTD_H 1
#define HAVE_VASPRINTF 1

#include <strings.h>

#endif
