/* Stands in for libxkbfile's header. No compiled keymap is read, so no part of one is present. */
enum {
    XkmTypesMask = 1 << 0,
    XkmCompatMapMask = 1 << 1,
    XkmSymbolsMask = 1 << 2,
    XkmIndicatorsMask = 1 << 3,
    XkmKeyNamesMask = 1 << 4,
    XkmGeometryMask = 1 << 5,
    XkmVirtualModsMask = 1 << 6,
};
