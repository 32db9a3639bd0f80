/* Where the stand-in's signal handlers return to. It may not move the stack pointer. */
#include <abi/syscall.h>

	.text
	.align	4
	.globl	signal_return
	.hidden	signal_return
	.type	signal_return, @function
signal_return:
	ldil	L'0xc0000000, %r1
	ble	4(%sr7, %r1)
	ldi	SYS_sigcleanup, %r22
