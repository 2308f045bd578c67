/* Plain tables: CSV, TSV, files of fix ave/time, and those of GROMACS (.xvg), GPUMD and i-PI, whose
 * writers fix units that the files do not name. */
#include "base/memory.h"
#include "base/words.h"
#include "formats/listing.h"
#include "table/sheet.h"
#include "units/systems.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#define GPUMD_HEAT_FLUX "0.0982269 eV*A/fs" /* eV^1.5 / amu^0.5 */
#define GPUMD_BOLTZMANN 8.617343e-5         /* eV/K, to the digits that it uses */

enum { CP2K_ZZ = 10 }; /* the last column of its .stress */

typedef struct {
    hs_listing listing;
    hs_sheet *sheet;
    bool title_waits, row_waits;
    double rows; /* of this run */
    double largest[HS_MAX_COLUMNS];
} reading;

static void release(hs_listing *listing)
{
    hs_sheet_close(&((reading *)listing)->sheet);
}

static bool starts(const char *name, const char *start)
{
    return strncasecmp(name, start, strlen(start)) == 0;
}

static const char *gromacs_unit(const char *name)
{
    return starts(name, "Pres-")    ? "bar"
           : starts(name, "Volume") ? "nm^3"
           : starts(name, "Box-")   ? "nm"
                                    : "";
}

static const char *gpumd_unit(const char *name)
{
    return hs_words_have("sxx syy szz syz sxz sxy", name)               ? "GPa"
           : hs_words_have("ax ay az bx by bz cx cy cz lx ly lz", name) ? "A"
           : strcmp(name, "T") == 0                                     ? "K"
                                                                        : "";
}

/* What follows that word in the title, or NULL. */
static const char *after(const hs_listing *listing, const char *word)
{
    const char *found = strstr(listing->title, word);
    return found ? found + strlen(word) : NULL;
}

static bool read_title(reading *r)
{
    size_t size = 1;
    for (size_t i = 0; hs_sheet_title(r->sheet, i); i++)
        size += strlen(hs_sheet_title(r->sheet, i)) + 1;
    char *end = r->listing.title = hs_alloc(size, 1);
    for (size_t i = 0; end && hs_sheet_title(r->sheet, i); i++)
        end = stpcpy(stpcpy(end, hs_sheet_title(r->sheet, i)), "\n");
    return end != NULL;
}

/* "# num_atoms 64" and "# dt_output 10 fs". */
static bool take_gpumd_title(hs_listing *listing, const char *names)
{
    const char *atoms = after(listing, "# num_atoms "), *interval = after(listing, "# dt_output ");
    listing->facts = (hs_facts){.usual = "metal",
                                .usual_holds = true,
                                .physical = true,
                                .writers = HS_GPUMD,
                                .more_rows = "lower the interval of dump_thermo"};
    listing->has_runs = true;
    listing->facts.of_centroids = strstr(names, "T_target");
    if (listing->facts.of_centroids)
        hs_word_set(&listing->facts.coupled[HS_FRICTION], "the heading of a path integral");
    listing->stress = "sxx,syy,szz,sxy,sxz,syz";
    listing->facts.atoms = atoms ? strtod(atoms, NULL) : 0;
    HS_AUTO char *text =
        hs_format("%.*s", interval ? (int)strcspn(interval, "\n") : 0, interval ? interval : "");
    if (text && hs_unit_is(hs_quantity_parse(text), (hs_dimension){.time = 1}))
        listing->facts.interval = hs_quantity_parse(text).size;
    return text != NULL;
}

/* "LAMMPS metal units", or "units real". */
static void take_system(hs_listing *listing)
{
    for (const char *const *name = hs_unit_names; *name; name++) {
        char before[32], behind[32];
        snprintf(before, sizeof before, " %s units", *name);
        snprintf(behind, sizeof behind, "units %s\n", *name);
        if (strcasestr(listing->title, before) || strcasestr(listing->title, behind))
            listing->facts = (hs_facts){.usual = *name, .usual_holds = true};
    }
}

