package abi

// Flags of mount(2) and vfsmount(2).
const (
	MS_RDONLY       = 1
	MS_NOSUID       = 2
	MS_QUOTA        = 4
	MS_DATA         = 8
	MS_LARGEFILES   = 16
	MS_NOLARGEFILES = 32
	MS_REMOUNT      = 64
	MS_OVERLAY      = 128
	M_RDONLY        = 1
	M_NOSUID        = 2
)

// Flags in UfsArgs.
const (
	MS_DELAY      = 1
	MS_BEHIND     = 2
	MS_FSASYNC    = 4
	MS_NO_FSASYNC = 8
)

// Flags in MediaArgs, besides those of UfsArgs.
const (
	MS_CDCASE   = 0x100
	MS_NORR     = 0x200
	MS_NOJOLIET = 0x400
	MS_ANYTYPE  = 0x800
)

// Commands of fsctl(2).
const (
	CDFS_DIR_REC    = 1
	CDFS_XAR        = 2
	CDFS_AFID       = 3
	CDFS_BFID       = 4
	CDFS_CFID       = 5
	CDFS_VOL_ID     = 6
	CDFS_VOL_SET_ID = 7
)

// Operations of sysfs(2), and the size of a type's name.
const (
	GETFSIND  = 1
	GETFSTYP  = 2
	GETNFSTYP = 3
	FSTYPSZ   = 16
)

// UfsArgs is the data for mounting HFS. That for CDFS is its first member.
//
//abi:c struct ufs_args
type UfsArgs struct {
	Fspec uint32 `c:"char *fspec"`
	Flags int32  `c:"flags"`
}

// MediaArgs is the data for mounting any volume of a disk or a CD. It extends UfsArgs.
//
//abi:c struct media_args
type MediaArgs struct {
	Fspec  uint32   `c:"char *fspec"`
	Flags  int32    `c:"flags"`
	Volume [16]byte `c:"volume"` // which of an image's volumes, such as lvol3; may be empty
}

// MemfsArgs is the data for mounting a file system in memory.
//
//abi:c struct memfs_args
type MemfsArgs struct {
	Size uint32 `c:"size"` // in bytes
}
