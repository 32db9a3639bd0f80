/* The ways in which a program ends. The argument chooses one. */
#include "hp.h"

void __io_ded(int), U_STACK_TRACE(void);

int main(int argc, char **argv)
{
    const char *way = argv[argc - 1];
    char text[4];
    FTN_S_WSLE(PLAIN, 6), FTN_DO_CHIO(F77("kept")), FTN_E_WSLE();
    if (strcmp(way, "stop") == 0)
        FTN_WS_PAUSE("here", 4), FTN_WS_STOP("12", 2);
    if (strcmp(way, "exit") == 0)
        Ftn_x_exit(&(int){8});
    if (strcmp(way, "trace") == 0)
        U_STACK_TRACE(), U_EXIT();
    if (strcmp(way, "end") == 0)
        FTN_S_RSLE(PLAIN, 5);
    if (strcmp(way, "open") == 0)
        FTN_F_OPEN(0x11, 3, F77("absent "), F77("OLD"), 0, "", 0, "", 0, 0, "");
    if (strcmp(way, "error") == 0)
        FTN_S_RSLI(WITH_END, 1, "x", 1), FTN_DO_I4IO(text);
    if (strcmp(way, "isam") == 0)
        __io_ded(988);
    if (strcmp(way, "code") == 0)
        FTN_S_WSFE(WITH_IOSTAT, 6, WORDS(33, 6, 1, 22, 1));
    if (strcmp(way, "type") == 0)
        __F90_START_IO(F90_PLAIN | LIST, 6, 0, 0, 0, 0), __F90_DO_IO_ITEM(text, WORDS(9, 0, 0, 0));
    if (strcmp(way, "namelist") == 0)
        __F90_START_IO(F90_PLAIN | LIST | UNFORMATTED, 6, 0, 0, 0, 0);
    if (strcmp(way, "advance") == 0)
        __F90_START_IO(F90_PLAIN, 6, 0, WORDS(22, 1), 1, 0);
    return 99;
}
