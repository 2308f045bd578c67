#include "bytes.h"

#include "base/memory.h"
#include "stream/copy.h"

#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static int file = -1;

void bytes_free(bytes *b)
{
    hs_release(&b->data);
    b->size = 0;
}

bool bytes_equal(bytes a, bytes b)
{
    return a.data && b.data && a.size == b.size && memcmp(a.data, b.data, a.size) == 0;
}

hs_output capture_start(stream_form form)
{
    if (file < 0)
        file = memfd_create("capture", MFD_CLOEXEC);
    if (lseek(file, 0, SEEK_SET) != 0)
        abort();
    return (hs_output){file, "memory", form == AS_TEXT, form != AS_TEXT, form == AS_GZIP};
}

bytes capture_end(void)
{
    off_t size = lseek(file, 0, SEEK_CUR);
    char *data = size < 0 ? NULL : hs_alloc((size_t)size + 1, 1);
    if (!data || pread(file, data, (size_t)size, 0) != size)
        abort();
    return (bytes){data, (size_t)size};
}

bytes bytes_convert(bytes input, stream_form form)
{
    HS_SCOPED(hs_reader_close) hs_reader *reader = hs_reader_memory(input.data, input.size);
    hs_output output = capture_start(form);
    return reader && hs_copy_streams(reader, &output, false) ? capture_end() : (bytes){0};
}
