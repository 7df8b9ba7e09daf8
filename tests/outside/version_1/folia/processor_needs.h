/* Records in the binary which instruction sets the compiler may use, so that the core can refuse it
 * on an older processor before any of its code runs. folia_add_plugin includes this by itself. */
#ifndef FOLIA_PROCESSOR_NEEDS_H
#define FOLIA_PROCESSOR_NEEDS_H

#ifdef __x86_64__

/* A macro that is defined expands to 1, and one that is not stays a name. The assembler keeps the
 * words of the first kind, with a space on either side. */
#define FOLIA_NEED(macro, word) FOLIA_NEED_EXPANDED(macro, word)
#define FOLIA_NEED_EXPANDED(value, word) ".ifc " #value ",1\n.ascii \" " word " \"\n.endif\n"

/* Widest first. The words are those of __builtin_cpu_supports. */
#define FOLIA_INSTRUCTION_SETS(X)           \
  X(__AVX512F__, "avx512f")                 \
  X(__AVX512BW__, "avx512bw")               \
  X(__AVX512CD__, "avx512cd")               \
  X(__AVX512DQ__, "avx512dq")               \
  X(__AVX512VL__, "avx512vl")               \
  X(__AVX512BF16__, "avx512bf16")           \
  X(__AVX512BITALG__, "avx512bitalg")       \
  X(__AVX512IFMA__, "avx512ifma")           \
  X(__AVX512VBMI__, "avx512vbmi")           \
  X(__AVX512VBMI2__, "avx512vbmi2")         \
  X(__AVX512VNNI__, "avx512vnni")           \
  X(__AVX512VPOPCNTDQ__, "avx512vpopcntdq") \
  X(__GFNI__, "gfni")                       \
  X(__AVX2__, "avx2")                       \
  X(__BMI2__, "bmi2")                       \
  X(__BMI__, "bmi")                         \
  X(__FMA__, "fma")                         \
  X(__FMA4__, "fma4")                       \
  X(__AVX__, "avx")                         \
  X(__SSE4A__, "sse4a")                     \
  X(__SSE4_2__, "sse4.2")                   \
  X(__SSE4_1__, "sse4.1")                   \
  X(__POPCNT__, "popcnt")                   \
  X(__SSSE3__, "ssse3")                     \
  X(__SSE3__, "sse3")

#define FOLIA_NEEDS_TEXT FOLIA_INSTRUCTION_SETS(FOLIA_NEED)
__asm__(".pushsection .folia.needs, \"R\", @progbits\n" FOLIA_NEEDS_TEXT ".popsection");

#endif
#endif
