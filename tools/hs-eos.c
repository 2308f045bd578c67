/* Thermodynamics and Enskog's coefficients of hard spheres, from a model or measured pressures. */
#include "base/memory.h"
#include "cli/piped.h"
#include "cli/range.h"
#include "cli/tool.h"
#include "pressures/tables.h"

#include <math.h>

static int model = -1;
static const char *density, *packing, *wave_numbers;
static hs_repeats species;
static long particles;
static bool infinite, structure;

static const hs_option options[] = {
    {"model", .argument = "NAME", .choice = &model, .choices = hs_eos_names,
     .help = "use a model, as with no input (mklm then)"},
    {"density", 'n', "LIST", .text = &density,
     .help = "such as 0.5 or 0.1:0.9:0.1 (default: those of the input, or else that range)"},
    {"packing", .argument = "LIST", .text = &packing,
     .help = "shares of the volume that the spheres fill, in place of --density"},
    {"species", .argument = "FRACTION:DIAMETER:MASS", .repeats = &species,
     .help = "a kind of sphere; repeat it for a mixture, whose model is cs"},
    {"particles", 'N', "N", .integer = &particles, .min = 2,
     .help = "size of the box: for a model's pressure, or for a table that does not say"},
    {"infinite", .flag = &infinite, .help = "correct measured pressures to infinite N first"},
    {"structure", .flag = &structure, .help = "write the Percus-Yevick S(q) at one density"},
    {"q", .argument = "LIST", .text = &wave_numbers,
     .help = "its wave numbers (default 0:30:0.05)"},
    {0}};

static bool write_structure(hs_job *job, const hs_range *densities, hs_result *result)
{
    HS_SCOPED(hs_range_free) hs_range q = {0};
    if (job->file_count || particles || infinite || species.count || (model >= 0 && model != HS_PY))
        return hs_misuse(job, "--structure is Percus-Yevick theory: it takes --density and --q");
    if (densities->count != 1 || densities->values[0] > HS_EOS_MAX_DENSITY)
        return hs_misuse(job, "--structure needs one --density, up to %g", HS_EOS_MAX_DENSITY);
    if (!hs_range_parse(&q, "q", wave_numbers ? wave_numbers : "0:30:0.05", 0, 1e6))
        return hs_misuse(job, "%s", hs_error());
    return hs_thermo_structure(densities->values[0], q.values, q.count, result);
}

static bool write_model(hs_job *job, const hs_blend *blend, const double *densities, size_t count,
                        hs_result *result)
{
    hs_eos eos = {.model = model < 0 ? HS_MKLM : (hs_eos_model)model};
    if (!hs_blend_is_pure(blend))
        eos = (hs_eos){.model = HS_CS, .blend = blend};
    if (model >= 0 && model != (int)eos.model)
        return hs_misuse(job, "--model %s is for equal spheres; that of a mixture is cs",
                         hs_eos_names[model]);
    return hs_thermo_from_model(&eos, densities, count, particles ? (double)particles : INFINITY,
                                result);
}

static bool use_input(hs_job *job, const hs_range *densities, hs_result *result)
{
    HS_SCOPED(hs_pressures_free) hs_pressures measured = {0};
    hs_reader *reader = hs_job_input(job);
    if (!reader || !hs_pressures_read(reader, particles ? (double)particles : NAN, &measured))
        return hs_fail("%s%s", hs_error(),
                       densities->count && !job->file_count ? " (to read no input, give --model)"
                                                            : "");
    if (model < 0 && !hs_blend_is_pure(&measured.blend))
        return hs_fail("the fit is for unit spheres, and this is a mixture; --model cs gives "
                       "Boublik's pressure at its densities");
    if (model < 0)
        return hs_pressures_correct(&measured, infinite) &&
               hs_thermo_from_pressures(&measured, densities->values, densities->count, result);
    double listed[HS_MAX_PRESSURES];
    for (size_t i = 0; i < measured.count; i++)
        listed[i] = measured.points[i].density;
    return write_model(job, &measured.blend, listed, measured.count, result);
}

static bool list_densities(const hs_blend *blend, hs_range *list)
{
    double volume = hs_blend_packing(blend, 1),
           fullest = hs_blend_packing(&hs_pure, HS_CLOSE_PACKING);
    if (density && packing)
        return hs_fail("give --packing or --density, not both");
    if (density || (!packing && species.count == 0)) {
        const char *usual = model == HS_SPEEDY ? "1.05:1.4:0.05" : "0.1:0.9:0.1";
        return hs_range_parse(list, "density", density ? density : usual, 1e-9, fullest / volume);
    }
    if (!hs_range_parse(list, "packing", packing ? packing : "0.05:0.45:0.05", 1e-9, fullest))
        return false;
    for (size_t i = 0; i < list->count; i++)
        list->values[i] /= volume;
    return true;
}

static bool compute(hs_job *job, hs_result *result)
{
    bool listed = density || packing;
    bool settled = structure || species.count > 0 || (model >= 0 && listed);
    bool fed = job->file_count || (!settled && hs_input_is_piped());
    hs_blend blend;
    HS_SCOPED(hs_range_free) hs_range densities = {0};
    if (!hs_blend_parse(&blend, species.items, species.count) ||
        ((listed || !fed) && !list_densities(&blend, &densities)))
        return hs_misuse(job, "%s", hs_error());
    if (structure)
        return write_structure(job, &densities, result);
    if (wave_numbers)
        return hs_misuse(job, "--q goes with --structure");
    if (settled && fed)
        return hs_misuse(job, "with --species, or --model and --density, no file is read");
    if (infinite && (!fed || model >= 0))
        return hs_misuse(job, "--infinite is for measured pressures; a model is infinite already");
    return fed ? use_input(job, &densities, result)
               : write_model(job, &blend, densities.values, densities.count, result);
}

static bool run(hs_job *job)
{
    HS_SCOPED(hs_result_free) hs_result result = {0};
    return compute(job, &result) && hs_result_write(&result, job->command, &job->output);
}

static const hs_tool tool = {
    .name = "hs-eos",
    .summary = "Thermodynamics and Enskog's transport coefficients of hard spheres.",
    .details = "From a model, or from a Pade fit to the pressures of hs-helfand. Columns: density\n"
               "p c_s c_p gamma chi_T S0 entropy eta_enskog zeta_enskog kappa_enskog, and more.",
    .example = "hs-eos --model mklm --density 0.1:0.9:0.1",
    .options = options,
    .run = run};

int main(int argc, char **argv)
{
    return hs_tool_main(&tool, argc, argv);
}
