#include "io/scratch.h"

#include "base/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

int hs_scratch_open(void)
{
    const char *folder = getenv("TMPDIR");
    if (!folder || !*folder)
        folder = "/tmp";
    HS_AUTO char *path = hs_format("%s/hs-XXXXXX", folder);
    if (!path)
        return -1;
    int fd = mkostemp(path, O_CLOEXEC);
    if (fd < 0)
        hs_set_error("cannot make a scratch file in %s: %s; set TMPDIR", folder, strerror(errno));
    else
        unlink(path);
    return fd;
}
