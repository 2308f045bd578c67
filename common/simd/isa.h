/* The choice of instruction set.
 *
 * A file named *.simd.c is compiled once for each set, with HS_ISA defined as scalar, avx2 or
 * avx512 (other processors get scalar alone). It names what it exports with HS_KERNEL(name); its
 * header declares that with HS_DECLARE_KERNEL(), and the caller takes HS_PICK_KERNEL(name, isa). */
#ifndef HS_SIMD_ISA_H
#define HS_SIMD_ISA_H

#include <stdbool.h>

typedef enum { HS_SCALAR, HS_AVX2, HS_AVX512, HS_ISA_COUNT } hs_isa;

const char *hs_isa_name(hs_isa isa);
bool hs_isa_available(hs_isa isa);

/* The set that HS_SIMD names, or the widest there is. Fails if that is unknown or absent. */
bool hs_isa_choose(hs_isa *isa);

#define HS_PASTE(name, isa) name##_##isa
#define HS_SUFFIX(name, isa) HS_PASTE(name, isa)
#define HS_KERNEL(name) HS_SUFFIX(name, HS_ISA)

/* `type` is a function type or a const struct of functions. HS_PICK_KERNEL gives its address. */
#define HS_DECLARE_KERNEL(type, name) extern type name##_scalar, name##_avx2, name##_avx512
#ifdef __x86_64__
#define HS_PICK_KERNEL(name, isa)                                                                  \
    ((isa) == HS_AVX512 ? &name##_avx512 : (isa) == HS_AVX2 ? &name##_avx2 : &name##_scalar)
#else
#define HS_PICK_KERNEL(name, isa) ((void)(isa), &name##_scalar)
#endif

#endif
