/* Correlation functions of a trajectory, in time and in space. */
#include "base/memory.h"
#include "cli/tool.h"
#include "corr/collective.h"
#include "corr/shells.h"
#include "corr/single.h"
#include "structure/factor.h"
#include "structure/rdf.h"

#include <math.h>

enum { SHELLS = 10, NMAX = 25 };
static bool collective, structure, rdf, self, energy, partial;
static hs_repeats along;
static long shells, nmax = NMAX, every;
static double max_lag = NAN, bin = NAN, rmax = NAN;

static const hs_option options[] = {
    {"collective", 'q', .flag = &collective, .help = "F, Cl and Ct against q and t"},
    {"static", .flag = &structure, .help = "the structure factor S against q"},
    {"rdf", .flag = &rdf, .help = "the pair distribution g against r"},
    {"shells", .argument = "K", .integer = &shells, .min = 1, .max = HS_MAX_SHELLS,
     .help = "with -q, the number of shells of wave vectors (default: 10; with --along, all in the "
             "zone)"},
    {"self", .flag = &self, .help = "with -q, also the self part Fs"},
    {"energy", .flag = &energy,
     .help = "with -q, also the energy mode and its cross terms, for hs-memory"},
    {"along", .argument = "H,K,L", .repeats = &along,
     .help = "with -q, the multiples of this direction in a crystal, by polarization; may repeat"},
    {"partial", .flag = &partial, .help = "also g, S or F for each pair of species"},
    {"max-lag", .argument = "T", .number = &max_lag, .dimension = HS_TIME,
     .help = "the longest time lag (default: from the data)"},
    {"nmax", .argument = "K", .integer = &nmax, .min = 1, .max = HS_MAX_NMAX,
     .help = "with --static, the largest index of a wave vector along each axis"},
    {"bin", .argument = "WIDTH", .number = &bin, .dimension = HS_LENGTH,
     .help = "with --rdf, the width of a bin (default: about 1% of the particle spacing)"},
    {"rmax", .argument = "R", .number = &rmax, .dimension = HS_LENGTH,
     .help = "with --rdf, the range (default: half the box, or six spacings if that is less)"},
    {"every", .argument = "K", .integer = &every, .min = 1, .max = 1e9,
     .help = "frames between the samples of S and g, or the time origins of Fs, vacf and msd "
             "(default: chosen to lose little)"},
    {0}};

/* What is wrong with the options together, or NULL. */
static const char *conflict(void)
{
    if (collective + structure + rdf > 1)
        return "give only one of -q, --static and --rdf";
    if (!collective && (self || (shells && shells != SHELLS)))
        return self ? "--self goes with -q" : "--shells goes with -q";
    if (!collective && (energy || along.count > 0))
        return energy ? "--energy goes with -q" : "--along goes with -q";
    if (partial && !(collective || structure || rdf))
        return "--partial goes with -q, --static or --rdf; hs-helfand gives D for each species";
    if (!structure && nmax != NMAX)
        return "--nmax goes with --static";
    if (!rdf && !(isnan(bin) && isnan(rmax)))
        return "--bin and --rmax go with --rdf";
    if ((structure || rdf) && !isnan(max_lag))
        return "--static and --rdf have no time lag, so no --max-lag";
    return collective && !self && every ? "-q uses every frame; --every goes with --self" : NULL;
}

static bool correlate(hs_reader *reader, const hs_directions *directions, hs_result *result)
{
    if (structure)
        return hs_structure_factor(reader, (int)nmax, (size_t)every, partial, result);
    if (rdf)
        return hs_pair_distribution(reader, &(hs_rdf_options){bin, rmax, (size_t)every, partial},
                                    result);
    if (!collective)
        return hs_single_correlations(reader, max_lag, (size_t)every, result);
    size_t count = shells || directions->count ? (size_t)shells : SHELLS;
    hs_collective_options chosen = {count,  max_lag, self,       (size_t)every,
                                    energy, partial, *directions};
    return hs_collective_correlations(reader, &chosen, result);
}

static bool run(hs_job *job)
{
    if (conflict())
        return hs_misuse(job, "%s", conflict());
    hs_directions directions = {0};
    for (size_t d = 0; d < along.count; d++)
        if (!hs_directions_add(&directions, along.items[d]))
            return hs_misuse(job, "%s", hs_error());
    hs_reader *reader = hs_job_input(job);
    HS_SCOPED(hs_result_free) hs_result result = {0};
    return reader && correlate(reader, &directions, &result) &&
           (isnan(max_lag) || hs_header_set_number(&result.header, "max_lag", max_lag)) &&
           hs_result_write(&result, job->command, &job->output);
}

static const hs_tool tool = {
    .name = "hs-corr",
    .summary = "Correlation functions of a trajectory, in time and in space.",
    .details = "Columns, each measured one with its error:\n"
               "  -q        q t F Cl Ct, and Fs with --self\n"
               "            with --energy, Fm Fe Fme Clm Cle: m is the mass, e the energy\n"
               "            with --along, Ct1 Ct2 h k l\n"
               "  --static  q S\n"
               "  --rdf     r g\n"
               "            --partial adds F_A_B, S_A_B or g_A_B to these three\n"
               "  no flag   t vacf msd: velocity autocorrelation, mean squared displacement",
    .example = "hs-sim | hs-corr -q | hs-fft | hs-polefit",
    .options = options,
    .run = run,
};

int main(int argc, char **argv)
{
    return hs_tool_main(&tool, argc, argv);
}
