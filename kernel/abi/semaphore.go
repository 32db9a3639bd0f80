package abi

// The limits of POSIX semaphores.
const (
	SEM_NSEMS_MAX = 32768 // unnamed ones, in one process
	SEM_VALUE_MAX = 32767
)

// Kinds of Sem.
//
//abi:prefix __
const (
	SEM_UNNAMED = 0x53656d55
	SEM_NAMED   = 0x53656d4e
)

// Sem is a POSIX semaphore. Value is the count of an unnamed one, and the descriptor of a named one.
//
//abi:c sem_t
type Sem struct {
	Kind  uint32 `c:"__kind"`
	Value int32  `c:"__value"`
}
