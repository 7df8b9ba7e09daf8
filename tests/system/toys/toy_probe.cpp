// Derives fields that are known exactly, and records whatever its options ask of the grid.
#include "folia/plugin.hpp"

namespace {
using namespace folia;

class ToyProbe {
 public:
  static constexpr const char *name = "toy_probe", *kind = "analysis", *help = "Asks the grid.";
  static Options options() {
    const auto vector = [](const char* option) -> Option {
      return vector3(option, "").by_default_json("[0, 0, 0]");
    };
    const auto scalar = [](const char* option) -> Option {
      return number(option, "").by_default(0);
    };
    return {text("fields", "To interpolate.").list(),
            number("points", "Three coordinates for each.").list(),
            text("copy", "The field that probe_copy repeats.").by_default("alpha"),
            text("initial", "A component whose initial values to record at the points."),
            object("reductions", "See WeightedReduction.",
                   {text("component", ""), scalar("operation"), scalar("outside_surfaces"),
                    text("weight", ""), vector("powers"), text("mask", ""), scalar("above"),
                    vector("normal"), scalar("offset"), vector("centre"), scalar("radius")})
                .list()};
  }

  explicit ToyProbe(const Host& host) : host_(host), copied_(host.text("copy")) {
    const std::vector<double> xyz = host.numbers("points");
    for (std::size_t n = 0; n + 2 < xyz.size(); n += 3)
      points_.push_back({xyz[n], xyz[n + 1], xyz[n + 2]});
    host.declare({.name = "probe_one", .kind = FOLIA_DERIVED});
    host.declare({.name = "probe_copy", .kind = FOLIA_DERIVED});
    host.declare({.name = "probe_step", .kind = FOLIA_DERIVED});
    host.declare({.name = "probe_odd", .kind = FOLIA_DERIVED, .tensor = FOLIA_PSEUDOSCALAR_FIELD});
    host.declare(
        {.name = "probe_axial", .kind = FOLIA_DERIVED, .tensor = FOLIA_AXIAL_VECTOR_FIELD});
  }

  void derive(const Tile& tile, const View& out) const {
    const View own = tile.own(), copied = tile.field(copied_.c_str());
    if (tile.own().data != own.data) throw std::runtime_error("another plugin has kept the tile");
    tile.for_each_pack([&](int i, int j, int k) {
      const auto [x, y, z] = tile.position(i, j, k);
      const View to = out.at(i, j, k);
      to.set(0, broadcast(1));
      to.set(1, copied.at(i, j, k).get(0));
      to.set(2, select(abs(x) < 2.0, broadcast(1), Pack{}));
      to.set(3, x * y * z * square(x * x));
      to.set(4, Vec<Pack>{y * z, x * z, x * y});
    });
  }

  void observe(const Moment& moment) const {
    if (!moment.series_due()) return;
    std::deque<std::string> texts;
    const auto text = [&](const std::string& path) {
      return host_.has(path) ? texts.emplace_back(host_.text(path)).c_str() : nullptr;
    };
    const auto write = [&](const char* dataset, const std::vector<double>& row) {
      if (!row.empty()) moment.append_row({"probe.h5", dataset, nullptr}, row);
    };
    std::vector<const char*> names(host_.count("fields"));
    for (std::size_t n = 0; n < names.size(); ++n) names[n] = text("fields." + std::to_string(n));
    write("interpolated", moment.interpolate(points_, names, 1).numbers);
    write("bounded", moment.interpolate_bounded(points_, names).numbers);
    if (const char* initial = text("initial"))
      write("initial", host_.initial_values(initial, points_));

    std::vector<WeightedReduction> reductions(host_.count("reductions"));
    for (std::size_t n = 0; n < reductions.size(); ++n) {
      const std::string key = "reductions." + std::to_string(n) + '.';
      const Point powers = host_.vector3(key + "powers");
      reductions[n] = {text(key + "component"),
                       host_.integer(key + "operation"),
                       host_.boolean(key + "outside_surfaces"),
                       text(key + "weight"),
                       {int(powers[0]), int(powers[1]), int(powers[2])},
                       text(key + "mask"),
                       host_.number(key + "above"),
                       host_.vector3(key + "normal"),
                       host_.number(key + "offset"),
                       host_.vector3(key + "centre"),
                       host_.number(key + "radius")};
    }
    write("reduced", moment.reduce_weighted(reductions));
  }

 private:
  Host host_;
  std::string copied_;
  std::vector<Point> points_;
};

}  // namespace

FOLIA_PLUGIN(ToyProbe)
