#include "corr/collective.h"

#include "base/memory.h"
#include "corr/fields.h"
#include "corr/lag_range.h"
#include "corr/self.h"
#include "result/from_trajectory.h"
#include "units/units.h"

#include <math.h>

/* In a small dense box the memory of the stress outlasts the modes. */
enum { MEMORY_LAGS = 256 };

typedef struct {
    const hs_collective_options *options;
    size_t particles;
    double thermal;      /* kT / m, or NaN */
    const char *lattice; /* or NULL */
    hs_cell cell;
    hs_shells shells;
    hs_lag_range range;
    hs_fields fields;
    hs_self *self; /* or NULL */
    hs_correlator *correlator;
} collective;

static void collective_free(collective *c)
{
    hs_fields_free(&c->fields);
    hs_self_free(&c->self);
    hs_correlator_free(&c->correlator);
    hs_shells_free(&c->shells);
}

static bool choose_waves(collective *c, const hs_system *system, const hs_frame *first)
{
    const hs_collective_options *o = c->options;
    if (o->directions.count == 0)
        return hs_shells_init(&c->shells, &c->cell, o->shells);
    return hs_shells_along(&c->shells, &o->directions, o->shells, &c->cell, system, first,
                           &c->lattice);
}

/* A table that is too large is refused before the run, not after it. */
static bool check_size(const collective *c)
{
    size_t columns = c->fields.column_count, lags = c->range.kept + 1;
    double cells = (double)(c->shells.count * lags) * (double)(columns * (HS_BLOCKS + 2));
    return columns == HS_USUAL_COLUMNS || cells <= HS_MAX_CELLS ||
           hs_fail("%zu correlations at %zu q and %zu lags are over the limit of a table; give "
                   "fewer --shells, or a shorter --max-lag",
                   columns, c->shells.count, lags);
}

static bool begin(void *context, const hs_header *header, const hs_system *system,
                  const hs_frame *first)
{
    collective *c = context;
    c->particles = system->particles;
    c->thermal = hs_header_thermal_speed2(header);
    hs_field_choices choices = {c->options->energy, c->options->partial,
                                c->options->directions.count > 0};
    if (!hs_need_fixed_box(system) || !hs_cell_init(&c->cell, header, system, first) ||
        !choose_waves(c, system, first) ||
        !hs_fields_init(&c->fields, choices, header, system, first) ||
        !hs_fields_start(&c->fields, &c->shells, &c->cell))
        return false;
    c->range.waves = c->lattice;
    c->range.least = c->options->energy ? MEMORY_LAGS : 0;
    size_t series = c->shells.first[c->shells.count] * c->fields.own;
    if (!hs_lag_range_init(&c->range, header, c->options->max_lag, HS_MAX(series, 1)) ||
        !check_size(c))
        return false;
    if (c->options->self &&
        !(c->self = hs_self_new(&c->shells, &c->cell, system, c->range.kept, c->options->every)))
        return false;
    size_t extra = c->self ? hs_self_width(c->self) : 0;
    return (c->correlator = hs_correlator_new(&c->fields.plan, c->range.kept, extra));
}

static bool add_frame(void *context, const hs_run *run, const hs_frame *frame)
{
    collective *c = context;
    double *sums = c->self ? hs_correlator_extra(c->correlator, run) : NULL;
    if (c->self && !(sums && hs_self_add(c->self, run, frame, sums)))
        return false;
    return hs_correlator_add(c->correlator, run, hs_fields_of(&c->fields, frame));
}

static bool end_run(void *context, const hs_run *run)
{
    return hs_correlator_end_run(((collective *)context)->correlator, run);
}

static double mean(const collective *c, size_t shell, size_t column, size_t lag, size_t sample)
{
    return hs_fields_mean(&c->fields, c->correlator, shell, column, lag, sample) /
           (double)c->particles;
}

static double wave_number(const collective *c, size_t shell)
{
    return c->shells.waves[c->shells.first[shell]].q;
}

static bool add_means(const collective *c, size_t first, size_t end, size_t lags, hs_table *table)
{
    for (size_t k = first; k < end; k++) {
        hs_column *column = hs_table_add_measured(table, c->fields.columns[k].name.text);
        if (!column)
            return false;
        for (size_t row = 0; row < table->rows; row++)
            for (size_t sample = 0; sample <= table->blocks; sample++)
                hs_table_put(table, column, row, sample,
                             mean(c, row / lags, k, row % lags, sample));
    }
    return true;
}

