#include "poles/report.h"

#include "base/memory.h"
#include "stream/doubt.h"
#include "units/units.h"

#include <math.h>

static const struct {
    const char *word, *advice;
} statuses[HS_POLE_STATUSES] = {
    {"ok", ""},
    {"sharp", "a phonon lives too long for this run to give its width, though its frequency holds; "
              "for the width, run longer"},
    {"propagating", "shear waves propagate, so there is no diffusive pole, and nu and eta are the "
                    "width of one Lorentzian; a larger box reaches a diffusive q"},
    {"unresolved", "the spectrum does not fix every pole; use the smaller q, or run longer"},
    {"overdamped", "sound is overdamped, so c_s and Gamma have no meaning, and D_T is from the "
                   "slowest pole; use a smaller q, in a larger box"},
    {"no-fit", "hydrodynamic poles do not describe the spectrum; look at it with --curve and "
               "hs-plot, then run longer or use a larger box"},
    {"short", "the data are too short to trust; run at least ten times longer"},
    {"aliased", "the frames are too far apart to resolve the modes; save them more often"}};

static const char overdamped_phonon[] =
    "a wave dies before it swings, so it has no frequency or lifetime; use the smaller q";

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
               {"tau_shear", .part = HS_SHEAR_TIME},
               {"D_Fick", HS_CONCENTRATION_IM, .power = 2},
               {"concentration_im", .part = HS_CONCENTRATION_IM},
               {"S_cc", .part = HS_S_CC}};
enum { BEFORE_STATUS = 5, OF_CONCENTRATION = 3 };

bool hs_add_fit_annex(hs_result *result, const hs_table *spectra, const char *const *names)
{
    hs_table *fit = hs_result_add_annex(result, "fit", spectra->rows, 0, NULL);
    if (!fit || !hs_table_add_key(fit, "q") || !hs_table_add_key(fit, "omega"))
        return false;
    for (; *names; names++) {
        HS_AUTO char *fitted = hs_format("%s_fit", *names);
        if (!fitted || !hs_table_add_measured(fit, *names) || !hs_table_add_number(fit, fitted))
            return false;
    }
    for (size_t c = 0; c < fit->width; c++) {
        const hs_column *from = hs_table_find(spectra, fit->columns[c]->name.text);
        for (size_t row = 0; from && row < fit->rows; row++)
            fit->columns[c]->values[row] = from->values[row];
    }
    return true;
}

bool hs_draw_fit(hs_result *result, const char *name, const hs_line *line, const hs_fitted *fitted)
{
    const hs_table *annex = hs_result_annex(result, "fit", 0);
    hs_column *data = hs_table_find(annex, name);
    for (size_t i = 0; i < line->count; i++) {
        data->values[line->rows[i]] = hs_line_sample(line, line->blocks)[i];
        data->error->values[line->rows[i]] = line->errors[i];
    }
    if (fitted->points == 0)
        return true;
    HS_AUTO char *fit = hs_format("%s_fit", name);
    HS_AUTO double *values = hs_alloc(fitted->points, sizeof *values);
    if (!fit || !values || !hs_model_values(&fitted->model, line, fitted->points, false, values))
        return false;
    for (size_t i = 0; i < fitted->points; i++)
        hs_table_find(annex, fit)->values[line->rows[i]] = values[i];
    return true;
}

bool hs_poles_tables(hs_result *result, const hs_table *spectra, size_t rows, size_t blocks,
                     bool binary)
{
    hs_table *table = &result->table;
    size_t usual = HS_COUNT(columns) - OF_CONCENTRATION;
    bool ok = hs_table_init(table, rows, blocks, spectra->weights) && hs_table_add_key(table, "q");
    for (size_t c = 0; c < usual; c++)
        ok = ok && (c != BEFORE_STATUS || hs_table_add_words(table, "status")) &&
             hs_table_add_measured(table, columns[c].name);
    ok = ok && hs_table_add_number(table, "S_degree") && hs_table_add_number(table, "S_band") &&
         hs_table_add_number(table, "Jt_band");
    for (size_t c = usual; binary && c < HS_COUNT(columns); c++)
        ok = ok && hs_table_add_measured(table, columns[c].name);
    return ok && hs_add_fit_annex(result, spectra,
                                  (const char *[]){"S", "Jt", binary ? "Scc" : NULL, NULL});
}

