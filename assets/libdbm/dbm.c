/* The interface that came before ndbm, with one database at a time; see dbm(3C). */
#include <fcntl.h>
#include <ndbm.h>
#include <stddef.h>

static DBM *current;

int dbmclose(void)
{
    if (current)
        dbm_close(current);
    current = NULL;
    return 0;
}

/* The files must exist, though they may be empty. */
int dbminit(const char *name)
{
    dbmclose();
    if (!(current = dbm_open(name, O_RDWR, 0)))
        current = dbm_open(name, O_RDONLY, 0);
    return current ? 0 : -1;
}

datum fetch(datum key)
{
    return current ? dbm_fetch(current, key) : (datum){0};
}

int store(datum key, datum value)
{
    return current ? dbm_store(current, key, value, DBM_REPLACE) : -1;
}

int delete (datum key)
{
    return current ? dbm_delete(current, key) : -1;
}

datum firstkey(void)
{
    return current ? dbm_firstkey(current) : (datum){0};
}

/* The key is the one that the last call gave, which the database remembers. */
datum nextkey(datum key)
{
    (void)key;
    return current ? dbm_nextkey(current) : (datum){0};
}
