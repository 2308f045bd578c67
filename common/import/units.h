/* Moved. */
#include "units/systems.h"
