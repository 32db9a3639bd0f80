/* Properties of Unicode characters. */
#ifndef WCHAR_UNICODE_H
#define WCHAR_UNICODE_H

#pragma GCC visibility push(hidden)

enum { DOTTED_CAPITAL_I = 0x130, DOTLESS_SMALL_I = 0x131 };

/* The classes of a character, as the _IS bits of <ctype.h>. */
unsigned __unicode_classes(unsigned code);
unsigned __unicode_lower(unsigned code);
unsigned __unicode_upper(unsigned code);

/* The columns that a printable character takes on a terminal. */
int __unicode_width(unsigned code);

#pragma GCC visibility pop

#endif
