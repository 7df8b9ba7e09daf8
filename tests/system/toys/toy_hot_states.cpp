// Flat space in which each cell holds a random state of the run's hot EOS, from all of its ranges.
// The derived fields true_* say what each state is.
#include <bit>

#include "folia/plugin.hpp"

namespace {
using namespace folia;

class ToyHotStates {
 public:
  static constexpr const char *name = "toy_hot_states", *kind = "initial_data";
  static constexpr const char* help = "Random states of a hot EOS.";
  static Options options() {
    return {integer("seed", "Chooses the states.").by_default(0),
            number("fastest", "The largest W v.").by_default(10.0),
            number("Y_e_offset", "Added to each Y_e.").by_default(0.0),
            number("eps_offset", "Added to each eps.").by_default(0.0)};
  }

  explicit ToyHotStates(const Host& host)
      : eos_(host.hot_eos()),
        seed_(host.integer("seed")),
        fastest_(host.number("fastest")),
        Y_e_offset_(host.number("Y_e_offset")),
        eps_offset_(host.number("eps_offset")) {
    if (!eos_) throw std::runtime_error("it needs a hot EOS");
    for (const std::string field :
         {"rho", "eps", "Y_e", "press", "temperature", "W_vel_x", "W_vel_y", "W_vel_z", "cs2"})
      host.declare({.name = "true_" + field, .kind = FOLIA_DERIVED});
    for (const char* field : {"rho", "eps", "Y_e"})
      host.declare({.name = field, .kind = FOLIA_INITIAL});
    host.declare({.name = "vel", .kind = FOLIA_INITIAL, .tensor = FOLIA_VECTOR_FIELD});
  }

  void initial_data(const FoliaInitialRow& row) const {
    for (int i = 0; i < row.cells; ++i) {
      const auto [rho, eps, Y_e, press, temperature, x, y, z, cs2] =
          state_at({row.x[i], row.y, row.z});
      const double W = std::sqrt(1 + x * x + y * y + z * z);
      for (int c = 0;
           const double value : {rho, eps + eps_offset_, Y_e + Y_e_offset_, x / W, y / W, z / W})
        View(row.own).at(i).set(c++, value);
    }
  }

  void derive(const Tile& tile, const View& out) const {
    for (int k = 0; k < tile.cells(2); ++k)
      for (int j = 0; j < tile.cells(1); ++j)
        for (int i = 0; i < tile.cells(0); ++i) {
          const Vec<double> x{tile.coordinate(0, i), tile.coordinate(1, j), tile.coordinate(2, k)};
          for (int c = 0; const double value : state_at(x)) out.at(i, j, k).set(c++, value);
        }
  }

 private:
  std::array<double, 9> state_at(const Vec<double>& x) const {
    std::uint64_t bits = seed_;
    const auto stir = [&](std::uint64_t more) {
      for (int round = 0; round < 2; ++round)
        bits = ((bits ^ bits >> 31) + more) * 0x9e3779b97f4a7c15;
    };
    for (const double coordinate : x) stir(std::bit_cast<std::uint64_t>(coordinate) >> 20);
    const auto uniform = [&](double from, double to) {
      stir(1);
      return std::lerp(from, to, double(bits >> 11) * 0x1p-53);
    };
    const auto decades = [&](double from, double to) {
      return from * std::pow(to / from, uniform(0, 1));
    };

    const FoliaHotEosRanges ranges = eos_.ranges();
    alignas(64) std::array<double, FOLIA_ROW_PADDING> rho, Y_e, temperature, eps{}, press{};
    rho.fill(decades(ranges.rho[0], ranges.rho[1]));
    Y_e.fill(uniform(ranges.Y_e[0], ranges.Y_e[1]));
    temperature.fill(decades(ranges.temperature[0], ranges.temperature[1]));
    const auto evaluate = [&](int given) {
      eos_.evaluate_hot({sizeof(FoliaHotEosRow), 1, given, rho.data(), Y_e.data(),
                         temperature.data(), eps.data(), press.data(), nullptr, nullptr});
      return std::array{rho[0], eps[0], press[0], temperature[0]};
    };
    const auto [rho_0, eps_0, press_0, temperature_0] = evaluate(FOLIA_GIVEN_TEMPERATURE);
    // The speed of sound of the interpolated table itself, from a small adiabatic expansion.
    constexpr double step = 1e-6;
    rho.fill(std::max(rho_0 * (1 - step), ranges.rho[0]));
    eps.fill(eps_0 - step * press_0 / rho_0);
    const double cs2 =
        (press_0 - evaluate(FOLIA_GIVEN_EPS)[2]) / (step * (rho_0 * (1 + eps_0) + press_0));
    const Vec<double> way{uniform(-1, 1), uniform(-1, 1), uniform(-1, 1)};
    const double u = decades(1e-3 * fastest_, fastest_) / std::sqrt(dot(way, way));
    return {rho_0, eps_0, Y_e[0], press_0, temperature_0, u * way[0], u * way[1], u * way[2], cs2};
  }

  HotEosService eos_;
  std::uint64_t seed_;
  double fastest_, Y_e_offset_, eps_offset_;
};

}  // namespace

FOLIA_PLUGIN(ToyHotStates)
