/*
 * A toolkit replaces Xt's vendor shell by defining the same record. That would work only if it came
 * first among a program's libraries, and one that lists Xt, such as Xmu, may come before it. So
 * Xt's record is a common block, which gives way to a toolkit's in any order.
 */
#include <X11/IntrinsicP.h>
#include <X11/ShellP.h>
#include <X11/VendorP.h>

extern VendorShellClassRec _XtPlainVendorShell;
VendorShellClassRec vendorShellClassRec __attribute__((common));

__attribute__((constructor)) static void use_plain_unless_replaced(void)
{
    if (!vendorShellClassRec.core_class.superclass)
        vendorShellClassRec = _XtPlainVendorShell;
}
