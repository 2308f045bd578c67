#include "structure/partials.h"

#include "base/memory.h"

#include <gsl/gsl_linalg.h>
#include <math.h>

bool hs_partials_init(hs_partials *p, const hs_system *system)
{
    *p = (hs_partials){0};
    hs_composition_count(&p->composition, system);
    size_t count = p->composition.count;
    if (count == 0)
        return hs_fail("--partial needs species, and the trajectory names none that can be used; "
                       "give hs-sim --species, or import a file with types or elements");
    if (count > HS_MOST_PARTIAL_SPECIES)
        return hs_fail("--partial takes at most %d species, not %zu; give hs-import --select or "
                       "--molecules",
                       HS_MOST_PARTIAL_SPECIES, count);
    p->pairs = count * (count + 1) / 2;
    hs_word name;
    for (size_t pair = 0; pair < p->pairs; pair++)
        if (!hs_pair_name(&name, 'S', &p->composition, pair))
            return false;
    if (!(p->of = hs_alloc(system->particles, 1)))
        return false;
    for (size_t i = 0; i < system->particles; i++)
        p->of[i] = (unsigned char)hs_composition_find(&p->composition, system->species[i].text);
    return true;
}

void hs_partials_free(hs_partials *p)
{
    hs_release(&p->of);
}

size_t hs_pair_index(size_t species, size_t a, size_t b)
{
    size_t low = HS_MIN(a, b);
    return low * species - low * (low + 1) / 2 + HS_MAX(a, b);
}

void hs_pair_species(size_t species, size_t pair, size_t *a, size_t *b)
{
    for (*a = 0; pair >= species - *a; ++*a)
        pair -= species - *a;
    *b = *a + pair;
}

bool hs_pair_name(hs_word *name, char letter, const hs_composition *composition, size_t pair)
{
    size_t a, b;
    hs_pair_species(composition->count, pair, &a, &b);
    const char *first = composition->species[a].name.text,
               *second = composition->species[b].name.text;
    HS_AUTO char *text = hs_format("%c_%s_%s", letter, first, second);
    HS_AUTO char *error = hs_format("%c_%s_%s_err", letter, first, second);
    return text && error &&
           ((hs_word_set(name, error) && hs_word_set(name, text)) ||
            hs_fail("the species %s and %s make too long a name for a column", first, second));
}

bool hs_table_has_partials(const hs_table *table, const hs_header *header, char letter,
                           hs_composition *c)
{
    if (!hs_composition_read(c, header) || c->count < 2 || c->count > HS_MOST_PARTIAL_SPECIES)
        return false;
    hs_word name;
    for (size_t pair = 0; pair < c->count * (c->count + 1) / 2; pair++)
        if (!hs_pair_name(&name, letter, c, pair) || !hs_table_find(table, name.text))
            return false;
    return true;
}

void hs_mole_fractions(const hs_composition *c, double *fractions)
{
    double all = 0;
    for (size_t a = 0; a < c->count; a++)
        all += (double)c->species[a].particles;
    for (size_t a = 0; a < c->count; a++)
        fractions[a] = (double)c->species[a].particles / all;
}

double hs_density_at_fixed_concentration(size_t n, const double *S, const double *x,
                                         double *amounts)
{
    double cells[HS_MOST_PARTIAL_SPECIES * HS_MOST_PARTIAL_SPECIES], sum = 0;
    for (size_t cell = 0; cell < n * n; cell++)
        cells[cell] = S[hs_pair_index(n, cell / n, cell % n)];
    gsl_matrix_view matrix = gsl_matrix_view_array(cells, n, n);
    gsl_vector_const_view fractions = gsl_vector_const_view_array(x, n);
    gsl_vector_view solution = gsl_vector_view_array(amounts, n);
    if (gsl_linalg_cholesky_decomp1(&matrix.matrix) ||
        gsl_linalg_cholesky_solve(&matrix.matrix, &fractions.vector, &solution.vector))
        return NAN;
    for (size_t a = 0; a < n; a++)
        sum += amounts[a] * x[a];
    gsl_vector_scale(&solution.vector, 1 / sum);
    return 1 / sum;
}

double hs_concentration_factor(const double S[3], const double x[2])
{
    return x[0] * x[1] / (x[1] * x[1] * S[0] - 2 * x[0] * x[1] * S[1] + x[0] * x[0] * S[2]);
}

bool hs_concentration_is_free(const hs_header *header)
{
    hs_composition c;
    bool salt = hs_composition_read(&c, header) && c.count == 2 &&
                c.species[0].charge * c.species[1].charge < 0;
    return hs_header_is_mixture(header) && !salt;
}
