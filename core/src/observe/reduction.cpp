#include "observe/reduction.hpp"

#include "observe/partial_reduction.hpp"

namespace folia::core {
namespace {

double whole_space_result(const Partial& partial, int operation, const Component& component,
                          const Domain& domain) {
  const double sum = partial.sum.value();
  if (std::isnan(sum)) return sum;
  const double images = signed_images(domain, component);
  const double largest_size = std::max(partial.highest, partial.negated_lowest);
  switch (operation) {
    case FOLIA_INTEGRAL:
      return images * sum * std::pow(domain.spacing(0), 3) + 0.0;
    case FOLIA_L2_NORM:
      return std::sqrt(sum / partial.volume.value());
    case FOLIA_MINIMUM:
      return 0.0 - (images == 0 ? largest_size : partial.negated_lowest);
    case FOLIA_MAXIMUM:
      return images == 0 ? largest_size : partial.highest;
    default:
      throw std::runtime_error("an unknown reduction of " + component.name);
  }
}

bool all_zero(const double* values, int count) {
  Mask filled{};
  for (int i = 0; i < count; i += lanes)
    filled |= (load(values + i) != 0.0) & (lane_numbers() < double(count - i));
  return !any(filled);
}

struct ThreadPartials {
  explicit ThreadPartials(std::size_t count) : partials(count) {}

  void add_box(const Level& level, const Box& box, const std::vector<View>& views,
               std::span<const FoliaReduction> reductions, const Interiors& interiors) {
    const double cell_volume = std::ldexp(1.0, -3 * level.number());
    const auto centre = [&](int index) { return (index + 0.5) * level.spacing; };
    const bool any_outside = std::ranges::any_of(reductions, &FoliaReduction::outside_surfaces);
    for_each_row(box, [&](int j, int k) {
      hidden.clear();
      for (int i = box.lo[0]; any_outside && i < box.hi[0]; ++i)
        hidden.push_back(char(interiors.contain({centre(i), centre(j), centre(k)})));
      for (std::size_t n = 0; n < reductions.size(); ++n) {
        const double* values = views[n].at(0, j - box.lo[1], k - box.lo[2]).data;
        // Most rows of a histogram's bin, or of matter around a star, add nothing.
        if (reductions[n].operation == FOLIA_INTEGRAL && all_zero(values, box.size(0))) continue;
        int counted = 0;
        for (int i = 0; i < box.size(0); ++i) {
          if (reductions[n].outside_surfaces != 0 && hidden[i] != 0) continue;
          partials[n].add(reductions[n].operation, values[i], cell_volume);
          ++counted;
        }
        partials[n].volume.add(counted * cell_volume);
      }
    });
  }

  std::vector<Partial> partials;
  std::vector<char> hidden;
};

}  // namespace

std::vector<double> reduce(const Hierarchy& hierarchy, PerThread<TileServer>& servers,
                           const ReductionRequest& request) {
  const std::span<const FoliaReduction> reductions = request.reductions;
  const Selection& selection = request.selection;
  PerThread<ThreadPartials> threads(reductions.size());
  for_each_visible_box(hierarchy, servers, selection, request.steps,
                       [&](const Level& level, const Box& box, const std::vector<View>& views) {
                         threads.mine().add_box(level, box, views, reductions, request.interiors);
                       });

  std::vector<double> results;
  for (std::size_t n = 0; n < reductions.size(); ++n) {
    Partial total;
    threads.for_each([&](const ThreadPartials& thread) { total.add(thread.partials[n]); });
    if (const auto conserved = selection.conserved(n);
        conserved && reductions[n].operation == FOLIA_INTEGRAL)
      add_pending_fluxes(hierarchy, request.steps, *conserved, 1, total.sum);
    total.add_all_ranks();
    results.push_back(whole_space_result(total, reductions[n].operation, selection.component(n),
                                         hierarchy.domain()));
  }
  return results;
}

}  // namespace folia::core
