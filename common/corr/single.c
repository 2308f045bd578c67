#include "corr/single.h"

#include "base/memory.h"
#include "corr/lag_range.h"
#include "corr/single_origins.h"
#include "result/from_trajectory.h"
#include "stats/blocks.h"
#include "stats/jackknife.h"
#include "structure/cell.h"
#include "units/units.h"

#include <math.h>

enum { VACF, MSD, QUANTITIES };
enum { KEPT_ORIGINS = 32, LEAST_LAGS = 32, USUAL_LAGS = 200, MOST_AUTO_LAGS = 4000 };
enum { MOST_LAGS = 200000, BLOCK_LAGS = 2, LANES = 8 };
static const double LAG_FLIGHTS = 10;

/* A step of more than half the box looks like a shorter one in the other direction. If none comes
 * near a half, none was beyond it. */
static const double LONGEST_STEP = 0.4;

typedef struct {
    double max_lag, dt;
    size_t every, particles, longest_run, runs;
    size_t length; /* of the velocities in a state, padded; as many positions follow */
    bool si, velocities, positions, wrapped, lost;
    hs_cell cell;
    double *state;
    double *tracks[HS_MAX_OPEN_RUNS]; /* unwrapped fractions of the cell, in the frame before */
    hs_origins origins;
    hs_blocks *blocks;
} single;

static void single_free(single *s)
{
    free(s->state);
    for (size_t slot = 0; slot < HS_MAX_OPEN_RUNS; slot++)
        free(s->tracks[slot]);
    hs_origins_free(&s->origins);
    hs_blocks_free(&s->blocks);
}

/* The separate lanes let the compiler use vectors without reordering a sum. */
static void compare(void *context, const double *then, const double *now, double *sums)
{
    const single *s = context;
    double products[LANES] = {0}, squares[LANES] = {0};
    for (size_t i = 0; i < s->length; i += LANES)
#pragma GCC unroll 8
        for (size_t k = 0; k < LANES; k++) {
            double step = now[s->length + i + k] - then[s->length + i + k];
            products[k] += now[i + k] * then[i + k];
            squares[k] += step * step;
        }
    for (size_t k = 0; k < LANES; k++) {
        sums[VACF] += products[k];
        sums[MSD] += squares[k];
    }
}

static bool choose_lags(single *s)
{
    size_t lags = hs_cell_frames(&s->cell, LAG_FLIGHTS, USUAL_LAGS);
    lags = HS_MAX(HS_MIN(lags, (size_t)MOST_AUTO_LAGS), (size_t)LEAST_LAGS);
    if (!isnan(s->max_lag) && !hs_lags_in(s->max_lag, s->dt, s->si, MOST_LAGS, &lags))
        return false;
    s->origins = (hs_origins){
        .size = 2 * s->length,
        .quantities = QUANTITIES,
        .max_lag = lags,
        .spacing = s->every ? s->every : hs_origins_spacing(lags, KEPT_ORIGINS),
        .compare = compare,
        .context = s,
    };
    return true;
}

static bool begin(void *context, const hs_header *header, const hs_system *system,
                  const hs_frame *first)
{
    single *s = context;
    s->velocities = first->velocity[0];
    s->positions = first->position[0];
    s->wrapped = !system->unwrapped && !system->breathes;
    s->si = hs_header_is(header, "units", "si");
    s->particles = system->particles;
    s->length = (3 * s->particles + LANES - 1) / LANES * LANES;
    s->cell.flight = NAN;
    if ((s->positions || !s->velocities) && !hs_cell_init(&s->cell, header, system, first))
        return false;
    return hs_header_need(header, "dt", &s->dt) && choose_lags(s) &&
           (s->state = hs_alloc(s->origins.size, sizeof(double))) &&
           (s->blocks = hs_blocks_new(hs_origins_width(&s->origins)));
}

static bool unwrap(single *s, const hs_run *run, const hs_frame *frame, double *positions)
{
    double **track = &s->tracks[run->slot];
    if (!*track && !(*track = hs_alloc(3 * s->particles, sizeof(double))))
        return false;
    for (size_t i = 0; i < s->particles; i++) {
        double now[3], *before = *track + 3 * i;
        hs_cell_fraction(&s->cell, frame, i, now);
        for (int a = 0; a < 3; a++) {
            if (run->frames > 0) {
                now[a] -= rint(now[a] - before[a]);
                s->lost |= fabs(now[a] - before[a]) > LONGEST_STEP;
            }
            before[a] = now[a];
        }
        hs_cell_position(&s->cell, now, positions + 3 * i);
    }
    return true;
}

