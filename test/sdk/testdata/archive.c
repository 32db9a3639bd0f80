/* Reads the first member's header of an archive that ar made. */
#include <ar.h>

#include "check.h"

int main(void)
{
    char magic[SARMAG];
    struct ar_hdr member;
    FILE *archive = fopen("/tmp/project/notes.a", "r");
    CHECK(fread(magic, SARMAG, 1, archive) && fread(&member, sizeof member, 1, archive));
    CHECK(memcmp(magic, ARMAG, SARMAG) == 0 && memcmp(member.ar_fmag, ARFMAG, 2) == 0);
    printf("%.5s %d %c", member.ar_name, atoi(member.ar_size), getc(archive));
    return 0;
}
