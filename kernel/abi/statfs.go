package abi

// Flags of statvfs(2).
const (
	ST_RDONLY     = 1
	ST_NOSUID     = 2
	ST_EXPORTED   = 4
	ST_QUOTA      = 8
	ST_LARGEFILES = 16
)

// File system types.
const (
	MOUNT_UFS    = 0
	MOUNT_NFS    = 1
	MOUNT_CDFS   = 2
	MOUNT_DOS    = 3
	MOUNT_VXFS   = 7
	MOUNT_LOFS   = 8
	MOUNT_MEMFS  = 9
	MOUNT_HOSTFS = 10
	MOUNT_LIF    = 11
	FS_MAGIC     = 0x11954
	FS_MAGIC_LFN = 0x95014
)

// Statfs is the result of statfs(2).
//
//abi:c struct statfs
type Statfs struct {
	Type        int32    `c:"long f_type"`
	Bsize       int32    `c:"long f_bsize"`
	Blocks      int32    `c:"long f_blocks"`
	Bfree       int32    `c:"long f_bfree"`
	Bavail      int32    `c:"long f_bavail"`
	Files       int32    `c:"long f_files"`
	Ffree       int32    `c:"long f_ffree"`
	Fsid        [2]int32 `c:"long f_fsid"`
	Magic       int32    `c:"long f_magic"`
	Featurebits int32    `c:"long f_featurebits"`
	_           [16]byte
	Cnode       uint16 `c:"f_cnode"`
	_           [2]byte
}

// Statvfs is the result of statvfs(2).
//
//abi:c struct statvfs
type Statvfs struct {
	Bsize       uint32   `c:"unsigned long f_bsize"`
	Frsize      uint32   `c:"unsigned long f_frsize"`
	Blocks      uint32   `c:"unsigned long f_blocks"`
	Bfree       uint32   `c:"unsigned long f_bfree"`
	Bavail      uint32   `c:"unsigned long f_bavail"`
	Files       uint32   `c:"unsigned long f_files"`
	Ffree       uint32   `c:"unsigned long f_ffree"`
	Favail      uint32   `c:"unsigned long f_favail"`
	Basetype    [16]byte `c:"f_basetype"`
	Namemax     uint32   `c:"unsigned long f_namemax"`
	Fstr        [32]byte `c:"f_fstr"`
	Magic       uint32   `c:"f_magic"`
	Type        uint32   `c:"f_type"`
	Featurebits uint32   `c:"f_featurebits"`
	Flag        uint32   `c:"unsigned long f_flag"`
	Fsindex     uint32   `c:"f_fsindex"`
	Fsid        uint32   `c:"unsigned long f_fsid"`
	Time        int32    `c:"time_t f_time"`
	Size        uint32   `c:"f_size"`
	_           [36]byte
}

// Statvfs64 is Statvfs with 64-bit counts.
//
//abi:c struct statvfs64
type Statvfs64 struct {
	Bsize       uint32   `c:"unsigned long f_bsize"`
	Frsize      uint32   `c:"unsigned long f_frsize"`
	Blocks      uint64   `c:"f_blocks"`
	Bfree       uint64   `c:"f_bfree"`
	Bavail      uint64   `c:"f_bavail"`
	Files       uint64   `c:"f_files"`
	Ffree       uint64   `c:"f_ffree"`
	Favail      uint64   `c:"f_favail"`
	Basetype    [16]byte `c:"f_basetype"`
	Namemax     uint32   `c:"unsigned long f_namemax"`
	Fstr        [32]byte `c:"f_fstr"`
	Magic       uint32   `c:"f_magic"`
	Type        uint32   `c:"f_type"`
	Featurebits uint32   `c:"f_featurebits"`
	Flag        uint32   `c:"unsigned long f_flag"`
	Fsindex     uint32   `c:"f_fsindex"`
	Fsid        uint32   `c:"unsigned long f_fsid"`
	Time        int32    `c:"time_t f_time"`
	Size        uint64   `c:"f_size"`
	_           [32]byte
}

// Ustat is the result of ustat(2).
//
//abi:c struct ustat
type Ustat struct {
	Tfree   int32   `c:"f_tfree"`
	Tinode  uint32  `c:"f_tinode"`
	Fname   [6]byte `c:"f_fname"`
	Fpack   [6]byte `c:"f_fpack"`
	Blksize int32   `c:"f_blksize"`
}
