#include "base/memory.h"
#include "stream/trajectory.h"

#include <math.h>
#include <string.h>

typedef struct {
    bool open;
    int64_t label;
    hs_run run;
    hs_span span;
} open_run;

typedef struct {
    const hs_visitor *visitor;
    void *context;
    hs_header *header;
    hs_origin *origin;
    hs_system system;
    double *masses;
    hs_word *species;
    unsigned parts;    /* a bit for each part of the first frame; 0 before it */
    size_t runs, idle; /* idle: records since the last frame */
    open_run slots[HS_MAX_OPEN_RUNS];
} reading;

static void finish_reading(reading *r)
{
    free(r->masses);
    free(r->species);
}

/* Keeps a copy of a field of the record "particles"; a later stream must repeat it. */
static bool keep(const reading *r, const hs_record *record, const char *name, hs_type type,
                 void *pointer)
{
    if (!hs_record_find(record, name))
        return true;
    size_t count = r->system.particles, size = hs_type_size(type);
    const void *data = hs_record_need(record, name, type, count);
    void *kept;
    memcpy(&kept, pointer, sizeof kept);
    if (!data)
        return false;
    if (r->parts || kept)
        return (kept && memcmp(kept, data, count * size) == 0) ||
               hs_fail("the particles' %s changes; analyse the parts apart", name);
    if (!(kept = hs_alloc(count, size)))
        return false;
    memcpy(kept, data, count * size);
    memcpy(pointer, &kept, sizeof kept);
    return true;
}

static bool read_particles(reading *r, const hs_record *record)
{
    if (!keep(r, record, "mass", HS_F64, &r->masses) ||
        !keep(r, record, "species", HS_WORD, &r->species))
        return false;
    r->system.masses = r->masses;
    r->system.species = r->species;
    return hs_system_check_masses(&r->system);
}

static bool read_arrays(const reading *r, const hs_record *record, hs_frame *frame, unsigned *parts)
{
    for (int a = 0; a < 6; a++) {
        const hs_field *field = hs_record_find(record, hs_array_names[a]);
        if (!field)
            continue;
        if (!frame->precision)
            frame->precision = field->type == HS_F32 ? HS_F32 : HS_F64;
        if (field->count != r->system.particles || field->count == 0)
            return hs_fail("it has %zu particles, but the header says %zu", field->count,
                           r->system.particles);
        if (!hs_record_need(record, field->name, frame->precision, field->count))
            return false;
        if (!hs_field_is_finite(field))
            return hs_fail("its %s holds nan or inf: did the simulation blow up?", field->name);
        *(a < 3 ? &frame->position[a] : &frame->velocity[a - 3]) = field->data;
        *parts |= 1U << a;
    }
    if ((*parts & 7) % 7 != 0 || (*parts >> 3 & 7) % 7 != 0)
        return hs_fail("it lacks a component of its positions or velocities");
    if (frame->position[0] && hs_box_volume(r->system.box) == 0)
        return hs_fail("it has positions, but the header has no box");
    return true;
}

static bool read_parts(const reading *r, const hs_record *record, hs_frame *frame, unsigned *parts)
{
    if (!read_arrays(r, record, frame, parts))
        return false;
    for (int m = 0; m < HS_MOMENTS; m++) {
        const hs_field *field = hs_record_find(record, hs_moment_names[m]);
        frame->moments[m] = field && field->count == 1 ? hs_field_number(field, 0) : NAN;
        if (field && !isfinite(frame->moments[m]))
            return hs_fail("its %s is not one finite number", field->name);
        *parts |= (unsigned)(field != NULL) << (6 + m);
    }
    if (*parts == 0)
        return hs_fail("it holds no positions, velocities or moments");
    return !r->parts || r->parts == *parts ||
           hs_fail("it holds other fields than the first frame; analyse the parts apart");
}

static open_run *find_run(reading *r, int64_t label)
{
    for (size_t s = 0; s < HS_MAX_OPEN_RUNS; s++)
        if (r->slots[s].open && r->slots[s].label == label)
            return &r->slots[s];
    return NULL;
}

static open_run *begin_run(reading *r, const hs_frame *frame)
{
    for (size_t s = 0; s < HS_MAX_OPEN_RUNS; s++) {
        if (r->slots[s].open)
            continue;
        r->slots[s] =
            (open_run){true, frame->run, {s, r->runs++, 0}, {frame->run_id, frame->t, frame->t}};
        return &r->slots[s];
    }
    hs_set_error("more than the limit of %d runs are open at once", HS_MAX_OPEN_RUNS);
    return NULL;
}

static bool end_run(reading *r, open_run *run)
{
    if (!run || !run->open)
        return true;
    run->open = false;
    return hs_origin_add(r->origin, &run->span, 1) &&
           (!r->visitor->end_run || r->visitor->end_run(r->context, &run->run));
}

