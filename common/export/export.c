#include "export/export.h"

#include "base/memory.h"
#include "export/formats.h"
#include "io/number.h"
#include "io/scratch.h"
#include "units/elements.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

enum { MOST_SPECIES = 1024 };

/* Neither format can interleave runs. Those of one slot come one after another, so slot 0 goes
 * straight to the output, and each other slot waits in a scratch file. */
typedef struct {
    hs_export_format format;
    hs_scene scene;
    hs_sink *sinks[HS_MAX_OPEN_RUNS];
    int files[HS_MAX_OPEN_RUNS];
    size_t runs;
} exporting;

static void exporting_free(exporting *e)
{
    for (size_t slot = 0; slot < HS_MAX_OPEN_RUNS; slot++) {
        if (slot > 0 && e->sinks[slot])
            close(e->files[slot]);
        hs_sink_close(&e->sinks[slot]);
    }
    free(e->scene.types);
}

/* Types stay as they were imported, and species that are all type numbers keep them. Others are
 * numbered in order of appearance. */
static bool set_types(hs_scene *scene)
{
    const hs_word *species = scene->system->species, *known[MOST_SPECIES];
    size_t count = scene->system->particles, kinds = 0;
    if (!(scene->types = hs_alloc(count, sizeof *scene->types)))
        return false;
    bool numbers = species;
    scene->elements = species;
    for (size_t i = 0; i < count; i++) {
        size_t kind = 0;
        while (species && kind < kinds && strcmp(known[kind]->text, species[i].text) != 0)
            kind++;
        if (kind == MOST_SPECIES)
            return hs_fail("more than the limit of %d species", MOST_SPECIES);
        if (species && kind == kinds) {
            int64_t number;
            known[kinds++] = &species[i];
            numbers &= hs_parse_integer(species[i].text, &number) && number > 0;
            scene->elements &= hs_element_mass(species[i].text) > 0;
        }
        scene->types[i] = kind + 1;
    }
    for (size_t i = 0; numbers && i < count; i++)
        scene->types[i] = (size_t)strtoll(species[i].text, NULL, 10);
    for (size_t i = 0; scene->system->types && i < count; i++)
        scene->types[i] = (size_t)scene->system->types[i];
    return true;
}

static bool begin(void *context, const hs_header *header, const hs_system *system,
                  const hs_frame *first)
{
    exporting *e = context;
    if (!first->position[0])
        return hs_fail("the trajectory has no positions to write; leave out hs-sim's --fields "
                       "moments, or use hs-cat --text for a table of the moments");
    bool si = hs_header_is(header, "units", "si");
    /* Energies are in eV, so a file that has them must not call its units `real`. */
    bool real = e->format == HS_TO_XYZ && !first->energy;
    const hs_units *units = &hs_unit_systems[!si ? HS_LJ : real ? HS_REAL : HS_METAL];
    double mass = hs_header_number(header, "mass");
    e->scene = (hs_scene){.system = system,
                          .units = units,
                          .common_mass = mass > 0 ? mass : !si,
                          .temperature = system->kT / units->boltzmann};
    return set_types(&e->scene);
}

static bool write_frame(void *context, const hs_run *run, const hs_frame *frame)
{
    exporting *e = context;
    hs_sink **sink = &e->sinks[run->slot];
    if (!*sink) {
        int fd = e->files[run->slot] = hs_scratch_open();
        if (fd < 0)
            return false;
        if (!(*sink = hs_sink_open(fd, "a scratch file (set TMPDIR)", false))) {
            close(fd);
            return false;
        }
    }
    (e->format == HS_TO_XYZ ? hs_export_xyz : hs_export_dump)(*sink, &e->scene, frame, run->frames);
    e->runs = HS_MAX(e->runs, run->number + 1);
    return hs_sink_ok(*sink);
}

static bool append_slot(exporting *e, size_t slot)
{
    char buffer[1 << 16];
    if (!hs_sink_flush(e->sinks[slot]))
        return false;
    for (off_t at = 0; hs_sink_ok(e->sinks[0]);) {
        ssize_t got = pread(e->files[slot], buffer, sizeof buffer, at);
        if (got <= 0)
            return got == 0 || hs_fail("cannot read a scratch file: %s", strerror(errno));
        hs_sink_write(e->sinks[0], buffer, (size_t)got);
        at += got;
    }
    return false;
}

bool hs_export(hs_reader *reader, hs_export_format format, const hs_output *output)
{
    static const hs_visitor visitor = {begin, write_frame, NULL};
    HS_SCOPED(exporting_free) exporting e = {.format = format};
    HS_SCOPED(hs_header_free) hs_header header = {0};
    HS_SCOPED(hs_origin_free) hs_origin origin = {0};
    if (output->gzip && isatty(output->fd))
        return hs_fail("gzip is not for a terminal; redirect the output to a file");
    if (!(e.sinks[0] = hs_sink_open(output->fd, output->name, output->gzip)) ||
        hs_trajectory_read(reader, &visitor, &e, &header, &origin) <= 0 || !hs_reader_last(reader))
        return false;
    for (size_t slot = 1; slot < HS_MAX_OPEN_RUNS; slot++)
        if (e.sinks[slot] && !append_slot(&e, slot))
            return false;
    hs_doubt doubt;
    for (size_t at = 0; hs_doubt_next(&header, &at, &doubt);)
        hs_note("the file cannot hold the doubt %s (%s): %s", doubt.word, doubt.quantities,
                doubt.advice);
    if (e.runs > 1)
        hs_note("%zu runs follow one another, each from step 0", e.runs);
    return hs_sink_finish(e.sinks[0]);
}
