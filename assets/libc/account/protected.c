/* The protected password database, as a system that is not in trusted mode has it. */
#include "internal/libc.h"

#include <prot.h>
#include <unistd.h>

/* Without the database no user has an entry. Reading one that exists is not implemented. */
struct pr_passwd *getprpwent(void)
{
    return fail_null(access("/tcb/files/auth/system/default", F_OK) == 0 ? ENOSYS : ENOENT);
}

/* Nothing is ever open, so there is nothing to rewind or to close. */
void setprpwent(void)
{
}
ALIAS(endprpwent, setprpwent);
