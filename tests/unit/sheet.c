/* Tables as people save them read like the clean one, or fail with the cause. */
#include "../support/check.h"

#include "base/memory.h"
#include "table/sheet.h"

#include <stdio.h>
#include <string.h>

/* The table as "name[unit] name|1 2|3 4", or the error message. */
static const char *read_back(const char *text)
{
    static char shown[1024];
    HS_SCOPED(hs_source_close) hs_source *source = hs_source_memory(text, strlen(text));
    HS_SCOPED(hs_sheet_close) hs_sheet *sheet = source ? hs_sheet_open(source) : NULL;
    if (!sheet)
        return hs_error();
    char *end = shown;
    for (size_t i = 0; i < hs_sheet_width(sheet); i++) {
        end += sprintf(end, "%s%s", i ? " " : "", hs_sheet_name(sheet, i));
        if (*hs_sheet_unit(sheet, i))
            end += sprintf(end, "[%s]", hs_sheet_unit(sheet, i));
    }
    int status;
    while ((status = hs_sheet_next(sheet)) > 0)
        for (size_t i = 0; i < hs_sheet_width(sheet); i++) {
            double value;
            *end++ = i ? ' ' : '|';
            if (strcmp(hs_sheet_name(sheet, i), "status") == 0)
                end += sprintf(end, "%s", hs_sheet_cell(sheet, i));
            else if (hs_sheet_number(sheet, i, &value))
                end += sprintf(end, "%g", value);
            else
                return hs_error();
        }
    return status < 0 ? hs_error() : shown;
}

static void expect(const char *text, const char *wanted, bool whole)
{
    const char *got = read_back(text);
    if (!CHECK(whole ? strcmp(got, wanted) == 0 : strstr(got, wanted) != NULL))
        printf("# wanted: %s\n# got:    %s\n", wanted, got);
}

static void saved_forms_read_like_the_clean_table(void)
{
    static const char *const forms[] = {
        "t x\n0 1.5\n1 -0.002\n",
        "t\tx\r\n0\t1.5\r\n1\t-0.002",
        "t,x\r0,1.5\r1,-2e-3\r",
        "\xef\xbb\xbft;x\n0;1,5\n1;-0,002\n",
        "t x\n0 1,5\n1 -2,0E-03\n",
        "  t     x\n  0\t1.5D+00\n  1  -0.2d-2\n",
        "t x\n0 +1.5\n1 \u22120.002\n",
        "\"t\", \"x\",\n\"0\", \"1.5\",\n,,\n\n1 ,-0.002,\n,,\n",
        "My results\nRun 3\n\nt x\n0 1.5\n1 -0.002\n",
        "Title,\nTemperature,300\nVolume,12\nt,x\n0,1.5\n1,-0.002\n",
        "sep=;\nt;x\n0;1.5\n1;-0.002\n",
        "```\nt x\n0 1.5\n1 -0.002\n```\n",
        "# Time-averaged data for fix a\n# t x\n0 1.5\n# again\n# t x\n1 -0.002\n",
        "# two words\nt x\n# more words\n0 1.5\nt x\n1 -0.002\n",
    };
    for (size_t i = 0; i < HS_COUNT(forms); i++)
        expect(forms[i], "t x|0 1.5|1 -0.002", true);
}

static void units_are_kept_apart_from_names(void)
{
    static const char *const forms[] = {
        "t (ps),P [bar]\n0,1\n",
        "t (ps) P [bar]\n0 1\n",
        "t,P\nps,bar\n0,1\n",
        "# t P\n# (ps) (bar)\n0 1\n",
        "# gmx energy\n@ xaxis label \"t (ps)\"\n@TYPE xy\n@ s0 legend \"P (bar)\"\n 0.0 1.0\n",
    };
    for (size_t i = 0; i < HS_COUNT(forms); i++)
        expect(forms[i], "t[ps] P[bar]|0 1", true);
}

static void words_and_gaps_keep_their_place(void)
{
    expect("status\tx\ty\nno plateau\t\t1\nok\tNA\t2\n", "status x y|no plateau nan 1|ok nan 2",
           true);
    expect("x,status\n1,\"a, \"\"b\"\"\"\n2,\n", "x status|1 a, \"b\"|2 ", true);
    expect(",x\n0,1.5-103\n", "1 x|0 1.5e-103", true);
    expect("x\n1,234\n0,5\n", "x|1.234|0.5", true);
}

static void doubtful_tables_fail_with_line_and_cause(void)
{
    static const char *const cases[][2] = {
        {"", "is empty"},
        {"t x\n", "no rows"},
        {"0 1\n1 2\n", "line 1: this row has 2 cells, and no line above"},
        {"t x y\n0 1\n1 2 3\n2 3 4\n3 4 5\n4 5 6\n", "line 2: this row has 2 cells"},
        {"t x\n0 1\n1\n2 3\n3 4\n4 5\n5 6\n", "line 3: this row has 1 of"},
        {"t x\n0 1\n\n1", "line 4: this row has 1 of the table's 2 cells; the file is cut"},
        {"t,x\n0,1\n1,2,5\n", "decimal commas"},
        {"t,x\n0.5,\"1,234\"\n", "thousands"},
        {"t;x\n0,5;1.234\n", "thousands"},
        {"t;x\n0,5;1.234,5\n", "thousands"},
        {"t,x\n0,1\n#DIV/0!,2\n", "line 3: '#DIV/0!' in column t"},
        {"t,x\r0,1\r1,two\r", "line 3: 'two' in column x"},
        {"t,x\n0,1\n1,\"2\n\"\n", "quote"},
        {"# t x y\n0 1 2\n# t y x\n1 2 1\n", "line 3: the names of the columns change"},
        {"t x\n0 1\n#hs-stream 1\n", "line 3: a stream cannot follow"},
    };
    for (size_t i = 0; i < HS_COUNT(cases); i++)
        expect(cases[i][0], cases[i][1], false);
}

int main(void)
{
    RUN(saved_forms_read_like_the_clean_table);
    RUN(units_are_kept_apart_from_names);
    RUN(words_and_gaps_keep_their_place);
    RUN(doubtful_tables_fail_with_line_and_cause);
    return check_done();
}
