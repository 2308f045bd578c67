#include "sim/store.h"

#include "base/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

/* Waits a second, for a program that was just killed to let go. Some network file systems have no
 * locks, which is no reason to stop. */
static bool wait_for_lock(int fd)
{
    for (int attempt = 0; attempt < 50; attempt++) {
        if (flock(fd, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK)
            return true;
        usleep(20000);
    }
    return false;
}

/* A file that was replaced before we had its lock is in use too. */
static bool lock(int fd, const char *path)
{
    struct stat held, named;
    if (fstat(fd, &held) != 0 || !S_ISREG(held.st_mode))
        return hs_fail("%s is not a plain file", path);
    return (wait_for_lock(fd) && stat(path, &named) == 0 && named.st_ino == held.st_ino) ||
           hs_fail("%s is in use by another hs-sim", path);
}

bool hs_store_open(hs_store *store, const char *name, hs_checkpoint *checkpoint)
{
    *store = (hs_store){.name = name, .path = realpath(name, NULL)};
    if (!store->path && errno == ENOENT && *name)
        return (store->path = hs_format("%s", name)) != NULL;
    if (!store->path || (store->lock = open(store->path, O_RDWR | O_NONBLOCK | O_CLOEXEC)) < 0)
        return hs_fail("cannot open the checkpoint '%s': %s", name, strerror(errno));
    store->exists = true;
    if (!lock(store->lock, store->path))
        return false;
    HS_SCOPED(hs_reader_close) hs_reader *reader = hs_reader_open(&store->name, 1, NULL);
    return reader && hs_checkpoint_read(reader, checkpoint);
}

/* Makes the rename outlast a power cut, where the file system can. */
static void sync_folder(const char *path)
{
    HS_AUTO char *copy = hs_format("%s", path);
    int folder = copy ? open(dirname(copy), O_RDONLY | O_DIRECTORY | O_CLOEXEC) : -1;
    if (folder >= 0) {
        (void)fsync(folder);
        close(folder);
    }
}

static bool fill_and_rename(int fd, const char *draft, const char *path,
                            const hs_checkpoint *checkpoint)
{
    if (ftruncate(fd, 0) != 0)
        return hs_fail("cannot write %s: %s", draft, strerror(errno));
    if (!hs_checkpoint_write(checkpoint, &(hs_output){.fd = fd, .name = draft}))
        return false;
    return (fsync(fd) == 0 && rename(draft, path) == 0) ||
           hs_fail("cannot write %s: %s", path, strerror(errno));
}

bool hs_store_save(hs_store *store, const hs_checkpoint *checkpoint)
{
    HS_AUTO char *draft = hs_format("%s.saving", store->path);
    if (!draft)
        return false;
    int fd = open(draft, O_RDWR | O_CREAT | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC, 0666);
    if (fd < 0)
        return hs_fail("cannot create %s: %s", draft, strerror(errno));
    bool ours = lock(fd, draft);
    bool free_to_replace = ours && (store->exists || access(store->path, F_OK) != 0 ||
                                    hs_fail("%s is in use by another hs-sim", store->name));
    if (!free_to_replace || !fill_and_rename(fd, draft, store->path, checkpoint)) {
        if (ours)
            unlink(draft);
        close(fd);
        return false;
    }
    sync_folder(store->path);
    if (store->exists)
        close(store->lock);
    store->lock = fd;
    store->exists = true;
    return true;
}

void hs_store_close(hs_store *store)
{
    if (store->exists)
        close(store->lock);
    free(store->path);
    *store = (hs_store){0};
}
