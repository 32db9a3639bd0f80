/* What the commands of the multi-call binary share. */
#ifndef UTILS_H
#define UTILS_H

#define _FILE_OFFSET_BITS 64

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <regex.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/types.h>
#include <time.h>
#include <unistd.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define PRINTF_LIKE __attribute__((format(printf, 1, 2)))

enum { STATUS_CANNOT_RUN = 126, STATUS_NOT_FOUND = 127, BLOCK_SIZE = 512, COPY_SIZE = 65536 };

/* report.c */
extern const char *command_name;
extern int exit_status;    /* what the command returns unless it says otherwise */
extern int failure_status; /* what a complaint sets it to */
bool named(const char *name);
void complain(const char *format, ...) PRINTF_LIKE;
bool complain_of(const char *path);
_Noreturn void die(const char *format, ...) PRINTF_LIKE;
_Noreturn void die_of(const char *path);
bool confirm(const char *format, ...) PRINTF_LIKE;
_Noreturn void become(char **argv);
int run_and_wait(char **argv);

/* options.c */
char **parse_options(char **argv, const char *letters, int least_operands, const char *synopsis);
_Noreturn void usage(void);
const char *option(char letter);
const char *next_option(char letter, int *cursor);
char last_option(const char *letters);
long long number_option(char letter, long long least, long long fallback);
long long parse_number(const char *text, long long least);
void accept_bare_number(char **argv, char letter);

/* memory.c */
typedef struct {
    char **items; /* ends with NULL once anything has been added */
    size_t count, capacity;
} List;

/* Bytes that may hold NULs; one more always follows them. */
typedef struct {
    char *data;
    size_t length, capacity;
} Text;

void *resize(void *block, size_t count, size_t size);
void *allocate(size_t count, size_t size);
char *copy_string(const char *text);
char *format_string(const char *format, ...) PRINTF_LIKE;
char *replace_all(const char *text, const char *old, const char *new);
void list_add(List *list, char *item);
void list_free(List *list);
List split_list(const char *text, const char *separators);
int count_words(char *const *words);
void text_append(Text *text, const char *data, size_t length);
int compare_bytes(const char *left, size_t left_length, const char *right, size_t right_length);

/* input.c */
FILE *open_input(const char *path);
void close_input(FILE *file, const char *path);
int each_input(char **paths, void (*process)(FILE *file, const char *path));
bool read_line(FILE *file, Text *line);
Text read_all(FILE *file);
void put_line(const Text *line);
size_t write_fully(int fd, const char *data, size_t length);
bool copy_data(int from, const char *from_name, int to, const char *to_name);
void compile_regex(regex_t *regex, const char *pattern, int flags);

/* files.c */
char *join_path(const char *directory, const char *name);
char *base_name(const char *path);
char *parent_name(const char *path);
bool is_directory(const char *path);
bool same_file(const struct stat *left, const struct stat *right);
bool read_directory(const char *path, List *names);
char *read_link(const char *path);
mode_t current_umask(void);
long long blocks_used(const struct stat *status);
int each_target(char **operands, void (*process)(const char *source, const char *target));

/* A walk visits a tree in name order. `enter` returns false to stay out of a directory. */
typedef struct {
    bool (*enter)(const char *path, const struct stat *status);
    void (*leave)(const char *path, const struct stat *status);
    bool follow_links, follow_start;
} Walk;

void walk(const char *path, const Walk *how);

/* names.c */
const char *user_name(uid_t uid);
const char *group_name(gid_t gid);
uid_t parse_user(const char *name);
gid_t parse_group(const char *name);
const char *mode_string(mode_t mode);
const char *format_time(const char *format, time_t when);

int screen_columns(void);
int screen_rows(void);

/* date.c, id.c, rm.c */
bool parse_timestamp(const char *text, bool year_first, time_t *when);
int count_logins(void);
void remove_tree(const char *path);

#define COMMAND(path, function) int function(char **argv);
#include "commands.def"
#undef COMMAND

#endif
