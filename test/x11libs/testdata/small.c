/* Xau, ICE, SM, Xp and Xtst, and Xlib's own files. */
#include <X11/SM/SMlib.h>
#include <X11/Xauth.h>
#include <X11/Xutil.h>
#include <X11/extensions/Print.h>
#include <X11/extensions/XTest.h>
#include <locale.h>

#include "check.h"

static void authority(void)
{
    Xauth entries[] = {{FamilyLocal, 4, "here", 1, "0", 4, "WEAK", 1, "a"},
                       {FamilyLocal, 5, "there", 1, "0", 6, "STRONG", 1, "b"},
                       {FamilyWild, 0, "", 1, "0", 6, "STRONG", 1, "c"}};
    char *schemes[] = {"STRONG", "WEAK"};
    int lengths[] = {6, 4};

    putenv("XAUTHORITY=/tmp/authority");
    CHECK(!XauGetAuthByAddr(FamilyLocal, 4, "here", 1, "0", 0, ""));
    CHECK_EQ(XauLockAuth(XauFileName(), 1, 0, 60), LOCK_SUCCESS);
    CHECK_EQ(XauLockAuth(XauFileName(), 1, 0, 60), LOCK_TIMEOUT);
    FILE *file = fopen(XauFileName(), "w");
    for (int i = 0; i < 3; i++)
        CHECK(XauWriteAuth(file, &entries[i]));
    fputs("\1\1\377\377cut short", file);
    fclose(file);
    CHECK(XauUnlockAuth(XauFileName()));

    CHECK_EQ(*XauGetAuthByAddr(FamilyLocal, 4, "here", 1, "0", 0, "")->data, 'a');
    CHECK_EQ(*XauGetBestAuthByAddr(FamilyLocal, 4, "here", 1, "0", 2, schemes, lengths)->data, 'c');
    CHECK(!XauGetAuthByAddr(FamilyLocal, 4, "here", 1, "1", 0, ""));
}

static void absent_services(Display *display)
{
    char reason[64] = "", *id;
    int count = 1, error;

    CHECK(!SmcOpenConnection(NULL, NULL, 1, 0, 0, NULL, NULL, &id, sizeof reason, reason));
    CHECK_STR(reason, "There is no session manager");
    CHECK(!IceOpenConnection("local/here:/tmp/ice", NULL, False, 0, sizeof reason, reason));
    CHECK(!XpGetPrinterList(display, NULL, &count) && count == 0);
    CHECK(!XpQueryExtension(display, &count, &error));
}

static void faked_input(Display *display)
{
    Window root = DefaultRootWindow(display), child;
    int major, unused, x, y;
    unsigned buttons;

    CHECK(XTestQueryExtension(display, &unused, &unused, &major, &unused) && major == 2);
    XTestFakeMotionEvent(display, 0, 30, 40, 0);
    XTestFakeButtonEvent(display, 2, True, 0);
    XSync(display, False);
    XTestFakeMotionEvent(display, 0, 1, 1, 0);
    CHECK(XTestDiscard(display));
    XQueryPointer(display, root, &root, &child, &x, &y, &unused, &unused, &buttons);
    CHECK_EQ(x, 30);
    CHECK_EQ(y, 40);
    CHECK_EQ(buttons, Button2Mask);
    XTestFakeButtonEvent(display, 2, False, 0);
    CHECK(XTestCompareCurrentCursorWithWindow(display, root));
}

static void files_of_xlib(Display *display)
{
    static const char *const locales[] = {"C", "de_DE", "C.iso88591", "cs_CZ", "en_US.utf8"};
    char text[64];

    XGetErrorDatabaseText(display, "XRequest", "1", "", text, sizeof text);
    CHECK_STR(text, "X_CreateWindow");
    CHECK_EQ(XStringToKeysym("osfBackSpace"), 0x1004ff08);
    for (unsigned i = 0; i < sizeof locales / sizeof *locales; i++) {
        CHECK(setlocale(LC_ALL, locales[i]) && XSupportsLocale() && XSetLocaleModifiers(""));
        XIM method = XOpenIM(display, NULL, NULL, NULL);
        CHECK(method);
        XCloseIM(method);
    }
    XTextProperty latin1;
    CHECK_EQ(XmbTextListToTextProperty(display, &(char *){"\303\251"}, 1, XStringStyle, &latin1),
             0);
    CHECK_STR((char *)latin1.value, "\351");
}

int main(void)
{
    Display *display = XOpenDisplay(NULL);

    CHECK(display);
    authority();
    absent_services(display);
    faked_input(display);
    files_of_xlib(display);
    return 0;
}
