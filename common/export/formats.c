#include "export/formats.h"

#include "base/dot.h"

#include <math.h>

static void put_numbers(hs_sink *sink, const double *values, size_t count, hs_type precision)
{
    for (size_t i = 0; i < count; i++)
        hs_sink_printf(sink, " %.*g", precision == HS_F32 ? 9 : 15, values[i]);
}

static void get_vector(const hs_frame *frame, const void *const arrays[3], size_t i, double scale,
                       double vector[3])
{
    for (int k = 0; k < 3; k++)
        vector[k] = hs_frame_item(frame, arrays[k], i) * scale;
}

/* A box that breathes is written with the places of the particles in it, not with their paths. */
static const void *const *positions_of(const hs_frame *frame)
{
    return frame->box ? frame->place : frame->position;
}

static void get_box(const hs_scene *scene, const hs_frame *frame, double box[3][3])
{
    for (int i = 0; i < 9; i++)
        box[i / 3][i % 3] =
            (frame->box ? frame->box[i] : scene->system->box[i / 3][i % 3]) / scene->units->length;
}

/* The charge and the potential energy, where they are known. */
static void put_extras(hs_sink *sink, const hs_scene *scene, const hs_frame *frame, size_t i)
{
    const hs_units *units = scene->units;
    if (scene->system->charges)
        hs_sink_printf(sink, " %.11g",
                       scene->system->charges[i] / (units->reduced ? 1 : HS_ELEMENTARY_CHARGE));
    if (frame->energy)
        put_numbers(sink, &(double){hs_frame_item(frame, frame->energy, i) / units->energy}, 1,
                    frame->precision);
}

static bool has_type_column(const hs_scene *scene)
{
    return scene->system->types || (scene->system->species && !scene->elements);
}

static void put_xyz_head(hs_sink *sink, const hs_scene *scene, const hs_frame *frame, size_t index)
{
    const hs_system *system = scene->system;
    const hs_units *units = scene->units;
    bool masses = hs_scene_mass(scene, 0) > 0;
    double box[3][3];
    get_box(scene, frame, box);
    hs_sink_printf(sink, "%zu\nLattice=\"", system->particles);
    for (int i = 0; i < 9; i++)
        hs_sink_printf(sink, "%s%.15g", i ? " " : "", box[i / 3][i % 3]);
    hs_sink_printf(sink, "\" Properties=species:S:1:pos:R:3%s%s%s%s%s pbc=\"T T T\" step=%zu",
                   !frame->velocity[0] ? ""
                   : masses            ? ":momenta:R:3"
                                       : ":vel:R:3",
                   masses ? ":masses:R:1" : "", has_type_column(scene) ? ":type:I:1" : "",
                   system->charges ? ":initial_charges:R:1" : "",
                   frame->energy ? ":energies:R:1" : "", index);
    if (system->dt > 0)
        hs_sink_printf(sink, " time%s=%.12g", units->reduced ? "" : "_fs",
                       (double)index * system->dt / (units->reduced ? 1 : HS_FEMTOSECOND));
    if (scene->temperature > 0)
        hs_sink_printf(sink, " hs_temperature=%.12g", scene->temperature);
    hs_sink_printf(sink, " hs_units=%s%s\n", hs_unit_names[units - hs_unit_systems],
                   frame->box          ? ""
                   : system->unwrapped ? " hs_positions=unwrapped"
                                       : " hs_positions=wrapped");
}

void hs_export_xyz(hs_sink *sink, const hs_scene *scene, const hs_frame *frame, size_t index)
{
    const hs_system *system = scene->system;
    const hs_units *units = scene->units;
    put_xyz_head(sink, scene, frame, index);
    for (size_t i = 0; i < system->particles; i++) {
        double vector[3], mass = hs_scene_mass(scene, i);
        hs_sink_text(sink, scene->elements ? system->species[i].text : "X");
        get_vector(frame, positions_of(frame), i, 1 / units->length, vector);
        put_numbers(sink, vector, 3, frame->precision);
        if (frame->velocity[0]) {
            double scale = mass == 0 ? units->time : mass * (units->reduced ? 1 : HS_ASE_TIME);
            get_vector(frame, frame->velocity, i, scale / units->length, vector);
            put_numbers(sink, vector, 3, frame->precision);
        }
        if (mass > 0)
            hs_sink_printf(sink, " %.11g", mass);
        if (has_type_column(scene))
            hs_sink_printf(sink, " %zu", scene->types[i]);
        put_extras(sink, scene, frame, i);
        hs_sink_text(sink, "\n");
    }
}

