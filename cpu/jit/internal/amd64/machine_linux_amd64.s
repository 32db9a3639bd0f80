#include "textflag.h"

// func callCode(address uintptr)
// With a frame, the assembler saves and restores BP; the wrapper for ABI0 restores R14 and X15.
TEXT ·callCode(SB), NOSPLIT, $8-8
	MOVQ address+0(FP), AX
	CALL AX
	RET
