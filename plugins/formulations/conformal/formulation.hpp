// Makes a formulation plugin of a set of equations.
#pragma once

#include "../lapse_minimum.hpp"
#include "conversion.hpp"
#include "equations.hpp"
#include "folia/plugin.hpp"
#include "gauge.hpp"
#include "long_steps.hpp"

namespace folia::conformal {

// One row of a segment, with all that its equations need.
struct Row {
  View own, rates;
  int packs;
  double time_step;
  const Derivatives* derivatives;
  alignas(Pack) std::array<double, Segment::most_cells> alpha_kappa1, kappa2;
  View gauge_terms;
};

// All that does not depend on the equations.
class Evolution : public LapseMinimum {
 public:
  static constexpr const char* kind = "formulation";
  static Options options();

  Evolution(const Host& host, Variant variant);
  virtual ~Evolution() = default;

  void initialise(const Tile& tile, const View& own) const;
  void rates(const Tile& tile, const View& out) const;
  void complete(const Batch& batch) const {
    enforce_algebraic_constraints(batch, gauge_.lapse_may_be_negative());
  }
  void to_adm(const Batch& batch, const View& adm) const { write_adm(batch, adm, variant_); }

 protected:
  const Gauge& gauge() const { return gauge_; }
  bool takes_long_steps() const { return takes_long_steps_; }

 private:
  virtual void add_vacuum_terms(const Row& row) const = 0;
  // Last and on their own, so that zero matter gives the very bits that no matter does.
  virtual void add_matter_terms(const Row& row, const View& stress_energy) const = 0;

  int reach() const;
  void declare_fields(const Host& host) const;
  void set_gauge(const Row& row, const Tile& tile, int i, int j, int k) const;
  void set_damping(Row& row, const Tile& tile, int i, int j, int k) const;

  Variant variant_;
  Gauge gauge_;
  int order_;
  double dissipation_;
  bool takes_long_steps_;
  double share_of_caps_ = 1;
  DampingService damping_;
};

// Equations has the plugin's name and help, its variant and z_terms, its own_options(), a
// constructor from the host, and evaluate().
template <class Equations>
class Plugin final : public Evolution {
 public:
  static constexpr const char *name = Equations::name, *help = Equations::help;
  static Options options() {
    Options all = Equations::own_options();
    for (const Option& option : Evolution::options()) all.push_back(option);
    return all;
  }

  explicit Plugin(const Host& host) : Evolution(host, Equations::variant), equations_(host) {}

 private:
  void add_vacuum_terms(const Row& row) const override {
    for (int p = 0; p < row.packs; ++p) {
      const int i = p * lanes;
      const View at = row.own.at(i);
      const Rates rates{row.rates.at(i)};
      const Variables u = load_variables(at, Equations::variant);
      const Derivatives& d = row.derivatives[p];
      const DampingTerms damping{load(&row.alpha_kappa1[i]), load(&row.kappa2[i])};

      RightHandSides<&RightHandSide::vacuum> rhs;
      equations_.evaluate(rhs, u, d, geometry_of<Equations::z_terms>(u, d), MatterTerms(), damping);
      const Vec<Pack> Gamma_hat_rate = add_coupled_to_matter(rhs, rates);
      FOLIA_FOR_SYMMETRIC(a, b)
        rates.add(slot::gamma + symmetric_index(a, b), rhs.gamma_dd(a, b).value);
      rates.add(slot::phi, rhs.phi.value);
      const GaugeTerms terms = GaugeTerms::from(row.gauge_terms.at(i));
      rates.add(slot::alpha, -terms.alpha_squared_f * u.K_hat);
      if (takes_long_steps()) slow_ripples(Equations::variant, terms.alpha_squared_f, u, d, rates);
      gauge().drive_shift(rates, terms, at.get_vector(slot::B), Gamma_hat_rate);
    }
  }

  void add_matter_terms(const Row& row, const View& stress_energy) const override {
    for (int p = 0; p < row.packs; ++p) {
      const int i = p * lanes;
      const Rates rates{row.rates.at(i)};
      const Variables u = load_variables(row.own.at(i), Equations::variant);
      const Derivatives& d = row.derivatives[p];

      RightHandSides<&RightHandSide::matter> rhs;
      equations_.evaluate(rhs, u, d, Geometry(),
                          matter_terms_of(stress_energy.at(i), u, d, row.time_step),
                          DampingTerms());
      const Vec<Pack> Gamma_hat_rate = add_coupled_to_matter(rhs, rates);
      if (!gauge().shift_is_frozen()) rates.add(slot::B, Gamma_hat_rate);
    }
  }

  // Adds the equations that have matter terms. Returns that of Gamma_hat, for the
  // shift.
  template <auto part>
  FOLIA_INLINE static Vec<Pack> add_coupled_to_matter(const RightHandSides<part>& rhs,
                                                      const Rates& rates) {
    FOLIA_FOR_SYMMETRIC(i, j) rates.add(slot::A + symmetric_index(i, j), rhs.A_dd(i, j).value);
    rates.add(slot::K, rhs.K.value);
    if constexpr (Equations::variant.has_Theta) rates.add(slot::Theta, rhs.Theta.value);
    Vec<Pack> Gamma_hat_rate;
    FOLIA_FOR(i) Gamma_hat_rate[i] = rhs.Gamma_hat_u[i].value;
    rates.add(slot::Gamma_hat, Gamma_hat_rate);
    return Gamma_hat_rate;
  }

  Equations equations_;
};

}  // namespace folia::conformal
