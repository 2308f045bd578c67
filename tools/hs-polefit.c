#include "base/memory.h"
#include "cli/tool.h"
#include "poles/poles.h"

static const char *const methods[] = {"fit", "paper", NULL};
static int method = HS_POLES_BY_FIT;
static bool curve;

static const hs_option options[] = {
    {"method", .argument = "NAME", .choice = &method, .choices = methods, .help = "the estimator"},
    {"curve", .flag = &curve, .help = "write the spectra beside their fits, not the poles"},
    {"density", 'n', "DENSITY", .key = "density", .help = "for eta, if the input does not say it"},
    {0}};

static bool fit(hs_job *job, const hs_result *spectrum)
{
    HS_SCOPED(hs_result_free) hs_result poles = {0};
    if (!hs_find_poles(spectrum, (hs_pole_method)method, &poles))
        return false;
    if (!curve)
        return hs_result_write(&poles, job->command, &job->output);
    return hs_result_write_annex(&poles, hs_result_annex(&poles, "fit", 0), "pole-fit",
                                 job->command, &job->output);
}

static bool run(hs_job *job)
{
    return hs_job_each_result(job, "spectrum", fit);
}

static const hs_tool tool = {
    .name = "hs-polefit",
    .summary = "The heat, sound and shear poles of the spectra, one row a q.",
    .details = "Reads the columns q omega S Jl Jt. Writes q c_s Gamma D_T nu eta status, and the\n"
               "poles, with errors. After hs-corr --partial it adds D_Fick. After hs-corr --along\n"
               "it writes the frequency, lifetime, modulus and viscosity of each phonon.",
    .example = "hs-sim | hs-corr -q | hs-fft | hs-polefit",
    .options = options,
    .run = run,
};

int main(int argc, char **argv)
{
    return hs_tool_main(&tool, argc, argv);
}
