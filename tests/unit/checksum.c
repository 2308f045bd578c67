/* The stream's checksum against the published check value, and against zlib. */
#include "stream/checksum.h"
#include "../support/check.h"

#include <zlib.h>

static void it_gives_the_check_value_of_crc32(void)
{
    CHECK(hs_checksum(0, "123456789", 9) == 0xcbf43926);
    CHECK(hs_checksum(7, NULL, 0) == 7);
}

static void it_equals_zlib_at_every_length_and_alignment(void)
{
    static unsigned char bytes[3000];
    uint32_t so_far = 0;
    for (size_t size = 0; size < sizeof bytes - 16; size++) {
        const unsigned char *start = bytes + size % 13;
        uint32_t ours = hs_checksum(so_far, start, size);
        if (!CHECK(ours == crc32_z(so_far, start, size)))
            return;
        so_far = ours + 1;
        bytes[size + 13] = (unsigned char)so_far;
    }
}

int main(void)
{
    RUN(it_gives_the_check_value_of_crc32);
    RUN(it_equals_zlib_at_every_length_and_alignment);
    return check_done();
}
