/* What all shells of a spectrum say together: the temperature, and where each kernel ends. */
#ifndef HS_MEMORY_SURVEY_H
#define HS_MEMORY_SURVEY_H

#include "memory/cutoff.h"
#include "memory/shell.h"
#include "result/groups.h"

typedef struct {
    const hs_result *spectrum;
    hs_groups shells;
    double dt, *q;
    hs_ladder ladder;
    bool (*present)[HS_MEMORY_COUNT];    /* whether each shell has the spectra for it */
    double (*steps)[HS_MEMORY_COUNT];    /* of hs_shell_step() */
    hs_running running[HS_MEMORY_COUNT]; /* of hs_shell_response(); NaN where it is not resolved */
    hs_cutoff cutoffs[HS_MEMORY_COUNT];
    double factors[HS_MEMORY_COUNT]; /* from a response to the coefficient; NaN if unknown */
} hs_memory_survey;

/* Fills a zeroed survey, which borrows the spectrum. `lag` is as in hs_memory_options. */
bool hs_memory_survey_make(hs_memory_survey *survey, const hs_result *spectrum, double lag);
void hs_memory_survey_free(hs_memory_survey *survey);

bool hs_memory_survey_shell(const hs_memory_survey *survey, size_t index, hs_shell *shell);

#endif
