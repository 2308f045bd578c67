#include "sim/checkpoint.h"

#include "base/memory.h"
#include "sim/blend_keys.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

/* Changes whenever a state would go on differently: with edmd/pair.h, or the epochs. */
static const char dynamics[] = "1";

void hs_checkpoint_free(hs_checkpoint *checkpoint)
{
    for (size_t k = 0; k < checkpoint->count; k++)
        hs_run_free(&checkpoint->runs[k]);
    free(checkpoint->runs);
    hs_header_free(&checkpoint->header);
    *checkpoint = (hs_checkpoint){0};
}

/* A field of the record "run", and where it is kept. */
typedef struct {
    const char *name;
    hs_type type;
    size_t count;
    void *place;
} member;

enum { MEMBERS = 13 };

static void list_members(hs_sim_run *run, int64_t *image, member list[MEMBERS])
{
    hs_edmd_ledger *ledger = &run->state.ledger;
    size_t numbers = 3 * run->state.count;
    const member members[MEMBERS] = {{"run", HS_I64, 1, &run->number},
                                     {"frames", HS_I64, 1, &run->frames},
                                     {"ticket", HS_I64, 1, &run->ticket},
                                     {"epoch_length", HS_F64, 1, &ledger->epoch_length},
                                     {"epoch", HS_I64, 1, &ledger->epoch},
                                     {"now", HS_F64, 1, &ledger->now},
                                     {"collisions", HS_I64, 1, &ledger->collisions},
                                     {"settled", HS_F64, HS_EDMD_MOMENTS, ledger->settled},
                                     {"offset", HS_F64, HS_EDMD_MOMENTS, ledger->offset},
                                     {"flux", HS_F64, HS_EDMD_MOMENTS, ledger->flux},
                                     {"origin", HS_F64, numbers, run->state.origin},
                                     {"velocity", HS_F64, numbers, run->state.velocity},
                                     {"image", HS_I64, numbers, image}};
    memcpy(list, members, sizeof members);
}

/* A run that has not begun has only its place in the order of turns to keep. */
static bool write_queued(hs_writer *writer, const hs_sim_run *run)
{
    hs_field fields[] = {{"run", HS_I64, false, 1, &run->number},
                         {"ticket", HS_I64, false, 1, &run->ticket}};
    return run->ticket == INT64_MAX ||
           hs_writer_record(writer, &(hs_record){"queued", fields, HS_COUNT(fields)});
}

static bool write_run(hs_writer *writer, const hs_sim_run *run)
{
    HS_SCOPED(hs_edmd_state_free) hs_edmd_state snapshot = {0};
    if (run->engine && !hs_edmd_save(run->engine, &snapshot))
        return false;
    hs_sim_run saved = *run;
    if (run->engine)
        saved.state = snapshot;
    HS_AUTO int64_t *image = hs_alloc(3 * saved.state.count, sizeof *image);
    if (!image)
        return false;
    for (size_t k = 0; k < 3 * saved.state.count; k++)
        image[k] = saved.state.image[k / 3][k % 3];
    member list[MEMBERS];
    hs_field fields[MEMBERS];
    list_members(&saved, image, list);
    for (size_t k = 0; k < MEMBERS; k++)
        fields[k] = (hs_field){list[k].name, list[k].type, false, list[k].count, list[k].place};
    return hs_writer_record(writer, &(hs_record){"run", fields, MEMBERS});
}

bool hs_checkpoint_write(const hs_checkpoint *checkpoint, const hs_output *output)
{
    HS_SCOPED(hs_writer_close) hs_writer *writer = hs_writer_open(output, &checkpoint->header);
    bool ok = writer != NULL;
    for (size_t k = 0; ok && k < checkpoint->count; k++) {
        const hs_sim_run *run = &checkpoint->runs[k];
        ok = run->engine || run->state.origin ? write_run(writer, run) : write_queued(writer, run);
    }
    return ok && hs_writer_end(writer, HS_COMPLETE);
}

static bool read_count(const hs_header *header, const char *key, double least, double most,
                       long *count)
{
    double value = hs_header_number(header, key);
    if (!(value >= least && value <= most && value == floor(value)))
        return hs_fail("its %s is not a whole number from %.0f to %.0f", key, least, most);
    *count = (long)value;
    return true;
}

