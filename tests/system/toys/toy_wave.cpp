// A spherical scalar wave on flat space, with its gradient as a vector field. It records its error.
#include "folia/plugin.hpp"
#include "folia/stencil.hpp"

namespace {
using namespace folia;

class ToyWave {
 public:
  static constexpr const char *name = "toy_wave", *kind = "formulation", *help = "A scalar wave.";
  static Options options() {
    return {number("width", "Of the pulse.").by_default(2.0),
            vector3("probe", "Where to interpolate.").by_default_json("[-1.3, -0.7, -2.1]")};
  }

  explicit ToyWave(const Host& host) : width_(host.number("width")), probe_(host.vector3("probe")) {
    host.declare({.name = "u", .reach = 3});
    host.declare({.name = "u_t", .reach = 3});
    host.declare({.name = "slope", .tensor = FOLIA_VECTOR_FIELD});
    host.declare({.name = "error", .kind = FOLIA_DERIVED});
    host.declare({.name = "slope_error", .kind = FOLIA_DERIVED, .reach = 2});
  }

  void initialise(const Tile& tile, const View& own) const {
    for_each_cell(tile, [&](int i, int j, int k, const Point& x) {
      own.at(i, j, k).set(u, exact(x, 0));
      own.at(i, j, k).set(u_t, 0.0);
      FOLIA_FOR(axis)
        own.at(i, j, k).set(slope + axis, -2 * x[axis] / square(width_) * exact(x, 0));
    });
  }

  void rates(const Tile& tile, const View& rates) const {
    const Stencil<4> stencil(tile.spacing());
    tile.for_each_pack([&](int i, int j, int k) {
      const View at = tile.own().at(i, j, k), out = rates.at(i, j, k);
      Pack acceleration = stencil.advection(at, u_t, Vec<Pack>{}, dissipation);
      FOLIA_FOR(axis) acceleration += stencil.dd(at, u, axis, axis);
      out.set(u, at.get(u_t) + stencil.advection(at, u, Vec<Pack>{}, dissipation));
      out.set(u_t, acceleration);
      out.set(slope, stencil.gradient(at, u_t));
    });
  }

  void complete(const Batch& /*batch*/) const {}

  void to_adm(const Batch& batch, const View& adm) const {
    for (int c = 0; c < FOLIA_ADM_COMPONENTS; ++c)
      std::fill_n(adm.row(c), padded(batch.cells()), 0);
    for (const int c : {0, 4, 7, 9, 16}) std::fill_n(adm.row(c), padded(batch.cells()), 1);
  }

  void derive(const Tile& tile, const View& error) const {
    for_each_cell(tile, [&](int i, int j, int k, const Point& x) {
      error.at(i, j, k).set(0, tile.own().at(i, j, k).get<double>(u) - exact(x, tile.time()));
      const View at = tile.own().at(i, j, k);
      error.at(i, j, k).set(1,
                            Stencil<4>(tile.spacing()).d<double>(at, u, 0) - at.get<double>(slope));
    });
  }

  void observe(const Moment& moment) const {
    const std::span points(&probe_, 1);
    if (moment.levels_at(points)[0] >= moment.level()) {
      const Samples samples = moment.interpolate(points, std::array{"u", "slope_x"}, 2);
      moment.record("/probe/u", samples.value(0, 0));
      moment.record("/probe/u_x", samples.d(0, 0, 0));
      moment.record("/probe/u_xz", samples.dd(0, 0, 0, 2));
      moment.record("/probe/u_yy", samples.dd(0, 0, 1, 1));
      moment.record("/probe/slope_x", samples.value(0, 1));
    }
    if (!moment.row_due()) return;
    const std::vector<double> results = moment.reduce({{"error", FOLIA_L2_NORM, 0},
                                                       {"u", FOLIA_L2_NORM, 0},
                                                       {"u", FOLIA_INTEGRAL, 0},
                                                       {"slope_z", FOLIA_INTEGRAL, 0},
                                                       {"slope_z", FOLIA_MAXIMUM, 0},
                                                       {"alpha", FOLIA_INTEGRAL, 1},
                                                       {"slope_error", FOLIA_L2_NORM, 0}});
    for (int n = 0; const char* series : {"error_l2", "u_l2", "u_integral", "slope_integral",
                                          "slope_max", "visible_volume", "slope_error_l2"})
      moment.record(std::string("/wave/") + series, results[n++]);
  }

 private:
  static constexpr int u = 0, u_t = 1, slope = 2;
  static constexpr double dissipation = 0.1;

  template <class Body>
  static void for_each_cell(const Tile& tile, const Body& body) {
    for (int k = 0; k < tile.cells(2); ++k)
      for (int j = 0; j < tile.cells(1); ++j)
        for (int i = 0; i < tile.cells(0); ++i)
          body(i, j, k, Point{tile.coordinate(0, i), tile.coordinate(1, j), tile.coordinate(2, k)});
  }

  double exact(const Point& x, double t) const {
    const double r = std::hypot(x[0], x[1], x[2]);
    const auto pulse = [&](double s) { return s * std::exp(-square(s / width_)); };
    return (pulse(r - t) + pulse(r + t)) / (2 * r);
  }

  double width_;
  Point probe_;
};

}  // namespace

FOLIA_PLUGIN(ToyWave)
