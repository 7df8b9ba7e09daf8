#include "formulation.hpp"

#include <algorithm>

#include "../../common/order_option.hpp"
#include "../damping_limits.hpp"
#include "../stability.hpp"
#include "folia/stencil.hpp"

namespace folia::conformal {

Options Evolution::options() {
  Options all = Gauge::options();
  all.push_back(order_option());
  all.push_back(number("dissipation", "Strength of the Kreiss-Oliger dissipation.")
                    .adjustable()
                    .at_least(0)
                    .at_most(1)
                    .by_default(0.3));
  return all;
}

Evolution::Evolution(const Host& host, Variant variant)
    : LapseMinimum(host),
      variant_(variant),
      gauge_(host),
      order_(read_order(host)),
      dissipation_(host.number("dissipation")),
      takes_long_steps_(folia::takes_long_steps(host)),
      damping_(host.damping()) {
  declare_fields(host);
  check_stability(host, order_, dissipation_, gauge_.lapse_speed());
  share_of_caps_ = share_of_damping_caps(host, order_, dissipation_, gauge_.lapse_speed());
  gauge_.warn_if_eta_jumps(host, share_of_caps_);
  if (damping_ && !variant.has_Theta) {
    host.info("this formulation has no constraint damping, so the damping role is ignored");
    damping_ = {};
  } else if (!damping_ && variant.has_Theta) {
    host.info("no damping is chosen, so constraint violations are not damped");
  }
}

int Evolution::reach() const {
  return with_order(order_, [](auto order) { return Stencil<order>::wide_reach; });
}

// In the order of `slot`.
void Evolution::declare_fields(const Host& host) const {
  const auto declare = [&](const char* name, int tensor, double asymptote, double speed) {
    host.declare(
        {.name = name, .tensor = tensor, .reach = reach(), .asymptote = asymptote, .speed = speed});
  };
  const double lapse_speed = gauge_.lapse_speed(), shift_speed = gauge_.shift_is_frozen() ? 0 : 1;
  declare("A_tilde", FOLIA_SYMMETRIC_FIELD, 0, 1);
  declare("B", FOLIA_VECTOR_FIELD, 0, shift_speed);
  declare("alpha", FOLIA_SCALAR_FIELD, 1, lapse_speed);
  declare("phi", FOLIA_SCALAR_FIELD, 1, lapse_speed);
  declare("beta", FOLIA_VECTOR_FIELD, 0, shift_speed);
  declare("gamma_tilde", FOLIA_SYMMETRIC_FIELD, 1, 1);
  declare(variant_.evolves_K_hat ? "K_hat" : "trace_K", FOLIA_SCALAR_FIELD, 0, lapse_speed);
  declare("Gamma_hat", FOLIA_VECTOR_FIELD, 0, 1);
  if (variant_.has_Theta) declare("Theta", FOLIA_SCALAR_FIELD, 0, 1);
}

void Evolution::initialise(const Tile& tile, const View& own) const {
  with_order(order_, [&](auto order) { set_from_adm<order>(tile, own, variant_); });
}

void Evolution::rates(const Tile& tile, const View& out) const {
  const View stress_energy = tile.stress_energy();
  const auto first_pass = with_order(order_, [](auto order) { return &differentiate<order>; });
  Segment segment;
  Row row;
  alignas(Pack) std::array<double, FOLIA_GAUGE_TERM_COMPONENTS * Segment::most_cells> gauge_terms;
  row.gauge_terms = {gauge_terms.data(), Segment::most_cells};
  row.time_step = tile.time_step();
  for (int k = 0; k < tile.cells(2); ++k)
    for (int j = 0; j < tile.cells(1); j += Segment::most_rows)
      for (int i = 0; i < tile.cells(0); i += Segment::most_cells) {
        segment.own = tile.own().at(i, j, k);
        segment.rates = out.at(i, j, k);
        segment.packs = (std::min(Segment::most_cells, tile.cells(0) - i) + lanes - 1) / lanes;
        segment.rows = std::min(Segment::most_rows, tile.cells(1) - j);
        first_pass(segment, component_count(variant_), tile.spacing(), dissipation_);
        for (int n = 0; n < segment.rows; ++n) {
          row.own = segment.own.at(0, n);
          row.rates = segment.rates.at(0, n);
          row.packs = segment.packs;
          row.derivatives = &segment.derivatives[n * segment.packs];
          set_gauge(row, tile, i, j + n, k);
          set_damping(row, tile, i, j + n, k);
          add_vacuum_terms(row);
          for (int p = 0; gauge_.has_plugins() && p < row.packs; ++p)
            gauge_.add_sources({row.rates.at(p * lanes)},
                               GaugeTerms::from(row.gauge_terms.at(p * lanes)));
          if (stress_energy) add_matter_terms(row, stress_energy.at(i, j + n, k));
        }
      }
}

void Evolution::set_gauge(const Row& row, const Tile& tile, int i, int j, int k) const {
  const int cells = std::min(Segment::most_cells, tile.cells(0) - i);
  alignas(Pack) std::array<double, FOLIA_GAUGE_STATE_COMPONENTS * Segment::most_cells> state_rows;
  const View state(state_rows.data(), Segment::most_cells);
  for (int n = 0; n < (gauge_.has_plugins() ? padded(cells) : cells); n += lanes) {
    const View at = row.own.at(n);
    const Vec<Pack> position = tile.position(i + n, j, k);
    gauge_.own_terms(at.get(slot::alpha), dot(position, position)).write_to(row.gauge_terms.at(n));
    if (!gauge_.has_plugins()) continue;
    const Variables u = load_variables(at, variant_);
    const Derivatives& d = row.derivatives[std::min(n / lanes, row.packs - 1)];
    GaugeState{0,
               0,
               position,
               u.alpha,
               u.phi,
               u.K_hat,
               u.beta_u,
               at.get_vector(slot::B),
               u.Gamma_hat_u,
               d.alpha(),
               d.phi(),
               d.gamma_uu}
        .write_to(state.at(n));
  }
  if (gauge_.has_plugins())
    gauge_.apply_plugins(
        {sizeof(FoliaGaugeRow), cells, tile.time(), tile.time_step(), state, row.gauge_terms});
  double* eta = row.gauge_terms.row(FOLIA_GAUGE_ETA);
  const double largest = largest_eta(tile.time_step() / share_of_caps_);
  for (int n = 0; n < cells; n += lanes) store(eta + n, min(load(eta + n), largest));
}

void Evolution::set_damping(Row& row, const Tile& tile, int i, int j, int k) const {
  const int cells = std::min(Segment::most_cells, tile.cells(0) - i);
  const double capped_step = tile.time_step() / share_of_caps_;
  alignas(Pack) std::array<double, Segment::most_cells> x;
  for (int n = 0; n < padded(cells); n += lanes) {
    store(&x[n], tile.position(i + n, j, k)[0]);
    store(&row.alpha_kappa1[n], Pack{});
    store(&row.kappa2[n], Pack{});
  }
  if (!damping_) return;
  const FoliaDampingRow request{.size = sizeof(FoliaDampingRow),
                                .cells = cells,
                                .alpha = row.own.row(slot::alpha),
                                .x = x.data(),
                                .y = tile.coordinate(1, j),
                                .z = tile.coordinate(2, k),
                                .time = tile.time(),
                                .alpha_kappa1 = row.alpha_kappa1.data(),
                                .kappa2 = row.kappa2.data()};
  damping_.damping(request);
  for (int n = 0; n < padded(cells); n += lanes) {
    const Pack largest = largest_kappa1(load(&row.kappa2[n]), capped_step);
    Pack alpha_kappa1 = min(load(&row.alpha_kappa1[n]), largest);
    // A negative lapse must not turn the damping into growth.
    if (gauge_.lapse_may_be_negative()) alpha_kappa1 = max(alpha_kappa1, 0.0);
    store(&row.alpha_kappa1[n], alpha_kappa1);
  }
}

}  // namespace folia::conformal