/* Reads those parts of the plan that its runs are checked against. */
static bool read_plan(const hs_header *header, hs_plan *plan)
{
    if (!hs_header_is(header, "dynamics", dynamics))
        return hs_fail("it comes from another version of the engine");
    *plan = (hs_plan){.side = hs_header_number(header, "side"),
                      .equilibration = hs_header_number(header, "equilibration"),
                      .time = hs_header_number(header, "run_time"),
                      .dt = hs_header_number(header, "dt")};
    return read_count(header, "particles", 2, HS_EDMD_MAX_SPHERES, &plan->particles) &&
           read_count(header, "first_run", 0, HS_MAX_RUN_NUMBER, &plan->first_run) &&
           read_count(header, "runs", 1, HS_MAX_KEPT_RUNS, &plan->runs) &&
           hs_blend_from_header(&plan->blend, header) &&
           hs_edmd_accepts(plan->particles, plan->side, &plan->blend) && hs_plan_count_frames(plan);
}

static bool read_run(const hs_record *record, const hs_plan *plan, hs_sim_run *run)
{
    /* The record must have the size that the header claims before that much is allocated. */
    size_t numbers = 3 * (size_t)plan->particles;
    if (!hs_record_need(record, "origin", HS_F64, numbers) ||
        !hs_edmd_state_init(&run->state, plan->particles, plan->side, &plan->blend))
        return false;
    HS_AUTO int64_t *image = hs_alloc(numbers, sizeof *image);
    if (!image)
        return false;
    member list[MEMBERS];
    list_members(run, image, list);
    for (const member *m = list; m < list + MEMBERS; m++) {
        const void *data = hs_record_need(record, m->name, m->type, m->count);
        if (!data)
            return false;
        memcpy(m->place, data, m->count * hs_type_size(m->type));
    }
    for (size_t k = 0; k < numbers; k++) {
        if (image[k] < INT32_MIN || image[k] > INT32_MAX)
            return hs_fail("sphere %zu is too many boxes away", k / 3);
        run->state.image[k / 3][k % 3] = (int32_t)image[k];
    }
    return hs_edmd_state_check(&run->state);
}

static bool read_queued(const hs_record *record, hs_sim_run *run)
{
    const int64_t *number = hs_record_need(record, "run", HS_I64, 1);
    const int64_t *ticket = number ? hs_record_need(record, "ticket", HS_I64, 1) : NULL;
    if (ticket)
        *run = (hs_sim_run){.number = *number, .ticket = *ticket};
    return ticket != NULL;
}

static bool on_schedule(const hs_sim_run *run, const hs_plan *plan)
{
    if (run->frames < 0 || run->frames > plan->frames || run->ticket < 0)
        return false;
    double clock = hs_edmd_state_time(&run->state);
    if (run->frames == 0)
        return clock <= plan->equilibration;
    return clock >= hs_plan_frame_time(plan, run->frames - 1) &&
           clock <= hs_plan_frame_time(plan, run->frames);
}

static bool add_run(hs_checkpoint *checkpoint, const hs_record *record, const hs_plan *plan)
{
    bool begun = strcmp(record->name, "run") == 0;
    if (!begun && strcmp(record->name, "queued") != 0)
        return true;
    if (!hs_reserve(&checkpoint->runs, &checkpoint->capacity, checkpoint->count + 1,
                    sizeof *checkpoint->runs))
        return false;
    hs_sim_run *run = &checkpoint->runs[checkpoint->count++];
    *run = (hs_sim_run){0};
    if (!(begun ? read_run(record, plan, run) : read_queued(record, run)))
        return false;
    int64_t least = checkpoint->count > 1 ? run[-1].number + 1 : plan->first_run;
    if (run->number < least || run->number >= plan->first_run + plan->runs)
        return hs_fail("its number is out of order");
    return on_schedule(run, plan) || hs_fail("its clock does not match its count of frames");
}

