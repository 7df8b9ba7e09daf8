// exp, log, pow and cbrt of a Pack, from SLEEF. Each is within one unit in the last place, and a
// lane's result does not depend on the other lanes.
#pragma once

#include "folia/simd.hpp"

#if !__has_include(<sleef.h>)
#error "folia/math.hpp needs SLEEF; install libsleef-dev, or name its prefix in CMAKE_PREFIX_PATH"
#endif
// After the intrinsics, whose types it uses.
#include <sleef.h>

// Without a suffix, SLEEF would pick the instruction set at run time.
#if defined(__AVX512F__)
#define FOLIA_SLEEF(function, accuracy) Sleef_##function##d8_##accuracy##avx512f
#elif defined(__AVX2__) && defined(__FMA__)
#define FOLIA_SLEEF(function, accuracy) Sleef_##function##d4_##accuracy##avx2
#elif defined(__AVX__)
#define FOLIA_SLEEF(function, accuracy) Sleef_##function##d4_##accuracy##avx
#elif defined(__SSE2__)
#define FOLIA_SLEEF(function, accuracy) Sleef_##function##d2_##accuracy##sse2
#else
#define FOLIA_SLEEF(function, accuracy) Sleef_##function##d2_##accuracy
#endif

namespace folia {

// So that one template serves both `double` and `Pack`.
using std::cbrt, std::exp, std::log, std::pow;

FOLIA_INLINE Pack exp(Pack x) { return FOLIA_SLEEF(exp, u10)(x); }
FOLIA_INLINE Pack log(Pack x) { return FOLIA_SLEEF(log, u10)(x); }
FOLIA_INLINE Pack cbrt(Pack x) { return FOLIA_SLEEF(cbrt, u10)(x); }
FOLIA_INLINE Pack pow(Pack base, Pack exponent) { return FOLIA_SLEEF(pow, u10)(base, exponent); }
FOLIA_INLINE Pack pow(Pack base, double exponent) { return pow(base, broadcast(exponent)); }
FOLIA_INLINE Pack pow(double base, Pack exponent) { return pow(broadcast(base), exponent); }

// Cheaper, and within 3.5 units in the last place.
FOLIA_INLINE Pack fast_log2(Pack x) { return FOLIA_SLEEF(log2, u35)(x); }
FOLIA_INLINE Pack fast_exp2(Pack x) { return FOLIA_SLEEF(exp2, u35)(x); }

// At half the cost of pow, for a base that is not negative; zero for a base of zero. The relative
// error is about 2e-16 for each factor of two between the result and 1.
FOLIA_INLINE Pack fast_pow(Pack base, Pack exponent) {
  const Pack result = fast_exp2(exponent * fast_log2(base));
  return select(base == 0.0, Pack{}, result);
}

}  // namespace folia

#undef FOLIA_SLEEF
