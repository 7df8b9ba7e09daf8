// The two limits that kernels are measured against. Items are flops and bytes.
#include <benchmark/benchmark.h>

#include <array>

#include "grid/array.hpp"

namespace folia::core {
namespace {

void peak_flops(benchmark::State& state) {
  // Enough independent sums to hide the latency of two multiply-add units.
  std::array<Pack, 12> sums{};
  constexpr int rounds = 100'000;
  double factor = 0.5;
  benchmark::DoNotOptimize(factor);
  for (int n = 0; Pack & sum : sums) sum += factor * n++;
  while (state.KeepRunning()) {
    auto running = sums;
    for (int round = 0; round < rounds; ++round) {
      FOLIA_UNROLL
      for (Pack& sum : running) sum = sum * factor + factor;
    }
    sums = running;
    benchmark::DoNotOptimize(sums);
  }
  state.SetItemsProcessed(state.iterations() * rounds * std::ssize(sums) * lanes * 2);
}
BENCHMARK(peak_flops);

// Reads two arrays and writes one of them back, far beyond the caches.
void peak_bandwidth(benchmark::State& state) {
  constexpr std::ptrdiff_t size = 32 << 20;
  const Buffer sum(size), term(size);
  double *sums = sum.data(), *terms = term.data();
  while (state.KeepRunning()) {
    for (std::ptrdiff_t i = 0; i < size; i += lanes)
      store(sums + i, load(sums + i) + load(terms + i));
    benchmark::ClobberMemory();
  }
  state.SetItemsProcessed(state.iterations() * size * 3 * std::ptrdiff_t{sizeof(double)});
}
BENCHMARK(peak_bandwidth);

}  // namespace
}  // namespace folia::core
