/* man, help and whereis. Pages other than the base system's are files in HP-UX's folders. */
#include "man.h"
#include "missing_port.h"

#include <glob.h>
#include <signal.h>

#define FORMATTER "/usr/local/bin/mandoc"
#define DEFAULT_MANPATH                                                                            \
    "/usr/share/man:/usr/contrib/man:/usr/local/man:/usr/local/share/man:/usr/man:/opt/*/man:/"    \
    "opt/*/share/man"
#define PROGRAM_FOLDERS                                                                            \
    "/sbin:/usr/bin:/usr/sbin:/usr/lbin:/usr/ccs/bin:/usr/contrib/bin:/usr/local/bin:/usr/games:/" \
    "usr/bin/X11:/opt/*/bin"

static char *escaped(const char *name)
{
    Text pattern = {0};
    for (text_append(&pattern, "", 0); *name; text_append(&pattern, name++, 1))
        if (strchr("*?[\\", *name))
            text_append(&pattern, "\\", 1);
    return pattern.data;
}

static List find_files(const char *folders, const char *pattern)
{
    List roots = split_list(folders, ":"), files = {0};
    for (size_t i = 0; i < roots.count; i++) {
        glob_t found;
        if (glob(join_path(roots.items[i], pattern), 0, NULL, &found) == 0)
            for (size_t j = 0; j < found.gl_pathc; j++)
                list_add(&files, found.gl_pathv[j]);
    }
    return files;
}

/* In folders such as man1, cat1m and man1.Z. */
static List find_pages(const char *pattern, const char *section)
{
    const char *folders = option('M')         ? option('M')
                          : getenv("MANPATH") ? getenv("MANPATH")
                                              : DEFAULT_MANPATH;
    return find_files(folders, format_string("[cm]a[nt]%s*/%s.%s*", section, pattern,
                                             *section ? section : "[0-9ln]"));
}

static char *quoted(const char *word)
{
    return format_string("'%s'", replace_all(word, "'", "'\\''"));
}

static bool is_compressed(const char *path)
{
    FILE *file = fopen(path, "r");
    bool compressed = file && getc(file) == '\037';
    if (file)
        fclose(file);
    return compressed;
}

/* The pager; or standard output, if that is not a terminal. */
static FILE *open_output(void)
{
    FILE *pager = NULL;
    if (isatty(STDOUT_FILENO))
        pager =
            popen(getenv("PAGER") && *getenv("PAGER") ? getenv("PAGER") : "/usr/bin/more -s", "w");
    /* The pager has the keyboard, and this program must outlast it. */
    if (pager) {
        signal(SIGINT, SIG_IGN);
        signal(SIGPIPE, SIG_IGN);
    }
    return pager ? pager : stdout;
}

static void close_output(FILE *out)
{
    if (out != stdout)
        pclose(out);
    signal(SIGINT, SIG_DFL);
    signal(SIGPIPE, SIG_DFL);
}

static void show_file(const char *path)
{
    char *folder = parent_name(path), *name = base_name(folder);
    bool formatted = *name == 'c';
    if (!formatted && access(FORMATTER, X_OK) < 0) {
        complain("%s needs the port mandoc, which is not here yet; see man ports", path);
        return;
    }
    /* A page that stands for another names it from the top of the manual. */
    const char *command = format_string(
        "cd %s && %s <%s%s%s", quoted(parent_name(folder)),
        is_compressed(path) ? "/usr/bin/zcat" : "/usr/bin/cat",
        quoted(join_path(name, base_name(path))),
        formatted ? "" : format_string(" | %s -T ascii -O width=%d", FORMATTER, manual_width() - 1),
        isatty(STDOUT_FILENO) ? "" : " | /usr/bin/col -bx");
    FILE *text = popen(command, "r"), *out = open_output();
    if (!text)
        die_of("cannot start the formatter");
    for (int c; (c = getc(text)) != EOF;)
        putc(c, out);
    close_output(out);
    if (pclose(text) != 0)
        exit_status = failure_status;
}

