#include "structure/cell.h"

#include "base/dot.h"
#include "base/error.h"

#include <math.h>
#include <string.h>

static const double MOST_FRAMES = 1e9;

void hs_cross(const double a[3], const double b[3], double product[3])
{
    for (int k = 0; k < 3; k++)
        product[k] = a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3];
}

bool hs_cell_of_box(hs_cell *cell, const double box[3][3])
{
    cell->spacing = cell->flight = NAN;
    memcpy(cell->edge, box, sizeof cell->edge);
    for (int a = 0; a < 3; a++)
        hs_cross(cell->edge[(a + 1) % 3], cell->edge[(a + 2) % 3], cell->dual[a]);
    double determinant = hs_dot3(cell->edge[0], cell->dual[0]);
    if (!isnormal(determinant))
        return hs_fail("the trajectory has no periodic box with a volume; give one with "
                       "--set box=...");
    for (int a = 0; a < 3; a++) {
        for (int k = 0; k < 3; k++)
            cell->dual[a][k] /= determinant;
        cell->height[a] = 1 / sqrt(hs_dot3(cell->dual[a], cell->dual[a]));
    }
    cell->volume = fabs(determinant);
    return true;
}

bool hs_cell_init(hs_cell *cell, const hs_header *header, const hs_system *system,
                  const hs_frame *first)
{
    if (!first->position[0])
        return hs_fail("the trajectory has no positions; leave out hs-sim's --fields moments, "
                       "or import a file that holds them");
    if (!hs_cell_of_box(cell, system->box))
        return false;
    double density = (double)system->particles / cell->volume;
    cell->spacing = 1 / cbrt(density);
    double speed = sqrt(system->kT * density / hs_header_mass_density(header));
    cell->flight = speed * system->dt > 0 ? cell->spacing / (speed * system->dt) : NAN;
    return true;
}

bool hs_need_fixed_box(const hs_system *system)
{
    return !system->breathes ||
           hs_fail("-q and --static need a fixed box: a wave must fit the box, so its length would "
                   "change from frame to frame, and a barostat drives the longest ones. Run again "
                   "at the mean volume; --rdf and the msd serve this run as it is");
}

void hs_cell_wave(const hs_cell *cell, const int n[3], double q[3])
{
    for (int k = 0; k < 3; k++) {
        q[k] = 0;
        for (int a = 0; a < 3; a++)
            q[k] += 2 * M_PI * n[a] * cell->dual[a][k];
    }
}

void hs_cell_fraction(const hs_cell *cell, const hs_frame *frame, size_t particle, double s[3])
{
    double r[3];
    for (int k = 0; k < 3; k++)
        r[k] = hs_frame_item(frame, frame->position[k], particle);
    for (int a = 0; a < 3; a++)
        s[a] = hs_dot3(cell->dual[a], r);
}

void hs_cell_position(const hs_cell *cell, const double s[3], double r[3])
{
    for (int k = 0; k < 3; k++)
        r[k] = s[0] * cell->edge[0][k] + s[1] * cell->edge[1][k] + s[2] * cell->edge[2][k];
}

size_t hs_cell_frames(const hs_cell *cell, double flights, size_t unknown)
{
    if (isnan(cell->flight))
        return unknown;
    /* The margin keeps a whole number of frames from depending on rounding. */
    return (size_t)fmax(1, fmin(flights * cell->flight * (1 + 1e-9), MOST_FRAMES));
}
