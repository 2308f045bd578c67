#include "base/memory.h"
#include "io/number.h"
#include "stream/trajectory.h"

#include <math.h>

const char *const hs_moment_names[HS_MOMENTS] = {"G_xx", "G_yy", "G_zz", "G_xy", "G_xz",
                                                 "G_yz", "G_x",  "G_y",  "G_z"};
const char *const hs_array_names[6] = {"x", "y", "z", "vx", "vy", "vz"};

double hs_box_volume(const double box[3][3])
{
    const double *a = box[0], *b = box[1], *c = box[2];
    return fabs(a[0] * (b[1] * c[2] - b[2] * c[1]) + a[1] * (b[2] * c[0] - b[0] * c[2]) +
                a[2] * (b[0] * c[1] - b[1] * c[0]));
}

static bool set_known(hs_header *header, const char *key, double value)
{
    return !(value > 0 && isfinite(value)) || hs_header_set_number(header, key, value);
}

static bool describe(hs_header *header, const hs_system *system)
{
    double particles = (double)system->particles, mass = 0, box[9];
    double cell = hs_box_volume(system->box);
    double volume = system->volume > 0 ? system->volume : cell;
    for (size_t i = 0; system->masses && i < system->particles; i++)
        mass += system->masses[i];
    for (int i = 0; i < 9; i++)
        box[i] = system->box[i / 3][i % 3];
    return hs_header_set(header, "kind", "trajectory") &&
           set_known(header, "particles", particles) &&
           set_known(header, "density", hs_round_digits(particles / volume, 13)) &&
           (cell == 0 || hs_header_set_numbers(header, "box", box, 9)) &&
           set_known(header, "volume", volume) &&
           set_known(header, "mass", hs_round_digits(mass / particles, 12)) &&
           set_known(header, "kT", system->kT) && set_known(header, "dt", system->dt) &&
           (cell == 0 ||
            hs_header_set(header, "positions", system->unwrapped ? "unwrapped" : "wrapped"));
}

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
    if (!describe(&header, system) || !hs_header_copy(&header, extra))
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
    return hs_writer_record(writer, &(hs_record){"frame", fields, count});
}

bool hs_trajectory_end_run(hs_writer *writer, int64_t run)
{
    hs_field field = {"run", HS_I64, false, 1, &run};
    return hs_writer_record(writer, &(hs_record){"run_end", &field, 1});
}
