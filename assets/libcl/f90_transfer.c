/* The entries that HP's Fortran 90 compiler calls for READ and WRITE. */
#include "statement.h"

/* The flags of __F90_START_IO, besides those of every statement. */
enum {
    PARSED_FORMAT = 0x4,
    READING = 0x20000,
    INTERNAL = 0x80000,
    UNFORMATTED = 0x100000,
    LIST_DIRECTED = 0x200000,
};

enum { MAX_RANK = 7, DESCRIPTOR_MARK = 0xbb };

/* A string or an array whose shape is known only at run time. */
struct descriptor {
    char *address;
    int size; /* of an element */
    unsigned char rank, is_allocated, kind, mark;
    int unused;
    struct dimension {
        int lower_bound, extent, stride; /* the stride is in bytes */
    } dimensions[MAX_RANK];
};

/* What the compiler knows of an item. */
struct item_info {
    int type; /* a code, or a string's length negated */
    int unknown;
    int rank;
    struct {
        int lower_bound, upper_bound;
    } bounds[MAX_RANK];
};

/* As a rank, this means that the item's address is that of a descriptor. */
enum { DESCRIBED = -1 };

enum { TYPE_OF_DESCRIBED_STRING = 10 };
static const struct item types[] = {
    [2] = {INTEGER, 2, NULL}, [3] = {INTEGER, 4, NULL}, [4] = {REAL, 4, NULL},
    [5] = {REAL, 8, NULL},    [6] = {COMPLEX, 8, NULL}, [7] = {COMPLEX, 16, NULL},
};

static struct text next_format;

static const struct descriptor *checked(const struct descriptor *d)
{
    if (!d || d->mark != DESCRIPTOR_MARK || d->rank > MAX_RANK)
        unsupported("the Fortran 90 descriptor at %p", (void *)d);
    return d;
}

static int element_count(const struct descriptor *d)
{
    int count = 1;
    for (int i = 0; i < d->rank; i++)
        count *= d->dimensions[i].extent > 0 ? d->dimensions[i].extent : 0;
    return count;
}

/* An error in the format belongs to the statement that follows, so it is parsed there. */
int __F90_PARSE_FMT(unsigned flags, const struct descriptor *format)
{
    (void)flags;
    int count = element_count(checked(format));
    next_format = (struct text){format->address, format->size * count};
    return SUCCESS;
}

static struct internal_file internal_file_of(const struct descriptor *d)
{
    int records = element_count(checked(d));
    return (struct internal_file){d->address, d->size, records,
                                  d->rank > 0 ? d->dimensions[0].stride : 0};
}

/*
 * The three arguments that have only been seen as 0 for an external file are all that could carry
 * REC. On a sequential file they must be ADVANCE, SIZE or a namelist.
 */
static void take_record_number(struct request *request, int a, int b, int c)
{
    const struct unit *unit = find_unit(request->number);
    int given = (a != 0) + (b != 0) + (c != 0);
    request->is_direct = unit && unit->direct && given <= 1;
    request->record = a | b | c;
    if (given > 0 && !request->is_direct)
        unsupported("ADVANCE, SIZE, or REC without direct access, in __F90_START_IO");
}

int __F90_START_IO(unsigned flags, int unit, const struct descriptor *file, const int32_t *format,
                   int fifth, int sixth)
{
    struct request request = {
        .flags = flags,
        .style = flags & UNFORMATTED     ? UNFORMATTED_IO
                 : flags & LIST_DIRECTED ? LIST_IO
                                         : FORMATTED_IO,
        .writing = !(flags & READING),
        .number = unit,
        .is_internal = flags & INTERNAL,
        .compiled_format = flags & PARSED_FORMAT ? NULL : format,
        .format_text = next_format,
    };
    if ((flags & UNFORMATTED && flags & (LIST_DIRECTED | INTERNAL)) ||
        (request.style == FORMATTED_IO ? !format && !(flags & PARSED_FORMAT) : format != NULL))
        unsupported("NAMELIST, or whatever else flags %#x mean to __F90_START_IO", flags);
    if (request.is_internal)
        request.internal = internal_file_of(file);
    else
        take_record_number(&request, (intptr_t)file, fifth, sixth);
    return start_statement(&request);
}

static struct item item_of(char *address, const struct item_info *info)
{
    int type = info->type;
    if (info->unknown == 0 && type <= 0)
        return (struct item){CHARACTER, -type, address};
    if (info->unknown == 0 && type == TYPE_OF_DESCRIBED_STRING && info->rank == DESCRIBED)
        return (struct item){CHARACTER, 0, address};
    if (info->unknown != 0 || type >= (int)(sizeof types / sizeof *types) || !types[type].size)
        unsupported("items of type %d (%d) in __F90_DO_IO_ITEM", type, info->unknown);
    return (struct item){types[type].type, types[type].size, address};
}

static int transfer_section(struct item item, const struct dimension *dimensions, int rank)
{
    if (rank == 0)
        return transfer_items(item, 1, 0);
    const struct dimension *last = &dimensions[rank - 1];
    if (rank == 1)
        return transfer_items(item, last->extent, last->stride);
    int status = SUCCESS;
    for (int i = 0; i < last->extent && status == SUCCESS; i++, item.address += last->stride)
        status = transfer_section(item, dimensions, rank - 1);
    return status;
}

/* Only with a lower bound of 1 does it not matter whether the other word is a bound or a count. */
static int fixed_count(const struct item_info *info)
{
    if (info->rank < 0 || info->rank > MAX_RANK)
        unsupported("items of rank %d in __F90_DO_IO_ITEM", info->rank);
    int count = 1;
    for (int i = 0; i < info->rank; i++) {
        if (info->bounds[i].lower_bound != 1)
            unsupported("whole arrays that do not start at 1 in __F90_DO_IO_ITEM");
        count *= info->bounds[i].upper_bound;
    }
    return count;
}

int __F90_DO_IO_ITEM(void *address, const struct item_info *info)
{
    struct item item = item_of(address, info);
    if (info->rank != DESCRIBED)
        return transfer_items(item, fixed_count(info), item.size);
    const struct descriptor *d = checked(address);
    item.address = d->address;
    if (item.type == CHARACTER)
        item.size = d->size > 0 ? d->size : 0;
    else if (d->size != item.size)
        unsupported("items of type %d and size %d in __F90_DO_IO_ITEM", info->type, d->size);
    return transfer_section(item, d->dimensions, d->rank);
}

int __F90_END_IO(void)
{
    return end_statement();
}
