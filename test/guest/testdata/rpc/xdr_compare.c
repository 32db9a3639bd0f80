/* XDR's filters and streams give the bytes and the verdicts that libtirpc's do. */
/* cc: -lnsl */
/* host cc: -I/usr/include/tirpc -ltirpc */
#include "check.h"
#include <rpc/rpc.h>

#define FILTER(function) ((xdrproc_t)(void (*)(void))(function))

struct item {
    char c;
    short s;
    u_short us;
    int i;
    bool_t flag;
    int64_t big;
    float f;
    double d;
    char fixed[5], *text, *bytes;
    u_int byte_count, number_count;
    int *numbers;
    enum_t kind;
    union {
        int number;
        char *text;
    } either;
    struct item *next;
};

static bool_t xdr_item(XDR *xdrs, struct item *it)
{
    static const struct xdr_discrim arms[] = {
        {1, FILTER(xdr_int)}, {2, FILTER(xdr_wrapstring)}, {0, NULL}};
    return xdr_char(xdrs, &it->c) && xdr_short(xdrs, &it->s) && xdr_u_short(xdrs, &it->us) &&
           xdr_int(xdrs, &it->i) && xdr_bool(xdrs, &it->flag) && xdr_int64_t(xdrs, &it->big) &&
           xdr_float(xdrs, &it->f) && xdr_double(xdrs, &it->d) &&
           xdr_opaque(xdrs, it->fixed, sizeof it->fixed) && xdr_string(xdrs, &it->text, 12) &&
           xdr_bytes(xdrs, &it->bytes, &it->byte_count, 20) &&
           xdr_array(xdrs, (char **)&it->numbers, &it->number_count, 6, sizeof(int),
                     FILTER(xdr_int)) &&
           xdr_union(xdrs, &it->kind, (char *)&it->either, arms, FILTER(xdr_void)) &&
           xdr_pointer(xdrs, (char **)&it->next, sizeof *it, FILTER(xdr_item));
}

static unsigned below(unsigned limit)
{
    static uint32_t state = 14;
    state = state * 1664525 + 1013904223;
    return (state >> 8) % limit;
}

static struct item *seeded_item(void)
{
    struct item *it = calloc(1, sizeof *it);
    it->c = below(128);
    it->s = it->us = below(65536);
    it->i = below(1 << 24) * 251;
    it->flag = below(3);
    it->big = (int64_t)it->i * it->s;
    it->f = it->d = it->i / 64.0;
    memcpy(it->fixed, "fixed", sizeof it->fixed);
    it->text = strndup("twelve bytes", below(13));
    it->bytes = strdup("0123456789");
    it->byte_count = below(10);
    it->numbers = calloc(6, sizeof(int));
    for (unsigned count = below(7); it->number_count < count;)
        it->numbers[it->number_count++] = below(1000) - 500;
    if ((it->kind = below(3)) == 2)
        it->either.text = strdup("arm");
    it->next = below(2) ? seeded_item() : NULL;
    return it;
}

static void show(const char *data, unsigned size)
{
    for (unsigned i = 0; i < size; i++)
        printf("%02x", data[i] & 0xff);
    printf("\n");
}

static unsigned encode(struct item *it, char *data, unsigned size)
{
    XDR xdrs;
    xdrmem_create(&xdrs, data, size, XDR_ENCODE);
    return xdr_item(&xdrs, it) ? xdr_getpos(&xdrs) : 0;
}

static void show_decoded(XDR *xdrs)
{
    static int data[1024];
    struct item copy = {0};
    if (xdr_item(xdrs, &copy))
        show((char *)data, encode(&copy, (char *)data, sizeof data));
    else
        printf("refused\n");
    xdr_free(FILTER(xdr_item), (char *)&copy);
    CHECK(!copy.text && !copy.next);
}

static char wire[1 << 16];
static int wire_size, wire_read;

static int write_wire(void *handle, void *data, int size)
{
    (void)handle;
    memcpy(wire + wire_size, data, size);
    wire_size += size;
    return size;
}

/* A few words at a time, so that fragments are split. */
static int read_wire(void *handle, void *data, int size)
{
    (void)handle;
    size = wire_size - wire_read < 12 ? wire_size - wire_read : 12;
    memcpy(data, wire + wire_read, size);
    wire_read += size;
    return size > 0 ? size : -1;
}

static void show_records(void)
{
    XDR xdrs = {.x_op = XDR_ENCODE};
    xdrrec_create(&xdrs, 128, 128, NULL, read_wire, write_wire);
    for (int i = 0; i < 20; i++)
        CHECK(xdr_item(&xdrs, seeded_item()) && xdrrec_endofrecord(&xdrs, i % 3 == 1));
    show(wire, wire_size);
    xdrs.x_op = XDR_DECODE;
    for (int i = 0; i < 20; i++) {
        CHECK(xdrrec_skiprecord(&xdrs));
        if (i % 4 != 0)
            show_decoded(&xdrs);
    }
    CHECK(!xdr_int(&xdrs, &(int){0}) && xdrrec_eof(&xdrs));
    xdr_destroy(&xdrs);
}

int main(void)
{
    static int words[1024];
    char *data = (char *)words;
    XDR xdrs;

    for (int i = 0; i < 200; i++) {
        struct item *it = seeded_item();
        unsigned size = encode(it, data, sizeof words);
        show(data, size);
        CHECK(xdr_sizeof(FILTER(xdr_item), it) == size && encode(it, data, size - 1) == 0);
        /* Whole, cut short, or with a length or a choice that is wrong. */
        if (i % 3 == 2)
            data[48 + below(size - 48) / 4 * 4 + 3] = below(30);
        xdrmem_create(&xdrs, data, i % 3 == 1 ? below(size) : size, XDR_DECODE);
        show_decoded(&xdrs);
    }
    show_records();

    FILE *file = tmpfile();
    xdrstdio_create(&xdrs, file, XDR_ENCODE);
    CHECK(xdr_int(&xdrs, &(int){7}) && xdr_item(&xdrs, seeded_item()));
    printf("%u\n", xdr_getpos(&xdrs));
    xdrs.x_op = XDR_DECODE;
    CHECK(xdr_setpos(&xdrs, 4));
    show_decoded(&xdrs);
    show_decoded(&xdrs);
    return 0;
}
