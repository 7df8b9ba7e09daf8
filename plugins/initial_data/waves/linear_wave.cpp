// A gravitational wave in transverse-traceless gauge, exact to first order in its amplitude.
#include "plane_wave.hpp"

namespace folia {
namespace {

struct LinearWave {
  static constexpr const char* name = "linear_wave";
  static constexpr const char* help = "A weak plane gravitational wave of plus polarisation.";
  static constexpr double default_amplitude = 1e-8;

  // e_i e_j - f_i f_j, where e, f and the direction n are orthonormal and e lies in the xy plane.
  static Sym<double> polarisation(const Point& n) {
    const double across = std::hypot(n[0], n[1]);
    const Point e = across > 0 ? Point{-n[1] / across, n[0] / across, 0} : Point{1, 0, 0};
    Sym<double> tensor;
    FOLIA_FOR_SYMMETRIC(i, j) tensor(i, j) = 2 * e[i] * e[j] + n[i] * n[j] - (i == j ? 1 : 0);
    return tensor;
  }
  static double lapse(double /*displacement*/) { return 1; }
};

}  // namespace
}  // namespace folia

FOLIA_PLUGIN(folia::PlaneWave<folia::LinearWave>)
