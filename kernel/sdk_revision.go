package kernel

import "github.com/quadrant-emu/quadrant/kernel/abi"

// The first revision of the SDK had some numbers wrong, and its programs have them built in. This
// file gives those programs what they expect; see docs/reference/abi.md. The revision is read from the
// program's file, so it holds also for a process from a snapshot.

func (p *process) sdkRevision() int {
	if p.memory == nil {
		return 0
	}
	return p.memory.program.SDKRevision()
}

// A correctedNumber is a constant's true value, and the one that it had in revision 1.
type correctedNumber struct{ right, first int32 }

var (
	siTimer         = correctedNumber{abi.SI_TIMER, -3}
	siAsyncIO       = correctedNumber{abi.SI_ASYNCIO, -4}
	siMessageQueue  = correctedNumber{abi.SI_MESGQ, -5}
	busAddressError = correctedNumber{abi.BUS_ADRERR, 110}
	busObjectError  = correctedNumber{abi.BUS_OBJERR, 111}
	psSharedLibrary = correctedNumber{abi.PS_SHARED_LIBRARY, 4}
	psShared        = correctedNumber{abi.PS_SHARED, 0}
	psExecutable    = correctedNumber{abi.PS_EXECUTABLE, 0}
	enPidWrite      = correctedNumber{abi.EN_PIDWRITE, 1023}
)

// number returns the value that the process's program knows a constant by.
func (p *process) number(n correctedNumber) int32 {
	if p.sdkRevision() == 1 {
		return n.first
	}
	return n.right
}

// mountFlags returns the true flags for those that the program gave to mount(2).
func (p *process) mountFlags(given uint32) (flags uint32, err error) {
	if p.sdkRevision() != 1 {
		return given, nil
	}
	for first, right := range map[uint32]uint32{1: abi.MS_RDONLY, 4: abi.MS_DATA, 16: abi.MS_NOSUID, 32: abi.MS_QUOTA} {
		if given&first != 0 {
			given, flags = given&^first, flags|right
		}
	}
	if given != 0 {
		return 0, abi.EINVAL
	}
	return flags, nil
}

// eventType returns the entry of the event table that selects an event of audwrite(2).
func (p *process) eventType(event uint16) uint16 {
	if p.sdkRevision() == 1 {
		return event - abi.EN_FIRST
	}
	return event/abi.EN_FIRST - 1
}
