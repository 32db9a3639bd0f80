/* Finding the leftmost longest match, in time proportional to text length times pattern size. */
#include <limits.h>
#include <stdlib.h>

#include "threads.h"

static int previous_character(const struct subject *subject, int position)
{
    const unsigned char *bytes = (const unsigned char *)subject->text;
    enum encoding encoding = subject->regex->encoding;
    int start = position - 1;
    unsigned code;

    while (encoding == ENCODING_UTF8 && start && (bytes[start] & 0xc0) == 0x80)
        start--;
    if (!is_asian(encoding))
        return start;
    /* These can only be read forwards, from a byte that cannot be the end of a character. */
    while (start && (bytes[start] >= 128 || bytes[start - 1] >= 128))
        start--;
    for (int length;
         start + (length = next_character(subject->text + start, encoding, &code)) < position;)
        start += length;
    return start;
}

static int is_word_at(const struct subject *subject, int position, int before)
{
    unsigned code;

    if (before && position == 0)
        return 0;
    if (before)
        position = previous_character(subject, position);
    next_character(subject->text + position, subject->regex->encoding, &code);
    return code == '_' || iswalnum(code);
}

int __regex_holds(const struct subject *subject, enum kind assertion, int position)
{
    const char *here = subject->text + position;
    int lines = subject->regex->flags & REG_NEWLINE;

    if (assertion == LINE_START)
        return position == 0 ? !(subject->flags & REG_NOTBOL) : lines && here[-1] == '\n';
    if (assertion == LINE_END)
        return !*here ? !(subject->flags & REG_NOTEOL) : lines && *here == '\n';

    int before = is_word_at(subject, position, 1), after = is_word_at(subject, position, 0);
    if (before == after)
        return assertion == NOT_WORD_EDGE;
    return assertion == WORD_EDGE || assertion == (after ? WORD_START : WORD_END);
}

int __threads_init(struct threads *threads, const struct subject *subject)
{
    size_t size = subject->regex->size + 1;
    int *memory = calloc(size, 2 * sizeof(int) + 2 * sizeof(struct thread));

    if (!memory)
        return REG_ESPACE;
    *threads = (struct threads){
        .subject = subject, .visited = memory, .pending = memory + size, .exit = size - 1};
    threads->list = (struct thread *)(memory + 2 * size);
    threads->previous = threads->list + size;
    return 0;
}

void __threads_begin(struct threads *threads, int position)
{
    threads->round++;
    threads->position = position;
    threads->count = 0;
    threads->exit_start = -1;
}

/* Threads are added in the order of their starts, so the leftmost keeps each instruction. */
void __threads_add(struct threads *threads, int at, int start)
{
    const struct instruction *code = threads->subject->regex->code;
    int pending = 0;

    for (;;) {
        if (threads->visited[at] != threads->round &&
            (!threads->live || has_bit(threads->live, at - threads->live_base))) {
            enum kind kind = code[at].kind;

            threads->visited[at] = threads->round;
            if (at == threads->exit) {
                threads->exit_start = start;
            } else if (takes_character(kind)) {
                threads->list[threads->count++] = (struct thread){at, start};
            } else if (kind >= SAVE || __regex_holds(threads->subject, kind, threads->position)) {
                if (kind == FORK)
                    threads->pending[pending++] = at + code[at].value;
                at += kind == JUMP ? code[at].value : 1;
                continue;
            }
        }
        if (pending == 0)
            return;
        at = threads->pending[--pending];
    }
}

void __threads_step(struct threads *threads, unsigned code, int length, int last_start)
{
    const struct __regex *regex = threads->subject->regex;
    struct thread *thread = threads->list, *end = thread + threads->count;

    threads->list = threads->previous;
    threads->previous = thread;
    __threads_begin(threads, threads->position + length);
    for (; thread < end && thread->start <= last_start; thread++) {
        if (accepts(regex, &regex->code[thread->at], code))
            __threads_add(threads, thread->at + 1, thread->start);
    }
}

static int next_candidate(const struct subject *subject, int position)
{
    const unsigned char *byte = (const unsigned char *)subject->text + position;

    while (*byte && !subject->regex->first[*byte])
        byte++;
    return (const char *)byte - subject->text;
}

int __regex_search(const struct subject *subject, int any_match, regmatch_t *match)
{
    const struct __regex *regex = subject->regex;
    int position = regex->anchored ? 0 : next_candidate(subject, 0), found = 0;
    struct threads threads;

    if (!regex->first[(unsigned char)subject->text[position]])
        return REG_NOMATCH;
    if (__threads_init(&threads, subject))
        return REG_ESPACE;
    for (__threads_begin(&threads, position);; position = threads.position) {
        unsigned code;
        int length = next_character(subject->text + position, regex->encoding, &code);

        if (!found && regex->first[(unsigned char)subject->text[position]])
            __threads_add(&threads, 0, position);
        if (threads.exit_start >= 0) {
            *match = (regmatch_t){threads.exit_start, position};
            found = 1;
        }
        if (!code || (found && any_match) || (threads.count == 0 && (found || regex->anchored)))
            break;
        if (threads.count)
            __threads_step(&threads, code, length, found ? match->rm_so : INT_MAX);
        else
            __threads_begin(&threads, next_candidate(subject, position + length));
    }
    free(threads.visited);
    return found ? 0 : REG_NOMATCH;
}
