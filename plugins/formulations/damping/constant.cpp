#include "prescription.hpp"

namespace folia {
namespace {

struct Constant {
  static constexpr const char* name = "constant";
  static constexpr const char* help = "Constant kappa1: damping fades where the lapse collapses.";
  static constexpr double default_kappa1 = 0.02;
  static Pack weight(Pack alpha) { return alpha; }
};

}  // namespace
}  // namespace folia

FOLIA_PLUGIN(folia::Prescription<folia::Constant>)