/* LAMMPS wants the first cell vector along x and the second in the xy plane. The rows of `axes`
 * are those directions; for a box that is so already, they are x, y and z. */
static void find_axes(double box[3][3], double axes[3][3])
{
    double along = hs_dot3(box[0], box[1]) / hs_dot3(box[0], box[0]);
    for (int k = 0; k < 3; k++) {
        axes[0][k] = box[0][k];
        axes[1][k] = box[1][k] - along * box[0][k];
    }
    for (int a = 0; a < 2; a++) {
        double length = sqrt(hs_dot3(axes[a], axes[a]));
        for (int k = 0; k < 3; k++)
            axes[a][k] /= length;
    }
    for (int k = 0; k < 3; k++)
        axes[2][k] = axes[0][(k + 1) % 3] * axes[1][(k + 2) % 3] -
                     axes[0][(k + 2) % 3] * axes[1][(k + 1) % 3];
}

static void put_dump_box(hs_sink *sink, double box[3][3], double axes[3][3])
{
    double cell[3][3];
    for (int i = 0; i < 9; i++)
        cell[i / 3][i % 3] = hs_dot3(box[i / 3], axes[i % 3]);
    double hand = cell[2][2] < 0 ? -1 : 1; /* -c spans the same lattice */
    double xy = cell[1][0], xz = hand * cell[2][0], yz = hand * cell[2][1];
    double rows[3][3] = {{fmin(0, xy) + fmin(0, xz), cell[0][0] + fmax(0, xy) + fmax(0, xz), xy},
                         {fmin(0, yz), cell[1][1] + fmax(0, yz), xz},
                         {0, hand * cell[2][2], yz}};
    bool tilted = xy != 0 || xz != 0 || yz != 0;
    hs_sink_printf(sink, "ITEM: BOX BOUNDS %spp pp pp\n", tilted ? "xy xz yz " : "");
    for (int k = 0; k < 3; k++) {
        hs_sink_printf(sink, "%.15g", rows[k][0]);
        put_numbers(sink, &rows[k][1], tilted ? 2 : 1, HS_F64);
        hs_sink_text(sink, "\n");
    }
}

static void put_turned(hs_sink *sink, double axes[3][3], const double vector[3], hs_type precision)
{
    double turned[3] = {hs_dot3(axes[0], vector), hs_dot3(axes[1], vector),
                        hs_dot3(axes[2], vector)};
    put_numbers(sink, turned, 3, precision);
}

void hs_export_dump(hs_sink *sink, const hs_scene *scene, const hs_frame *frame, size_t index)
{
    const hs_system *system = scene->system;
    const hs_units *units = scene->units;
    bool masses = hs_scene_mass(scene, 0) > 0;
    double box[3][3], axes[3][3], vector[3];
    get_box(scene, frame, box);
    find_axes(box, axes);
    if (index == 0)
        hs_sink_printf(sink, "ITEM: UNITS\n%s\n", hs_unit_names[units - hs_unit_systems]);
    if (system->dt > 0)
        hs_sink_printf(sink, "ITEM: TIME\n%.12g\n", (double)index * system->dt / units->time);
    hs_sink_printf(sink, "ITEM: TIMESTEP\n%zu\nITEM: NUMBER OF ATOMS\n%zu\n", index,
                   system->particles);
    put_dump_box(sink, box, axes);
    hs_sink_printf(sink, "ITEM: ATOMS id type%s%s %s%s%s%s\n", scene->elements ? " element" : "",
                   masses ? " mass" : "", system->unwrapped && !frame->box ? "xu yu zu" : "x y z",
                   frame->velocity[0] ? " vx vy vz" : "", system->charges ? " q" : "",
                   frame->energy ? " c_pe" : "");
    for (size_t i = 0; i < system->particles; i++) {
        hs_sink_printf(sink, "%zu %zu", i + 1, scene->types[i]);
        if (scene->elements)
            hs_sink_printf(sink, " %s", system->species[i].text);
        if (masses)
            hs_sink_printf(sink, " %.11g", hs_scene_mass(scene, i));
        get_vector(frame, positions_of(frame), i, 1 / units->length, vector);
        put_turned(sink, axes, vector, frame->precision);
        if (frame->velocity[0]) {
            get_vector(frame, frame->velocity, i, units->time / units->length, vector);
            put_turned(sink, axes, vector, frame->precision);
        }
        put_extras(sink, scene, frame, i);
        hs_sink_text(sink, "\n");
    }
}
