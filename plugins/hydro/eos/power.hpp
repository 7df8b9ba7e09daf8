// Powers of Packs, from SLEEF.
#pragma once

#include "folia/simd.hpp"
// After the intrinsics, whose types it uses.
#include <sleef.h>

// Without a suffix, SLEEF would pick the instruction set at run time.
#if defined(__AVX512F__)
#define FOLIA_SLEEF(function) Sleef_##function##d8_u35avx512f
#elif defined(__AVX2__) && defined(__FMA__)
#define FOLIA_SLEEF(function) Sleef_##function##d4_u35avx2
#elif defined(__AVX__)
#define FOLIA_SLEEF(function) Sleef_##function##d4_u35avx
#elif defined(__SSE2__)
#define FOLIA_SLEEF(function) Sleef_##function##d2_u35sse2
#else
#define FOLIA_SLEEF(function) Sleef_##function##d2_u35
#endif

namespace folia::eos {

FOLIA_INLINE Pack binary_log(Pack x) { return FOLIA_SLEEF(log2)(x); }
FOLIA_INLINE Pack binary_exp(Pack x) { return FOLIA_SLEEF(exp2)(x); }

// For a base that is not negative; zero for a base of zero. The relative error is about 2e-16 for
// each factor of two between the result and 1. SLEEF's own pow avoids that, at twice the cost.
FOLIA_INLINE Pack power(Pack base, Pack exponent) {
  const Pack logarithm = FOLIA_SLEEF(log2)(base);
  const Pack result = FOLIA_SLEEF(exp2)(exponent * logarithm);
  return select(base == 0.0, Pack{}, result);
}

}  // namespace folia::eos

#undef FOLIA_SLEEF
