#include <gtest/gtest.h>

#include <random>

#include "reference_point.hpp"

namespace folia::testing {
namespace {

constexpr double reference_tolerance = 1e-11;

// A formulation and its damping, on the fields of a reference point.
class Evaluation {
 public:
  Evaluation(const Json& point, const std::string& name, const Settings& settings = {},
             const std::string& damping = "constant")
      : damping_(damping, {{"kappa1", point["kappa1"].dump()}, {"kappa2", point["kappa2"].dump()}}),
        plugin(name, settings, &damping_),
        calls(plugin.calls<FoliaFormulation>(FOLIA_FORMULATION_1)),
        own(plugin.components(), 1),
        matter_(stress_energy_at(point)),
        rates_(plugin.components(), 1) {
    const Settings renamed{{"alpha", "lapse"}, {"beta", "shift"}, {"trace_K", "K"}};
    for (const auto& [field, first] : plugin.fields()) {
      // The reference has no B; any field with a gradient will do.
      const std::string key = field == "B"              ? "shift"
                              : renamed.contains(field) ? renamed.at(field)
                                                        : field;
      spread(own, first, jets_of(point["fields"].at(key)));
    }
    RowTile row{.cells = 1,
                .spacing = reference_spacing,
                .own = own.view(),
                .stress_energy = matter_.view()};
    const FoliaTile tile = row.raw();
    const View out = rates_.view();
    detail::throw_if(calls.rates(plugin.self(), &tile, &out));
  }

  double rate(const std::string& field, int c = 0) {
    return rates_.view().get<double>(plugin.fields().at(field) + c);
  }
  void expect_rates(const Json& expected) {
    for (const auto& [key, tensor] : expected.items()) {
      int c = 0;
      for (const double value : flattened(tensor))
        EXPECT_NEAR(rate(key == "K" ? "trace_K" : key, c++), value, reference_tolerance) << key;
    }
  }

 private:
  LoadedPlugin damping_;

 public:
  LoadedPlugin plugin;
  const FoliaFormulation& calls;
  Block own;