/* Most versions of GPUMD write no heading. Their rows are known by their width, and by a kinetic
 * energy in eV that is the temperature's for a whole number of atoms, to ten digits. Returns the
 * names, or NULL.
 */
static const char *const *bare_gpumd_names(hs_sheet *sheet)
{
    static const char *const upright[] = {"T",   "KE",  "PE",  "sxx", "syy", "szz",
                                          "syz", "sxz", "sxy", "lx",  "ly",  "lz"};
    static const char *const tilted[] = {"T",  "KE", "PE", "sxx", "syy", "szz", "syz", "sxz", "sxy",
                                         "ax", "ay", "az", "bx",  "by",  "bz",  "cx",  "cy",  "cz"};
    size_t width = hs_sheet_width(sheet);
    if ((width != HS_COUNT(upright) && width != HS_COUNT(tilted)) || hs_sheet_title(sheet, 0) ||
        strcmp(hs_sheet_name(sheet, 0), "1") != 0)
        return NULL;
    double kT = strtod(hs_sheet_cell(sheet, 0), NULL) * GPUMD_BOLTZMANN;
    double atoms = strtod(hs_sheet_cell(sheet, 1), NULL) / (1.5 * kT);
    bool whole = atoms > 2 && atoms < 2e6 && fabs(atoms / rint(atoms) - 1) < 3e-10;
    return !whole ? NULL : width == HS_COUNT(upright) ? upright : tilted;
}

static bool is_cp2k_stress(hs_sheet *sheet)
{
    return hs_sheet_width(sheet) > CP2K_ZZ && strcmp(hs_sheet_name(sheet, 0), "Step") == 0 &&
           strcmp(hs_sheet_name(sheet, 2), "xx") == 0 &&
           strcmp(hs_sheet_name(sheet, CP2K_ZZ), "zz") == 0 &&
           strcmp(hs_sheet_unit(sheet, CP2K_ZZ), "bar") == 0;
}

/* i-PI's "temperature(Ar)", where there is no other. */
static bool is_sole_temperature(hs_sheet *sheet, size_t column)
{
    const char *name = hs_sheet_name(sheet, column);
    bool sole = starts(name, "temperature(") && !strchr(name, '=');
    for (size_t i = 0; sole && i < hs_sheet_width(sheet); i++)
        sole = i == column || !starts(hs_sheet_name(sheet, i), "temperature");
    return sole;
}

static bool read_heading(reading *r)
{
    hs_listing *listing = &r->listing;
    if (!(r->sheet = hs_sheet_open_any(listing->source)) || !read_title(r))
        return false;
    bool xvg = hs_sheet_is_xvg(r->sheet), ipi = hs_sheet_has_arrows(r->sheet);
    const char *const *names = bare_gpumd_names(r->sheet);
    bool gpumd = names || after(listing, "# dump_thermo ");
    bool parts = strcmp(hs_sheet_name(r->sheet, 0), "1") == 0 &&
                 starts(basename(hs_source_name(listing->source)), "compute.out");
    take_system(listing);
    listing->facts.heat_in_parts = parts;
    if (xvg || ipi) {
        listing->facts =
            (hs_facts){.usual = xvg ? "gromacs" : "metal", .usual_holds = xvg, .physical = ipi};
        *listing->title = 0;
    }
    if (xvg)
        listing->facts.more_rows = HS_GROMACS_MORE_ROWS;
    if (gpumd && !take_gpumd_title(listing, hs_sheet_name(r->sheet, 0)))
        return false;
    if (names) /* nothing checks a bare --dt, which its input would have in fs */
        listing->facts.usual_holds = false;
    if (ipi)
        listing->facts.writers |= HS_IPI;
    if (is_cp2k_stress(r->sheet)) {
        listing->facts.writers |= HS_CP2K;
        listing->stress = "3,4,5,6,7,8,9,10,11";
    }
    listing->unnamed = hs_sheet_lost_heading(r->sheet);
    for (size_t i = 0; i < hs_sheet_width(r->sheet); i++) {
        const char *name = names ? names[i] : hs_sheet_name(r->sheet, i);
        const char *unit = hs_sheet_unit(r->sheet, i);
        if (!*unit)
            unit = xvg ? gromacs_unit(name) : gpumd ? gpumd_unit(name) : ipi ? "atomic_unit" : "";
        if (parts)
            unit = GPUMD_HEAT_FLUX;
        if (starts(name, "dpdt_") && after(listing, "# compute_dpdt "))
            unit = "e*A/fs";
        if (ipi && is_sole_temperature(r->sheet, i))
            name = "temperature";
        listing->facts.beads_hinted |=
            ipi && hs_words_match("*_cv* *nm=* *bead=* spring* r_gyration*", name);
        if (xvg && starts(name, "Pres-"))
            listing->stress = "Pres-??";
        if (!hs_listing_label(listing, name, strcmp(unit, "-") == 0 ? "" : unit))
            return false;
        listing->labels[i].tension = starts(hs_sheet_name(r->sheet, 0), "Time[ps]") &&
                                     hs_words_have("Sxx Syy Szz", name); /* ASE */
        if (listing->labels[i].tension)
            listing->facts.writers |= HS_ASE;
        if (starts(name, "Cons Qty"))
            listing->facts.writers |= HS_CP2K;
    }
    return true;
}

