#include "driver/conversion.hpp"

#include <algorithm>
#include <cmath>

#include "stage/batch_calls.hpp"
#include "stage/initial_data.hpp"

namespace folia::core {
namespace {

// Of a state near flat space in which no field vanishes, with one component shifted.
std::vector<double> adm_of_trial_state(const Physics& physics, int component, double shift) {
  constexpr int cells = FOLIA_ROW_PADDING;
  const Instance& formulation = physics.formulation();
  const Buffer state_memory(physics.stored.size() * cells);
  const Buffer adm_memory(std::size_t{FOLIA_ADM_COMPONENTS} * cells);
  const View state(state_memory.data(), cells), adm(adm_memory.data(), cells);
  for (int c = 0; c < std::ssize(physics.stored); ++c) {
    const int own = c - formulation.first_stored;
    const double offset = own >= 0 && own < formulation.stored_count ? 0.01 * std::cos(own) : 0;
    std::fill_n(state.row(c), cells,
                physics.stored[c].asymptote + offset + (c == component ? shift : 0));
  }
  PluginCompletion(physics).complete(state, cells);
  convert_to_adm(formulation, state, cells, adm);
  return {adm_memory.data(), adm_memory.data() + FOLIA_ADM_COMPONENTS * cells};
}

// Linearly, from `known` to all of `box`. Only the stencils of the cells beyond a radiative
// boundary reach so far.
void extrapolate_adm(const Cells& adm, Box known, const Box& box) {
  for (int axis = 0; axis < 3; ++axis) {
    const auto fill_layer = [&](int place, std::ptrdiff_t inwards) {
      const Box layer = known.with(axis, place, place + 1);
      for_each_row(layer, [&](int j, int k) {
        for (int c = 0; c < FOLIA_ADM_COMPONENTS; ++c) {
          double* row = adm.view({layer.lo[0], j, k}).row(c);
          for (int i = 0; i < layer.size(0); ++i)
            row[i] = 2 * row[i + inwards] - row[i + 2 * inwards];
        }
      });
    };
    const std::ptrdiff_t stride = std::array{adm.x, adm.y, adm.z}.at(axis);
    for (int place = known.lo[axis] - 1; place >= box.lo[axis]; --place) fill_layer(place, stride);
    for (int place = known.hi[axis]; place < box.hi[axis]; ++place) fill_layer(place, -stride);
    known = known.with(axis, box.lo[axis], box.hi[axis]);
  }
}

}  // namespace

bool shows_in_adm(const Physics& physics, int component) {
  return adm_of_trial_state(physics, component, 0) != adm_of_trial_state(physics, component, 0.01);
}

void convert_level(const Conversion& conversion, const Level& former, const Physics& physics,
                   const Level& level, double time, ThreadErrors& errors) {
  const Instance& formulation = conversion.spacetime.formulation();
  const int initial_count = static_cast<int>(physics.initial.size());
  const auto fill = [&](std::size_t block, const Box& box, const Cells& values) {
    const Box known = box & former.layout.with_ghosts[block].box;
    const int cells = known.size(0);
    const View adm = row_buffer(cells, FOLIA_ADM_COMPONENTS);
    for_each_row(known, [&](int j, int k) {
      const Index first{known.lo[0], j, k};
      convert_to_adm(formulation, former.cells()[block].view(first), cells, adm);
      copy_rows(adm, values.view(first), FOLIA_ADM_COMPONENTS, cells);
    });
    extrapolate_adm(values, known, box);
    for_each_row(box, [&](int j, int k) {
      for (int c = 0; c < initial_count; ++c)
        std::fill_n(values.view({box.lo[0], j, k}).row(FOLIA_ADM_COMPONENTS + c), box.size(0), 0.0);
    });
  };
  initialise_level(physics, level, time, fill, conversion.kept, errors);
}

}  // namespace folia::core
