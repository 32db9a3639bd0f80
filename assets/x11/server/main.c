/* The server's start, its extensions, and its connection to the kernel. */
#include "server.h"

#include <errno.h>
#include <sys/ioctl.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <unistd.h>

#include "extinit.h"
#include "opaque.h"

/* An exhibit may have left them out. */
#define MORE_FONTS "/usr/lib/X11/fonts/75dpi/"

bool frameless;
static struct event mode;

void device_send(enum request request, const void *message, size_t size)
{
    const struct {
        const void *message;
        size_t size;
    } argument = {message, size};
    ioctl(DEVICE_FD, request, &argument);
}

int main(int argc, char **argv, char **environment)
{
    static char *arguments[] = {"X", "-noreset", "-s", "0", NULL};
    struct rlimit files;

    /* Any other file refuses the device's requests with ENOTTY. */
    if (argc > 1 || ioctl(DEVICE_FD, REQUEST_BELL, NULL) == 0 || errno != EFAULT ||
        read(DEVICE_FD, &mode, sizeof mode) != sizeof mode) {
        fprintf(stderr, "%s: a machine with a display starts its X server by itself\n", argv[0]);
        return 1;
    }
    frameless = mode.c & MODE_FRAMELESS;
    getrlimit(RLIMIT_NOFILE, &files);
    files.rlim_cur = files.rlim_max;
    setrlimit(RLIMIT_NOFILE, &files);
    NoListenAll = TRUE;
    if (access(MORE_FONTS, F_OK) == 0)
        defaultFontPath = COMPILEDDEFAULTFONTPATH "," MORE_FONTS;
    return dix_main(ARRAY_SIZE(arguments) - 1, arguments, environment);
}

void InitOutput(ScreenInfo *, int, char **)
{
    reserve_window_marks();
    start_screen(mode.a, mode.b, mode.c & MODE_DEPTH);
}

void InitExtensions(int, char **)
{
    start_without_extensions();
    ShapeExtensionInit();
    ShmExtensionInit();
    XTestExtensionInit();
    BigReqExtensionInit();
    XCMiscExtensionInit();
}

static void accept_client(int listener, int, void *)
{
    int fd = accept(listener, NULL, NULL);

    if (fd >= 0)
        AddClientOnOpenFD(fd);
}

/* The kernel hears of changes once the server has served its clients, however many there were. */
static void before_waiting(void *, void *)
{
    manage_windows();
    report_palette();
    report_cursor();
    report_desktop();
}

void InitInput(int, char **)
{
    decorate_root();
    start_input();
    start_selections();
    start_desktop();
    start_managing();
    RegisterBlockAndWakeupHandlers(before_waiting, (ServerWakeupHandlerProcPtr)NoopDDA, NULL);
    SetNotifyFd(LISTENER_FD, accept_client, X_NOTIFY_READ, NULL);
}

/* MIT-SHM asks who a client is. Any may share the segments that the server's own user can. */
int server_credentials(ClientPtr, LocalClientCredRec **result)
{
    if (!(*result = calloc(1, sizeof **result)))
        return -1;
    (*result)->fieldsSet = LCC_UID_SET | LCC_GID_SET;
    (*result)->euid = geteuid();
    (*result)->egid = getegid();
    return 0;
}
