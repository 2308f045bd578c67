/* Results for people, beside hs_result_display() of result/result.h. */
#ifndef HS_RESULT_DISPLAY_H
#define HS_RESULT_DISPLAY_H

#include "result/result.h"

/* One quantity a line, with its value, unit, status and meaning. At least two spaces part these,
 * and "-" stands for one that is empty. */
bool hs_result_display_list(const hs_result *result, const hs_output *output);

/* The bytes of the text that go on a line of that width, where lines break at spaces. */
size_t hs_first_line(const char *text, size_t room);

#endif
