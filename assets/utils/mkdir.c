/* mkdir, mkfifo, mknod and mktemp. */
#include "utils.h"

#include <sys/sysmacros.h>

#include "mode.h"

static mode_t chosen_mode(mode_t mode)
{
    if (option('m') && !apply_mode(option('m'), current_umask(), &mode))
        die("%s: invalid mode", option('m'));
    return mode & 07777;
}

static void make_parents(char *path)
{
    for (char *slash = path + strspn(path, "/");
         (slash = strchr(slash, '/')) && slash[strspn(slash, "/")]; *slash++ = '/') {
        *slash = '\0';
        if (mkdir(path, 0777) == 0 && current_umask() & (S_IWUSR | S_IXUSR))
            chmod(path, (0777 & ~current_umask()) | S_IWUSR | S_IXUSR);
    }
}

int mkdir_main(char **argv)
{
    char **paths = parse_options(argv, "m:p", 1, "[-p] [-m mode] name ...");
    bool directory = named("mkdir");
    mode_t mode = chosen_mode(directory ? S_IFDIR | 0777 : 0666);
    for (; *paths; paths++) {
        if (option('p'))
            make_parents(*paths);
        if (option('p') && directory && is_directory(*paths))
            continue;
        if ((directory ? mkdir(*paths, mode) : mkfifo(*paths, mode)) < 0 ||
            (option('m') && chmod(*paths, mode) < 0))
            complain_of(*paths);
    }
    return exit_status;
}

int mknod_main(char **argv)
{
    char **operands = parse_options(argv, "", 2, "name b|c major minor, or name p");
    char type = *operands[1];
    if (type == 'p' ? operands[2] != NULL
                    : (type != 'b' && type != 'c') || count_words(operands) != 4)
        usage();
    int result = type == 'p'
                     ? mkfifo(*operands, 0666)
                     : mknod(*operands, (type == 'b' ? S_IFBLK : S_IFCHR) | 0666,
                             makedev(strtoul(operands[2], NULL, 0), strtoul(operands[3], NULL, 0)));
    return result < 0 && !complain_of(*operands);
}

static bool is_template(const char *name)
{
    size_t length = name ? strlen(name) : 0;
    return length >= 3 && strcmp(name + length - 3, "XXX") == 0 && !is_directory(name);
}

/* The form that scripts from other systems use: a file, or with -d a directory, is always made. */
static int make_from_template(const char *template, bool directory)
{
    char *path = copy_string(template);
    if (directory ? !mkdtemp(path) : mkstemp(path) < 0)
        die_of(template);
    puts(path);
    return 0;
}

/* HP-UX's mktemp only proposes a name, unless -c asks for the file. */
int mktemp_main(char **argv)
{
    char **operands =
        parse_options(argv, "cd:p:", 0, "[-c] [-d directory] [-p prefix] | [-d] templateXXX");
    if (count_words(argv) == 2 && is_template(*operands))
        return make_from_template(*operands, false);
    if (*operands)
        usage();
    if (is_template(option('d')) && !option('c') && !option('p'))
        return make_from_template(option('d'), true);
    const char *directory = option('d')        ? option('d')
                            : getenv("TMPDIR") ? getenv("TMPDIR")
                                               : "/tmp";
    char *path = join_path(
        directory, format_string("%sXXXXXX", option('p') ? option('p') : user_name(geteuid())));
    if (mkstemp(path) < 0)
        die_of(directory);
    if (!option('c'))
        unlink(path);
    puts(path);
    return 0;
}
