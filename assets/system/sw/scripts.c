/* Control scripts, and swconfig, which runs only the configure and unconfigure ones. */
#include "sw.h"

#define SCRIPT_PATH "/usr/lbin/sw/bin:/usr/bin:/usr/ccs/bin:/usr/sbin:/sbin"

enum { SCRIPT_FAILURE = 1, SCRIPT_EXCLUDE = 3, SIGNALLED = 128 };

static int execute(const Object *software, const char *tag, const char *name)
{
    char *folder = join_path(join_path(software->root, software->folder), "");
    /* The shell honours a script's #! line, and reads one that has none itself. An earlier release
     * installed some without leave to run. */
    char *argv[] = {"/sbin/sh", "-c", "[ -x \"$0\" ] || chmod u+x \"$0\"; \"$0\"",
                    join_path(folder, name), NULL};
    char *environment[] = {
        "PATH=" SCRIPT_PATH,
        "SW_PATH=" SCRIPT_PATH,
        "LANG=C",
        "SW_CATALOG=" DATABASE,
        format_string("SW_ROOT_DIRECTORY=%s", join_path(target, "")),
        format_string("SW_CONTROL_DIRECTORY=%s", folder),
        format_string("SW_LOCATION=%s",
                      attribute(software->product ? software->product : software, "location")),
        format_string("SW_CONTROL_TAG=%s", tag),
        format_string("SW_SOFTWARE_SPEC=%s", specification(software)),
        NULL,
    };
    int status;
    fflush(stdout);
    pid_t pid = fork();
    if (pid == 0) {
        close(STDIN_FILENO);
        if (open("/dev/null", O_RDONLY) == STDIN_FILENO && chdir("/") == 0)
            execve(*argv, argv, environment);
        _exit(SCRIPT_FAILURE);
    }
    if (pid < 0)
        die_of("cannot fork");
    while (waitpid(pid, &status, 0) < 0)
        if (errno != EINTR)
            die_of("cannot wait");
    return WIFEXITED(status) ? WEXITSTATUS(status) : SIGNALLED + WTERMSIG(status);
}

/* False if it fails. A check may also leave its software out. */
static bool run_script(Object *software, const char *tag)
{
    EACH (file, read_info(software)) {
        const char *name = attribute(file, "path");
        if (!is_a(file, "control_file") ||
            strcmp(*attribute(file, "tag") ? attribute(file, "tag") : name, tag) != 0)
            continue;
        int status = execute(software, tag, name);
        if (status == SCRIPT_EXCLUDE && strncmp(tag, "check", strlen("check")) == 0) {
            tell("NOTE:    The %s script of %s has left it out.", tag, full_name(software));
            software->chosen = false;
            EACH (fileset, software->filesets)
                fileset->chosen = false;
        } else if (status == SCRIPT_FAILURE && setting("enforce_scripts", true)) {
            complain(
                "the %s script of %s failed; to go on regardless, give -x enforce_scripts=false",
                tag, full_name(software));
            return false;
        } else if (status) {
            tell("WARNING: The %s script of %s ended with status %d.", tag, full_name(software),
                 status);
        }
    }
    return true;
}

/* Runs those of the chosen filesets and of their products, until one fails. */
bool run_scripts(Object *catalog, const char *tag, Order order)
{
    EACH (product, catalog) {
        if (!has_chosen(product))
            continue;
        if (order == PRODUCT_FIRST && !run_script(product, tag))
            return false;
        EACH (fileset, product->filesets)
            if (fileset->chosen && !run_script(fileset, tag))
                return false;
        if (order == PRODUCT_LAST && !run_script(product, tag))
            return false;
    }
    return true;
}

void mark_configured(Object *catalog)
{
    List folders = {0};
    EACH (product, catalog)
        EACH (fileset, product->filesets)
            if (fileset->chosen)
                list_add(&folders, fileset->folder);
    write_index(&folders);
}

int swconfig(char **argv)
{
    parse_command_line(argv, "", "[-x option=value] [-X file] [-f file] software ... [@ root]");
    begin_changes();
    Object *catalog = read_catalog(target);
    choose(catalog, "installed");
    EACH (product, catalog)
        EACH (fileset, product->filesets)
            fileset->chosen &= !is(fileset, "state", "configured") || setting("reconfigure", false);
    if (run_scripts(catalog, "configure", PRODUCT_FIRST))
        mark_configured(catalog);
    return exit_status;
}
