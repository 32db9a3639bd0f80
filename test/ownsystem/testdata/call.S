/* See call.h. */

	.text
	.align	4
	.globl	call
	.hidden	call
	.type	call, @function
call:
	ldil	L'0xc0000000, %r1
	ble	4(%sr7, %r1)
	ldw	-60(%sp), %r22
	or,=	%r0, %r22, %r0
	ldi	-1, %ret0
	bv,n	%r0(%rp)
