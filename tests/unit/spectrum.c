#include "spectrum/spectrum.h"
#include "../support/check.h"
#include "base/memory.h"
#include "spectrum/lags.h"

#include <math.h>

enum { LAGS = 200 };
static const double DT = 0.05;

static bool transform_wave(hs_window window, hs_result *correlation, hs_result *spectrum)
{
    hs_table *table = &correlation->table;
    hs_column *q, *t, *even, *odd;
    if (!hs_header_set(&correlation->header, "source", "theory") ||
        !hs_table_init(table, LAGS + 1, 0, NULL) || !(q = hs_table_add_key(table, "q")) ||
        !(t = hs_table_add_key(table, "t")) || !(even = hs_table_add_number(table, "Ct")) ||
        !(odd = hs_table_add_number(table, "Cle")))
        return false;
    for (size_t i = 0; i <= LAGS; i++) {
        double time = t->values[i] = (double)i * DT;
        q->values[i] = 1;
        even->values[i] = exp(-time) * cos(3 * time);
        odd->values[i] = time * exp(-time * time / 2);
    }
    return hs_spectra(correlation, window, spectrum);
}

/* The integral of t exp(-t^2 / 2) sin(omega t) is sqrt(2 pi) omega exp(-omega^2 / 2). */
static void an_odd_correlation_gives_its_sine_transform(void)
{
    HS_SCOPED(hs_result_free) hs_result correlation = {0};
    HS_SCOPED(hs_result_free) hs_result spectrum = {0};
    if (!CHECK(transform_wave(HS_NO_WINDOW, &correlation, &spectrum)))
        return;
    for (size_t i = 0; i <= LAGS; i++) {
        double omega = hs_table_find(&spectrum.table, "omega")->values[i];
        CHECK_NEAR(hs_table_find(&spectrum.table, "Jle")->values[i],
                   sqrt(2 * M_PI) * omega * exp(-omega * omega / 2), 1e-12);
    }
}

static void a_spectrum_gives_its_correlation_back(void)
{
    static const char *const names[][2] = {{"Jt", "Ct"}, {"Jle", "Cle"}};
    size_t rows[LAGS + 1];
    double lags[LAGS + 1];
    for (size_t i = 0; i <= LAGS; i++)
        rows[i] = i;
    for (int window = 0; window < HS_WINDOWS; window++) {
        HS_SCOPED(hs_result_free) hs_result correlation = {0};
        HS_SCOPED(hs_result_free) hs_result spectrum = {0};
        if (!CHECK(transform_wave((hs_window)window, &correlation, &spectrum)))
            return;
        for (size_t k = 0;
             k < 2 && CHECK(hs_spectrum_lags(&spectrum, names[k][0], rows, LAGS + 1, lags)); k++)
            for (size_t i = 0; i < LAGS; i++)
                CHECK_NEAR(lags[i], hs_table_find(&correlation.table, names[k][1])->values[i],
                           1e-9);
        CHECK(!hs_spectrum_lags(&spectrum, "Jt", rows, LAGS, lags));
        CHECK(!hs_spectrum_lags(&spectrum, "Jt", rows + 1, LAGS, lags));
    }
}

int main(void)
{
    RUN(an_odd_correlation_gives_its_sine_transform);
    RUN(a_spectrum_gives_its_correlation_back);
    return check_done();
}
