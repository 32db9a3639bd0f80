/* The start of a SOM file; see a.out(4). */
#ifndef HEADERS_H
#define HEADERS_H

struct headers {
    unsigned long file_header[32], auxiliary_id[2];
    unsigned long text_size, text_address, text_offset;
    unsigned long data_size, data_address, data_offset;
    unsigned long bss_size, entry, flags, fill;
};

#endif
