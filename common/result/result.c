#include "result/result.h"

#include "base/memory.h"

#include <string.h>

void hs_result_free(hs_result *result)
{
    hs_header_free(&result->header);
    hs_origin_free(&result->origin);
    hs_table_free(&result->table);
    for (size_t i = 0; i < result->annex_count; i++) {
        hs_table_free(result->annexes[i]);
        free(result->annexes[i]);
    }
    free(result->annexes);
    *result = (hs_result){0};
}

bool hs_result_inherit(hs_result *result, const hs_header *header, const hs_origin *origin,
                       const char *kind)
{
    return hs_header_set(&result->header, "kind", kind) &&
           (!header || hs_header_copy(&result->header, header)) &&
           hs_header_set(&result->header, "kind", kind) &&
           (!origin || hs_origin_add(&result->origin, origin->spans, origin->count));
}

hs_table *hs_result_add_annex(hs_result *result, const char *name, size_t rows, size_t blocks,
                              const double *weights)
{
    if (!hs_reserve(&result->annexes, &result->annex_capacity, result->annex_count + 1,
                    sizeof(hs_table *)))
        return NULL;
    hs_table *annex = hs_alloc(1, sizeof *annex);
    if (!annex)
        return NULL;
    result->annexes[result->annex_count++] = annex;
    return hs_word_set(&annex->name, name) && hs_table_init(annex, rows, blocks, weights) ? annex
                                                                                          : NULL;
}

const hs_table *hs_result_annex(const hs_result *result, const char *name, size_t index)
{
    for (size_t i = 0; i < result->annex_count; i++)
        if (strcmp(result->annexes[i]->name.text, name) == 0 && index-- == 0)
            return result->annexes[i];
    return NULL;
}
