// Compiled with the kernels' flags, which it reports.
#include "base/processor.hpp"

#include "folia/processor_needs.h"

#ifdef __x86_64__
__asm__(
    ".pushsection .rodata\n.globl folia_core_needs\n.hidden folia_core_needs\n"
    "folia_core_needs:\n" FOLIA_NEEDS_TEXT ".byte 0\n.popsection");
#endif

namespace folia::core {

const char* instruction_set() {
#if defined(__AVX512F__)
  return "AVX-512";
#elif defined(__AVX2__)
  return "AVX2";
#elif defined(__AVX__)
  return "AVX";
#elif defined(__SSE2__)
  return "SSE2";
#elif defined(__ARM_NEON)
  return "NEON";
#else
  return "generic";
#endif
}

const char* kernel_level() {
#ifdef FOLIA_KERNEL_LEVEL
  return FOLIA_KERNEL_LEVEL;
#else
  return "";
#endif
}

}  // namespace folia::core
