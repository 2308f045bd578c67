#include "cli/piped.h"

#include <sys/stat.h>
#include <unistd.h>

bool hs_input_is_piped(void)
{
    struct stat input;
    return fstat(STDIN_FILENO, &input) == 0 && (S_ISFIFO(input.st_mode) || S_ISREG(input.st_mode));
}
