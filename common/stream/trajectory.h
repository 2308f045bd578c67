/* Trajectories: streams of evenly spaced frames, from runs that may be interleaved. Quantities are
 * in the header's `units`: reduced ("hs", "lj") or "si". */
#ifndef HS_STREAM_TRAJECTORY_H
#define HS_STREAM_TRAJECTORY_H

#include "stream/origin.h"
#include "stream/reader.h"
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
    hs_type precision;                     /* HS_F32 or HS_F64, for the six arrays */
    const void *position[3], *velocity[3]; /* NULL where absent */
    double moments[HS_MOMENTS];            /* NaN where absent */
} hs_frame;

/* An item of one of a frame's six arrays. */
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

#endif
