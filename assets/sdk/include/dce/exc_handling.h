/* The exceptions of DCE threads: TRY, CATCH, CATCH_ALL, FINALLY, ENDTRY, RAISE and RERAISE. */
#ifndef _DCE_EXC_HANDLING_H
#define _DCE_EXC_HANDLING_H

#include <setjmp.h>

enum { exc_kind_address_c = 0x02130455, exc_kind_status_c = 0x02130456 };
enum { exc_active_c, exc_none_c, exc_handled_c, exc_popped_c };

/* Two exceptions match if their first two words do: an address, or a status code. */
typedef struct {
    int __kind;
    long __value;
    long __extension[6];
} EXCEPTION;

typedef struct __exc_context {
    jmp_buf __jump;
    volatile struct __exc_context *__outer;
    EXCEPTION __current;
    int __state;
    int __reserved[42];
} exc_context_t;

void exc_push_ctx(volatile exc_context_t *);
void exc_pop_ctx(volatile exc_context_t *);
void exc_raise(EXCEPTION *) __NORETURN;
void exc_raise_status(long) __NORETURN;
void exc_report(EXCEPTION *);

#define EXCEPTION_INIT(e) ((e).__kind = exc_kind_address_c, (e).__value = (long)&(e))
#define exc_set_status(e, status) ((e)->__kind = exc_kind_status_c, (e)->__value = (status))
#define exc_get_status(e, status)                                                                  \
    ((e)->__kind == exc_kind_status_c ? (*(status) = (e)->__value, 0) : -1)
#define exc_matches(a, b) ((a)->__kind == (b)->__kind && (a)->__value == (b)->__value)

/* clang-format off */
#define TRY { \
    volatile exc_context_t __context; \
    exc_push_ctx(&__context); \
    if (!_setjmp(*(jmp_buf *)&__context.__jump)) {
#define THIS_CATCH ((EXCEPTION *)&__context.__current)
#define CATCH(e) } else if (exc_matches(THIS_CATCH, &(e))) { __context.__state = exc_handled_c;
#define CATCH_ALL } else { __context.__state = exc_handled_c;
#define FINALLY } if (__context.__state == exc_none_c) exc_pop_ctx(&__context); {
#define ENDTRY } \
    if (__context.__state == exc_none_c || __context.__state == exc_active_c) \
        exc_pop_ctx(&__context); \
    }
/* clang-format on */
#define RAISE(e) exc_raise(&(e))
#define RERAISE exc_raise(THIS_CATCH)

#define __EXCEPTION(name, number) extern EXCEPTION name;
#include <dce/exceptions.def>
#undef __EXCEPTION

#define pthread_cancel_e cma_e_alerted
#define pthread_exit_e cma_e_exit_thread

#endif
