#include "added_rates.hpp"

#include <cmath>
#include <utility>

#include "checks.hpp"
#include "folia/error.hpp"

namespace folia::verify {
namespace {

// The trial tile and its mirror images just fit.
constexpr Box interior{{-trial_tile.hi[0], -trial_tile.hi[1], -trial_tile.hi[2]}, trial_tile.hi};

// The axes along which a tile lies beyond the interior.
using Place = std::array<bool, 3>;
constexpr Place x_face{true, false, false}, y_face{false, true, false}, corner{true, true, true};

std::vector<core::Component> evolved_components(const Probe& probe) {
  std::vector<core::Component> all = probe.subject.physics.stored;
  for (core::Component& component : all)
    if (!component.evolved()) component.name.clear();
  return all;
}

Box with_layers(const Probe& probe) { return interior.grown(probe.subject.physics.ghost_width); }

// Moves a part of the trial tile, or of an image, outwards until it holds the outermost cells.
Box in_the_layers(const Probe& probe, const Place& place) {
  Box box = probe.box;
  for (int axis = 0; axis < 3; ++axis) {
    if (!place[axis]) continue;
    const int distance = axis == 0 ? trial_tile.size(0) : probe.subject.physics.ghost_width;
    const int shift = box.lo[axis] < 0 ? -distance : distance;
    box = box.with(axis, box.lo[axis] + shift, box.hi[axis] + shift);
  }
  return box & with_layers(probe);
}

Outputs call_boundary(const Probe& probe, const Place& place) {
  const core::Instance& plugin = *probe.subject.instance();
  const Box box = in_the_layers(probe, place);
  if (box.empty()) return {};
  Outputs outputs{{evolved_components(probe), box}};
  const StrictTile tile({probe.subject, probe.state, box, probe.slack}, plugin);
  const FoliaInterior cells{{interior.lo[0], interior.lo[1], interior.lo[2]},
                            {interior.hi[0], interior.hi[1], interior.hi[2]}};
  const View rates = outputs[0].view();
  detail::throw_if(plugin.boundary->boundary(plugin.self.get(), tile.get(), &cells, &rates));
  tile.require_unchanged();
  return outputs;
}

// All rates arrive as `before`.
Outputs call_add_sources(const Probe& probe, double before) {
  const core::Instance& plugin = *probe.subject.instance();
  Outputs outputs{{probe.subject.physics.stored, probe.box}};
  Block& values = outputs[0].values;
  for (int c = 0; c < values.components(); ++c)
    for_each_cell(probe.box, [&](const Index& cell) { values(c, cell) = before; });
  const StrictTile tile(probe, plugin);
  const View rates = outputs[0].view();
  detail::throw_if(plugin.source->add_sources(plugin.self.get(), tile.get(), &rates));
  tile.require_unchanged();
  return outputs;
}

void require_nothing_beyond_layers(const Probe& probe, const Place& place) {
  State cut = probe.state;
  for (Block* block : {&cut.stored, &cut.adm}) {
    Block part(with_layers(probe), block->components());
    part.copy(*block, with_layers(probe));
    *block = std::move(part);
  }
  for_each_value(call_boundary({probe.subject, cut}, place)[0], [](const auto& component, int,
                                                                   const Index&, double rate) {
    require(std::isfinite(rate),
            "for {} it reads beyond the outermost layer, where there are no cells", component.name);
  });
}

// A disturbance of one outermost cell in flat space must not feed itself.
void require_no_growth(const Subject& subject, const Place& place) {
  constexpr double bump = 1e-6, round_off = 1e-11;
  State state = flat_state(subject);
  const Probe probe{subject, state};
  const Output at_rest = call_boundary(probe, place)[0];
  const Index cell{at_rest.box.hi[0] - 1, at_rest.box.hi[1] - 1, at_rest.box.hi[2] - 1};
  for_each_value(at_rest, [&](const auto& component, int, const Index&, double rate) {
    require(std::abs(rate) <= round_off, "{} changes at the rate {:.6g} in empty, flat space",
            component.name, rate);
  });
  for (int c = 0; c < std::ssize(at_rest.components); ++c) {
    if (at_rest.components[c].kind != FOLIA_SMOOTH) continue;
    const double before = std::exchange(state.stored(c, cell), state.stored(c, cell) + bump);
    const double rate = call_boundary(probe, place)[0].values(c, cell);
    require(rate <= round_off,
            "a disturbance of {} in the outermost layer grows at the rate {:.3g}; look for a wrong "
            "sign",
            at_rest.components[c].name, rate / bump);
    state.stored(c, cell) = before;
  }
}

}  // namespace

std::vector<Kernel> boundary_and_source_kernels(const core::Instance& plugin) {
  std::vector<Kernel> kernels;
  const auto add_boundary = [&](const char* name, const Place& place) {
    if (plugin.boundary != nullptr)
      kernels.push_back({name, [=](const Probe& probe) { return call_boundary(probe, place); }});
  };
  add_boundary("boundary across x", x_face);
  add_boundary("boundary across y", y_face);
  add_boundary("boundary in a corner", corner);
  if (plugin.source != nullptr)
    kernels.push_back(
        {"add_sources", [](const Probe& probe) { return call_add_sources(probe, 0); }});
  return kernels;
}

void check_boundary(const Probe& probe) {
  for (const Place& place : {x_face, y_face, corner}) {
    require_nothing_beyond_layers(probe, place);
    require_no_growth(probe.subject, place);
  }
}

void check_sources_add(const Probe& probe) {
  const Output terms = call_add_sources(probe, 0)[0], sums = call_add_sources(probe, 1)[0];
  for_each_value(terms, [&](const auto& component, int c, const Index& cell, double term) {
    require(component.evolved() || term == 0,
            "it adds to the rate of {}, which is not evolved but follows from other fields",
            component.name);
    require(std::abs(sums.values(c, cell) - (term + 1)) <= 1e-12 * (1 + std::abs(term)),
            "it replaces the rate of {}, where it should add to it", component.name);
  });
}

}  // namespace folia::verify