static bool add_self(const collective *c, size_t lags, hs_table *table)
{
    const hs_blocks *blocks = hs_correlator_blocks(c->correlator);
    hs_column *column = hs_table_add_measured(table, "Fs");
    for (size_t row = 0; column && row < table->rows; row++)
        for (size_t sample = 0; sample <= table->blocks; sample++)
            hs_table_put(table, column, row, sample,
                         hs_self_mean(c->self, blocks, row / lags, row % lags, sample));
    return column;
}

static bool add_directions(const collective *c, size_t lags, hs_table *table)
{
    static const char *const names[] = {"h", "k", "l"};
    for (int a = 0; c->shells.branches && a < 3; a++) {
        hs_column *column = hs_table_add_number(table, names[a]);
        if (!column)
            return false;
        for (size_t row = 0; row < table->rows; row++) {
            const hs_branch *branch = &c->shells.branches[row / lags];
            column->values[row] = branch->along[a];
        }
    }
    return true;
}

static bool make_table(const collective *c, size_t lags, hs_table *table)
{
    const hs_blocks *blocks = hs_correlator_blocks(c->correlator);
    hs_column *q, *t, *origins;
    if (!hs_table_init(table, c->shells.count * lags, hs_blocks_count(blocks),
                       hs_blocks_weights(blocks)) ||
        !(q = hs_table_add_key(table, "q")) || !(t = hs_table_add_key(table, "t")) ||
        !add_means(c, 0, HS_USUAL_COLUMNS, lags, table) || (c->self && !add_self(c, lags, table)) ||
        !(origins = hs_table_add_number(table, "origins")) ||
        !add_means(c, HS_USUAL_COLUMNS, c->fields.column_count, lags, table) ||
        !add_directions(c, lags, table))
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
    if (!c->fields.moving && isnan(c->thermal))
        hs_note("with no temperature or mass known, nothing tells whether the frames resolve "
                "sound, and c_s may be an alias; give hs-import --temperature and --mass");
    for (size_t s = 0; s < c->shells.count; s++) {
        double thermal = c->fields.moving ? mean(c, s, HS_COLUMN_CL, 0, all) : c->thermal;
        double omega = wave_number(c, s) * sqrt(thermal / mean(c, s, HS_COLUMN_F, 0, all));
        if (omega * c->range.dt > 0.7 * M_PI) {
            bool si = c->range.si;
            hs_note("frames dt = %s apart are too far apart to resolve sound at q = %s; save "
                    "them every %s or more often",
                    hs_show_time(c->range.dt, si).text,
                    hs_show_quantity(wave_number(c, s), (hs_dimension){.length = -1}, si).text,
                    hs_show_time(1 / omega, si).text);
            return;
        }
    }
}

static bool describe(const collective *c, hs_header *header)
{
    if (c->lattice && !hs_header_set(header, "lattice", c->lattice))
        return false;
    if (hs_header_is(header, "lattice", "none"))
        return hs_doubt_raise(
            header, "no-crystal", "phonons",
            "the first frame shows no Bragg peaks, so these waves are no phonons; "
            "if the crystal has melted, run it colder or denser");
    return c->lattice || c->options->partial || !hs_concentration_is_free(header) ||
           hs_doubt_raise(header, "mixture", "D_T",
                          "in a mixture, F also decays by interdiffusion, which may be taken for "
                          "the heat pole; give hs-corr --partial");
}

bool hs_collective_correlations(hs_reader *reader, const hs_collective_options *options,
                                hs_result *result)
{
    static const hs_visitor visitor = {begin, add_frame, end_run};
    HS_SCOPED(collective_free) collective c = {.options = options};
    size_t last;
    if (!hs_result_from_trajectory(reader, &visitor, &c, "correlation", result) ||
        !hs_lag_range_finish(&c.range, c.correlator, &last) ||
        !make_table(&c, last + 1, &result->table))
        return false;
    size_t products = c.fields.plan.product_count;
    for (size_t k = 0; k < c.shells.count * products; k++)
        if (!isfinite(hs_correlator_mean(c.correlator, k / products, k % products, 0,
                                         result->table.blocks)))
            return hs_fail("positions or velocities are too large for single precision: did the "
                           "simulation blow up, or are the units wrong?");
    if (!c.fields.moving)
        hs_note("Cl and Ct are nan: the trajectory has no velocities");
    check_sampling(&c, result->table.blocks);
    return describe(&c, &result->header);
}