 private:
  Block matter_, rates_;
};

TEST(Formulations, RatesMatchTheReference) {
  for (const Json& point : reference_points())
    for (const char* order : {"4", "6", "8"}) {
      Evaluation(point, "ccz4", {{"order", order}}).expect_rates(point["ccz4_kappa3_1"]);
      Evaluation(point, "ccz4", {{"order", order}, {"kappa3", "0.5"}})
          .expect_rates(point["ccz4_kappa3_half"]);
      Evaluation(point, "z4c", {{"order", order}}).expect_rates(point["z4c"]);
    }
}

TEST(Formulations, BssnokIsZ4cWithoutThetaAndDamping) {
  for (const Json& point : reference_points()) {
    Json reduced = point;
    reduced["kappa1"] = 0;
    reduced["fields"]["Theta"] = {{"value", 0}, {"d", {0, 0, 0}}};
    Evaluation z4c(reduced, "z4c"), bssnok(point, "bssnok");
    ASSERT_EQ(bssnok.plugin.components(), 24);
    for (int c = 0; c < 24; ++c)
      EXPECT_NEAR(bssnok.rate("A_tilde", c), z4c.rate("A_tilde", c), 1e-13);
  }
}

TEST(Formulations, GaugeFollowsItsEquations) {
  for (const Json& point : reference_points())
    for (const char* name : {"ccz4", "z4c"}) {
      const Json& fields = point["fields"];
      const Jet alpha = jets_of(fields["lapse"])[0];
      const double K_hat = fields["K_hat"]["value"];
      const std::vector<Jet> beta = jets_of(fields["shift"]), Gamma = jets_of(fields["Gamma_hat"]);
      const auto advected = [&](const Jet& u) {
        return dot(u.d, {beta[0].value, beta[1].value, beta[2].value});
      };
      // The cell is at r^2 = 3 / 256, so this radius gives eta = 1 / 4.
      Evaluation standard(point, name, {{"eta", "1"}, {"eta_radius", "0.0625"}});
      Evaluation capped(point, name, {{"eta", "1000"}});
      Evaluation other(point, name, {{"slicing", "harmonic"}, {"shift", "frozen"}});
      EXPECT_NEAR(standard.rate("alpha"), advected(alpha) - 2 * alpha.value * K_hat, 1e-13);
      EXPECT_NEAR(other.rate("alpha"), advected(alpha) - square(alpha.value) * K_hat, 1e-13);
      for (int i = 0; i < 3; ++i) {
        const Jet& B = beta[i];
        const double undamped = standard.rate("Gamma_hat", i) - advected(Gamma[i]) + advected(B);
        EXPECT_NEAR(standard.rate("beta", i), advected(beta[i]) + 0.75 * B.value, 1e-13);
        EXPECT_NEAR(standard.rate("B", i), undamped - B.value / 4, 1e-13);
        EXPECT_NEAR(capped.rate("B", i), undamped - B.value * 4 / reference_spacing, 1e-13);
        EXPECT_EQ(other.rate("beta", i), 0);
        EXPECT_EQ(other.rate("B", i), 0);
      }
    }
}

TEST(Damping, PrescriptionsRescaleKappa1) {
  for (const Json& point : reference_points()) {
    const double alpha = point["fields"]["lapse"]["value"], kappa1 = point["kappa1"];
    Json rescaled = point;
    rescaled["kappa1"] = kappa1 * alpha;
    Evaluation(rescaled, "ccz4", {}, "inverse_lapse").expect_rates(point["ccz4_kappa3_1"]);
    rescaled["kappa1"] = kappa1 * 2 / (alpha + 1 / alpha);
    Evaluation(rescaled, "ccz4", {}, "mean_lapse").expect_rates(point["ccz4_kappa3_1"]);
  }
}

TEST(Damping, NeverDecaysFasterThanOneStep) {
  const double step = reference_spacing / 4;
  for (Json point : reference_points())
    for (const auto& [kappa2, fastest] : {std::pair{-0.5, 2.0}, std::pair{1.0, 3.0}}) {
      point["kappa2"] = kappa2;
      point["kappa1"] = 0;
      Evaluation undamped(point, "ccz4", {}, "inverse_lapse");
      point["kappa1"] = 1e6;
      Evaluation capped(point, "ccz4", {}, "inverse_lapse");
      const double Theta = point["fields"]["Theta"]["value"];
      EXPECT_NEAR(capped.rate("Theta") - undamped.rate("Theta"),
                  -(2 + kappa2) / (fastest * step) * Theta, reference_tolerance);
    }
}

TEST(Formulations, MatterActsInFullUntilItsFreeFallTakesAStep) {
  for (Json point : reference_points()) {
    const double alpha = point["fields"]["lapse"]["value"], step = reference_spacing / 4;
    const double most = 0.5 / (8 * std::numbers::pi * square(alpha * step));
    const auto Theta_rate = [&](double E) {
      point["matter"]["E"] = E;
      return Evaluation(point, "ccz4").rate("Theta");
    };
    for (const double E : {0.9 * most, 1e6 * most})
      EXPECT_NEAR(Theta_rate(E) - Theta_rate(0), -8 * std::numbers::pi * alpha * std::min(E, most),
                  1e-9);
  }
}

FoliaBatch one_cell_batch(Block& own, int components) {
  for (int c = 0; c < components; ++c)
    for (int i = 1; i < FOLIA_ROW_PADDING; ++i) own.view().at(i).set(c, own.view().get<double>(c));
  FoliaBatch batch{};
  batch.size = sizeof batch;
  batch.cells = 1;
  batch.own = own.view();
  return batch;
}

TEST(Formulations, GiveTheAdmVariables) {
  for (const Json& point : reference_points())
    for (const char* name : {"ccz4", "z4c"}) {
      Evaluation run(point, name);
      Block found(FOLIA_ADM_COMPONENTS, 1), expected = adm_at(point);
      const FoliaBatch batch = one_cell_batch(run.own, run.plugin.components());
      const View out = found.view();
      detail::throw_if(run.calls.to_adm(run.plugin.self(), &batch, &out));
      for (int c = 0; c < FOLIA_ADM_COMPONENTS; ++c)
        EXPECT_NEAR(out.get<double>(c), expected.view().get<double>(c), 1e-13) << c;
    }
}

TEST(Formulations, RestoreDeterminantAndTraceFromAnyDistance) {
  const Json& fields = reference_points()[0]["fields"];
  const std::vector<double> gamma = flattened(fields["gamma_tilde"]["value"]);
  const std::vector<double> A = flattened(fields["A_tilde"]["value"]);
  for (const double factor : {1e-3, 0.9, 0.99967, 1 + 1e-9, 1.00033, 1.00034, 50.0}) {
    Evaluation run(reference_points()[0], "ccz4");
    const View gamma_at = run.own.view().from(run.plugin.fields().at("gamma_tilde"));
    const View A_at = run.own.view().from(run.plugin.fields().at("A_tilde"));
    for (int c = 0; c < 6; ++c) {
      gamma_at.set(c, factor * gamma[c]);
      A_at.set(c, A[c] + 0.3 * gamma[c]);
    }
    const FoliaBatch batch = one_cell_batch(run.own, run.plugin.components());
    detail::throw_if(run.calls.complete(run.plugin.self(), &batch));
    for (int c = 0; c < 6; ++c) {
      EXPECT_NEAR(gamma_at.get<double>(c), gamma[c], 2e-15) << factor;
      EXPECT_NEAR(A_at.get<double>(c), A[c], 2e-15) << factor;
    }
  }
}

TEST(Formulations, BitsDependNeitherOnTheTileNorOnZeroMatter) {
  constexpr int cells = 150;
  const LoadedPlugin damping("mean_lapse", {});
  for (const char* name : {"ccz4", "z4c", "bssnok"})
    for (const char* order : {"4", "6", "8"}) {
      const LoadedPlugin plugin(name, {{"order", order}}, &damping);
      const int components = plugin.components();
      Block own(components, cells + FOLIA_ROW_PADDING), nothing(FOLIA_STRESS_COMPONENTS, cells);
      Block whole(components, cells), part(components, cells);
      std::mt19937 random(1);
      for (int c = 0; c < components; ++c)
        own.fill(c,
                 [&](int, int, int) { return std::uniform_real_distribution(0.5, 1.5)(random); });
      const auto evaluate = [&](RowTile row, const View& out) {
        const FoliaTile tile = row.raw();
        detail::throw_if(
            plugin.calls<FoliaFormulation>(FOLIA_FORMULATION_1).rates(plugin.self(), &tile, &out));
      };
      evaluate({.cells = cells, .spacing = 0.3, .own = own.view()}, whole.view());
      for (int first = 0, length = 1; first + length <= cells; first += length, length += 2) {
        evaluate({length, 0.3, own.view().at(first), {}, nothing.view(), first}, part.view());
        for (int c = 0; c < components; ++c)
          ASSERT_EQ(std::memcmp(part.view().row(c), whole.view().at(first).row(c),
                                length * sizeof(double)),
                    0)
              << name << " of order " << order << ", component " << c << " from cell " << first;
      }
    }
}

TEST(Constraints, MatchTheReference) {
  for (const Json& point : reference_points())
    for (const char* order : {"4", "6", "8"}) {
      const LoadedPlugin plugin("constraints", {{"order", order}});
      Block adm = adm_at(point), matter = stress_energy_at(point), derived(4, 1);
      RowTile row{1, reference_spacing, {}, adm.view(), matter.view()};
      const FoliaTile tile = row.raw();
      const View out = derived.view();
      detail::throw_if(
          plugin.calls<FoliaDeriver>(FOLIA_DERIVER_1).derive(plugin.self(), &tile, &out));
      for (const auto& [field, first] : plugin.fields()) {
        int c = first;
        for (const double value : flattened(point[field]))
          EXPECT_NEAR(out.get<double>(c++), value, reference_tolerance) << field;
      }
    }
}

}  // namespace
}  // namespace folia::testing
