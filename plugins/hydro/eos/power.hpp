// Powers of Packs, from glibc's vector library where there is one.
#pragma once

#include "folia/simd.hpp"

#if defined(__x86_64__) && defined(__GLIBC__)
#if defined(__AVX512F__)
#define FOLIA_VECTOR_POW "_ZGVeN8vv_pow"
#elif defined(__AVX2__)
#define FOLIA_VECTOR_POW "_ZGVdN4vv_pow"
#elif defined(__AVX__)
#define FOLIA_VECTOR_POW "_ZGVcN4vv_pow"
#else
#define FOLIA_VECTOR_POW "_ZGVbN2vv_pow"
#endif
#endif

namespace folia::eos {

#ifdef FOLIA_VECTOR_POW
Pack vector_pow(Pack base, Pack exponent) __asm__(FOLIA_VECTOR_POW);
#else
inline Pack vector_pow(Pack base, Pack exponent) {
  for (int lane = 0; lane < lanes; ++lane) base[lane] = std::pow(base[lane], exponent[lane]);
  return base;
}
#endif

// Zero for a base of zero, which would otherwise take the library's slow path.
FOLIA_INLINE Pack power(Pack base, Pack exponent) {
  const Mask zero = base == 0.0;
  return select(zero, Pack{}, vector_pow(select(zero, broadcast(1.0), base), exponent));
}

}  // namespace folia::eos
