/* For tools whose input is optional. */
#ifndef HS_CLI_PIPED_H
#define HS_CLI_PIPED_H

#include <stdbool.h>

/* Whether standard input is a pipe or a file, rather than a terminal, /dev/null or nothing. */
bool hs_input_is_piped(void);

#endif
