#include "observe/weighted_reduction.hpp"

#include <fmt/core.h>

#include "observe/partial_reduction.hpp"
#include "plugins/struct_sizes.hpp"

namespace folia::core {
namespace {

FoliaWeightedReduction checked_reduction(const FoliaWeightedReduction* given) {
  constexpr int highest_power = 16;
  const FoliaWeightedReduction r = zero_extended(given).value_or(FoliaWeightedReduction{});
  if (r.reduction.component == nullptr)
    throw std::runtime_error("a weighted reduction has too small a size or no component");
  const auto require = [&](bool holds, std::string_view rule) {
    if (!holds)
      throw std::runtime_error(fmt::format("a reduction of {} {}", r.reduction.component, rule));
  };
  require(r.reduction.operation >= FOLIA_INTEGRAL && r.reduction.operation <= FOLIA_MAXIMUM,
          "has an unknown operation");
  require(r.radius >= 0, "needs a radius that is not negative");
  require(!std::isnan(r.offset) && !std::isnan(r.above), "has NaN for a bound");
  for (int axis = 0; axis < 3; ++axis) {
    require(r.powers[axis] >= 0 && r.powers[axis] <= highest_power, "needs powers from 0 to 16");
    require(std::isfinite(r.normal[axis]) && std::isfinite(r.centre[axis]),
            "needs a finite normal and centre");
  }
  return r;
}

double result_of(const Partial& total, int operation, double coarsest_spacing) {
  const double sum = total.sum.value();
  if (std::isnan(sum)) return sum;
  if (operation == FOLIA_INTEGRAL) return sum * std::pow(coarsest_spacing, 3) + 0.0;
  if (operation == FOLIA_L2_NORM) return std::sqrt(sum / total.volume.value());
  return operation == FOLIA_MINIMUM ? 0.0 - total.negated_lowest : total.highest;
}

}  // namespace

// One reduction on one box. The images of a cell differ only in sign and in whether they count, so
// they are tallied first, which is exact, and the cell is added once.
class WeightedReductions::BoxSum {
 public:
  BoxSum(const Request& request, const std::vector<View>& views, const Level& level,
         const Interiors& interiors, Partial& partial)
      : request_(request),
        component_(views[request.component_place]),
        weight_(request.weight_place < 0 ? View() : views[request.weight_place]),
        mask_(request.mask_place < 0 ? View() : views[request.mask_place]),
        mask_is_odd_(std::ranges::count(request.reflections, -1.0, &Reflection::mask) > 0),
        spacing_(level.spacing),
        cell_volume_(std::ldexp(1.0, -3 * level.number())),
        interiors_(interiors),
        partial_(partial) {}

  void add(const Box& box) const {
    for (int k = 0; k < box.size(2); ++k)
      for (int j = 0; j < box.size(1); ++j)
        for (int i = 0; i < box.size(0); i += lanes) {
          const Pack mask = mask_ ? mask_.at(i, j, k).get(0) : Pack{};
          if (mask_ && !any((mask_is_odd_ ? abs(mask) : mask) > request_.above)) continue;
          const Vec<Pack> x{(lane_numbers() + (box.lo[0] + i + 0.5)) * spacing_,
                            broadcast((box.lo[1] + j + 0.5) * spacing_),
                            broadcast((box.lo[2] + k + 0.5) * spacing_)};
          const Tally images = tally(x, mask);
          if (!any(images.even + images.odd > 0.0)) continue;
          Pack value = component_.at(i, j, k).get(0);
          if (weight_) value *= weight_.at(i, j, k).get(0);
          FOLIA_FOR(axis)
            for (int n = 0; n < request_.powers[axis]; ++n) value *= x[axis];
          for (int lane = 0; lane < std::min(lanes, box.size(0) - i); ++lane)
            if (request_.reduction.outside_surfaces == 0 ||
                !interiors_.contain({x[0][lane], x[1][lane], x[2][lane]}))
              add_cell(value[lane], images.even[lane], images.odd[lane]);
        }
  }

 private:
  // Of the images that count: those in which the product keeps its sign, and the others.
  struct Tally {
    Pack even, odd;
  };

