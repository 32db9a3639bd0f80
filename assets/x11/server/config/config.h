/* What configure would find out, for libXfont and pixman. */
#define PACKAGE "xserver"
#define PIXMAN_NO_TLS 1
#define WORDS_BIGENDIAN 1

#define XFONT_BDFFORMAT 1
#define XFONT_BITMAP 1
#define XFONT_PCFFORMAT 1

#define HAVE_REALLOCARRAY 1
#define HAVE_REALPATH 1
#define HAVE_STDINT_H 1
#define HAVE_STRLCAT 1
#define HAVE_STRLCPY 1
