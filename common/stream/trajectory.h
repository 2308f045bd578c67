/* Trajectories: streams of evenly spaced frames, from runs that may be interleaved. Quantities are
 * in the header's `units`: reduced ("hs", "lj") or "si". */
#ifndef HS_STREAM_TRAJECTORY_H
#define HS_STREAM_TRAJECTORY_H

#include "stream/doubt.h"
#include "stream/origin.h"
#include "stream/reader.h"
#include "stream/species.h"
#include "stream/system.h"
#include "stream/writer.h"

enum { HS_MAX_OPEN_RUNS = 64 };

/* Helfand moments: the time integrals of pressure times volume, and of the total heat current. */
typedef enum {
    HS_G_XX,
    HS_G_YY,
    HS_G_ZZ,
    HS_G_XY,
    HS_G_XZ,
    HS_G_YZ,
    HS_G_X,
    HS_G_Y,
    HS_G_Z,
    HS_MOMENTS
} hs_moment;

extern const char *const hs_moment_names[HS_MOMENTS]; /* "G_xx" and so on */
extern const char *const hs_array_names[6];           /* "x" to "vz" */

/* Every frame of a trajectory has the same parts, with the particles in the same order. */
typedef struct {
    int64_t run;    /* tells the runs of one stream apart */
    int64_t run_id; /* tells runs apart anywhere: equal only for the same physical run */
    double t;
    hs_type precision;                     /* HS_F32 or HS_F64, for all arrays */
    const void *position[3], *velocity[3]; /* NULL where absent */
    double moments[HS_MOMENTS];            /* NaN where absent */
    const double *currents; /* the time integrals of the system's currents: x, y and z of each */
    const void *energy;     /* the potential energy of each particle, or NULL */

    /* Only where the box breathes. `position` is then the path of each particle, to which the
     * scaling of the box adds nothing, and `place` is where it is in this box. */
    const double *box; /* three cell vectors */
    const void *place[3];
} hs_frame;

/* An item of one of a frame's arrays. */
static inline double hs_frame_item(const hs_frame *frame, const void *array, size_t i)
{
    return frame->precision == HS_F32 ? (double)((const float *)array)[i]
                                      : ((const double *)array)[i];
}

/* Starts a trajectory. `extra` holds the other keys: units, model, command and so on. Finish it
 * with hs_writer_end(), which also ends the runs that are open. Numbers that the reader would
 * refuse, such as nan, are refused here. */
hs_writer *hs_trajectory_open(const hs_output *output, const hs_system *system,
                              const hs_header *extra);
bool hs_trajectory_write(hs_writer *writer, const hs_system *system, const hs_frame *frame);
bool hs_trajectory_end_run(hs_writer *writer, int64_t run);

/* Writes the moments and `flux_currents` of a system that has a `flux_dt`. */
bool hs_trajectory_write_fluxes(hs_writer *writer, const hs_system *system, const hs_frame *frame);

/* For a doubt that arises after the header was written. Readers add it to their header, so it is
 * there when hs_trajectory_read() returns. Nothing is noted: hs_doubt_raise() does that. */
bool hs_trajectory_doubt(hs_writer *writer, const char *word, const char *quantities,
                         const char *advice);

/* The run that a frame belongs to, as its reader sees it. */
typedef struct {
    size_t slot;   /* below HS_MAX_OPEN_RUNS; free for another run once this one has ended */
    size_t number; /* counts runs in order of appearance, over all streams */
    size_t frames; /* those before the current one; at the end, all */
} hs_run;

/* `begin` comes once, before the first frame, which it is shown. Its header and system last until
 * the reading ends. `end_run` comes for every run, and may be NULL. */
typedef struct {
    bool (*begin)(void *context, const hs_header *header, const hs_system *system,
                  const hs_frame *first);
    bool (*frame)(void *context, const hs_run *run, const hs_frame *frame);
    bool (*end_run)(void *context, const hs_run *run);
} hs_visitor;

/* Reads the next stream, and those after it that have the same state and dt, as more runs. Returns
 * 1, 0 if no stream is left, or -1. It checks that frames are whole, finite and evenly spaced, and
 * that no run comes twice. It fills `header`, ready to be inherited, and `origin`: both the
 * caller's to free. To refuse a second state, call hs_reader_last() afterwards. */
int hs_trajectory_read(hs_reader *reader, const hs_visitor *visitor, void *context,
                       hs_header *header, hs_origin *origin);

/* The same, and shows the fluxes that have an interval of their own to a second visitor, as frames
 * without particles. Its system has that interval as `dt`, and their currents as `currents`. The
 * two visitors' calls come in any order, and their runs may cover different times. */
int hs_trajectory_read_both(hs_reader *reader, const hs_visitor *visitor, void *context,
                            const hs_visitor *flux_visitor, void *flux_context, hs_header *header,
                            hs_origin *origin);

#endif
