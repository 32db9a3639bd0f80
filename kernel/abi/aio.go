package abi

//abi:include sigevent

// Results of aio_cancel(2), and the modes and operations of lio_listio(2).
const (
	AIO_CANCELED       = 1
	AIO_NOTCANCELED    = 2
	AIO_ALLDONE        = 3
	LIO_NOWAIT         = 1
	LIO_WAIT           = 2
	LIO_READ           = 1
	LIO_WRITE          = 2
	LIO_NOP            = 3
	AIO_LISTIO_MAX     = 256
	AIO_MAX            = 2048
	AIO_PRIO_DELTA_MAX = 20
)

// Aiocb is a request for asynchronous input or output.
//
//abi:c struct aiocb
type Aiocb struct {
	Fildes  int32    `c:"aio_fildes"`
	Offset  int32    `c:"long aio_offset"`
	Buf     uint32   `c:"volatile void *aio_buf"`
	Nbytes  uint32   `c:"size_t aio_nbytes"`
	Reqprio int32    `c:"aio_reqprio"`
	Event   Sigevent `c:"aio_sigevent"`
	Opcode  int32    `c:"aio_lio_opcode"`
}

// Aiocb64 is Aiocb with a 64-bit offset.
//
//abi:c struct aiocb64
type Aiocb64 struct {
	Fildes  int32 `c:"aio_fildes" save:"Fildes"`
	_       [4]byte
	Offset  int64    `c:"aio_offset" save:"Offset"`
	Buf     uint32   `c:"volatile void *aio_buf" save:"Buf"`
	Nbytes  uint32   `c:"size_t aio_nbytes" save:"Nbytes"`
	Reqprio int32    `c:"aio_reqprio" save:"Reqprio"`
	Event   Sigevent `c:"aio_sigevent" save:"Event"`
	Opcode  int32    `c:"aio_lio_opcode" save:"Opcode"`
	_       [4]byte
}
