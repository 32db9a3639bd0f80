/* The calls that cfront's output makes, written out in C. */
/* cc: -lC */
#include "events.h"

void _main(void), __dl__FPv(void *), *__nw__FUi(size_t);
void (*set_new_handler__FPFv_v(void (*)(void)))(void);
void *__vec_new(void *, int, int, void *), __vec_delete(void *, int, int, void *, int, int);

EVENT(A)
EVENT(B)
EVENT(a)
EVENT(b)

static struct link {
    struct link *next;
    void (*construct)(void), (*destroy)(void);
} third = {NULL, NULL, NULL}, second = {&third, B, b}, first = {&second, A, a};
struct link *__head = &first;

static void check_at_exit(void)
{
    if (strcmp(events, "ABba") != 0)
        _exit(1);
}

static int live, handled;

static void construct(int *self, void *base)
{
    CHECK(!base);
    *self = live++;
}

static void destroy(int *self, int how)
{
    CHECK_EQ(how, 2);
    CHECK_EQ(*self, --live);
}

static void give_in(void)
{
    if (++handled == 2)
        set_new_handler__FPFv_v(NULL);
}

int main(void)
{
    atexit(check_at_exit);
    _main();
    _main();
    CHECK_STR(events, "AB");

    int fixed[3], *array = __vec_new(NULL, 5, sizeof(int), construct);
    CHECK(live == 5 && array[4] == 4);
    CHECK(__vec_new(fixed, 3, sizeof(int), construct) == fixed);
    __vec_delete(fixed, 3, sizeof(int), destroy, 0, 0);
    __vec_delete(array, -1, sizeof(int), destroy, 1, 0);
    CHECK_EQ(live, 0);
    CHECK(!__vec_new(NULL, 1 << 30, 16, construct));

    CHECK(!set_new_handler__FPFv_v(give_in));
    CHECK(!__nw__FUi(0x7f000000) && handled == 2);
    __dl__FPv(__nw__FUi(0));
    return 0;
}
