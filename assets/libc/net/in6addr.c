/* Programs from HP-UX 11i cannot start without these, though they go on to use IPv4. */

const unsigned char in6addr_any[16] __attribute__((aligned(4))) = {0};
const unsigned char in6addr_loopback[16] __attribute__((aligned(4))) = {[15] = 1};
