#include "simd/isa.h"

#include "base/error.h"

#include <stdlib.h>
#include <string.h>

const char *hs_isa_name(hs_isa isa)
{
    static const char *const names[HS_ISA_COUNT] = {"scalar", "avx2", "avx512"};
    return names[isa];
}

bool hs_isa_available(hs_isa isa)
{
#ifdef __x86_64__
    bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
                __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2");
    if (isa == HS_AVX2)
        return avx2;
    if (isa == HS_AVX512)
        return avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
               __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw");
#endif
    return isa == HS_SCALAR;
}

bool hs_isa_choose(hs_isa *isa)
{
    const char *forced = getenv("HS_SIMD");
    bool any = !forced || !*forced;
    for (int i = HS_ISA_COUNT - 1; i >= 0; i--) {
        *isa = (hs_isa)i;
        if (any ? hs_isa_available(*isa) : strcmp(forced, hs_isa_name(*isa)) == 0)
            return hs_isa_available(*isa) ||
                   hs_fail("HS_SIMD=%s, but this processor lacks it; unset HS_SIMD", forced);
    }
    return hs_fail("HS_SIMD=%s is unknown; use scalar, avx2 or avx512", forced);
}
