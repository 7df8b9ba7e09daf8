// What an observing plugin gets. FoliaMoment in abi.h states each call's meaning.
#pragma once

#include <cstdint>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include "folia/error.hpp"
#include "folia/growth.hpp"
#include "folia/part.hpp"
#include "folia/tensor.hpp"

namespace folia {

using Point = Vec<double>;

// The names of the ADM components, in the order of FOLIA_ADM_*.
inline constexpr std::array<const char*, FOLIA_ADM_COMPONENTS> adm_names{
    "alpha",    "beta_x",   "beta_y",   "beta_z",   "gamma_xx",  "gamma_xy",
    "gamma_xz", "gamma_yy", "gamma_yz", "gamma_zz", "K_xx",      "K_xy",
    "K_xz",     "K_yy",     "K_yz",     "K_zz",     "sqrt_gamma"};

// Values with no, first, or first and second derivatives have this many terms.
constexpr int interpolation_terms(int derivatives) {
  return derivatives == 0 ? 1 : derivatives == 1 ? 4 : 10;
}

// Interpolated components at a list of points.
struct Samples {
  std::size_t components = 0, terms = 0;
  std::vector<double> numbers;

  double value(std::size_t point, int c) const { return term(point, c, 0); }
  double d(std::size_t point, int c, int i) const { return term(point, c, 1 + i); }
  double dd(std::size_t point, int c, int i, int j) const {
    return term(point, c, 4 + symmetric_index(i, j));
  }
  double term(std::size_t point, int c, int t) const {
    return numbers[(point * components + c) * terms + t];
  }
};

// See FoliaWeightedReduction.
struct WeightedReduction {
  const char* component = nullptr;
  int operation = FOLIA_INTEGRAL;
  bool outside_surfaces = false;
  const char* weight = nullptr;
  Vec<int> powers{};
  const char* mask = nullptr;
  double above = 0;
  Point normal{};
  double offset = 0;
  Point centre{};
  double radius = 0;
};

class Moment {
 public:
  explicit Moment(const FoliaMoment& moment) : moment_(&moment) {}

  double time() const { return moment_->time; }
  std::int64_t iteration() const { return moment_->iteration; }
  int level() const { return moment_->level; }
  bool series_due() const { return moment_->series_due != 0; }
  bool row_due() const {
    return series_due() || detail::member_or_zero(*moment_, &FoliaMoment::row_due) != 0;
  }

  std::vector<std::int32_t> levels_at(std::span<const Point> points) const {
    std::vector<std::int32_t> levels(points.size());
    detail::throw_if(moment_->levels_at(moment_, points.size(), flat(points), levels.data()));
    return levels;
  }
  Samples interpolate(std::span<const Point> points, std::span<const char* const> names,
                      int derivatives = 0) const {
    Samples samples{names.size(), static_cast<std::size_t>(interpolation_terms(derivatives)), {}};
    samples.numbers.resize(points.size() * samples.components * samples.terms);
    detail::throw_if(moment_->interpolate(moment_, points.size(), flat(points), names.size(),
                                          names.data(), derivatives, samples.numbers.data()));
    return samples;
  }
  // One pass over the grid serves all the reductions.
  std::vector<double> reduce(const std::vector<FoliaReduction>& reductions) const {
    std::vector<double> results(reductions.size());
    detail::throw_if(moment_->reduce(moment_, results.size(), reductions.data(), results.data()));
    return results;
  }
  std::vector<double> reduce_weighted(const std::vector<WeightedReduction>& reductions) const {
    std::vector<FoliaWeightedReduction> raw(reductions.size());
    std::vector<const FoliaWeightedReduction*> pointers;
    pointers.reserve(raw.size());
    for (const WeightedReduction& r : reductions)
      pointers.push_back(&(raw[pointers.size()] = {sizeof(FoliaWeightedReduction),
                                                   {r.component, r.operation, r.outside_surfaces},
                                                   r.weight,
                                                   {r.powers[0], r.powers[1], r.powers[2]},
                                                   r.mask,
                                                   r.above,
                                                   {r.normal[0], r.normal[1], r.normal[2]},
                                                   r.offset,
                                                   {r.centre[0], r.centre[1], r.centre[2]},
                                                   r.radius}));
    std::vector<double> results(reductions.size());
    detail::throw_if(newer(&FoliaMoment::reduce_weighted)(moment_, results.size(), pointers.data(),
                                                          results.data()));
    return results;
  }
  // Never leaves the range of the cells around a point, so a density stays positive.
  Samples interpolate_bounded(std::span<const Point> points,
                              std::span<const char* const> names) const {
    Samples samples{names.size(), 1, std::vector<double>(points.size() * names.size())};
    detail::throw_if(newer(&FoliaMoment::interpolate_bounded)(
        moment_, points.size(), flat(points), names.size(), names.data(), samples.numbers.data()));
    return samples;
  }

  void record(const std::string& series, double value) const {
    detail::throw_if(moment_->record(moment_, series.c_str(), value));
  }
  void append_row(const FoliaTable& table, const std::vector<double>& row) const {
    detail::throw_if(moment_->append_row(moment_, &table, row.size(), row.data()));
  }

  void publish(const std::string& name, std::span<const double> values) const {
    detail::throw_if(moment_->publish(moment_, name.c_str(), values.size(), values.data()));
  }
  // Empty if nothing is published under the name.
  std::vector<double> lookup(const std::string& name) const {
    const double* values = nullptr;
    const std::size_t count = moment_->lookup(moment_, name.c_str(), &values);
    return {values, values + count};
  }

  // Such as {{"mass", mass}, {"centre", centre}}: names, with variables of the plugin's.
  using Parts = std::vector<detail::NamedPart>;
  // Publishes each part as NAME/PART, and all of them in a row as NAME.
  void publish_parts(const std::string& name, const Parts& parts) const {
    std::vector<double> all;
    for (const auto& part : parts) {
      const std::vector<double> numbers = part.numbers();
      publish(name + '/' + part.name(), numbers);
      all.insert(all.end(), numbers.begin(), numbers.end());
    }
    publish(name, all);
  }
  // Sets the variable of each part that is published. Returns whether NAME is.
  bool lookup_parts(const std::string& name, const Parts& parts) const {
    const std::vector<double> all = lookup(name);
    if (all.empty()) return false;
    bool named = false;
    for (const auto& part : parts)
      if (const std::vector<double> numbers = lookup(name + '/' + part.name()); !numbers.empty()) {
        part.assign(numbers);
        named = true;
      }
    // A checkpoint from before the parts had names holds just the row.
    std::span<const double> rest = all;
    for (auto part = parts.begin(); !named && part != parts.end() && !rest.empty(); ++part) {
      const std::size_t length =
          part->has_any_length() ? rest.size() : std::min(rest.size(), part->numbers().size());
      part->assign(rest.first(length));
      rest = rest.subspan(length);
    }
    return true;
  }

  void publish_surface(const std::string& name, const FoliaSurface* surface) const {
    detail::throw_if(moment_->publish_surface(moment_, name.c_str(), surface));
  }

 private:
  template <class Call>
  Call newer(Call FoliaMoment::*member) const {
    if (const Call call = detail::member_or_zero(*moment_, member)) return call;
    throw std::runtime_error("it needs a newer Folia");
  }
  static const double* flat(std::span<const Point> points) {
    return reinterpret_cast<const double*>(points.data());
  }

  const FoliaMoment* moment_;
};

}  // namespace folia
