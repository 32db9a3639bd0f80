/* Names and numbers as a message of the Domain Name System holds them; see RFC 1035, section 4.1.4.
 */
#include "internal/libc.h"

#include <resolv.h>
#include <string.h>

enum { LARGEST_OFFSET = 0x3fff };

unsigned short _getshort(const unsigned char *bytes)
{
    return bytes[0] << 8 | bytes[1];
}

unsigned long _getlong(const unsigned char *bytes)
{
    return (unsigned long)_getshort(bytes) << 16 | _getshort(bytes + INT16SZ);
}

static int is_pointer(const unsigned char *label)
{
    return (*label & INDIR_MASK) == INDIR_MASK;
}

int dn_skipname(const unsigned char *name, const unsigned char *end)
{
    const unsigned char *at = name;

    while (at < end && *at && *at <= MAXLABEL)
        at += 1 + *at;
    if (at >= end || (*at && (!is_pointer(at) || at + INT16SZ > end)))
        return -1;
    return at + (*at ? INT16SZ : 1) - name;
}

int dn_expand(const unsigned char *message, const unsigned char *end, const unsigned char *name,
              char *text, int size)
{
    int length = 0, pointers = 0;

    for (const unsigned char *at = name; at >= message && at < end && size > 0;) {
        if (!*at) {
            text[length] = '\0';
            return dn_skipname(name, end);
        }
        if (is_pointer(at)) {
            if (at + INT16SZ > end || ++pointers > MAXDNAME) /* which only a loop comes to */
                break;
            at = message + (_getshort(at) & LARGEST_OFFSET);
            continue;
        }
        int count = *at++;
        if (count > MAXLABEL || at + count > end)
            break;
        if (length)
            text[length++] = '.';
        for (; count > 0; count--, at++) {
            int quoted = *at == '.' || *at == '\\';
            if (length + quoted + 1 >= size)
                return -1;
            if (quoted)
                text[length++] = '\\';
            text[length++] = *at;
        }
    }
    return -1;
}

/* Gives the length of a name's labels with their final zero, or -1 if it is not valid. */
static int encode(const char *text, unsigned char labels[MAXCDNAME])
{
    int length = 0;

    if (strcmp(text, ".") == 0)
        text++;
    while (*text) {
        int start = length++;
        for (; *text && *text != '.'; text++) {
            if (length >= MAXCDNAME - 1)
                return -1;
            labels[length++] = *(text += *text == '\\' && text[1]);
        }
        if (length - start == 1 || length - start - 1 > MAXLABEL)
            return -1;
        labels[start] = length - start - 1;
        text += *text == '.';
    }
    labels[length] = 0;
    return length + 1;
}

static int is_same_name(const unsigned char *labels, const unsigned char *old,
                        const unsigned char *message)
{
    for (;; labels += 1 + *labels, old += 1 + *old) {
        while (is_pointer(old))
            old = message + (_getshort(old) & LARGEST_OFFSET);
        if (*old != *labels ||
            strncasecmp((const char *)old + 1, (const char *)labels + 1, *old) != 0)
            return 0;
        if (!*old)
            return 1;
    }
}

/* The offset in the message of an earlier name, or tail of one, with the same labels; or -1. */
static int find_earlier(const unsigned char *labels, unsigned char **earlier)
{
    const unsigned char *message = *earlier;

    while (*++earlier)
        for (const unsigned char *at = *earlier; *at && !is_pointer(at); at += 1 + *at)
            if (at - message <= LARGEST_OFFSET && is_same_name(labels, at, message))
                return at - message;
    return -1;
}

/* `earlier` lists the message's start and the names in it, and has room up to `last`. */
int dn_comp(const char *text, unsigned char *out, int size, unsigned char **earlier,
            unsigned char **last)
{
    unsigned char labels[MAXCDNAME + 1], *at = labels;
    int offset = -1, known = earlier && *earlier;

    if (encode(text, labels) < 0)
        return -1;
    while (*at && (!known || (offset = find_earlier(at, earlier)) < 0))
        at += 1 + *at;
    int is_new = at > labels;
    if (offset < 0)
        at++;
    else
        PUTSHORT(INDIR_MASK << 8 | offset, at);
    if (at - labels > size)
        return -1;
    memcpy(out, labels, at - labels);
    while (known && *earlier)
        earlier++;
    if (known && is_new && last && earlier + 1 < last) {
        earlier[0] = out;
        earlier[1] = NULL;
    }
    return at - labels;
}
