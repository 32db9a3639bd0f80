package abi

//abi:include signal

// Ways to be told of an event.
const (
	SIGEV_NONE   = 1
	SIGEV_SIGNAL = 2
	SIGEV_THREAD = 3
)

// Sigevent says how a process is told that a timer, a queue or a transfer needs it.
//
//abi:c struct sigevent
type Sigevent struct {
	Notify     int32  `c:"sigev_notify" save:"Notify"`
	Signo      Signal `c:"int sigev_signo" save:"Signo"`
	Value      Sigval `c:"sigev_value" save:"Value"`
	Function   uint32 `c:"void (*sigev_notify_function)(union sigval)" save:"Function"`
	Attributes uint32 `c:"void *sigev_notify_attributes" save:"Attributes"`
	_          [32]byte
}
