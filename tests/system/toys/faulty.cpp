// Small plugins that are sound but for the mistake that the option `fault` names. The environment
// variable FAULTY_KIND chooses among them.
#include <csignal>
#include <cstdlib>

#include "folia/plugin.hpp"
#include "folia/stencil.hpp"

namespace {
using namespace folia;

class Faulty {
 public:
  static constexpr const char *name = "faulty", *help = "Makes one mistake.";
  static Options options() { return {text("fault", "The mistake.").by_default("none")}; }
  explicit Faulty(const Host& host) : fault_(host.text("fault")) {}

 protected:
  bool has(const char* fault) const { return fault_ == fault; }

 private:
  std::string fault_;
};

// A field that diffuses, and its gradient.
class FaultyMatter : public Faulty {
 public:
  static constexpr const char* kind = "matter";
  static constexpr bool zero_is_vacuum = true;

  explicit FaultyMatter(const Host& host) : Faulty(host) {
    host.declare({.name = "u", .reach = has("reach") ? 1 : 2});
    if (has("parity"))
      for (const char* field : {"du_x", "du_y", "du_z"}) host.declare({.name = field});
    else
      host.declare({.name = "du", .tensor = FOLIA_VECTOR_FIELD});
  }

  void initialise(const Tile& tile, const View& own) const {
    tile.for_each_pack([&](int i, int j, int k) {
      own.at(i, j, k).set(0, Pack{});
      own.at(i, j, k).set(1, Vec<Pack>{});
    });
  }

  bool rates(const Tile& tile, const FoliaMatterRates& out) const {
    if (has("crash")) std::raise(SIGSEGV);
    if (has("throw")) throw std::runtime_error("the diffusion has failed");
    const Stencil<4> stencil(tile.spacing());
    const View adm = tile.adm(has("adm_reach") ? 1 : 2), rates = out.rates;
    tile.for_each_pack([&](int i, int j, int k) {
      const View at = tile.own().at(i, j, k);
      Pack rate = stencil.dd(adm.at(i, j, k), FOLIA_ADM_ALPHA, 0, 0) + (has("flat") ? 1e-6 : 0.0);
      FOLIA_FOR(axis) rate += stencil.dd(at, 0, axis, axis);
      if (has("tiling") && i == 0) rate[0] *= 1 + 1e-15;
      if (has("nan")) rate = sqrt(-1.0 - square(rate));
      rates.at(i, j, k).set(0, rate);
      if (!has("unset")) rates.at(i, j, k).set(1, stencil.gradient(at, 0));
    });
    if (has("overrun")) rates.at(-1).set(0, 0.0);
    if (has("scribble")) tile.own().set(1, 0.0);
    return true;
  }

  bool stress_energy(const Tile& /*tile*/, const View& /*out*/) const { return false; }
  void complete(const Batch& batch) const {
    for (int i = 0; has("vacuum") && i < batch.cells(); i += lanes)
      batch.own().at(i).set(0, max(batch.own().at(i).get(0), 1e-13));
  }

  void observe(const Moment& moment) {
    const std::vector<double> published = moment.lookup("/faulty/calls");
    if (!has("memory") && !published.empty()) calls_ = published[0];
    moment.record("/faulty/calls", ++calls_);
  }

 private:
  double calls_ = 0;
};

// Matter with no fields at all, as a cosmological constant is.
struct FieldlessMatter : Faulty {
  static constexpr const char* kind = "matter";
  using Faulty::Faulty;

  void initialise(const Tile& /*tile*/, const View& /*own*/) const {}
  bool rates(const Tile& /*tile*/, const FoliaMatterRates& /*out*/) const { return false; }
  bool stress_energy(const Tile& /*tile*/, const View& /*out*/) const { return false; }
  void complete(const Batch& /*batch*/) const {}
};

// A frozen spacetime.
struct FaultyFormulation : Faulty {
  static constexpr const char* kind = "formulation";

  explicit FaultyFormulation(const Host& host) : Faulty(host) {
    host.declare({.name = "alpha", .asymptote = has("asymptote") ? 0.0 : 1.0});
    host.declare({.name = "beta", .tensor = FOLIA_VECTOR_FIELD});
    host.declare({.name = "gamma", .tensor = FOLIA_SYMMETRIC_FIELD, .asymptote = 1});
    host.declare({.name = "K", .tensor = FOLIA_SYMMETRIC_FIELD});
    host.declare({.name = "volume", .asymptote = 1});
  }

