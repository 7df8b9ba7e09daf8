// Dust that is stirred by a given flow, which stops short of the outer boundary. It carries a
// scalar and a vector, both conserved.
#include "folia/plugin.hpp"

namespace {
using namespace folia;

class ToyDust {
 public:
  static constexpr const char *name = "toy_dust", *kind = "matter", *help = "Stirred dust.";
  static Options options() { return {number("spin", "Angular velocity about z.").by_default(0.0)}; }

  explicit ToyDust(const Host& host) : spin_(host.number("spin")), radius_(0.9 * host.extent(2)) {
    host.declare({.name = "dust", .kind = FOLIA_CONSERVED, .reach = 1});
    host.declare(
        {.name = "cargo", .kind = FOLIA_CONSERVED, .tensor = FOLIA_VECTOR_FIELD, .reach = 1});
  }

  void initialise(const Tile& tile, const View& own) const {
    tile.for_each_pack([&](int i, int j, int k) {
      const Vec<Pack> x = tile.position(i, j, k);
      const Pack density = 1.0 / (4.0 + x[0] * x[0] + 2.0 * x[1] * x[1] + 3.0 * x[2] * x[2]);
      own.at(i, j, k).set(0, density);
      FOLIA_FOR(axis) own.at(i, j, k).set(1 + axis, density * x[axis]);
    });
  }

  bool rates(const Tile& tile, const FoliaMatterRates& out) const {
    tile.for_each_pack([&](int i, int j, int k) {
      for (int c = 0; c < components; ++c) View(out.rates).at(i, j, k).set(c, Pack{});
    });
    for (int axis = 0; axis < 3; ++axis)
      for (int k = 0; k < tile.cells(2) + int(axis == 2); ++k)
        for (int j = 0; j < tile.cells(1) + int(axis == 1); ++j)
          for (int i = 0; i < tile.cells(0) + int(axis == 0); i += lanes) {
            Vec<Pack> face = tile.position(i, j, k);
            face[axis] -= 0.5 * tile.spacing();
            const Pack speed = velocity(face)[axis];
            const View upper = tile.own().at(i, j, k);
            for (int c = 0; c < components; ++c) {
              const Pack upwind =
                  select(speed > 0.0, load(upper.row(c) - upper.stride(axis)), upper.get(c));
              View(out.fluxes[axis]).at(i, j, k).set(c, speed * upwind);
            }
          }
    return true;
  }

  bool stress_energy(const Tile& /*tile*/, const View& /*out*/) const { return false; }
  void complete(const Batch& /*batch*/) const {}

  void observe(const Moment& moment) const {
    if (!moment.row_due()) return;
    const std::vector<double> results = moment.reduce(
        {{"dust", FOLIA_INTEGRAL, 0}, {"dust", FOLIA_L2_NORM, 0}, {"cargo_x", FOLIA_L2_NORM, 0}});
    for (int n = 0; const char* series : {"/dust/mass", "/dust/l2", "/dust/cargo_l2"})
      moment.record(series, results[n++]);
  }

 private:
  static constexpr int components = 4;

  Vec<Pack> velocity(const Vec<Pack>& x) const {
    const Pack scale = max(1.0 - dot(x, x) / square(radius_), 0.0) / radius_;
    return {scale * (x[0] - spin_ * x[1]), scale * (spin_ * x[0] - 0.5 * x[1]), 0.7 * scale * x[2]};
  }

  double spin_, radius_;
};

}  // namespace

FOLIA_PLUGIN(ToyDust)
