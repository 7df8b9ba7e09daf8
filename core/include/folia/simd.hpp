// Pack: as many doubles as one vector register holds. Arithmetic, comparison and mixing with
// scalars are built in, so one template serves both `double` and `Pack`.
#pragma once

#include <cmath>
#include <cstdint>
#include <cstring>
#include <type_traits>

#if defined(__AVX__)
#include <immintrin.h>
#elif defined(__SSE2__)
#include <emmintrin.h>
#endif

#define FOLIA_INLINE [[gnu::always_inline]] inline
// Unrolls a loop over tensor indices, so that tensors live in registers.
#define FOLIA_UNROLL _Pragma("GCC unroll 32")

namespace folia {

#if defined(__AVX512F__)
inline constexpr int lanes = 8;
#elif defined(__AVX__)
inline constexpr int lanes = 4;
#else
inline constexpr int lanes = 2;
#endif

using Pack = double __attribute__((vector_size(8 * lanes)));
using Mask = decltype(Pack{} < Pack{});

// Subtracting zero, unlike adding it, keeps the sign of -0 and so costs no instruction.
template <class T = Pack>
FOLIA_INLINE T broadcast(double value) {
  return value - T{};
}

template <class T = Pack>
FOLIA_INLINE T load(const double* from) {
  T value;
  std::memcpy(&value, from, sizeof value);
  return value;
}

// A store through memcpy could alias anything, and would make a kernel reload its strides.
FOLIA_INLINE void store(double* to, Pack value) {
  using Unaligned __attribute__((aligned(8))) = Pack;
  *reinterpret_cast<Unaligned*>(to) = value;
}
FOLIA_INLINE void store(double* to, double value) { *to = value; }

// 0, 1, 2, ...
FOLIA_INLINE Pack lane_numbers() {
  Pack numbers{};
  for (int lane = 0; lane < lanes; ++lane) numbers[lane] = lane;
  return numbers;
}

FOLIA_INLINE Pack select(Mask mask, Pack yes, Pack no) { return mask ? yes : no; }
FOLIA_INLINE double select(bool mask, double yes, double no) { return mask ? yes : no; }

namespace detail {

// Bit n is set where lane n is true.
FOLIA_INLINE unsigned lane_bits(Mask mask) {
#if defined(__AVX512F__)
  return _mm512_test_epi64_mask(__m512i(mask), __m512i(mask));
#elif defined(__AVX__)
  return _mm256_movemask_pd(__m256d(mask));
#else
  return (mask[0] & 1) | (mask[1] & 2);
#endif
}

}  // namespace detail

FOLIA_INLINE bool any(bool mask) { return mask; }
FOLIA_INLINE bool any(Mask mask) {
#if defined(__AVX512F__)
  return _mm512_test_epi64_mask(__m512i(mask), __m512i(mask)) != 0;
#elif defined(__AVX__)
  return _mm256_movemask_pd(__m256d(mask)) != 0;
#else
  return (mask[0] | mask[1]) != 0;
#endif
}
FOLIA_INLINE bool all(bool mask) { return mask; }
FOLIA_INLINE bool all(Mask mask) { return !any(~mask); }

// A NaN in the first argument comes through, so a floor never hides one.
template <class T>
FOLIA_INLINE T max(T value, std::type_identity_t<T> floor) {
  return floor > value ? floor : value;
}
template <class T>
FOLIA_INLINE T min(T value, std::type_identity_t<T> ceiling) {
  return ceiling < value ? ceiling : value;
}
FOLIA_INLINE Pack max(Pack value, double floor) { return max(value, broadcast(floor)); }
FOLIA_INLINE Pack min(Pack value, double ceiling) { return min(value, broadcast(ceiling)); }

FOLIA_INLINE double abs(double value) { return std::fabs(value); }
FOLIA_INLINE Pack abs(Pack value) { return Pack(Mask(value) & INT64_MAX); }

FOLIA_INLINE double sqrt(double value) { return std::sqrt(value); }
FOLIA_INLINE Pack sqrt(Pack value) {
#if defined(__AVX512F__)
  return _mm512_maskz_sqrt_pd(0xff, value);
#elif defined(__AVX__)
  return _mm256_sqrt_pd(value);
#elif defined(__SSE2__)
  return _mm_sqrt_pd(value);
#else
  return Pack{std::sqrt(value[0]), std::sqrt(value[1])};
#endif
}

template <class T>
FOLIA_INLINE T square(T value) {
  return value * value;
}

}  // namespace folia