  void initialise(const Tile& tile, const View& own) const { write(tile, own, tile.adm(0), 1); }
  void rates(const Tile& tile, const View& out) const {
    write(tile, out, tile.own(), has("flat") ? 1e-3 : 0);
  }
  void complete(const Batch& /*batch*/) const {}
  void to_adm(const Batch& batch, const View& adm) const {
    for (int i = 0; i < batch.cells(); i += lanes) {
      for (int c = 0; c < FOLIA_ADM_COMPONENTS; ++c) adm.at(i).set(c, batch.own().at(i).get(c));
      if (has("conversion")) adm.at(i).set(FOLIA_ADM_K, -adm.at(i).get(FOLIA_ADM_K));
    }
  }

  static void write(const Tile& tile, const View& to, const View& from, double factor) {
    tile.for_each_pack([&](int i, int j, int k) {
      for (int c = 0; c < FOLIA_ADM_COMPONENTS; ++c)
        to.at(i, j, k).set(c, factor * from.at(i, j, k).get(c));
    });
  }
};

// p = rho eps, above the cold curve eps = 100 rho.
struct FaultyEos : Faulty {
  static constexpr const char* kind = "eos";
  using Faulty::Faulty;

  DensityRange density_range() const { return {has("range") ? -1.0 : 0.0, 1}; }
  void evaluate(const FoliaEosRow& row) const {
    for (int i = 0; i < row.cells; ++i) {
      const double cold = has("first_law") ? 100 * square(row.rho[i]) : 100 * row.rho[i];
      const double eps = row.eps[i] = has("no_floor") ? row.eps[i] : max(row.eps[i], cold);
      row.press[i] = row.rho[i] * eps;
      if (row.sound_speed_squared == nullptr) continue;
      row.sound_speed_squared[i] =
          (has("first_law") ? 3 : 2) * eps / (has("newtonian_sound") ? 1 : 1 + 2 * eps);
    }
  }
};

// The same, with the heat T / 1000.
struct FaultyHotEos : FaultyEos {
  using FaultyEos::FaultyEos;

  FoliaHotEosRanges ranges() const { return {{0, 1}, {0.01, 1e3}, {0, has("Y_e") ? 0.05 : 0.5}}; }
  void beta_equilibrium(int cells, const double* /*rho*/, double* Y_e) const {
    std::fill_n(Y_e, cells, 0.1);
  }
  void evaluate_hot(const FoliaHotEosRow& row) const {
    for (int i = 0; i < row.cells; ++i) {
      const double rho = row.rho[i];
      double T = row.temperature[i];
      if (row.given == FOLIA_GIVEN_EPS && !(has("guess") && T > 0))
        T = (has("inverse") ? 999 : 1000) * (row.eps[i] - 100 * rho);
      if (row.given == FOLIA_GIVEN_PRESSURE) T = 1000 * (row.press[i] / rho - 100 * rho);
      if (row.given == FOLIA_GIVEN_ENTROPY) T = rho * std::exp(row.entropy[i]);
      T = row.temperature[i] = min(max(T, has("no_hot_floor") ? -1.0 : 0.01), 1e3);
      const double eps = row.eps[i] = 100 * rho + T / 1000;
      row.press[i] = rho * eps;
      if (row.entropy != nullptr) row.entropy[i] = std::log(T / rho);
      if (row.sound_speed_squared != nullptr)
        row.sound_speed_squared[i] = (has("hot_sound") ? 1 : 2) * eps / (1 + 2 * eps);
    }
  }
};

struct FaultyDamping : Faulty {
  static constexpr const char* kind = "damping";
  using Faulty::Faulty;

  void damping(const FoliaDampingRow& row) const {
    for (int i = 0; i < row.cells; ++i) {
      row.alpha_kappa1[i] = has("sign") ? -0.02 : has("parity") ? 0.02 + 1e-4 * row.z : 0.02;
      row.kappa2[i] = 0;
    }
  }
};

struct FaultyData : Faulty {
  static constexpr const char* kind = "initial_data";
  using Faulty::Faulty;

  void initial_data(const FoliaInitialRow& row) const {
    if (has("lapse")) std::fill_n(View(row.adm).row(FOLIA_ADM_ALPHA), row.cells, -1.0);
  }
};

struct Undocumented : FaultyData {
  using FaultyData::FaultyData;
  static Options options() { return {text("fault", "").by_default("none")}; }
};

}  // namespace

extern "C" const FoliaPlugin* folia_plugin() {
  const char* variable = std::getenv("FAULTY_KIND");
  const std::string_view kind = variable != nullptr ? variable : "";
  if (kind == "matter") return detail::describe<FaultyMatter>();
  if (kind == "fieldless") return detail::describe<FieldlessMatter>();
  if (kind == "formulation") return detail::describe<FaultyFormulation>();
  if (kind == "eos") return detail::describe<FaultyEos>();
  if (kind == "hot_eos") return detail::describe<FaultyHotEos>();
  if (kind == "damping") return detail::describe<FaultyDamping>();
  if (kind == "initial_data") return detail::describe<FaultyData>();
  return detail::describe<Undocumented>();
}
