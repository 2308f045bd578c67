#include "formats/detect.h"

#include "base/memory.h"
#include "base/words.h"
#include "stream/forms.h"

#include <string.h>

enum { SAMPLE = 1 << 18 };

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

/* A count alone, any line, and then a line of several words. */
static bool looks_like_xyz(const char *text)
{
    size_t digits = strspn(text, "0123456789");
    text += digits + strspn(text + digits, " \t\r");
    if (digits == 0 || *text != '\n')
        return false;
    const char *third = strchr(text + 1, '\n');
    if (!third)
        return true;
    third += 1 + strspn(third + 1, " \t");
    char after = third[strcspn(third, " \t\r\n")];
    return after != '\r' && after != '\n';
}

static hs_file_format format_of(const char *text)
{
    if (starts_with(text, "ITEM:"))
        return HS_DUMP_FILE;
    if (looks_like_xyz(text))
        return HS_XYZ_FILE;
    if (*text == '#' && strstr(text, "# TimeStep Number-of-rows"))
        return HS_VECTOR_FILE;
    bool log = starts_with(text, "LAMMPS (") || strstr(text, "\nPer MPI rank memory") ||
               strstr(text, "\nLoop time of ");
    return log ? HS_LOG_FILE : HS_TABLE_FILE;
}

/* Text formats that nothing in their first lines tells from a table. */
static bool is_foreign_by_name(const char *path)
{
    const char *name = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    HS_AUTO char *copy = hs_format("%s", name);
    char *dot = copy ? strrchr(copy, '.') : NULL;
    if (dot && strcmp(dot, ".gz") == 0) {
        *dot = 0;
        dot = strrchr(copy, '.');
    }
    return hs_words_have("HISTORY CONFIG", name) ||
           (dot &&
            hs_words_have("gro pdb ent pqr pdbqt mol2 crd mdcrd crdbox trj inpcrd restrt rst7 "
                          "arc txyz history config psf prmtop parm7",
                          dot + 1));
}

/* It starts with the number -55555, but for the oldest version. */
static bool is_edr(const char *path, const char *bytes, size_t size)
{
    const char *dot = strrchr(path, '.');
    return size >= 4 && (memcmp(bytes, "\xff\xff\x26\xfd", 4) == 0 ||
                         (dot && strcmp(dot, ".edr") == 0 && memchr(bytes, 0, HS_MIN(size, 64))));
}

bool hs_format_detect(hs_source *source, hs_file_format *format)
{
    const char *file = hs_source_name(source);
    const char *bytes;
    ptrdiff_t size = hs_source_peek(source, SAMPLE, &bytes);
    if (size < 0) /* The fault lies ahead: the reader meets it in its turn, and may salvage. */
        size = hs_source_peek(source, 1, &bytes);
    if (size <= 0)
        return size == 0 && hs_fail("%s is empty; check the command that wrote it", file);
    size = HS_MIN(size, SAMPLE);
    HS_AUTO char *sample = hs_format("%.*s", (int)size, bytes);
    if (!sample)
        return false;
    if (starts_with(sample, HS_TEXT_MAGIC) || starts_with(sample, HS_BINARY_MAGIC))
        return hs_fail("%s is a stream already; leave hs-import out", file);
    *format = is_edr(file, bytes, (size_t)size) ? HS_EDR_FILE : HS_FOREIGN_FILE;
    if (*format == HS_EDR_FILE || strlen(sample) < (size_t)HS_MIN(size, 256) ||
        (is_foreign_by_name(file) && !starts_with(sample, "ITEM:")))
        return true;
    if (!strchr(sample, '\n')) /* lines that end in CR alone */
        for (char *c = sample; (c = strchr(c, '\r'));)
            *c = '\n';
    if (*sample == '#' && strstr(sample, "# Timestep Number-of-time-windows"))
        return hs_fail("%s holds the correlations of fix ave/correlate, which give no errors; "
                       "write the fluxes themselves, with fix ave/time",
                       file);
    *format = format_of(sample + strspn(sample, " \t\r\n"));
    return true;
}
