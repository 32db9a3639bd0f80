/*
 * Runs the cases of random_test.go through libcl, as cases.f90 does through gfortran. With an
 * argument it uses each case's compiled format, where it has one.
 */
#include "hp.h"

enum { MAX_ITEMS = 40, MAX_WORDS = 2000, STRING_TYPE = 8, UNIT = 10 };

static const struct {
    int size, (*transfer)(void *);
} types[] = {
    {1, FTN_DO_I1IO}, {2, FTN_DO_I2IO},   {4, FTN_DO_I4IO}, {8, FTN_DO_I8IO}, {4, FTN_DO_R4IO},
    {8, FTN_DO_R8IO}, {16, FTN_DO_R16IO}, {4, FTN_DO_L4IO}, {7, NULL},        {8, FTN_DO_C8IO},
};

static char *next_line(char *line, int size)
{
    if (!fgets(line, size, stdin))
        exit(0);
    line[strcspn(line, "\n")] = '\0';
    return line;
}

static int next_number(void)
{
    char line[20];
    return atoi(next_line(line, sizeof line));
}

static void load_input(int records)
{
    char line[2000];
    FTN_F_REW(1, UNIT);
    for (int i = 0; i < records; i++) {
        next_line(line, sizeof line);
        FTN_S_WSFE(PLAIN, UNIT, WORDS(6, 0, 22, 1)), FTN_DO_CHIO(F77(line)), FTN_E_WSFE();
    }
    FTN_F_REW(1, UNIT);
}

static void run_case(int compiled)
{
    static char format[2000], line[20 * MAX_WORDS];
    static int words[MAX_WORDS];
    unsigned char images[MAX_ITEMS][16];
    int type[MAX_ITEMS], count = 0;
    next_line(format, sizeof format);
    for (char *rest = next_line(line, sizeof line); *rest; count++)
        words[count] = strtol(rest, &rest, 10);
    compiled = compiled && count > 0;
    count = next_number();
    for (int i = 0; i < count; i++) {
        type[i] = next_number();
        next_line(line, sizeof line);
        for (int j = 0; j < types[type[i]].size; j++)
            sscanf(line + 2 * j, "%2hhx", &images[i][j]);
    }
    int records = next_number(), unit = records ? UNIT : 6;
    if (records)
        load_input(records);

    if (compiled) {
        (records ? FTN_S_RSFE : FTN_S_WSFE)(WITH_IOSTAT, unit, words);
    } else if (*format == '*') {
        FTN_S_RSLE(WITH_IOSTAT, unit);
    } else {
        __F90_PARSE_FMT(0, STRING(format, strlen(format)));
        __F90_START_IO(F90_WITH_IOSTAT | PARSED | (records ? READ : 0), unit, 0, 0, 0, 0);
    }
    for (int i = 0; i < count; i++) {
        if (type[i] == STRING_TYPE)
            FTN_DO_CHIO(types[STRING_TYPE].size, images[i]);
        else
            types[type[i]].transfer(images[i]);
    }
    int status = __F90_END_IO();

    for (int i = 0; i < count && records && status == 0; i++) {
        for (int j = 0; j < types[type[i]].size; j++)
            printf("%02X", images[i][j]);
        putchar('\n');
    }
    printf("status %d\n", (status > 0) - (status < 0) + 1);
}

int main(int argc, char **argv)
{
    (void)argv;
    FTN_F_OPEN(0x11, UNIT, 0, "", F77("SCRATCH"), 0, "", 0, "", 0, 0, "");
    for (;;)
        run_case(argc > 1);
}