void hs_estimate_put(const hs_estimate *estimate, double factor, hs_table *table, const char *name,
                     size_t row)
{
    if (isnan(estimate->value))
        return;
    hs_column *column = hs_table_find(table, name);
    column->values[row] = factor * estimate->value;
    column->error->values[row] = factor * estimate->error;
    for (size_t b = 0; b < table->blocks; b++)
        hs_table_put(table, column, row, b, factor * estimate->replicates[b]);
}

bool hs_report_status(hs_result *result, size_t row, unsigned flags, const char *quantities)
{
    int worst = HS_POLE_STATUSES - 1;
    while (worst > HS_POLE_OK && !(flags >> worst & 1))
        worst--;
    const char *doubt = worst == HS_POLE_OK ? hs_doubt_status(&result->header, quantities) : NULL;
    return hs_word_set(&hs_table_find_words(&result->table, "status")->words[row],
                       doubt ? doubt : statuses[worst].word);
}

static double band_of(const hs_line *line, const hs_fitted *fitted)
{
    return fitted->points > 0 ? line->omega[fitted->points - 1] : NAN;
}

bool hs_poles_report(hs_result *result, size_t row, double q, const hs_line lines[HS_LINES],
                     const hs_poles *poles)
{
    hs_table *table = &result->table;
    hs_table_find(table, "q")->values[row] = q;
    for (size_t c = 0; c < HS_COUNT(columns); c++) {
        double factor = (columns[c].dynamic ? hs_header_mass_density(&result->header) : 1) /
                        pow(q, columns[c].power);
        if (!(columns[c].wave && poles->statuses >> HS_POLE_OVERDAMPED & 1))
            hs_estimate_put(&poles->parts[columns[c].part], factor, table, columns[c].name, row);
    }
    if (poles->density.points > 0)
        hs_table_find(table, "S_degree")->values[row] =
            2 * (double)hs_model_rates(&poles->density.model);
    hs_table_find(table, "S_band")->values[row] = band_of(&lines[HS_DENSITY], &poles->density);
    hs_table_find(table, "Jt_band")->values[row] = band_of(&lines[HS_TRANSVERSE], &poles->shear);
    const char *quantities = lines[HS_DENSITY].count == 0      ? "shear_modes"
                             : lines[HS_TRANSVERSE].count == 0 ? "sound_modes D_T"
                                                               : "shear_modes sound_modes D_T";
    return hs_report_status(result, row, poles->statuses, quantities) &&
           hs_draw_fit(result, "S", &lines[HS_DENSITY], &poles->density) &&
           hs_draw_fit(result, "Jt", &lines[HS_TRANSVERSE], &poles->shear) &&
           hs_draw_fit(result, "Scc", &lines[HS_CONCENTRATION], &poles->concentration);
}

void hs_advice_count(hs_advice *advice, unsigned flags, double q)
{
    for (int status = 0; status < HS_POLE_STATUSES; status++)
        if (flags >> status & 1 && advice->counts[status]++ == 0)
            advice->first_q[status] = q;
}

void hs_advice_give(const hs_advice *advice, const hs_header *header)
{
    bool si = hs_header_is(header, "units", "si");
    for (int status = HS_POLE_STATUSES - 1; status > HS_POLE_OK; status--)
        if (advice->counts[status] > 0)
            hs_note(
                "%s at %zu q, first at %s: %s", statuses[status].word, advice->counts[status],
                hs_show_quantity(advice->first_q[status], (hs_dimension){.length = -1}, si).text,
                advice->crystal && status == HS_POLE_OVERDAMPED ? overdamped_phonon
                                                                : statuses[status].advice);
}
