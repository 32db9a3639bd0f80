/* Buffers that grow, and text in them. */
#include "server.h"

void append(struct buffer *buffer, const void *data, size_t size)
{
    if (buffer->size + size >= buffer->room) {
        buffer->room = 2 * (buffer->size + size) + 1;
        buffer->data = xnfrealloc(buffer->data, buffer->room);
    }
    memcpy(buffer->data + buffer->size, data, size);
    buffer->size += size;
}

void append_word(struct buffer *buffer, uint32_t word)
{
    append(buffer, &word, sizeof word);
}

void append_text(struct buffer *buffer, const PropertyRec *text, size_t limit)
{
    const unsigned char *bytes = text->data;
    bool is_utf8 = text->type == atom("UTF8_STRING");

    for (size_t i = 0; i < text->size && bytes[i]; i++) {
        bool widens = bytes[i] >= 0x80 && !is_utf8;
        if (limit < 1u + widens)
            break;
        limit -= 1 + widens;
        if (widens)
            append(buffer, (char[]){0xc0 | bytes[i] >> 6, 0x80 | (bytes[i] & 0x3f)}, 2);
        else
            append(buffer, &bytes[i], 1);
    }
}

uint32_t next_character(const char **text)
{
    uint32_t c = (unsigned char)*(*text)++;
    int following = (c >= 0xc0) + (c >= 0xe0) + (c >= 0xf0);

    if (following)
        c &= 0x3f >> following;
    while (following--)
        c = c << 6 | (*(*text)++ & 0x3f);
    return c;
}
