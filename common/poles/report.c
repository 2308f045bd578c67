#include "poles/report.h"

#include "base/memory.h"

#include <math.h>

static const struct {
    const char *word, *advice;
} statuses[HS_POLE_STATUSES] = {
    {"ok", ""},
    {"propagating", "shear waves propagate, so there is no diffusive pole, and nu and eta are the "
                    "width of one Lorentzian; a larger box reaches a diffusive q"},
    {"unresolved", "the spectrum does not fix every pole; use the smaller q, or run longer"},
    {"overdamped", "sound is overdamped, so c_s and Gamma have no meaning, and D_T is from the "
                   "slowest pole; use a smaller q, in a larger box"},
    {"no-fit", "hydrodynamic poles do not describe the spectrum; look at it with --curve and "
               "hs-plot, then run longer or use a larger box"},
    {"short", "the data are too short to trust; run at least ten times longer"},
    {"aliased", "the frames are too far apart to resolve the modes; save them more often"}};

/* Each column is a part of a pole, over a power of q. */
static const struct {
    const char *name;
    hs_pole_part part;
    int power;
    bool dynamic, wave; /* times the mass density; only for sound that oscillates */
} columns[] = {{"c_s", HS_SOUND_RE, 1, .wave = true},
               {"Gamma", HS_SOUND_IM, 2, .wave = true},
               {"D_T", HS_HEAT_IM, .power = 2},
               {"nu", HS_SHEAR_WIDTH, .power = 2},
               {"eta", HS_SHEAR_WIDTH, 2, .dynamic = true},
               {"sound_re", .part = HS_SOUND_RE},
               {"sound_im", .part = HS_SOUND_IM},
               {"sound_im2", .part = HS_SOUND_IM2},
               {"heat_im", .part = HS_HEAT_IM},
               {"shear_re", .part = HS_SHEAR_RE},
               {"shear_im", .part = HS_SHEAR_IM},
               {"tau_shear", .part = HS_SHEAR_TIME}};
enum { BEFORE_STATUS = 5 };

static const struct {
    hs_spectrum which;
    const char *fit, *error, *degree, *band;
} curves[] = {{HS_DENSITY, "S_fit", "S_err", "S_degree", "S_band"},
              {HS_TRANSVERSE, "Jt_fit", "Jt_err", NULL, "Jt_band"}};

static bool add_fit_annex(hs_result *result, const hs_table *spectra)
{
    hs_table *fit = hs_result_add_annex(result, "fit", spectra->rows, 0, NULL);
    if (!fit || !hs_table_add_key(fit, "q") || !hs_table_add_key(fit, "omega"))
        return false;
    for (size_t c = 0; c < HS_COUNT(curves); c++)
        if (!hs_table_add_measured(fit, hs_spectrum_names[curves[c].which]) ||
            !hs_table_add_number(fit, curves[c].fit))
            return false;
    for (size_t c = 0; c < fit->width; c++) {
        const hs_column *from = hs_table_find(spectra, fit->columns[c]->name.text);
        for (size_t row = 0; from && row < fit->rows; row++)
            fit->columns[c]->values[row] = from->values[row];
    }
    return true;
}

bool hs_poles_tables(hs_result *result, const hs_table *spectra, size_t rows, size_t blocks)
{
    hs_table *table = &result->table;
    bool ok = hs_table_init(table, rows, blocks, spectra->weights) && hs_table_add_key(table, "q");
    for (size_t c = 0; c < HS_COUNT(columns); c++)
        ok = ok && (c != BEFORE_STATUS || hs_table_add_words(table, "status")) &&
             hs_table_add_measured(table, columns[c].name);
    for (size_t c = 0; c < HS_COUNT(curves); c++)
        ok = ok && (!curves[c].degree || hs_table_add_number(table, curves[c].degree)) &&
             hs_table_add_number(table, curves[c].band);
    return ok && add_fit_annex(result, spectra);
}

static bool report_curve(hs_result *result, size_t row, size_t c, const hs_line *line,
                         const hs_fitted *fitted)
{
    if (fitted->points == 0)
        return true;
    HS_AUTO double *values = hs_alloc(fitted->points, sizeof *values);
    if (!values || !hs_model_values(&fitted->model, line, fitted->points, false, values))
        return false;
    hs_column *fit = hs_table_find(hs_result_annex(result, "fit", 0), curves[c].fit);
    for (size_t i = 0; i < fitted->points; i++)
        fit->values[line->rows[i]] = values[i];
    hs_table_find(&result->table, curves[c].band)->values[row] = line->omega[fitted->points - 1];
    if (curves[c].degree)
        hs_table_find(&result->table, curves[c].degree)->values[row] =
            2 * (double)hs_model_rates(&fitted->model);
    return true;
}

bool hs_poles_report(hs_result *result, size_t row, double q, const hs_line lines[HS_SPECTRA],
                     const hs_poles *poles)
{
    hs_table *table = &result->table;
    hs_table_find(table, "q")->values[row] = q;
    for (size_t c = 0; c < HS_COUNT(columns); c++) {
        const hs_estimate *estimate = &poles->parts[columns[c].part];
        hs_column *column = hs_table_find(table, columns[c].name);
        double factor = (columns[c].dynamic ? hs_header_mass_density(&result->header) : 1) /
                        pow(q, columns[c].power);
        if (isnan(estimate->value) ||
            (columns[c].wave && poles->statuses >> HS_POLE_OVERDAMPED & 1))
            continue;
        column->values[row] = factor * estimate->value;
        column->error->values[row] = factor * estimate->error;
        for (size_t b = 0; b < table->blocks; b++)
            hs_table_put(table, column, row, b, factor * estimate->replicates[b]);
    }
    int worst = HS_POLE_STATUSES - 1;
    while (worst > HS_POLE_OK && !(poles->statuses >> worst & 1))
        worst--;
    return hs_word_set(&hs_table_find_words(table, "status")->words[row], statuses[worst].word) &&
           report_curve(result, row, 0, &lines[HS_DENSITY], &poles->density) &&
           report_curve(result, row, 1, &lines[HS_TRANSVERSE], &poles->shear);
}

void hs_poles_advise(hs_pole_status status, size_t count, double q)
{
    hs_note("%s at %zu q, first at %.4g: %s", statuses[status].word, count, q,
            statuses[status].advice);
}
