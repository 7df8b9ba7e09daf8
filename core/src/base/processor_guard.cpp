// Compiled for the oldest processors, and calls only the C library: the linker may take an inline
// function's body from a file with wider instructions.
#include <cstdio>
#include <cstdlib>
#include <cstring>

#include "base/processor.hpp"
#include "folia/processor_needs.h"

namespace folia::core {

#ifdef __x86_64__

const char* missing_instruction_set(const char* needs) {
  __builtin_cpu_init();
#define FOLIA_CHECK(macro, word) \
  if (std::strstr(needs, " " word " ") != nullptr && !__builtin_cpu_supports(word)) return word;
  FOLIA_INSTRUCTION_SETS(FOLIA_CHECK)
#undef FOLIA_CHECK
  return nullptr;
}

// Before main and before the constructors of all statics.
[[gnu::constructor(101)]] static void refuse_an_older_processor() {
  const char* missing = missing_instruction_set(folia_core_needs);
  if (missing == nullptr) return;
  std::fprintf(stderr,
               "error: this Folia was built for a processor with %s, which this one lacks. Build "
               "it on this machine, or with -DFOLIA_PORTABLE=ON for any machine.\n",
               missing);
  std::_Exit(EXIT_FAILURE);
}

#else

const char* missing_instruction_set(const char* /*needs*/) { return nullptr; }

#endif

}  // namespace folia::core