  FOLIA_INLINE Tally tally(const Vec<Pack>& x, Pack mask) const {
    const Request& r = request_;
    const int operation = r.reduction.operation;
    const double on_plane = operation == FOLIA_INTEGRAL || operation == FOLIA_L2_NORM ? 0.5 : 0;
    Tally images{};
    for (const Reflection& reflection : r.reflections) {
      Vec<Pack> image;
      FOLIA_FOR(axis) image[axis] = reflection.axes[axis] * x[axis];
      Pack share = broadcast(1);
      if (r.has_plane()) {
        const Pack height =
            r.normal[0] * image[0] + r.normal[1] * image[1] + r.normal[2] * image[2];
        share = select(height == r.offset, broadcast(on_plane),
                       select(height > r.offset, share, Pack{}));
      }
      if (r.radius > 0) {
        FOLIA_FOR(axis) image[axis] -= r.centre[axis];
        share = select(dot(image, image) <= square(r.radius), share, Pack{});
      }
      if (mask_) share = select(reflection.mask * mask > r.above, share, Pack{});
      if (reflection.product > 0)
        images.even += share;
      else
        images.odd += share;
    }
    return images;
  }

  void add_cell(double value, double even, double odd) const {
    if (even + odd == 0) return;
    const int operation = request_.reduction.operation;
    if (operation == FOLIA_INTEGRAL) {
      if (value * (even - odd) != 0) partial_.add(operation, value, (even - odd) * cell_volume_);
    } else if (operation == FOLIA_L2_NORM) {
      partial_.add(operation, value, (even + odd) * cell_volume_);
      partial_.volume.add((even + odd) * cell_volume_);
    } else {
      if (even > 0) partial_.add(operation, value, cell_volume_);
      if (odd > 0) partial_.add(operation, -value, cell_volume_);
    }
  }

  const Request& request_;
  View component_, weight_, mask_;
  bool mask_is_odd_;
  double spacing_, cell_volume_;
  const Interiors& interiors_;
  Partial& partial_;
};

bool WeightedReductions::Request::is_plain() const {
  return weight == nullptr && mask == nullptr && radius == 0 && !has_plane() &&
         powers[0] + powers[1] + powers[2] == 0;
}

WeightedReductions::WeightedReductions(const Physics& physics, const Domain& domain,
                                       std::span<const FoliaWeightedReduction* const> given)
    : selection_(physics, read(given)) {
  for (Request& request : requests_)
    for (const Signs& signs : domain.symmetries()) {
      const auto sign_of = [&](int place) {
        return place < 0 ? 1 : sign_under(signs, selection_.component(place).parity);
      };
      Reflection reflection{{},
                            sign_of(request.component_place) * sign_of(request.weight_place),
                            sign_of(request.mask_place)};
      FOLIA_FOR(axis) {
        reflection.axes[axis] = signs[axis];
        if (request.powers[axis] % 2 == 1) reflection.product *= signs[axis];
      }
      request.reflections.push_back(reflection);
    }
}

std::vector<std::string> WeightedReductions::read(
    std::span<const FoliaWeightedReduction* const> given) {
  std::vector<std::string> names;
  const auto place_of = [&](const char* name) {
    if (name == nullptr) return -1;
    names.emplace_back(name);
    return static_cast<int>(names.size()) - 1;
  };
  for (const FoliaWeightedReduction* each : given) {
    const FoliaWeightedReduction r = checked_reduction(each);
    requests_.push_back({r, place_of(r.reduction.component), place_of(r.weight), place_of(r.mask)});
  }
  return names;
}

std::vector<double> WeightedReductions::run(const Hierarchy& hierarchy,
                                            PerThread<TileServer>& servers,
                                            const Interiors& interiors,
                                            const StepCount& steps) const {
  PerThread<std::vector<Partial>> threads(requests_.size());
  for_each_visible_box(
      hierarchy, servers, selection_, steps,
      [&](const Level& level, const Box& box, const std::vector<View>& views) {
        for (std::size_t n = 0; n < requests_.size(); ++n)
          BoxSum(requests_[n], views, level, interiors, threads.mine()[n]).add(box);
      });

  std::vector<double> results;
  for (std::size_t n = 0; n < requests_.size(); ++n) {
    const Request& request = requests_[n];
    const int operation = request.reduction.operation;
    Partial total;
    threads.for_each([&](const std::vector<Partial>& partials) { total.add(partials[n]); });
    if (const auto conserved = selection_.conserved(request.component_place);
        conserved && operation == FOLIA_INTEGRAL && request.is_plain())
      add_pending_fluxes(
          hierarchy, steps, *conserved,
          signed_images(hierarchy.domain(), selection_.component(request.component_place)),
          total.sum);
    total.add_all_ranks();
    results.push_back(result_of(total, operation, hierarchy.domain().spacing(0)));
  }
  return results;
}

}  // namespace folia::core
