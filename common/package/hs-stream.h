/* The library for a new stage: options, streams, result tables and their errors. This header and
 * those that it brings in are installed, and what they declare stays. See hs-design(7).
 *
 *     cc stage.c $(pkg-config --cflags --libs hs-stream)
 */
#ifndef HS_STREAM_H
#define HS_STREAM_H

#include "base/error.h"
#include "base/memory.h"
#include "cli/tool.h"
#include "result/from_trajectory.h"
#include "result/groups.h"
#include "result/result.h"
#include "stats/blocks.h"
#include "stats/jackknife.h"
#include "stream/trajectory.h"

#endif
