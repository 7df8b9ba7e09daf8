// Flat space in wavy coordinates: ds^2 = H (dx^2 - dt^2) + dy^2 + dz^2, H = 1 + A sin k(x - t).
#include "plane_wave.hpp"

namespace folia {
namespace {

struct GaugeWave {
  static constexpr const char* name = "gauge_wave";
  static constexpr const char* help =
      "Flat space in wavy coordinates; exact with harmonic slicing and a frozen shift.";
  static constexpr double default_amplitude = 0.01;

  static Sym<double> polarisation(const Point& direction) {
    Sym<double> tensor;
    FOLIA_FOR_SYMMETRIC(i, j) tensor(i, j) = direction[i] * direction[j];
    return tensor;
  }
  static double lapse(double displacement) { return std::sqrt(1 + displacement); }
};

}  // namespace
}  // namespace folia

FOLIA_PLUGIN(folia::PlaneWave<folia::GaugeWave>)
