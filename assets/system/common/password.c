/* Checking a password, and its age; see passwd(4). */
#include "system.h"

#include <crypt.h>

enum { WEEK = 7 * 24 * 60 * 60, RADIX = 64 };

static const char digits[] = "./0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";

/* The digits are a64l's, least first: the two limits, then the week. */
Age parse_age(const char *text)
{
    unsigned long value = a64l(text);
    return (Age){*text != '\0', value % RADIX, value / RADIX % RADIX, value / RADIX / RADIX};
}

/* Gives what follows the hash in the password field. */
char *format_age(Age age)
{
    if (!age.applies)
        return "";
    return format_string(",%c%c%s", digits[age.most], digits[age.least], l64a(age.changed));
}

char *salt_from(long bits)
{
    return format_string("%c%c", digits[bits & (RADIX - 1)], digits[bits / RADIX & (RADIX - 1)]);
}

long this_week(void)
{
    return time(NULL) / WEEK;
}

/* A password that only the superuser can change never expires. */
bool has_expired(Age age)
{
    return age.applies && age.least <= age.most &&
           (age.most == 0 || this_week() > age.changed + age.most);
}

/* Asks even where no answer could match, so as not to tell which accounts exist. */
bool ask_password(const char *prompt, const char *hash)
{
    char *typed = getpass(prompt);

    if (!typed)
        return false;
    const char *hashed = strlen(hash) > 2 ? crypt(typed, hash) : NULL;
    memset(typed, 0, strlen(typed));
    return hashed && strcmp(hashed, hash) == 0;
}

const char *shell_of(const struct passwd *user)
{
    return *user->pw_shell ? user->pw_shell : DEFAULT_SHELL;
}

/* Copies an entry out of the library's storage, which the next look-up reuses. */
struct passwd *keep_user(const struct passwd *user)
{
    if (!user)
        return NULL;
    struct passwd *kept = allocate(1, sizeof *kept);
    *kept = *user;
    char **texts[] = {&kept->pw_name,    &kept->pw_passwd, &kept->pw_age,  &kept->pw_gecos,
                      &kept->pw_comment, &kept->pw_dir,    &kept->pw_shell};
    for (size_t i = 0; i < COUNT(texts); i++)
        *texts[i] = copy_string(*texts[i]);
    return kept;
}