static void gather(const single *s, const hs_frame *frame, const void *const arrays[3], double *to)
{
    for (size_t i = 0; i < s->particles; i++)
        for (int k = 0; k < 3; k++)
            to[3 * i + k] = hs_frame_item(frame, arrays[k], i);
}

static bool add_frame(void *context, const hs_run *run, const hs_frame *frame)
{
    single *s = context;
    if (s->velocities)
        gather(s, frame, frame->velocity, s->state);
    if (s->positions && !s->wrapped)
        gather(s, frame, frame->position, s->state + s->length);
    else if (s->positions && !unwrap(s, run, frame, s->state + s->length))
        return false;
    s->longest_run = HS_MAX(s->longest_run, run->frames + 1);
    s->runs = HS_MAX(s->runs, run->number + 1);
    double *sums = hs_blocks_add(s->blocks, run->number, 1);
    return sums && hs_origins_add(&s->origins, run, s->state, sums);
}

/* A range that was not asked for shrinks until the runs hold enough blocks for errors. */
static size_t usable_lags(const single *s)
{
    size_t lags = HS_MIN(s->origins.max_lag, s->longest_run - 1);
    if (isnan(s->max_lag) && s->runs < HS_FEW_BLOCKS) {
        size_t pieces = (HS_FEW_BLOCKS + s->runs - 1) / s->runs;
        lags = HS_MIN(lags, HS_MAX(s->longest_run / (pieces * BLOCK_LAGS), (size_t)1));
    }
    if (!isnan(s->max_lag) && lags < s->origins.max_lag)
        hs_note("the longest run reaches only t = %s; run longer for the rest of --max-lag",
                hs_show_time((double)lags * s->dt, s->si).text);
    return lags;
}

static double total(const single *s, size_t lag, size_t quantity, size_t omit)
{
    return hs_blocks_total(s->blocks, hs_origins_index(&s->origins, lag, quantity), omit);
}

static bool add_means(const single *s, const char *name, size_t quantity, bool known,
                      hs_table *table)
{
    hs_column *column = hs_table_add_measured(table, name);
    for (size_t lag = 0; column && known && lag < table->rows; lag++)
        for (size_t sample = 0; sample <= table->blocks; sample++) {
            double terms = total(s, lag, QUANTITIES, sample) * (double)s->particles;
            hs_table_put(table, column, lag, sample,
                         terms > 0 ? total(s, lag, quantity, sample) / terms : NAN);
        }
    return column;
}

static bool make_table(single *s, hs_table *table)
{
    size_t lags = usable_lags(s);
    if (!hs_blocks_finish(s->blocks, (double)(BLOCK_LAGS * lags)))
        return false;
    size_t blocks = hs_blocks_count(s->blocks);
    hs_column *t, *origins;
    if (!hs_table_init(table, lags + 1, blocks, hs_blocks_weights(s->blocks)) ||
        !(t = hs_table_add_key(table, "t")) || !add_means(s, "vacf", VACF, s->velocities, table) ||
        !add_means(s, "msd", MSD, s->positions && !s->lost, table) ||
        !(origins = hs_table_add_number(table, "origins")))
        return false;
    for (size_t lag = 0; lag <= lags; lag++) {
        t->values[lag] = (double)lag * s->dt;
        origins->values[lag] = total(s, lag, QUANTITIES, blocks);
    }
    hs_table_set_errors(table);
    if (blocks < HS_FEW_BLOCKS / 2)
        hs_note("the runs are too short for errors at these lags; run longer, or give a smaller "
                "--max-lag");
    return true;
}

bool hs_single_correlations(hs_reader *reader, double max_lag, size_t every, hs_result *result)
{
    static const hs_visitor visitor = {.begin = begin, .frame = add_frame};
    static const char too_far[] = "the frames are too far apart to unwrap the positions; save them "
                                  "more often, or unwrapped";
    HS_SCOPED(single_free) single s = {.max_lag = max_lag, .every = every};
    if (!hs_result_from_trajectory(reader, &visitor, &s, "self-correlation", result))
        return false;
    if (s.longest_run < 2)
        return hs_fail("a correlation in time needs more than one frame; for one, use --static or "
                       "--rdf");
    if (s.lost && !s.velocities)
        return hs_fail("%s", too_far);
    if (s.lost)
        hs_note("msd is nan: %s", too_far);
    if (!s.velocities || !s.positions)
        hs_note("%s is nan: the trajectory has no %s", s.velocities ? "msd" : "vacf",
                s.velocities ? "positions" : "velocities");
    return make_table(&s, &result->table);
}
