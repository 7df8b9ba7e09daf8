// Records the mass and spin of each horizon that apparent_horizon has just found.
#include "folia/plugin.hpp"
#include "isolated_horizon/spin.hpp"
#include "sphere/grid_slice.hpp"

namespace folia::horizons {
namespace {

using namespace sphere;

constexpr std::array series_names{"/mass", "/spin", "/spin_x", "/spin_y", "/spin_z"};

// The Einstein Toolkit's layout for a group of scalars. Its horizons count from 0, and its spin is
// J.
void write_scalars(const Moment& moment, int index, const Horizon& horizon, double mass,
                   const Vector& J) {
  std::string header = "# column format: 1:it 2:time 3:data\n# data columns:";
  int column = 2;
  for (const char* name :
       {"area", "irreducible_mass", "mass", "spin", "spin_x", "spin_y", "spin_z"})
    header += ' ' + std::to_string(++column) + ":qlm_" + name + '[' + std::to_string(index) + ']';
  const std::string file = "qlm-" + horizon_name(index) + "..asc";
  moment.append_row({file.c_str(), nullptr, header.c_str()},
                    {static_cast<double>(moment.iteration()), moment.time(), horizon.area,
                     horizon.irreducible_mass(), mass, length(J), J[0], J[1], J[2]});
}

class IsolatedHorizon {
 public:
  static constexpr const char* name = "isolated_horizon";
  static constexpr const char* kind = "analysis";
  static constexpr const char* help =
      "Christodoulou mass and spin of each apparent horizon, from approximate Killing vectors.";

  static Options options() { return {}; }

  explicit IsolatedHorizon(const Host& host) : host_(host) {
    for (; host.is_provided(horizon_name(count_)); ++count_)
      for (const char* series : series_names) host.provide('/' + horizon_name(count_) + series);
    if (count_ == 0)
      throw std::runtime_error("isolated_horizon needs apparent_horizon before it in `analysis`");
  }

  void observe(const Moment& moment) const {
    for (int index = 0; index < count_; ++index) {
      const auto record = lookup_record(moment, index);
      if (!record || record->time != moment.time()) continue;
      const Vector J = angular_momentum(grid_slice(host_, moment), record->horizon);
      const double mass = christodoulou_mass(record->horizon, length(J));
      const Vector spin = times(1 / square(mass), J);
      const std::array values{mass, length(spin), spin[0], spin[1], spin[2]};
      for (std::size_t n = 0; n < values.size(); ++n)
        moment.record('/' + horizon_name(index) + series_names[n], values[n]);
      write_scalars(moment, index, record->horizon, mass, J);
    }
  }

 private:
  Host host_;
  int count_ = 0;
};

}  // namespace
}  // namespace folia::horizons

FOLIA_PLUGIN(folia::horizons::IsolatedHorizon)
