# What the recipes that build parts of Motif share.
# shellcheck shell=sh disable=SC2046,SC2086,SC2154 # the flags are lists, and assets/ports/build sets the variables
. "$top/assets/x11/build/functions.sh"

# Motif's own configure turns off this optimisation, which breaks it.
motif_flags='-w -fno-tree-ter -DHAVE_CONFIG_H -Iinclude -Ilib'

# Writes what configure would. Motif 2.2 grew the widgets' records and moved nearly every offset in the table of
# strings; without OM22_COMPATIBILITY they are as in 2.1, which programs have compiled in.
configure_motif() {
	defines NO_MESSAGE_CATALOG NO_OL_COMPAT HAS_WIDECHAR_FUNCTIONS HAVE_ALLOCA_H XTHREADS OS_MAJOR_VERSION=11 \
		UTF8_SUPPORTED PRINTING_SUPPORTED 'XMBINDDIR_FALLBACK="/usr/lib/Xm/bindings"' 'INCDIR="/usr/include/X11"' \
		'LIBDIR="/usr/lib/X11"' >include/config.h
	sed -E -e 's/^#undef (UTF8_SUPPORTED|PRINTING_SUPPORTED)/#define \1 1/' -e '/^#undef/d' lib/Xm/Xm.h.in >lib/Xm/Xm.h
	sed -e '/^@[A-Z0-9_]*_TRUE@/d' -e 's/^@[A-Z0-9_]*_FALSE@//' lib/Xm/xmstring.list.in >lib/Xm/xmstring.list
	$cc_for_build -w -I"$sysroot/usr/include" -o lib/Xm/makestrs config/util/makestrs.c
	(cd lib/Xm && ./makestrs -f xmstring.list >XmStrDefs.c)
}

# listed FOLDER VARIABLE... prints the files that a Makefile.am gives to those variables.
listed() {
	folder=$1
	shift
	for variable; do
		sed -e :a -e '/\\$/{N;s/\\\n//;ba}' "$folder/Makefile.am" | sed -n "s/^$variable[ 	]*=//p"
	done | tr -s ' \t' '\n' | sed -n "s,^[A-Za-z0-9_]*\.[ch]$,$folder/&,p"
}

# compile_xm FLAGS compiles the widgets of Motif 2.1. Those that 2.2 added, which HP-UX never had, are left out.
compile_xm() {
	compile "$motif_flags $library_flags $1" $(listed lib/Xm SRCS1 SRCS2 OBSO_SRCS XPM_SRCS NEW_WID_SRCS SLIDE_SRCS TIP_SRCS) \
		lib/Xm/PrintS.c
}
