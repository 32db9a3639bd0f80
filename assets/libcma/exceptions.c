/* The functions behind the macros of <dce/exc_handling.h>. */
#include "libcma.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { FACILITY = 0x177db000 };

#define __EXCEPTION(name, number) EXCEPTION name = {exc_kind_status_c, FACILITY + number, {0}};
#include <dce/exceptions.def>
#undef __EXCEPTION

static const struct {
    const EXCEPTION *exception;
    const char *name;
} predefined[] = {
#define __EXCEPTION(name, number) {&name, #name},
#include <dce/exceptions.def>
};

/* Programs of the first SDK have a shorter EXCEPTION built in, and count the statuses from 1. */
static int first_sdk;

__attribute__((constructor)) static void follow_program(void)
{
    EXCEPTION *const first_order[] = {
        &exc_e_uninitexc, &exc_e_illaddr, &exc_e_exquota,  &exc_e_insfmem,  &exc_e_nopriv,
        &exc_e_illinstr,  &exc_e_resaddr, &exc_e_privinst, &exc_e_resoper,  &exc_e_aritherr,
        &exc_e_intovf,    &exc_e_intdiv,  &exc_e_fltovf,   &exc_e_fltdiv,   &exc_e_fltund,
        &exc_e_decovf,    &exc_e_subrng,  &exc_e_excpu,    &exc_e_exfilsiz, &exc_e_SIGTRAP,
        &exc_e_SIGIOT,    &exc_e_SIGEMT,  &exc_e_SIGSYS,   &exc_e_SIGPIPE,
    };
    first_sdk = sysconf(_SC_SDK_REVISION) == 1;
    for (unsigned i = 0; first_sdk && i < COUNT(first_order); i++)
        first_order[i]->__value = FACILITY + 1 + i;
}

static volatile int *state_of(volatile exc_context_t *context)
{
    return first_sdk ? (volatile int *)&context->__current.__extension[4] : &context->__state;
}

void exc_push_ctx(volatile exc_context_t *context)
{
    struct dce_thread *self = this_dce_thread();
    context->__outer = self->contexts;
    *state_of(context) = exc_none_c;
    self->contexts = context;
}

/* Leaves a TRY block. An exception that none of its clauses handled goes on outwards. */
void exc_pop_ctx(volatile exc_context_t *context)
{
    if (*state_of(context) == exc_active_c)
        exc_raise((EXCEPTION *)&context->__current);
    this_dce_thread()->contexts = context->__outer;
    *state_of(context) = exc_popped_c;
}

void exc_report(EXCEPTION *exception)
{
    unsigned i = 0;
    while (i < COUNT(predefined) && !exc_matches(exception, predefined[i].exception))
        i++;
    if (exception->__kind != exc_kind_status_c)
        fprintf(stderr, "Exception at address %#lx\n", exception->__value);
    else if (i < COUNT(predefined))
        fprintf(stderr, "Exception: %s\n", predefined[i].name);
    else
        fprintf(stderr, "Exception with status %#lx\n", exception->__value);
}

void exc_raise(EXCEPTION *exception)
{
    struct dce_thread *self = this_dce_thread();
    volatile exc_context_t *context = self->contexts;

    if (exception->__kind != exc_kind_address_c && exception->__kind != exc_kind_status_c)
        exception = &exc_e_uninitexc;
    if (context) {
        self->contexts = context->__outer;
        context->__current.__kind = exception->__kind;
        context->__current.__value = exception->__value;
        *state_of(context) = exc_active_c;
        _longjmp(*(jmp_buf *)&context->__jump, 1);
    }
    if (exc_matches(exception, &cma_e_alerted)) {
        self->result = (void *)-1;
    } else if (!exc_matches(exception, &cma_e_exit_thread)) {
        exc_report(exception);
        abort();
    }
    _pthread_exit(self->result);
}

void exc_raise_status(long status)
{
    exc_raise(&(EXCEPTION){exc_kind_status_c, status, {0}});
}
