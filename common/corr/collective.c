#include "corr/collective.h"

#include "base/memory.h"
#include "corr/lag_range.h"
#include "corr/modes.h"
#include "corr/self.h"
#include "result/from_trajectory.h"

#include <math.h>

enum { DENSITY, ALONG, ACROSS, QUANTITIES, SELF = QUANTITIES };

typedef struct {
    const hs_collective_options *options;
    size_t particles;
    size_t quantities; /* groups of the correlator for each shell */
    double thermal;    /* kT / m, or NaN */
    hs_cell cell;
    hs_shells shells;
    hs_lag_range range;
    hs_mode_sums *modes;
    hs_self *self; /* or NULL */
    hs_correlator *correlator;
} collective;

static void collective_free(collective *c)
{
    hs_mode_sums_free(&c->modes);
    hs_self_free(&c->self);
    hs_correlator_free(&c->correlator);
    hs_shells_free(&c->shells);
}

static bool begin(void *context, const hs_header *header, const hs_system *system,
                  const hs_frame *first)
{
    collective *c = context;
    c->particles = system->particles;
    c->quantities = first->velocity[0] ? QUANTITIES : 1;
    c->thermal = hs_header_thermal_speed2(header);
    if (!hs_cell_init(&c->cell, header, system, first) ||
        !hs_shells_init(&c->shells, &c->cell, c->options->shells))
        return false;
    size_t groups = c->shells.count * c->quantities, series = 0;
    HS_AUTO size_t *sizes = hs_alloc(groups, sizeof *sizes);
    for (size_t g = 0; sizes && g < groups; g++) {
        const size_t *shell = &c->shells.first[g / c->quantities];
        series += sizes[g] = (shell[1] - shell[0]) * (g % c->quantities == ACROSS ? 2 : 1);
    }
    if (!sizes || !hs_lag_range_init(&c->range, header, c->options->max_lag, HS_MAX(series, 1)))
        return false;
    if (c->options->self &&
        !(c->self = hs_self_new(&c->shells, &c->cell, system, c->range.kept, c->options->every)))
        return false;
    size_t extra = c->self ? hs_self_width(c->self) : 0;
    return (c->correlator = hs_correlator_new(sizes, groups, c->range.kept, extra)) &&
           (c->modes = hs_mode_sums_new(&c->shells, &c->cell, system));
}

static bool add_frame(void *context, const hs_run *run, const hs_frame *frame)
{
    collective *c = context;
    double *sums = c->self ? hs_correlator_extra(c->correlator, run) : NULL;
    if (c->self && !(sums && hs_self_add(c->self, run, frame, sums)))
        return false;
    return hs_correlator_add(c->correlator, run, hs_mode_sums_of(c->modes, frame));
}

static bool end_run(void *context, const hs_run *run)
{
    return hs_correlator_end_run(((collective *)context)->correlator, run);
}

static double mean(const collective *c, size_t shell, size_t quantity, size_t lag, size_t sample)
{
    if (quantity == SELF)
        return hs_self_mean(c->self, hs_correlator_blocks(c->correlator), shell, lag, sample);
    if (quantity >= c->quantities)
        return NAN;
    return hs_correlator_mean(c->correlator, shell * c->quantities + quantity, lag, sample) /
           (double)c->particles;
}

static double wave_number(const collective *c, size_t shell)
{
    return c->shells.waves[c->shells.first[shell]].q;
}

static bool make_table(const collective *c, size_t lags, hs_table *table)
{
    static const char *const names[] = {"F", "Cl", "Ct", "Fs"};
    const hs_blocks *blocks = hs_correlator_blocks(c->correlator);
    hs_column *q, *t, *origins;
    if (!hs_table_init(table, c->shells.count * lags, hs_blocks_count(blocks),
                       hs_blocks_weights(blocks)) ||
        !(q = hs_table_add_key(table, "q")) || !(t = hs_table_add_key(table, "t")))
        return false;
    for (size_t k = 0; k <= (c->self ? SELF : ACROSS); k++) {
        hs_column *column = hs_table_add_measured(table, names[k]);
        if (!column)
            return false;
        for (size_t row = 0; row < table->rows; row++)
            for (size_t sample = 0; sample <= table->blocks; sample++)
                hs_table_put(table, column, row, sample,
                             mean(c, row / lags, k, row % lags, sample));
    }
    if (!(origins = hs_table_add_number(table, "origins")))
        return false;
    for (size_t row = 0; row < table->rows; row++) {
        q->values[row] = wave_number(c, row / lags);
        t->values[row] = (double)(row % lags) * c->range.dt;
        origins->values[row] = hs_correlator_origins(c->correlator, row % lags);
    }
    hs_table_set_errors(table);
    return true;
}

/* Sound is no slower than q sqrt(kT / (m S(q))), which equal-time data give free of aliasing. */
static void check_sampling(const collective *c, size_t all)
{
    if (c->quantities <= ALONG && isnan(c->thermal))
        hs_note("with no temperature or mass known, nothing tells whether the frames resolve "
                "sound, and c_s may be an alias; give hs-import --temperature and --mass");
    for (size_t s = 0; s < c->shells.count; s++) {
        double thermal = c->quantities > ALONG ? mean(c, s, ALONG, 0, all) : c->thermal;
        double omega = wave_number(c, s) * sqrt(thermal / mean(c, s, DENSITY, 0, all));
        if (omega * c->range.dt > 0.7 * M_PI) {
            hs_note("frames dt = %g apart are too far apart to resolve sound at q = %.4g; save "
                    "them every %.2g or more often",
                    c->range.dt, wave_number(c, s), 1 / omega);
            return;
        }
    }
}

bool hs_collective_correlations(hs_reader *reader, const hs_collective_options *options,
                                hs_result *result)
{
    static const hs_visitor visitor = {begin, add_frame, end_run};
    HS_SCOPED(collective_free) collective c = {.options = options};
    size_t last;
    if (!hs_result_from_trajectory(reader, &visitor, &c, "correlation", result) ||
        !hs_lag_range_finish(&c.range, c.correlator, c.quantities, &last) ||
        !make_table(&c, last + 1, &result->table))
        return false;
    for (size_t g = 0; g < c.shells.count * c.quantities; g++)
        if (!isfinite(hs_correlator_mean(c.correlator, g, 0, result->table.blocks)))
            return hs_fail("positions or velocities are too large for single precision: did the "
                           "simulation blow up, or are the units wrong?");
    if (c.quantities < QUANTITIES)
        hs_note("Cl and Ct are nan: the trajectory has no velocities");
    check_sampling(&c, result->table.blocks);
    return true;
}
