/* The stand-in's libc, which has nothing in common with Quadrant's. */
#ifndef LIBC_H
#define LIBC_H

extern const char *const library_name;

void _start(int argc, char **argv);
void say(int file, const char *text);
int copy_file(const char *path);
int append(const char *path, const char *text);
int run(char **argv);
void signal_self(void (*handler)(int));
unsigned long text_address(void);

#endif
