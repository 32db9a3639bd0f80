/* The two ways into dld.sl: from start-up code, and from a call that is not bound yet. */

	.text
	.align	4
	.globl	dld_main
	.hidden	dld_main
	.type	dld_main, @function
dld_main:
	bl	1f, %r26		/* links the address of the binder */
	nop

/* The PLT slot of an unbound function leads here, with the slot's own address in r19. */
binder:
	stw	%rp, -20(%sp)
	stwm	%r26, 128(%sp)
	stw	%r25, -124(%sp)
	stw	%r24, -120(%sp)
	stw	%r23, -116(%sp)
	stw	%r28, -112(%sp)		/* where to put a structure result */
	bl	bind, %rp
	copy	%r19, %r26
	copy	%r28, %r21
	copy	%r29, %r19
	ldw	-148(%sp), %rp
	ldw	-112(%sp), %r28
	ldw	-116(%sp), %r23
	ldw	-120(%sp), %r24
	ldw	-124(%sp), %r25
	bv	%r0(%r21)
	ldwm	-128(%sp), %r26

1:	b,n	start

/* Start-up code from before HP-UX 10.20 maps the data even if there is none, which mmap refuses. */
	.section .data.filler, "aw"
	.align	8
	.globl	dld_filler
	.hidden	dld_filler
dld_filler:
	.word	0, 0
