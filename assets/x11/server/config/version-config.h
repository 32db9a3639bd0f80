/* How the server introduces itself. */
#define VENDOR_NAME "The X.Org Foundation"
#define VENDOR_RELEASE XORG_VERSION_CURRENT
