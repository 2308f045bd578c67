#include "result/list.h"

#include "base/memory.h"

bool hs_result_list_read(hs_result_list *list, hs_reader *reader, const char *kinds)
{
    for (; list->count <= HS_MAX_RESULTS; list->count++) {
        if (!hs_reserve(&list->results, &list->capacity, list->count + 1, sizeof(hs_result)))
            return false;
        hs_result *result = &list->results[list->count];
        *result = (hs_result){0};
        int got = hs_result_read(reader, kinds, result);
        if (got <= 0) {
            hs_result_free(result);
            return got == 0;
        }
    }
    return hs_fail("%s: over the limit of %d results; give those of one state",
                   hs_reader_name(reader), HS_MAX_RESULTS);
}

void hs_result_list_free(hs_result_list *list)
{
    for (size_t i = 0; i < list->count; i++)
        hs_result_free(&list->results[i]);
    free(list->results);
    *list = (hs_result_list){0};
}

double hs_result_number(const hs_result *result, const char *name, size_t row)
{
    const hs_column *column = hs_table_find(&result->table, name);
    return column ? column->values[row] : hs_header_number(&result->header, name);
}
