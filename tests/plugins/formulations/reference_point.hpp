// The points of tests/data/pointwise_rhs.json, each spread over a grid as its quadratic Taylor
// polynomial. Stencils are exact on that and dissipation vanishes, so whole plugins can be compared
// with the reference.
#pragma once

#include <fstream>
#include <nlohmann/json.hpp>

#include "loaded_plugin.hpp"

namespace folia::testing {

using Json = nlohmann::json;

inline const Json& reference_points() {
  static const Json points =
      Json::parse(std::ifstream(FOLIA_SOURCE_DIR "/tests/data/pointwise_rhs.json")).at("points");
  return points;
}

// A scalar, vector or symmetric tensor, in the order of its stored components.
inline std::vector<double> flattened(const Json& tensor) {
  if (tensor.is_number()) return {tensor.get<double>()};
  std::vector<double> numbers;
  for (int i = 0; i < 3; ++i) {
    if (tensor[i].is_number())
      numbers.push_back(tensor[i].get<double>());
    else
      for (int j = i; j < 3; ++j) numbers.push_back(tensor[i][j].get<double>());
  }
  return numbers;
}

// A value with its first and second derivatives.
struct Jet {
  double value = 0;
  Vec<double> d{};
  Sym<double> dd{};

  Jet operator+(Jet other) const {
    other.value += value;
    FOLIA_FOR(i) other.d[i] += d[i];
    FOLIA_FOR_SYMMETRIC(i, j) other.dd(i, j) += dd(i, j);
    return other;
  }
  Jet operator*(const Jet& other) const {
    Jet product{value * other.value};
    FOLIA_FOR(i) product.d[i] = d[i] * other.value + value * other.d[i];
    FOLIA_FOR_SYMMETRIC(i, j) {
      product.dd(i, j) =
          dd(i, j) * other.value + d[i] * other.d[j] + d[j] * other.d[i] + value * other.dd(i, j);
    }
    return product;
  }
  Jet reciprocal() const {
    const double r = 1 / value;
    Jet result{r};
    FOLIA_FOR(i) result.d[i] = -r * r * d[i];
    FOLIA_FOR_SYMMETRIC(i, j) result.dd(i, j) = r * r * (2 * r * d[i] * d[j] - dd(i, j));
    return result;
  }
};

inline std::vector<Jet> jets_of(const Json& field) {
  std::vector<Jet> jets;
  for (const double value : flattened(field.at("value"))) jets.push_back({value});
  for (std::size_t c = 0; c < jets.size(); ++c)
    for (int i = 0; i < 3; ++i) {
      jets[c].d[i] = flattened(field.at("d")[i])[c];
      for (int j = i; j < 3 && field.contains("dd"); ++j)
        jets[c].dd(i, j) = flattened(field["dd"][i][j])[c];
    }
  return jets;
}

// The reference point is the centre of cell 0.
inline constexpr double reference_spacing = 0.125;

inline void spread(Block& block, int first, const std::vector<Jet>& jets) {
  for (const Jet& jet : jets)
    block.fill(first++, [&](int i, int j, int k) {
      const Vec<double> x{i * reference_spacing, j * reference_spacing, k * reference_spacing};
      return jet.value + dot(jet.d, x) + 0.5 * dot(x, contract(jet.dd, x));
    });
}

inline Block stress_energy_at(const Json& point) {
  Block block(FOLIA_STRESS_COMPONENTS, 1);
  int c = 0;
  for (const char* name : {"E", "S_i", "S_ij"})
    for (const double value : flattened(point["matter"][name])) block.view().set(c++, value);
  return block;
}

// The physical metric and extrinsic curvature that the point's conformal variables stand for.
inline Block adm_at(const Json& point) {
  const Json& fields = point["fields"];
  const Jet phi = jets_of(fields["phi"])[0], scale = (phi * phi).reciprocal();
  const Jet third_of_K = Jet{1.0 / 3} * jets_of(fields["K"])[0];
  std::vector<Jet> gamma = jets_of(fields["gamma_tilde"]), K = jets_of(fields["A_tilde"]);
  for (int c = 0; c < 6; ++c) {
    K[c] = scale * (K[c] + third_of_K * gamma[c]);
    gamma[c] = scale * gamma[c];
  }
  Block block(FOLIA_ADM_COMPONENTS, 1);
  spread(block, FOLIA_ADM_ALPHA, jets_of(fields["lapse"]));
  spread(block, FOLIA_ADM_BETA, jets_of(fields["shift"]));
  spread(block, FOLIA_ADM_GAMMA, gamma);
  spread(block, FOLIA_ADM_K, K);
  spread(block, FOLIA_ADM_SQRT_GAMMA, {scale * phi.reciprocal()});
  return block;
}

}  // namespace folia::testing
