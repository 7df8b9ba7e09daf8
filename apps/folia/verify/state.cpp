#include "state.hpp"

#include <cmath>

#include "kernels.hpp"

namespace folia::verify {
namespace {

// The trial tile, its mirror images, and all that a stencil may read from them.
Box region_of(const Subject& subject) {
  const Index& hi = trial_tile.hi;
  return Box{{-hi[0], -hi[1], -hi[2]}, hi}.grown(subject.physics.ghost_width + most_slack);
}

// Adds a wave with the component's parity; `seed` chooses its lengths.
void add_wave(Block& block, int c, const core::Component& component, double amplitude, int seed) {
  const Box& room = block.room();
  std::array<std::vector<double>, 3> factors;
  for (int axis = 0; axis < 3; ++axis)
    for (int i = room.lo[axis]; i < room.hi[axis]; ++i) {
      const double phase = (0.2 + 0.03 * ((3 * (seed + c) + 5 * axis) % 11)) * (i + 0.5);
      factors[axis].push_back(component.parity[axis] > 0 ? 0.3 + 0.7 * std::cos(phase)
                                                         : std::sin(phase));
    }
  for_each_cell(room, [&](const Index& cell) {
    double wave = amplitude;
    for (int axis = 0; axis < 3; ++axis) wave *= factors[axis][cell[axis] - room.lo[axis]];
    block(c, cell) += wave;
  });
}

void fill(Block& block, int c, double value) {
  for_each_cell(block.room(), [&](const Index& cell) { block(c, cell) = value; });
}

Block made_up_adm(const Box& box, double amplitude) {
  Block adm(box, FOLIA_ADM_COMPONENTS);
  for (int c = 0; c < FOLIA_ADM_SQRT_GAMMA; ++c) {
    fill(adm, c, flat_adm(c));
    add_wave(adm, c, core::adm_components()[c], amplitude, 0);
  }
  for_each_cell(adm.room(), [&](const Index& cell) {
    adm(FOLIA_ADM_SQRT_GAMMA, cell) =
        std::sqrt(determinant(adm.view(cell).get_symmetric<double>(FOLIA_ADM_GAMMA)));
  });
  return adm;
}

// The fluid that abi.h names is warm and as dense as a neutron star.
Block made_up_initial_fields(const Box& box, const std::vector<core::Component>& components) {
  Block fields(box, static_cast<int>(components.size()));
  for (int c = 0; c < fields.components(); ++c) {
    const double mean = components[c].name == "rho" ? 1e-3 : components[c].name == "eps" ? 0.2 : 0;
    fill(fields, c, mean);
    add_wave(fields, c, components[c], mean > 0 ? 0.3 * mean : 0.1, 1);
  }
  return fields;
}

Block made_up_stress_energy(const Box& box) {
  Block stress_energy(box, FOLIA_STRESS_COMPONENTS);
  const std::vector<core::Component> components = stress_energy_components();
  for (int c = 0; c < FOLIA_STRESS_COMPONENTS; ++c) {
    fill(stress_energy, c, c == FOLIA_STRESS_E ? 1e-3 : 0);
    add_wave(stress_energy, c, components[c], 1e-4, 2);
  }
  return stress_energy;
}

// Starts the plugins as a run would, and lets `adjust` change the evolved components in between.
template <class Adjust>
void start_plugins(const Subject& subject, State& state, bool initialise_matter,
                   const Adjust& adjust) {
  const Box region = region_of(subject);
  const Probe probe{subject, state, region, 0};
  state.stored = Block(region, static_cast<int>(subject.physics.stored.size()));
  state.adm = Block(region, FOLIA_ADM_COMPONENTS);
  for (const core::Instance& plugin : subject.physics.instances) {
    if (plugin.formulation == nullptr && plugin.matter == nullptr) continue;
    if (plugin.formulation != nullptr || initialise_matter)
      store(call_initialise(probe, plugin)[0], plugin, state);
    for (int c = plugin.first_stored; c < plugin.first_stored + plugin.stored_count; ++c)
      adjust(plugin, c, subject.physics.stored[c]);
    store(call_complete(probe, plugin)[0], plugin, state);
    if (plugin.formulation != nullptr) state.adm.copy(call_to_adm(probe, plugin)[0].values, region);
  }
}

}  // namespace

double flat_adm(int component) {
  const auto is_diagonal = [&](int i) {
    return component == FOLIA_ADM_GAMMA + symmetric_index(i, i);
  };
  const bool one = component == FOLIA_ADM_ALPHA || component == FOLIA_ADM_SQRT_GAMMA ||
                   is_diagonal(0) || is_diagonal(1) || is_diagonal(2);
  return one ? 1 : 0;
}

State wavy_state(const Subject& subject) {
  const Box wide = region_of(subject).grown(subject.physics.ghost_width);
  State state;
  state.initial_adm = made_up_adm(wide, 0.05);
  state.initial = made_up_initial_fields(wide, subject.physics.initial);
  state.stress_energy = made_up_stress_energy(wide);
  // A field that starts at zero would hide the terms that it multiplies.
  const core::Interfaces& offered = subject.library().interfaces();
  const bool reads_all = offered.boundary || offered.source;
  start_plugins(subject, state, true, [&](const auto& plugin, int c, const auto& component) {
    if ((reads_all || &plugin == subject.instance()) && component.kind == FOLIA_SMOOTH)
      add_wave(state.stored, c, component, 0.01, 3);
  });
  return state;
}

State flat_state(const Subject& subject) {
  State state;
  state.initial_adm = made_up_adm(region_of(subject).grown(subject.physics.ghost_width), 0);
  start_plugins(subject, state, false, [&](const auto& plugin, int c, const auto& component) {
    if (plugin.matter != nullptr) fill(state.stored, c, component.asymptote);
  });
  return state;
}

}  // namespace folia::verify
