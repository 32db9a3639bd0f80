package abi

// Arguments of audctl(2), audswitch(2) and setaudproc(2).
const (
	AUD_ON      = 1
	AUD_OFF     = 2
	AUD_GET     = 3
	AUD_SET     = 4
	AUD_SETCURR = 5
	AUD_SETNEXT = 6
	AUD_SWITCH  = 7
	AUD_SUSPEND = 1
	AUD_RESUME  = 2
	AUD_CLEAR   = 0
	AUD_PROC    = 1
)

// The outcomes that a table of setevent(2) selects, the tables' lengths, and the longest body.
const (
	AUD_PASS     = 1
	AUD_FAIL     = 2
	AUD_SYSCALLS = 512
	AUD_EVENTS   = 16
	MAX_AUD_TEXT = 1024
)

// Events. Those below AUD_SYSCALLS are system calls. The multiples of EN_FIRST are the types of
// audwrite(2)'s events, each followed by its subtypes, and have the entries of the event table in turn.
const (
	EN_PIDWRITE  = 9219 // its body is a PirBody
	EN_FIRST     = 1024
	EN_CREATE    = 1024
	EN_DELETE    = 2048
	EN_MODDAC    = 3072
	EN_MODACCESS = 4096
	EN_OPEN      = 5120
	EN_CLOSE     = 6144
	EN_PROCESS   = 7168
	EN_REMOVABLE = 8192
	EN_LOGIN     = 9216
	EN_ADMIN     = 10240
	EN_IPCCREAT  = 11264
	EN_IPCOPEN   = 12288
	EN_IPCCLOSE  = 13312
	EN_UEVENT1   = 14336
	EN_UEVENT2   = 15360
	EN_UEVENT3   = 16384
)

// AuditHdr begins every record; see audit(4).
//
//abi:c struct audit_hdr
type AuditHdr struct {
	Time  uint32 `c:"unsigned long ah_time"`
	Pid   uint16 `c:"ah_pid"`
	Error uint16 `c:"ah_error"`
	Event uint16 `c:"ah_event"`
	Len   uint16 `c:"ah_len"`
}

// PirBody identifies a process, before its first record in a file.
//
//abi:c struct pir_body
type PirBody struct {
	Ppid int16 `c:"ppid"`
	_    [2]byte
	Aid  int32  `c:"aid"`
	Ruid uint32 `c:"uid_t ruid"`
	Rgid uint32 `c:"gid_t rgid"`
	Euid uint32 `c:"uid_t euid"`
	Egid uint32 `c:"gid_t egid"`
	TTY  uint32 `c:"dev_t tty"`
}
