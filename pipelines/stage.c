/* A new stage: the ratio of bulk to shear viscosity, with its error. See hs-design(7). */
#include <hs-stream.h>

static bool stage(hs_job *job, const hs_result *input)
{
    HS_SCOPED(hs_result_free) hs_result output = {0};
    const hs_table *in = &input->table;
    hs_table *out = &output.table;
    hs_column *n, *eta, *zeta, *key, *ratio;
    if (!(n = hs_table_need(in, "density")) || !(eta = hs_table_need(in, "eta")) ||
        !(zeta = hs_table_need(in, "zeta")) ||
        !hs_result_inherit(&output, &input->header, &input->origin, "viscosity-ratio") ||
        !hs_table_init(out, in->rows, in->blocks, in->weights) ||
        !(key = hs_table_add_key(out, "density")) || !(ratio = hs_table_add_measured(out, "ratio")))
        return false;
    for (size_t row = 0; row < in->rows; row++) {
        key->values[row] = n->values[row];
        for (size_t s = 0; s <= in->blocks; s++) /* each replicate, and then the value */
            hs_table_put(out, ratio, row, s,
                         hs_table_get(in, zeta, row, s) / hs_table_get(in, eta, row, s));
        if (!hs_table_has_replicates(out, ratio, row))
            hs_note("row %zu has no error: %s", row + 1, hs_table_why_no_errors(in));
    }
    hs_table_set_errors(out);
    return hs_result_write(&output, job->command, &job->output);
}

static bool run(hs_job *job)
{
    return hs_job_each_result(job, "transport", stage);
}

int main(int argc, char **argv)
{
    hs_tool tool = {"hs-ratio", "Bulk over shear viscosity.",
                    .example = "hs-sim | hs-helfand | hs-ratio", .run = run};
    return hs_tool_main(&tool, argc, argv);
}
