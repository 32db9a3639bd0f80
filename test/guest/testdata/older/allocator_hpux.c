/* The libraries use a program's own allocator, which may be too old to take a null pointer. */
#include "check.h"

#include <glob.h>
#include <netdb.h>
#include <pwd.h>
#include <regex.h>

static int calls;

void *malloc(size_t size)
{
    size_t *block = sbrk((size + 15) & ~7);
    calls++;
    block[0] = size;
    return block + 2;
}

void free(void *block)
{
    CHECK(block);
}

void *realloc(void *block, size_t size)
{
    CHECK(block);
    size_t old = ((size_t *)block)[-2];
    return memcpy(malloc(size), block, old < size ? old : size);
}

int main(void)
{
    regex_t pattern;
    glob_t found;

    CHECK_STR(getpwuid(0)->pw_name, "root");
    CHECK(gethostbyname("localhost"));
    CHECK_EQ(putenv("A=b"), 0);
    CHECK_EQ(regcomp(&pattern, "a(b|c)*", REG_EXTENDED), 0);
    regfree(&pattern);
    CHECK_EQ(glob("/etc/p*", 0, NULL, &found), 0);
    globfree(&found);
    CHECK(calls > 0);
    return 0;
}