bool hs_checkpoint_read(hs_reader *reader, hs_checkpoint *checkpoint)
{
    int got = hs_reader_next(reader);
    if (got < 0)
        return false;
    const char *name = hs_reader_name(reader);
    if (got == 0 || !hs_header_is(hs_reader_header(reader), "kind", "checkpoint"))
        return hs_fail("%s is not a checkpoint", name);
    hs_plan plan;
    if (!hs_header_copy(&checkpoint->header, hs_reader_header(reader)) ||
        !read_plan(&checkpoint->header, &plan))
        return hs_fail("%s: %s", name, hs_error());
    hs_record record;
    for (size_t records = 1; (got = hs_reader_record(reader, &record)) > 0; records++) {
        if (!add_run(checkpoint, &record, &plan))
            return hs_fail("%s: saved run %zu: %s", name, checkpoint->count, hs_error());
        if (records - checkpoint->count > HS_MAX_ASIDE)
            return hs_fail("%s: over the limit of %d records that are no run", name, HS_MAX_ASIDE);
    }
    /* A run that was lost would start again, and repeat its frames. */
    if (got == 0 && hs_reader_ending(reader) != HS_COMPLETE)
        return hs_fail("%s is incomplete", name);
    if (got == 0 && (got = hs_reader_next(reader)) > 0)
        return hs_fail("%s holds more than one stream", name);
    return got == 0;
}

static bool describe(const hs_plan *plan, hs_header *header)
{
    HS_AUTO char *origin = hs_format("%016" PRIx64, plan->origin);
    return origin && hs_header_set(header, "kind", "checkpoint") &&
           hs_header_set(header, "dynamics", dynamics) &&
           hs_header_set_number(header, "particles", (double)plan->particles) &&
           hs_plan_describe(plan, header) && hs_header_set_number(header, "side", plan->side) &&
           hs_header_set_number(header, "dt", plan->dt) &&
           hs_header_set_number(header, "first_run", (double)plan->first_run) &&
           hs_header_set_number(header, "runs", (double)plan->runs) &&
           hs_header_set(header, "fields", plan->moments_only ? "moments" : "all") &&
           hs_header_set(header, "precision", plan->doubles ? "double" : "single") &&
           hs_header_set(header, "start_hash", origin);
}

static bool continues(const hs_header *saved, const hs_header *wanted)
{
    static const char *const fixed[] = {"particles", "density",    "seed",         "start",
                                        "side",      "first_run",  "dt",           "fields",
                                        "precision", "start_hash", "equilibration"};
    static const char *const growing[] = {"runs", "run_time"};
    const char *key = NULL, *blend = hs_header_get(wanted, "blend");
    if (blend ? !hs_header_is(saved, "blend", blend) : hs_header_get(saved, "blend") != NULL)
        return hs_fail("it is from other parameters: its --species differ");
    for (size_t k = 0; !key && k < HS_COUNT(fixed); k++)
        if (!hs_header_is(saved, fixed[k], hs_header_get(wanted, fixed[k])))
            key = fixed[k];
    for (size_t k = 0; !key && k < HS_COUNT(growing); k++)
        if (!(hs_header_number(saved, growing[k]) <= hs_header_number(wanted, growing[k])))
            key = growing[k];
    if (!key)
        return true;
    const char *value = hs_header_get(saved, key);
    return hs_fail("it is from other parameters: %s is %.40s there, and %s here (only --time and "
                   "--runs may grow)",
                   key, value ? value : "missing", hs_header_get(wanted, key));
}

bool hs_checkpoint_adopt(hs_checkpoint *checkpoint, const hs_plan *plan)
{
    HS_SCOPED(hs_checkpoint_free) hs_checkpoint whole = {0};
    if (!describe(plan, &whole.header) ||
        (checkpoint->header.count > 0 && !continues(&checkpoint->header, &whole.header)) ||
        !(whole.runs = hs_alloc(plan->runs, sizeof *whole.runs)))
        return false;
    whole.count = whole.capacity = plan->runs;
    for (size_t k = 0; k < whole.count; k++)
        whole.runs[k] = (hs_sim_run){.number = plan->first_run + (int64_t)k, .ticket = INT64_MAX};
    for (size_t k = 0; k < checkpoint->count; k++)
        whole.runs[checkpoint->runs[k].number - plan->first_run] = checkpoint->runs[k];
    checkpoint->count = 0;
    hs_checkpoint_free(checkpoint);
    *checkpoint = whole;
    memset(&whole, 0, sizeof whole);
    return true;
}