/* GPUMD appends each run to the file, under a title of its own. */
static hs_read begin_next_run(reading *r)
{
    hs_listing *listing = &r->listing;

    double start = listing->facts.start + r->rows * listing->facts.interval;
    r->rows = 0;
    r->title_waits = false;
    free(listing->title);
    listing->title = hs_format("%s", hs_sheet_comments(r->sheet));
    if (!listing->title || !take_gpumd_title(listing, listing->title))
        return HS_READ_BAD;
    listing->facts.start = start;
    return HS_READ_HEADING;
}

static hs_read next(hs_listing *listing)
{
    reading *r = (reading *)listing;
    bool first = !r->sheet, waited = r->row_waits;
    if (r->title_waits)
        return begin_next_run(r);
    if (first && !read_heading(r))
        return HS_READ_BAD;
    int status = first || waited ? 1 : hs_sheet_next(r->sheet);
    listing->place.line = hs_sheet_line(r->sheet);
    if (status < 0)
        return hs_sheet_cut(r->sheet) ? HS_READ_CUT : HS_READ_BAD;
    r->title_waits = r->row_waits = status > 0 && !waited && listing->has_runs &&
                                    strstr(hs_sheet_comments(r->sheet), "# dump_thermo ");
    r->rows += status > 0 && !first && !r->title_waits;
    return r->title_waits ? HS_READ_CLOSED
           : status == 0  ? HS_READ_END
           : first        ? HS_READ_HEADING
                          : HS_READ_WHOLE;
}

/* Many programs save a table with no final line end, so that alone is no sign of a cut. A last
 * number that lost its exponent, the one cut that matters, is far out of the column's range. */
static hs_read cell(hs_listing *listing, size_t column, double *value)
{
    reading *r = (reading *)listing;
    bool cut = hs_sheet_cut(r->sheet);
    double *largest = &r->largest[column];
    if (!hs_sheet_number(r->sheet, column, value))
        return cut ? HS_READ_CUT : HS_READ_BAD;
    if (cut && column + 1 == listing->width &&
        (isnan(*value) || (*largest > 0 && fabs(*value) > 10 * *largest))) {
        hs_sheet_error(r->sheet, "the last row is cut short");
        return HS_READ_CUT;
    }
    *largest = fmax(*largest, fabs(*value));
    return HS_READ_WHOLE;
}

hs_listing *hs_table_listing(void)
{
    reading *r = hs_alloc(1, sizeof *r);
    if (r)
        r->listing = (hs_listing){.next = next, .cell = cell, .release = release};
    return (hs_listing *)r;
}