static void show(const char *name, const char *section)
{
    const Page *own = option('M') || (*section && !strchr("16", *section)) ? NULL : own_page(name);
    List files = find_pages(escaped(name), section);
    if (own && option('w'))
        puts(MANUAL);
    for (size_t i = 0; option('w') && i < files.count; i++)
        puts(files.items[i]);
    if (!own && !files.count && missing_port(name))
        complain("%s: %s", name, missing_port(name));
    else if (!own && !files.count)
        complain("no manual entry for %s", name);
    else if (!own && !option('w'))
        show_file(*files.items);
    else if (!option('w')) {
        FILE *out = open_output();
        print_page(out, own, name);
        close_output(out);
    }
}

/* What follows the dash under NAME, or the macro Nd. */
static char *summary_of(const char *path)
{
    enum { LINES_READ = 100 };
    static Text line;
    char *found = NULL;
    FILE *file = is_compressed(path) ? NULL : fopen(path, "r");
    for (int i = 0; file && !found && i < LINES_READ && read_line(file, &line); i++)
        if (strncmp(line.data, ".Nd ", strlen(".Nd ")) == 0)
            found = line.data + strlen(".Nd ");
        else if (*line.data != '.' && (found = strstr(line.data, "- ")))
            found += strlen("- ");
    if (file)
        fclose(file);
    return found ? replace_all(found, "\\-", "-") : "";
}

static bool describe(const char *name, const char *section, const char *summary, const char *word)
{
    char *line = format_string("%-18s - %s", format_string("%s(%s)", name, section), summary);
    bool wanted = option('f') && strcmp(name, word) == 0;
    for (const char *at = line; *at && !option('f') && !wanted; at++)
        wanted = strncasecmp(at, word, strlen(word)) == 0;
    return wanted && puts(line) != EOF;
}

static void search(const char *word)
{
    bool found = false;
    List files = find_pages(option('f') ? escaped(word) : "*", "");
    for (const Page *page = own_pages(); page->names.count; page++)
        for (char **name = page->names.items; *name; name++)
            found |= describe(*name, "1", page->summary, word);
    for (size_t i = 0; i < files.count; i++) {
        char *name = base_name(files.items[i]),
             *section = base_name(parent_name(files.items[i])) + strlen("man");
        name[strcspn(name, ".")] = section[strcspn(section, ".")] = '\0';
        found |= describe(name, section, summary_of(files.items[i]), word);
    }
    if (!found)
        complain("%s: nothing appropriate", word);
}

int man_main(char **argv)
{
    const char *section = "";
    char **names = parse_options(argv, "M:fkw", 1,
                                 "[-w] [-M path] [section] name ... | -k word ... | -f name ...");
    names += strcmp(*names, "-") == 0 && names[1];
    if (isdigit((unsigned char)**names) && strlen(*names) <= 2 && names[1])
        section = *names++;
    for (; *names; names++)
        if (last_option("fk"))
            search(*names);
        else
            show(*names, section);
    return exit_status;
}

int help_main(char **argv)
{
    if (argv[1])
        return man_main(argv);
    const Page *page = own_page("help");
    if (page)
        print_page_body(stdout, page);
    return exit_status;
}

int whereis_main(char **argv)
{
    for (char **names = parse_options(argv, "bm", 1, "[-bm] name ..."); *names; names++) {
        const char *name = base_name(*names);
        List programs = find_files(PROGRAM_FOLDERS, escaped(name)),
             pages = find_pages(escaped(name), "");
        printf("%s:", name);
        for (size_t i = 0; i < programs.count && (option('b') || !option('m')); i++)
            printf(" %s", programs.items[i]);
        if (own_page(name))
            list_add(&pages, MANUAL);
        for (size_t i = 0; i < pages.count && (option('m') || !option('b')); i++)
            printf(" %s", pages.items[i]);
        putchar('\n');
    }
    return 0;
}
