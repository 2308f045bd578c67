#include "result/from_trajectory.h"

#include "base/memory.h"

bool hs_result_from_trajectory(hs_reader *reader, const hs_visitor *visitor, void *context,
                               const char *kind, hs_result *result)
{
    HS_SCOPED(hs_header_free) hs_header header = {0};
    HS_SCOPED(hs_origin_free) hs_origin origin = {0};
    int status = hs_trajectory_read(reader, visitor, context, &header, &origin);
    if (status == 0)
        return hs_fail("there is no trajectory in the input; pipe one from hs-sim or hs-import");
    return status > 0 && hs_reader_last(reader) &&
           hs_result_inherit(result, &header, &origin, kind);
}
