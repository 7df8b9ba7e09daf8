#include "prescription.hpp"

namespace folia {
namespace {

struct MeanLapse {
  static constexpr const char* name = "mean_lapse";
  static constexpr const char* help =
      "kappa1 (alpha + 1 / alpha) / 2: half strength inside black holes.";
  static constexpr double default_kappa1 = 0.1;
  static Pack weight(Pack alpha) { return 0.5 * (1.0 + alpha * alpha); }
};

}  // namespace
}  // namespace folia

FOLIA_PLUGIN(folia::Prescription<folia::MeanLapse>)
