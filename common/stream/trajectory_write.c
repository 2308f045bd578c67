#include "base/memory.h"
#include "stream/trajectory.h"

#include <math.h>

const char *const hs_moment_names[HS_MOMENTS] = {"G_xx", "G_yy", "G_zz", "G_xy", "G_xz",
                                                 "G_yz", "G_x",  "G_y",  "G_z"};
const char *const hs_array_names[6] = {"x", "y", "z", "vx", "vy", "vz"};

static bool write_particles(hs_writer *writer, const hs_system *system)
{
    hs_field fields[2];
    size_t count = 0;
    if (system->masses)
        fields[count++] = (hs_field){"mass", HS_F64, false, system->particles, system->masses};
    if (system->species)
        fields[count++] = (hs_field){"species", HS_WORD, false, system->particles, system->species};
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

bool hs_trajectory_write(hs_writer *writer, const hs_system *system, const hs_frame *frame)
{
    /* With no particle data a frame is one row, so that the text form is a table of moments. */
    bool row = !frame->position[0] && !frame->velocity[0];
    hs_field fields[3 + HS_MOMENTS + 6] = {{"run", HS_I64, row, 1, &frame->run},
                                           {"run_id", HS_I64, false, 1, &frame->run_id},
                                           {"t", HS_F64, row, 1, &frame->t}};
    size_t count = 3;
    for (int m = 0; m < HS_MOMENTS; m++)
        if (!isnan(frame->moments[m]))
            fields[count++] = (hs_field){hs_moment_names[m], HS_F64, row, 1, &frame->moments[m]};
    for (int a = 0; a < 6; a++) {
        const void *array = a < 3 ? frame->position[a] : frame->velocity[a - 3];
        if (array)
            fields[count++] =
                (hs_field){hs_array_names[a], frame->precision, true, system->particles, array};
    }
    for (const hs_field *f = fields; f < fields + count; f++)
        if (f->type != HS_I64 && f->count > 0 && !hs_field_is_finite(f))
            return hs_fail("in the frame at t = %.10g, %s is too large for a number; check the "
                           "input and its units",
                           frame->t, f->name);
    return hs_writer_record(writer, &(hs_record){"frame", fields, count});
}

bool hs_trajectory_end_run(hs_writer *writer, int64_t run)
{
    hs_field field = {"run", HS_I64, false, 1, &run};
    return hs_writer_record(writer, &(hs_record){"run_end", &field, 1});
}
