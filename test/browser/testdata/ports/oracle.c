/* A stand-in for a port, which counts its visitors in a score file. */
#include <stdio.h>

int main(void)
{
    int visitors = 0;
    FILE *scores = fopen("/var/games/oracle", "r+");
    if (!scores || fscanf(scores, "%d", &visitors) != 1)
        return 1;
    rewind(scores);
    fprintf(scores, "%d\n", ++visitors);
    printf("You are visitor %d.\n", visitors);
    return fclose(scores);
}
