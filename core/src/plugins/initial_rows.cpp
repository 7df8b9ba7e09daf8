#include "plugins/initial_rows.hpp"

#include <algorithm>

namespace folia::core {
namespace {

struct EarlierFields {
  const Physics& physics;
  int components;
};

FoliaView earlier_initial_field(const FoliaInitialRow* row, const char* name) {
  const auto& [physics, components] = *static_cast<const EarlierFields*>(row->core);
  const auto found = physics.initial_fields.find(name);
  if (found == physics.initial_fields.end() || found->second >= components) return {};
  return View(row->adm).from(FOLIA_ADM_COMPONENTS + found->second);
}

}  // namespace

std::vector<Component> initial_components(const Physics& physics) {
  std::vector<Component> components = adm_components();
  components.insert(components.end(), physics.initial.begin(), physics.initial.end());
  return components;
}

void evaluate_initial_row(const Physics& physics, const RowOfPoints& points, const View& result,
                          const Instance* last) {
  const int length = padded(points.count);
  for (int c = 0; c < FOLIA_ADM_COMPONENTS + std::ssize(physics.initial); ++c)
    std::fill_n(result.row(c), length, 0.0);
  std::fill_n(result.row(FOLIA_ADM_ALPHA), length, 1.0);
  FOLIA_FOR(i) std::fill_n(result.row(FOLIA_ADM_GAMMA + symmetric_index(i, i)), length, 1.0);

  for (const Instance& source : physics.instances) {
    if (!source.gives_initial_data()) continue;
    EarlierFields earlier{physics, source.first_initial};
    const FoliaInitialRow row{.size = sizeof row,
                              .cells = points.count,
                              .x = points.x,
                              .y = points.y,
                              .z = points.z,
                              .adm = result,
                              .own = result.from(FOLIA_ADM_COMPONENTS + source.first_initial),
                              .field = earlier_initial_field,
                              .core = &earlier};
    const auto call = source.initial_data != nullptr ? source.initial_data->initial_data
                                                     : source.perturbation->perturb;
    source.check(call(source.self.get(), &row));
    for (int i = 0; i < length; i += lanes)
      result.at(i).set(FOLIA_ADM_SQRT_GAMMA,
                       sqrt(determinant(result.at(i).get_symmetric(FOLIA_ADM_GAMMA))));
    if (&source == last) return;
  }
}

}  // namespace folia::core
