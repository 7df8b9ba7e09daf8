// What this build needs of the processor, and what the processor has.
#pragma once

namespace folia::core {

// The widest vectors of the kernels in use.
const char* instruction_set();

// In a portable build, the subfolder with the bundled plugins that match the kernels in use.
// Otherwise empty.
const char* kernel_level();

// The words of <folia/processor_needs.h> for the core itself.
extern "C" const char folia_core_needs[];

// The first of those words that the processor lacks, or null. Safe on any processor.
const char* missing_instruction_set(const char* needs);

}  // namespace folia::core