static bool check_time(const reading *r, const open_run *run, const hs_frame *frame)
{
    double dt = r->system.dt, due = run->span.first + (double)run->run.frames * dt;
    if (frame->run_id != run->span.run_id)
        return hs_fail("its run_id changes within the run");
    return isfinite(frame->t) && (dt == 0 || fabs(frame->t - due) <= 0.01 * dt)
               ? true
               : hs_fail("t = %.10g was due; frames must be %g apart, with none missing", due, dt);
}

static bool read_frame(reading *r, const hs_record *record)
{
    const int64_t *label = hs_record_need(record, "run", HS_I64, 1);
    const int64_t *run_id = label ? hs_record_need(record, "run_id", HS_I64, 1) : NULL;
    const double *t = run_id ? hs_record_need(record, "t", HS_F64, 1) : NULL;
    if (!t)
        return false;
    hs_frame frame = {.run = *label, .run_id = *run_id, .t = *t};
    unsigned parts = 0;
    open_run *run = find_run(r, frame.run);
    if (!run && !(run = begin_run(r, &frame)))
        return false;
    if (!read_parts(r, record, &frame, &parts) || !check_time(r, run, &frame))
        return hs_fail("the frame of run %lld at t = %.10g: %s", (long long)frame.run, frame.t,
                       hs_error());
    if (!r->parts && !r->visitor->begin(r->context, r->header, &r->system, &frame))
        return false;
    r->parts = parts;
    if (!r->visitor->frame(r->context, &run->run, &frame))
        return false;
    run->run.frames++;
    run->span.last = frame.t;
    return true;
}

static bool read_record(reading *r, const hs_record *record)
{
    if (strcmp(record->name, "frame") == 0) {
        r->idle = 0;
        return read_frame(r, record);
    }
    if (r->idle++ == HS_MAX_ASIDE)
        return hs_fail("over the limit of %d records in a row with no frame", HS_MAX_ASIDE);
    if (strcmp(record->name, "particles") == 0)
        return read_particles(r, record);
    if (strcmp(record->name, "run_end") != 0)
        return true;
    const int64_t *label = hs_record_need(record, "run", HS_I64, 1);
    return label && end_run(r, find_run(r, *label));
}

static bool read_stream(reading *r, hs_reader *reader)
{
    hs_record record;
    int got;
    while ((got = hs_reader_record(reader, &record)) > 0)
        if (!read_record(r, &record))
            return hs_fail("%s: %s", hs_reader_name(reader), hs_error());
    if (got < 0)
        return false;
    for (size_t s = 0; s < HS_MAX_OPEN_RUNS; s++)
        if (!end_run(r, &r->slots[s]))
            return false;
    hs_ending ending = hs_reader_ending(reader);
    if (ending == HS_COMPLETE)
        return true;
    hs_note("%s was %s; the result is for the frames that it holds", hs_reader_name(reader),
            ending == HS_SALVAGED ? "salvaged from a cut stream" : "stopped early");
    return hs_header_set(r->header, "trajectory", hs_ending_name(ending));
}

static bool continues(const reading *r, const hs_header *next)
{
    hs_system system = {0};
    return hs_header_is(next, "kind", "trajectory") && !hs_header_state_differs(r->header, next) &&
           hs_system_read(next, &system) && system.unwrapped == r->system.unwrapped &&
           fabs(system.dt - r->system.dt) <= 1e-9 * system.dt;
}

static bool read_streams(reading *r, hs_reader *reader)
{
    if (!hs_reader_expect(reader, "trajectory") ||
        !hs_header_copy(r->header, hs_reader_header(reader)))
        return false;
    if (!hs_system_read(r->header, &r->system))
        return hs_fail("%s: %s", hs_reader_name(reader), hs_error());
    for (;;) {
        int got =
            read_stream(r, reader) && hs_origin_check(r->origin) ? hs_reader_next(reader) : -1;
        if (got < 0)
            return false;
        if (got > 0 && continues(r, hs_reader_header(reader))) {
            if (!hs_header_add_commands(r->header, hs_reader_header(reader)))
                return false;
            continue;
        }
        if (got > 0)
            hs_reader_again(reader);
        return r->parts ||
               hs_fail("the trajectory has no frames: was it stopped while it equilibrated?");
    }
}

int hs_trajectory_read(hs_reader *reader, const hs_visitor *visitor, void *context,
                       hs_header *header, hs_origin *origin)
{
    int got = hs_reader_next(reader);
    if (got <= 0)
        return got;
    HS_SCOPED(finish_reading)
    reading r = {.visitor = visitor, .context = context, .header = header, .origin = origin};
    if (!read_streams(&r, reader))
        return -1;
    hs_header_remove(header, "positions");
    return 1;
}
