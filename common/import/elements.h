/* Moved. */
#include "units/elements.h"
