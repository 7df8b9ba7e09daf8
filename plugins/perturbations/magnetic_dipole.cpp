// A smooth dipole on any slice: sqrt_gamma B^i is the flat curl of the vector potential
//   A = (1 + r^2 / R^2)^(-3/2) b x r / 2,
// so its divergence vanishes whatever the metric.
#include "folia/initial_row.hpp"
#include "folia/math.hpp"
#include "folia/plugin.hpp"

namespace folia {
namespace {

class MagneticDipole {
 public:
  static constexpr const char* name = "magnetic_dipole";
  static constexpr const char* kind = "perturbation";
  static constexpr const char* help = "Adds a dipole to the field magnetic.";

  static Options options() {
    return {
        vector3("field", "sqrt_gamma B at the centre, in code units, with B^2 / 2 a pressure.")
            .required(),
        number("radius", "Within it the field is nearly uniform.")
            .unit("length")
            .above(0)
            .required(),
        vector3("centre", "Where the dipole lies.").unit("length").by_default_json("[0, 0, 0]")};
  }

  explicit MagneticDipole(const Host& host)
      : b_(host.vector3("field")), centre_(host.vector3("centre")), radius_(host.number("radius")) {
    host.need("magnetic");
    if (!host.is_provided("magnetic"))
      host.declare({.name = "magnetic", .kind = FOLIA_INITIAL, .tensor = FOLIA_AXIAL_VECTOR_FIELD});
  }

  void perturb(const InitialRow& row) const {
    const View earlier = row.field("magnetic"), B = earlier ? earlier : row.own();
    for (int i = 0; i < row.cells(); i += lanes) {
      Vec<Pack> x = row.position(i);
      FOLIA_FOR(a) x[a] = (x[a] - centre_[a]) / radius_;
      const Pack r_squared = dot(x, x), b_x = b_[0] * x[0] + b_[1] * x[1] + b_[2] * x[2];
      const Pack scale = pow(1.0 + r_squared, -2.5) / row.adm().at(i).get(FOLIA_ADM_SQRT_GAMMA);
      FOLIA_FOR(a)
        B.at(i).set(a,
                    B.at(i).get(a) + scale * ((1.0 - 0.5 * r_squared) * b_[a] + 1.5 * b_x * x[a]));
    }
  }

 private:
  Vec<double> b_, centre_;
  double radius_;
};

}  // namespace
}  // namespace folia

FOLIA_PLUGIN(folia::MagneticDipole)
