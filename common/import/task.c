#include "import/task.h"

#include "base/memory.h"
#include "io/number.h"
#include "stream/forms.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { SAMPLE = 1 << 18, HOTTEST_REDUCED = 30 };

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

bool hs_task_detect(hs_task *task)
{
    const char *bytes;
    ptrdiff_t size = hs_source_peek(task->source, SAMPLE, &bytes);
    if (size < 0) /* The fault lies ahead: the reader meets it in its turn, and may salvage. */
        size = hs_source_peek(task->source, 1, &bytes);
    if (size <= 0)
        return size == 0 && hs_fail("%s is empty; check the command that wrote it", task->file);
    size = HS_MIN(size, SAMPLE);
    HS_AUTO char *sample = hs_format("%.*s", (int)size, bytes);
    if (!sample)
        return false;
    if (starts_with(sample, HS_TEXT_MAGIC) || starts_with(sample, HS_BINARY_MAGIC))
        return hs_fail("%s is a stream already; leave hs-import out", task->file);
    if (strlen(sample) < (size_t)HS_MIN(size, 256))
        return hs_fail("%s is a binary file; convert it to a LAMMPS text dump or extended XYZ, as "
                       "with 'ase convert', or unpack it if it is not gzip",
                       task->file);
    if (!strchr(sample, '\n')) /* lines that end in CR alone */
        for (char *c = sample; (c = strchr(c, '\r'));)
            *c = '\n';
    if (*sample == '#' && strstr(sample, "# Timestep Number-of-time-windows"))
        return hs_fail("%s holds the correlations of fix ave/correlate, which give no errors; "
                       "write the fluxes themselves, with fix ave/time",
                       task->file);
    task->format = format_of(sample + strspn(sample, " \t\r\n"));
    return true;
}

int hs_task_next_file(hs_task *task)
{
    if (task->paths_left == 0)
        return 0;
    bool first = !task->file;
    hs_file_format before = task->format;
    const char *path = *task->paths++;
    task->paths_left--;
    hs_source_close(&task->owned);
    task->source = task->owned = hs_source_open(path);
    task->file = strcmp(path, "-") == 0 ? "standard input" : path;
    if (!task->source || !hs_task_detect(task))
        return -1;
    if (first || task->format == before)
        return 1;
    hs_set_error("%s has another format than the file before it; import them apart", task->file);
    return -1;
}

bool hs_task_settle_units(hs_task *task, hs_place place, const char *stated, hs_unit_system usual)
{
    static const char *const meanings[] = {[HS_LJ] = "reduced, so that numbers pass as they are",
                                           [HS_REAL] = "Angstrom, fs, dalton",
                                           [HS_GROMACS] = "nm, ps, bar"};
    int system = task->units ? (int)(task->units - hs_unit_systems) : task->options->units;
    int found = stated ? hs_units_find(stated) : system;
    if (stated && found < 0)
        return hs_place_fail(place,
                             "the units '%.20s' are not known here; convert the file to lj, "
                             "real, metal or si",
                             stated);
    if (system >= 0 && found != system)
        return hs_place_fail(place, "the file's units are %s, not %s; %s", stated,
                             hs_unit_names[system],
                             task->units ? "import the parts apart" : "leave --units out");
    if (found < 0) {
        task->units_assumed = true;
        found = (int)usual;
        hs_note("%s does not state its units; taking %s (%s). For others, give --units", place.file,
                hs_unit_names[usual], meanings[usual]);
    }
    task->units = &hs_unit_systems[found];
    return true;
}

bool hs_task_salvage(hs_task *task, const char *things)
{
    if (!task->options->salvage)
        return hs_fail("%s; --salvage keeps the whole %s", hs_error(), things);
    hs_note("%s; keeping the whole %s", hs_error(), things);
    task->salvaged = true;
    return true;
}

static bool set_positive(hs_header *header, const char *key, double value)
{
    return value == 0 || hs_header_set_number(header, key, hs_round_digits(value, 12));
}

hs_writer *hs_task_start(const hs_task *task, hs_system *system, double temperature, double mass)
{
    const hs_units *units = task->units;
    if (task->units_assumed && units->reduced && temperature > HOTTEST_REDUCED) {
        hs_set_error("%s: a temperature of %g looks like kelvin; give --units (lj, if it is not)",
                     task->file, temperature);
        return NULL;
    }
    system->kT = hs_round_digits(temperature * units->boltzmann, 15);
    HS_SCOPED(hs_header_free) hs_header header = {0};
    bool ok = hs_header_set(&header, "model", "imported") &&
              hs_header_set(&header, "units", units->reduced ? "lj" : "si") &&
              set_positive(&header, "temperature", temperature) &&
              set_positive(&header, "mass", mass * units->mass) &&
              hs_header_override(&header, task->extra);
    return ok ? hs_trajectory_open(task->output, system, &header) : NULL;
}

/* FNV-1a over whole words, with a shift so that the high bits reach the low ones. */
int64_t hs_fold_run_id(int64_t run_id, const double *values, size_t count)
{
    uint64_t hash = (uint64_t)run_id;
    for (size_t i = 0; i < count; i++) {
        uint64_t bits;
        memcpy(&bits, &values[i], sizeof bits);
        hash = (hash ^ bits) * 0x100000001b3;
        hash ^= hash >> 29;
    }
    return (int64_t)(hash & INT64_MAX);
}
