/* XKB's files are never read: keymap.c describes the keyboard. */
#define XKB_BASE_DIRECTORY ""
#define XKB_BIN_DIRECTORY ""
#define XKB_DFLT_LAYOUT "us"
#define XKB_DFLT_MODEL "pc105"
#define XKB_DFLT_OPTIONS ""
#define XKB_DFLT_RULES "base"
#define XKB_DFLT_VARIANT ""
