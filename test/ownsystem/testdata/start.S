/* The stand-in programs' first instructions. */

	.text
	.align	4
	.globl	$START$
	.type	$START$, @function
$START$:
	ldil	L'$global$, %dp
	ldo	R'$global$(%dp), %dp
	bl	start, %rp
	ldo	128(%sp), %sp
