// A cheap stand-in for a formulation, with every kind of state that a checkpoint must hold. The
// stored checkpoint of format 1 has these fields, so they must stay.
#include <cmath>
#include <limits>

#include "folia/plugin.hpp"

namespace {

using namespace folia;

class Acoustic {
 public:
  static constexpr const char *name = "acoustic", *kind = "formulation",
                              *help = "Sound waves on flat space, and a clock.";
  static Options options() {
    return {path("notes", "A file that is not read."),
            number("twist", "Leaves only the symmetry bitant_pi.").by_default(0),
            number("fade", "What the memory keeps of itself.").by_default(0.98).formerly(0.99),
            number("fail_at", "When the age turns NaN at (2.5, 2.5, 2.5).").by_default(1e300)};
  }

  explicit Acoustic(const Host& host)
      : twist_(host.number("twist")),
        fade_(host.number("fade")),
        fail_at_(host.number("fail_at")),
        cells_(host.counter("/sound/cells")),
        loud_cells_(host.counter("/sound/loud_cells")) {
    host.declare({.name = "p", .reach = 1});
    host.declare({.name = "v", .tensor = FOLIA_VECTOR_FIELD, .reach = 1});
    host.declare({.name = "age", .speed = 0});
    for (const char* provided : {"/sound/norm", "/sound/memory", "bead"}) host.provide(provided);
  }

  void initialise(const Tile& tile, View own) const {
    tile.for_each_pack([&](int i, int j, int k) {
      const auto [x, y, z] = tile.position(i, j, k);
      const View cell = own.at(i, j, k);
      cell.set(p, x * x + 2 * y * y + 3 * z * z + twist_ * x * y);
      cell.set(v, Vec<Pack>{x - twist_ * y, y + twist_ * x, z});
      cell.set(age, x * x);
    });
  }

  void rates(const Tile& tile, View rates) const {
    tile.for_each_pack([&](int i, int j, int k) {
      const View cell = tile.own().at(i, j, k), out = rates.at(i, j, k);
      const auto d = [&](int c, int axis) {
        const double* here = cell.row(c);
        return (load(here + cell.stride(axis)) - load(here - cell.stride(axis))) /
               (2 * tile.spacing());
      };
      out.set(p, -d(v, 0) - d(v + 1, 1) - d(v + 2, 2));
      out.set(v, Vec<Pack>{-d(p, 0), -d(p, 1), -d(p, 2)});
      const auto [x, y, z] = tile.position(i, j, k);
      const double at_fault =
          tile.time() >= fail_at_ ? std::numeric_limits<double>::quiet_NaN() : 1;
      out.set(age, select((x == 2.5) & (y == 2.5) & (z == 2.5), broadcast(at_fault), broadcast(1)));
    });
  }

  void complete(const Batch& batch) const {
    for (int i = 0; i < padded(batch.cells()); i += lanes) {
      batch.count(cells_, i, Pack{} == 0);
      batch.count(loud_cells_, i, batch.own().at(i).get(p) > 30);
    }
  }

  void to_adm(const Batch& batch, View adm) const {
    for (int i = 0; i < batch.cells(); i += lanes) {
      for (int c = 0; c < FOLIA_ADM_COMPONENTS; ++c) adm.at(i).set(c, broadcast(0));
      for (const int c : {0, 4, 7, 9, 16}) adm.at(i).set(c, broadcast(1));
    }
  }

  void observe(const Moment& moment) const {
    // Depends on every moment so far, so one that is missed or doubled shows.
    std::vector<double> memory = moment.lookup("memory");
    memory.resize(1);
    memory[0] = fade_ * memory[0] + std::sin(moment.time());
    moment.publish("memory", memory);
    const double t = moment.time();
    moment.publish("bead", std::vector{1.5 * std::sin(t), 1.5 * std::cos(t) - 1.5, 0.0});
    if (!moment.series_due()) return;

    const double norm = moment.reduce({{"p", FOLIA_L2_NORM, 0}})[0];
    moment.record("/sound/norm", norm);
    moment.record("/sound/memory", memory[0]);
    moment.append_row({"sound.asc", nullptr, "# iteration time norm"},
                      {double(moment.iteration()), t, norm});
    if (t >= 2) moment.append_row({"late.h5", "group/rows", nullptr}, {t, memory[0], norm});
  }

 private:
  enum { p, v, age = 4 };
  double twist_, fade_, fail_at_;
  int cells_, loud_cells_;
};

}  // namespace

FOLIA_PLUGIN(Acoustic)
