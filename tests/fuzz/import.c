/* A line of letters that stand for options, and then any bytes as another program's file. What an
 * importer accepts must come out as a trajectory that the stream reader accepts too. */
#include "import/import.h"
#include "base/memory.h"
#include "harness.h"
#include "units/systems.h"

#include <string.h>

static hs_import_options choose(const char *letters)
{
#define HAS(letter) (strchr(letters, letter) != NULL)
    hs_import_options o = HS_IMPORT_DEFAULTS;
    o.units = HAS('l') ? HS_LJ : HAS('m') ? HS_METAL : HAS('r') ? HS_REAL : -1;
    o.dt = HAS('d') ? 0.25 : 0;
    o.timestep = HAS('t') ? 0.005 : 0;
    o.temperature = HAS('T') ? 1.5 : 0;
    o.mass = HAS('M') ? "16,1" : HAS('O') ? "O=16,H=1" : HAS('1') ? "2" : NULL;
    o.skip = HAS('k');
    o.salvage = HAS('s');
    o.ignore_times = HAS('i');
    o.keep_drift = HAS('K');
    o.positions = HAS('w') ? HS_WRAPPED : HAS('u') ? HS_UNWRAPPED : -1;
    o.stress = HAS('S') ? "Pxx,Pyy,Pzz,Pxy" : HAS('P') ? "Pxy" : HAS('2') ? "2" : NULL;
    o.stress = HAS('X') ? "pres-xy" : o.stress;
    o.heat_flux = HAS('J') ? "Jx" : HAS('c') ? "c_J[1]" : NULL;
    o.heat_flux_form = HAS('a') ? HS_PER_ATOM : HAS('v') ? HS_PER_VOLUME : -1;
    static const char *const currents[] = {"a=2,3,4"};
    o.currents = currents;
    o.current_count = HAS('C');
    o.molecules = HAS('G');
    o.select = HAS('E') ? "O,2" : NULL;
    o.breathing = HAS('B');
    o.volume = HAS('V') ? 100 : 0;
    o.particles = HAS('N') ? 50 : 0;
    o.log_run = HAS('R') ? "1:2" : NULL;
    return o;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char letters[16] = "";
    const uint8_t *end = memchr(data, '\n', HS_MIN(size, sizeof letters));
    if (!end)
        return 0;
    memcpy(letters, data, (size_t)(end - data));
    hs_import_options options = choose(letters);
    HS_SCOPED(hs_source_close)
    hs_source *source = hs_source_memory(end + 1, size - (size_t)(end + 1 - data));
    hs_output output = capture_start(AS_BINARY);
    if (!explained(source && hs_import_source(source, &options, &output, &(hs_header){0})))
        return 0;
    HS_SCOPED(bytes_free) bytes trajectory = capture_end();
    /* A file may hold one run twice. The importer gives both one run_id, for the reader to find. */
    INSIST(read_trajectories(trajectory) || strstr(hs_error(), "given twice"));
    return 0;
}
