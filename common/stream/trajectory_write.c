#include "base/memory.h"
#include "stream/frame_fields.h"
#include "stream/trajectory.h"

#include <math.h>
#include <string.h>

const char *const hs_moment_names[HS_MOMENTS] = {"G_xx", "G_yy", "G_zz", "G_xy", "G_xz",
                                                 "G_yz", "G_x",  "G_y",  "G_z"};
const char *const hs_array_names[6] = {"x", "y", "z", "vx", "vy", "vz"};

static bool write_particles(hs_writer *writer, const hs_system *system)
{
    hs_field fields[4];
    size_t count = 0;
    if (system->masses)
        fields[count++] = (hs_field){"mass", HS_F64, false, system->particles, system->masses};
    if (system->species)
        fields[count++] = (hs_field){"species", HS_WORD, false, system->particles, system->species};
    if (system->charges)
        fields[count++] = (hs_field){"charge", HS_F64, false, system->particles, system->charges};
    if (system->types)
        fields[count++] = (hs_field){"type", HS_I64, false, system->particles, system->types};
    return count == 0 || hs_writer_record(writer, &(hs_record){"particles", fields, count});
}

hs_writer *hs_trajectory_open(const hs_output *output, const hs_system *system,
                              const hs_header *extra)
{
    HS_SCOPED(hs_header_free) hs_header header = {0};
    if (!hs_system_check_masses(system) || !hs_system_describe(system, &header) ||
        !hs_header_copy(&header, extra) || !hs_system_read(&header, &(hs_system){0}))
        return NULL;
    hs_writer *writer = hs_writer_open(output, &header);
    if (writer && !write_particles(writer, system))
        hs_writer_close(&writer);
    return writer;
}

static size_t list_arrays(const hs_system *system, const hs_frame *frame, hs_field *fields)
{
    size_t count = 0;
    hs_frame copy = *frame;
    if (system->breathes && frame->box)
        fields[count++] = (hs_field){"box", HS_F64, false, 9, frame->box};
    for (int a = 0; a < HS_ARRAYS; a++) {
        const void *array = *hs_frame_array(&copy, a);
        if (array)
            fields[count++] =
                (hs_field){hs_array_name(a), frame->precision, true, system->particles, array};
    }
    return count;
}

static bool write_frame(hs_writer *writer, const hs_system *system, const hs_frame *frame,
                        bool fluxes)
{
    /* With no particle data a frame is one row, so that the text form is a table of moments. */
    bool row = !fluxes && !frame->position[0] && !frame->velocity[0];
    const hs_word *currents = fluxes ? system->flux_currents : system->currents;
    size_t components = 3 * (fluxes ? system->flux_current_count : system->current_count);
    hs_word names[3 * HS_MAX_CURRENTS];
    hs_field fields[4 + HS_MOMENTS + HS_ARRAYS + HS_COUNT(names)];
    size_t count = 0;
    fields[count++] = (hs_field){"run", HS_I64, row, 1, &frame->run};
    fields[count++] = (hs_field){"run_id", HS_I64, false, 1, &frame->run_id};
    fields[count++] = (hs_field){"t", HS_F64, row, 1, &frame->t};
    for (int m = 0; m < HS_MOMENTS; m++)
        if (!isnan(frame->moments[m]))
            fields[count++] = (hs_field){hs_moment_names[m], HS_F64, row, 1, &frame->moments[m]};
    for (size_t c = 0; c < components; c++) {
        hs_current_field(&names[c], currents[c / 3].text, c % 3);
        fields[count++] = (hs_field){names[c].text, HS_F64, row, 1, &frame->currents[c]};
    }
    count += fluxes ? 0 : list_arrays(system, frame, fields + count);
    for (const hs_field *f = fields; f < fields + count; f++)
        if (f->type != HS_I64 && f->count > 0 && !hs_field_is_finite(f))
            return hs_fail("in the frame at t = %.10g, %s is too large for a number; check the "
                           "input and its units",
                           frame->t, f->name);
    return hs_writer_record(writer, &(hs_record){fluxes ? "fluxes" : "frame", fields, count});
}

bool hs_trajectory_write(hs_writer *writer, const hs_system *system, const hs_frame *frame)
{
    return write_frame(writer, system, frame, false);
}

bool hs_trajectory_write_fluxes(hs_writer *writer, const hs_system *system, const hs_frame *frame)
{
    return write_frame(writer, system, frame, true);
}

/* A record holds no long text, so that of a doubt goes word by word. */
bool hs_trajectory_doubt(hs_writer *writer, const char *word, const char *quantities,
                         const char *advice)
{
    HS_AUTO char *text = hs_format("%s %s: %s", word, quantities, advice);
    HS_AUTO hs_word *words = text ? hs_alloc(strlen(text), sizeof *words) : NULL;
    size_t count = 0;
    for (const char *at = text; words && *(at += strspn(at, " #")); count++) {
        size_t length = HS_MIN(strcspn(at, " "), HS_WORD_SIZE - 1);
        for (size_t i = 0; i < length; i++, at++)
            words[count].text[i] = (unsigned char)*at < ' ' || *at == 0x7f ? '?' : *at;
    }
    hs_field field = {"text", HS_WORD, false, count, words};
    return words && hs_writer_record(writer, &(hs_record){"doubt", &field, 1});
}

bool hs_trajectory_end_run(hs_writer *writer, int64_t run)
{
    hs_field field = {"run", HS_I64, false, 1, &run};
    return hs_writer_record(writer, &(hs_record){"run_end", &field, 1});
}
