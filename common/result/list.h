/* Results from which a stage looks up what it needs. A zeroed list is empty; it owns them. */
#ifndef HS_RESULT_LIST_H
#define HS_RESULT_LIST_H

#include "result/result.h"

enum { HS_MAX_RESULTS = 255 };

typedef struct {
    hs_result *results;
    size_t count, capacity;
} hs_result_list;

/* Adds all the results of the input. `kinds` is as for hs_result_read(). */
bool hs_result_list_read(hs_result_list *list, hs_reader *reader, const char *kinds);
void hs_result_list_free(hs_result_list *list);

/* The row's cell in the column of that name, or else that key of the header, or else NaN. */
double hs_result_number(const hs_result *result, const char *name, size_t row);

#endif
