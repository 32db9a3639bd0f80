package abi

// Flags and commands of the System V calls; see msgget(2), semctl(2) and shmop(2).
const (
	IPC_PRIVATE = 0
	IPC_CREAT   = 0x200
	IPC_EXCL    = 0x400
	IPC_NOWAIT  = 0x800
	IPC_RMID    = 0
	IPC_SET     = 1
	IPC_STAT    = 2
	MSG_NOERROR = 0x1000
	MSG_R       = 0o400
	MSG_W       = 0o200
	GETNCNT     = 3
	GETPID      = 4
	GETVAL      = 5
	GETALL      = 6
	GETZCNT     = 7
	SETVAL      = 8
	SETALL      = 9
	SEM_UNDO    = 0x1000
	SEM_R       = 0o400
	SEM_A       = 0o200
	SHM_LOCK    = 3
	SHM_UNLOCK  = 4
	SHM_RDONLY  = 0x1000
	SHM_RND     = 0x2000
	SHM_R       = 0o400
	SHM_W       = 0o200
	SHMLBA      = 4096
)

// IpcPerm says who may use a System V object.
//
//abi:c struct ipc_perm
type IpcPerm struct {
	UID  uint32 `c:"uid_t uid" save:"UID"`
	GID  uint32 `c:"gid_t gid" save:"GID"`
	CUID uint32 `c:"uid_t cuid" save:"CUID"`
	CGID uint32 `c:"gid_t cgid" save:"CGID"`
	Mode uint16 `c:"mode" save:"Mode"`
	Seq  uint16 `c:"seq" save:"Seq"`
	Key  int32  `c:"key_t key" save:"Key"`
	_    [24]byte
}

// MsqidDs describes a message queue.
//
//abi:c struct msqid_ds
type MsqidDs struct {
	Perm   IpcPerm `c:"msg_perm"`
	_      [8]byte
	Qnum   uint16 `c:"msg_qnum"`
	Qbytes uint16 `c:"msg_qbytes"`
	Lspid  int32  `c:"pid_t msg_lspid"`
	Lrpid  int32  `c:"pid_t msg_lrpid"`
	Stime  int32  `c:"time_t msg_stime"`
	Rtime  int32  `c:"time_t msg_rtime"`
	Ctime  int32  `c:"time_t msg_ctime"`
	Cbytes uint16 `c:"msg_cbytes"`
	_      [22]byte
}

// SemidDs describes a set of semaphores.
//
//abi:c struct semid_ds
type SemidDs struct {
	Perm  IpcPerm `c:"sem_perm"`
	_     [4]byte
	Otime int32  `c:"time_t sem_otime"`
	Ctime int32  `c:"time_t sem_ctime"`
	Nsems uint16 `c:"sem_nsems"`
	_     [22]byte
}

// Sembuf is one operation of semop(2).
//
//abi:c struct sembuf
type Sembuf struct {
	Num   uint16 `c:"sem_num"`
	Op    int16  `c:"sem_op"`
	Flags int16  `c:"sem_flg"`
}

// ShmidDs describes a shared memory segment.
//
//abi:c struct shmid_ds
type ShmidDs struct {
	Perm   IpcPerm `c:"shm_perm"`
	Segsz  uint32  `c:"size_t shm_segsz"`
	_      [4]byte
	Lpid   int32  `c:"pid_t shm_lpid"`
	Cpid   int32  `c:"pid_t shm_cpid"`
	Nattch uint16 `c:"shm_nattch"`
	_      [2]byte
	Atime  int32 `c:"time_t shm_atime"`
	Dtime  int32 `c:"time_t shm_dtime"`
	Ctime  int32 `c:"time_t shm_ctime"`
	_      [24]byte
}
