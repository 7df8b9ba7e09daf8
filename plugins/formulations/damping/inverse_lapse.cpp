#include "prescription.hpp"

namespace folia {
namespace {

struct InverseLapse {
  static constexpr const char* name = "inverse_lapse";
  static constexpr const char* help =
      "kappa1 / alpha: damping stays at full strength inside black holes.";
  static constexpr double default_kappa1 = 0.1;
  static Pack weight(Pack /*alpha*/) { return broadcast(1.0); }
};

}  // namespace
}  // namespace folia

FOLIA_PLUGIN(folia::Prescription<folia::InverseLapse>)
