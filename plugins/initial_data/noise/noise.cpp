// The robust-stability test: flat space with random errors in every ADM variable.
#include <bit>

#include "folia/plugin.hpp"

namespace folia {
namespace {

// A step of the SplitMix64 generator: each bit of the result depends on every bit of the input.
std::uint64_t scrambled(std::uint64_t bits) {
  bits += 0x9e3779b97f4a7c15;
  bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
  return bits ^ (bits >> 31);
}

class Noise {
 public:
  static constexpr const char* name = "noise";
  static constexpr const char* kind = "initial_data";
  static constexpr const char* help = "Flat space with uniform random noise in each cell.";
  static Options options() {
    return {number("amplitude", "Largest change to each ADM component.")
                .at_least(0)
                .at_most(0.1)
                .by_default(1e-10),
            integer("seed", "Chooses the sample.").at_least(0).at_most(1e9).by_default(0)};
  }

  explicit Noise(const Host& host)
      : amplitude_(host.number("amplitude")), seed_(host.integer("seed")) {}

  // A hash of the position, unlike a stream of numbers, does not depend on the ranks.
  void initial_data(const FoliaInitialRow& row) const {
    for (int i = 0; i < row.cells; ++i) {
      std::uint64_t hash = scrambled(seed_);
      for (const double coordinate : {row.x[i], row.y, row.z})
        hash = scrambled(hash ^ std::bit_cast<std::uint64_t>(coordinate));
      const View adm = View(row.adm).at(i);
      for (int c = 0; c < FOLIA_ADM_SQRT_GAMMA; ++c) {
        hash = scrambled(hash);
        adm.set(c, adm.get<double>(c) + amplitude_ * (static_cast<double>(hash) * 0x1p-63 - 1));
      }
    }
  }

 private:
  double amplitude_;
  std::uint64_t seed_;
};

}  // namespace
}  // namespace folia

FOLIA_PLUGIN(folia::Noise)
