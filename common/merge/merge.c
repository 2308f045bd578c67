#include "merge/merge.h"

#include "base/memory.h"
#include "merge/pool.h"
#include "merge/walks.h"

#include <math.h>
#include <string.h>

/* Up to this many runs, repeats are looked for after every input, so that the message can name it.
 * Beyond it, once at the end. */
enum { FEW_SPANS = 2000 };

typedef struct {
    hs_result *merged;
    hs_pool pool;
    hs_walk_pool walks;
    size_t inputs;
    double block_time; /* the longest that an input asks for */
} merger;

static void merger_free(merger *m)
{
    hs_pool_free(&m->pool);
    hs_walk_pool_free(&m->walks);
}

static bool from_helfand(const hs_header *header)
{
    return hs_header_is(header, "kind", "transport") ||
           hs_header_is(header, "kind", "helfand-curve");
}

static const char *shown(const hs_header *header, const char *key)
{
    return hs_header_get(header, key) ? hs_header_get(header, key) : "none";
}

static bool check_kind(const hs_result *input)
{
    static const char *const kinds[] = {"correlation", "structure", "rdf", "self-correlation"};
    bool known = from_helfand(&input->header);
    for (size_t k = 0; k < HS_COUNT(kinds); k++)
        known |= hs_header_is(&input->header, "kind", kinds[k]);
    if (!hs_header_get(&input->header, "kind"))
        return hs_fail("a plain table has no blocks, and does not say which runs it holds; give "
                       "the file as hs-corr or hs-helfand wrote it, with its '#' lines");
    if (!known)
        return hs_fail("a result of kind '%.40s' cannot be pooled; merge the results of hs-corr or "
                       "hs-helfand, and run the later stages on that",
                       shown(&input->header, "kind"));
    if (input->table.edited)
        return hs_fail("a filter changed this table, and pooling its blocks would undo that; merge "
                       "first, and filter afterwards");
    if (hs_result_annex(input, "states", 0))
        return hs_fail("it holds several states; merge each state apart, and join the results "
                       "with hs-helfand");
    return input->origin.count > 0 ||
           hs_fail("it does not say which runs it holds, so it is no measurement that can be "
                   "pooled; give the file as hs-corr or hs-helfand wrote it");
}

static bool same_setting(const hs_header *a, const hs_header *b, const char *key)
{
    double x = hs_header_number(a, key), y = hs_header_number(b, key);
    return fabs(x - y) <= 1e-9 * fabs(x) || strcmp(shown(a, key), shown(b, key)) == 0;
}

static bool check_header(const hs_header *ours, const hs_header *theirs)
{
    static const char *const settings[] = {"kind",     "dt",      "moments",      "method",
                                           "currents", "flux_dt", "flux_moments", "flux_currents"};
    enum { FOR_ALL_KINDS = 2 };
    const char *key = hs_header_state_differs(ours, theirs);
    if (key)
        return hs_fail("it is of another state: its %s is %.60s, not %.60s; %s", key,
                       shown(theirs, key), shown(ours, key),
                       strcmp(key, "kT") == 0
                           ? "if both measure one temperature, give that with --set kT=..."
                           : "only jobs of one state can be pooled");
    for (size_t k = 0; k < HS_COUNT(settings); k++)
        if (!same_setting(ours, theirs, key = settings[k]) &&
            (k < FOR_ALL_KINDS || (from_helfand(ours) && hs_walk_pool_minds(ours, theirs, key))))
            return hs_fail("its %s is %.60s, not %.60s; give every job the same options", key,
                           shown(theirs, key), shown(ours, key));
    return true;
}

/* A short piece may have fewer lags than the rest, but not because other lags were asked for. */
static bool check_lag_range(const merger *m, const hs_result *input)
{
    return input->table.rows == hs_pool_rows(&m->pool) ||
           same_setting(&m->merged->header, &input->header, "max_lag") ||
           hs_fail("its grid differs: its --max-lag is %.40s, not %.40s; give every job the same "
                   "options",
                   shown(&input->header, "max_lag"), shown(&m->merged->header, "max_lag"));
}

static bool add_header(merger *m, const hs_result *input)
{
    hs_header *header = &m->merged->header;
    m->block_time = fmax(m->block_time, hs_header_number(&input->header, "block_time"));
    if (m->inputs++ == 0)
        return hs_header_copy(header, &input->header);
    if (!check_header(header, &input->header) || !check_lag_range(m, input))
        return false;
    /* What was found to be the same may be spelt otherwise; the first spelling stays. */
    static const char *const kept[] = {"particles", "density", "box",     "volume", "mass",
                                       "kT",        "dt",      "max_lag", "flux_dt"};
    HS_SCOPED(hs_header_free) hs_header other = {0};
    if (!hs_header_copy(&other, &input->header))
        return false;
    for (size_t k = 0; k < HS_COUNT(kept); k++)
        if (hs_header_get(header, kept[k]) &&
            !hs_header_set(&other, kept[k], hs_header_get(header, kept[k])))
            return false;
    hs_header_intersect(header, &other);
    return hs_header_add_commands(header, &other);
}

static bool add_input(merger *m, hs_result *input)
{
    hs_origin *origin = &m->merged->origin;
    return check_kind(input) && add_header(m, input) &&
           hs_origin_add(origin, input->origin.spans, input->origin.count) &&
           (origin->count > FEW_SPANS || hs_origin_check(origin)) &&
           (from_helfand(&input->header) ? hs_walk_pool_add(&m->walks, input)
                                         : hs_pool_add(&m->pool, &input->table));
}

static bool finish_means(merger *m, double dt)
{
    hs_pool *pool = &m->pool;
    hs_table *table = &m->merged->table;
    return (m->block_time == 0 ||
            hs_header_set_number(&m->merged->header, "block_time", m->block_time)) &&
           hs_pool_finish(pool, dt > 0 ? m->block_time / dt : 0) &&
           hs_table_init(table, hs_pool_rows(pool), hs_blocks_count(pool->blocks),
                         hs_blocks_weights(pool->blocks)) &&
           hs_pool_fill(pool, table);
}

bool hs_merge(hs_reader *reader, hs_result *merged)
{
    HS_SCOPED(merger_free) merger m = {.merged = merged};
    for (;;) {
        HS_SCOPED(hs_result_free) hs_result input = {0};
        int got = hs_result_read(reader, NULL, &input);
        if (got < 0)
            return false;
        if (got == 0)
            break;
        if (!add_input(&m, &input))
            return hs_fail("%s: %s", hs_reader_name(reader), hs_error());
    }
    if (m.inputs == 0)
        return hs_fail("the input holds no result");
    double dt = hs_header_number(&merged->header, "dt");
    return hs_origin_check(&merged->origin) &&
           (from_helfand(&merged->header) ? hs_walk_pool_finish(&m.walks, merged)
                                          : finish_means(&m, dt));
}
