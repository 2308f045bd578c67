#include "import/import.h"

#include "base/memory.h"
#include "import/columns.h"
#include "import/masses.h"
#include "import/rows.h"

bool hs_import_check(const hs_import_options *o)
{
    bool flux = o->stress || o->heat_flux;
    if (o->dt > 0 && o->timestep > 0)
        return hs_fail("give --dt or --timestep, not both");
    if (o->ignore_times && !(o->dt > 0))
        return hs_fail("--ignore-times needs --dt");
    if (flux && o->positions >= 0)
        return hs_fail("--positions is for particles, not for fluxes");
    if (!flux && (o->volume > 0 || o->particles > 0 || o->log_run))
        return hs_fail("--volume, --particles and --log-run go with --stress or --heat-flux; a "
                       "trajectory has its own box and atoms");
    if ((o->stress_form >= 0 && !o->stress) || (o->heat_flux_form >= 0 && !o->heat_flux))
        return hs_fail("--stress-form needs --stress, and --heat-flux-form needs --heat-flux");
    HS_SCOPED(hs_columns_free) hs_columns columns = {0};
    HS_SCOPED(hs_masses_free) hs_masses masses = {0};
    long first, last;
    return hs_columns_parse(&columns, o->stress, o->heat_flux) &&
           hs_masses_parse(&masses, o->mass) && hs_log_runs(o->log_run, &first, &last) &&
           (!flux || masses.count == 0 || hs_fail("with fluxes, --mass takes the mean mass alone"));
}

static bool import(hs_task *task)
{
    if (!hs_import_check(task->options))
        return false;
    if (task->format != HS_DUMP_FILE && task->format != HS_XYZ_FILE)
        return hs_import_fluxes(task);
    if (task->options->stress || task->options->heat_flux)
        return hs_fail("%s is a trajectory, and fluxes cannot be rebuilt from it; --stress and "
                       "--heat-flux name columns of a table or a log",
                       task->file);
    return hs_import_frames(task);
}

bool hs_import_files(const char *const *paths, size_t count, const hs_import_options *options,
                     const hs_output *output, const hs_header *extra)
{
    static const char *const standard_input[] = {"-"};
    hs_task task = {.options = options,
                    .output = output,
                    .extra = extra,
                    .paths = count ? paths : standard_input,
                    .paths_left = count ? count : 1};
    bool ok = hs_task_next_file(&task) > 0 && import(&task);
    hs_source_close(&task.owned);
    return ok;
}

bool hs_import_source(hs_source *source, const hs_import_options *options, const hs_output *output,
                      const hs_header *extra)
{
    hs_task task = {.options = options,
                    .output = output,
                    .extra = extra,
                    .source = source,
                    .file = hs_source_name(source)};
    return hs_task_detect(&task) && import(&task);
}
