/* What the shell and the commands say of a port that has not been built. */
#ifndef MISSING_PORT_H
#define MISSING_PORT_H

#include <libgen.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

/* The file has the explanation, which this returns, and then the paths of the ports' programs. */
static inline const char *missing_port(const char *command)
{
    static char explanation[160];
    char path[64];
    int known = 0, found = 0;
    FILE *list = fopen("/usr/share/lib/ports", "r");
    if (!list)
        return NULL;
    for (fscanf(list, "%159[^\n]", explanation); fscanf(list, "%63s", path) == 1;)
        /* /bin is /usr/bin. */
        if (!strcmp(command, path) || !strcmp(command, path + strlen("/usr")) ||
            !strcmp(command, basename(path))) {
            known = 1;
            found |= access(path, F_OK) == 0;
        }
    fclose(list);
    return known && !found ? explanation : NULL;
}

#endif
