#include "kernels.hpp"

#include <cmath>

#include "added_rates.hpp"
#include "folia/error.hpp"
#include "gauge_checks.hpp"
#include "plugins/initial_rows.hpp"

namespace folia::verify {
namespace {

using core::Component;
using core::Instance;
using detail::throw_if;

// The plugin's stored components; only those of the given kinds keep their names.
std::vector<Component> own_components(const Probe& probe, const Instance& plugin,
                                      std::initializer_list<int> kinds) {
  const auto first = probe.subject.physics.stored.begin() + plugin.first_stored;
  std::vector<Component> own(first, first + plugin.stored_count);
  for (Component& component : own)
    if (std::ranges::count(kinds, component.kind) == 0) component.name.clear();
  return own;
}

// A component of a block on the probe's rows, whose padding repeats the last cell.
void copy_padded(const Block& from, int from_c, Block& to, int to_c, const Box& box) {
  for_each_cell(box.with(0, box.lo[0], box.lo[0] + padded(box.size(0))), [&](const Index& cell) {
    to(to_c, cell) = from(from_c, {std::min(cell[0], box.hi[0] - 1), cell[1], cell[2]});
  });
}

FoliaBatch batch_of(int cells, const View& own, const View& adm) {
  const auto accept = [](const FoliaBatch*, int32_t, const char*, const char*) {};
  return {sizeof(FoliaBatch), cells, own, adm, accept, nullptr, nullptr};
}

void set_to_zero(Outputs& outputs) {
  for (Output& output : outputs)
    for (int c = 0; c < output.values.components(); ++c)
      for_each_cell(output.box, [&](const Index& cell) { output.values(c, cell) = 0; });
}

double position_of(const Probe& probe, int cell) {
  return (cell + 0.5) * probe.subject.description.grid.spacing;
}

std::vector<double> padded_positions(const Probe& probe) {
  std::vector<double> x(padded(probe.box.size(0)));
  for (int i = 0; i < std::ssize(x); ++i)
    x[i] = position_of(probe, std::min(probe.box.lo[0] + i, probe.box.hi[0] - 1));
  return x;
}

Outputs call_derive(const Probe& probe, const Instance& plugin) {
  Outputs outputs{{plugin.derived, probe.box}};
  const StrictTile tile(probe, plugin);
  const View out = outputs[0].view();
  throw_if(plugin.deriver->derive(plugin.self.get(), tile.get(), &out));
  tile.require_unchanged();
  return outputs;
}

// Numerical data are symmetric only to their own accuracy, which every run checks, so these
// components get no parity.
Outputs call_initial_data(const Probe& probe, const Instance& plugin) {
  std::vector<Component> components = core::initial_components(probe.subject.physics);
  for (Component& component : components) component.parity = {};
  // The core sets it, and the metric has a check of its own.
  components[FOLIA_ADM_SQRT_GAMMA].name.clear();
  Outputs outputs{{components, probe.box}};
  const std::vector<double> x = padded_positions(probe);
  for_each_first_cell(probe.box, [&](const Index& first, int cells) {
    core::evaluate_initial_row(
        probe.subject.physics,
        {cells, x.data(), position_of(probe, first[1]), position_of(probe, first[2])},
        outputs[0].values.view(first), &plugin);
  });
  return outputs;
}

}  // namespace

Output::Output(std::vector<Component> described, const Box& cells, int face)
    : components(std::move(described)),
      face_axis(face),
      box(face < 0 ? cells : cells.with(face, cells.lo[face], cells.hi[face] + 1)),
      values(box.grown(1), std::max(1, static_cast<int>(components.size()))) {}

void store(const Output& own, const Instance& plugin, State& state) {
  // An output without components still has room for one, so that the plugin gets a valid view.
  if (!own.components.empty()) state.stored.copy(own.values, own.box, plugin.first_stored);
}

std::vector<Component> stress_energy_components() {
  std::vector<Component> all;
  for (const auto& [name, tensor] : {std::pair{"E", FOLIA_SCALAR_FIELD},
                                     {"S", FOLIA_VECTOR_FIELD},
                                     {"S", FOLIA_SYMMETRIC_FIELD}})
    for (const Component& component : core::components_of(
             {sizeof(FoliaField), name, FOLIA_DERIVED, tensor, 0, 0, 0, 0, 0, nullptr}))
      all.push_back(component);
  return all;
}

Outputs call_initialise(const Probe& probe, const Instance& plugin) {
  Outputs outputs{{own_components(probe, plugin, {FOLIA_SMOOTH, FOLIA_CONSERVED}), probe.box}};
  const StrictTile tile(probe, plugin, true);
  const View own = outputs[0].view();
  const auto initialise =
      plugin.matter != nullptr ? plugin.matter->initialise : plugin.formulation->initialise;
  throw_if(initialise(plugin.self.get(), tile.get(), &own));
  // As in a run, a carried Y is multiplied by its carrier.
  for (int c = 0; c < plugin.stored_count; ++c)
    if (const int carrier = outputs[0].components[c].carrier; carrier >= 0)
      for_each_cell(probe.box, [&](const Index& cell) {
        outputs[0].values(c, cell) *= carrier < plugin.first_stored
                                          ? probe.state.stored(carrier, cell)
                                          : outputs[0].values(carrier - plugin.first_stored, cell);
      });
  return outputs;
}

Outputs call_complete(const Probe& probe, const Instance& plugin) {
  Outputs outputs{
      {own_components(probe, plugin, {FOLIA_SMOOTH, FOLIA_CONSERVED, FOLIA_AUXILIARY}), probe.box}};
  Block& own = outputs[0].values;
  for (int c = 0; c < plugin.stored_count; ++c)
    if (outputs[0].components[c].evolved())
      copy_padded(probe.state.stored, plugin.first_stored + c, own, c, probe.box);
  Block adm(probe.box, plugin.matter != nullptr ? FOLIA_ADM_COMPONENTS : 0);
  for (int c = 0; c < adm.components(); ++c) copy_padded(probe.state.adm, c, adm, c, probe.box);

  const auto complete =
      plugin.matter != nullptr ? plugin.matter->complete : plugin.formulation->complete;
  for_each_first_cell(probe.box, [&](const Index& first, int cells) {
    const FoliaBatch batch = batch_of(cells, own.view(first), adm.view(first));
    throw_if(complete(plugin.self.get(), &batch));
  });
  return outputs;
}

Outputs call_to_adm(const Probe& probe, const Instance& plugin) {
  Outputs outputs{{core::adm_components(), probe.box}};
  Block stored(probe.box.grown(most_slack), probe.state.stored.components());
  stored.copy(probe.state.stored, probe.box.grown(probe.slack));
  for_each_first_cell(probe.box, [&](const Index& first, int cells) {
    const FoliaBatch batch = batch_of(cells, stored.view(first).from(plugin.first_stored), {});
    const View adm = outputs[0].values.view(first);
    throw_if(plugin.formulation->to_adm(plugin.self.get(), &batch, &adm));
  });
  return outputs;
}

Outputs call_rates(const Probe& probe, const Instance& plugin) {
  Outputs outputs{{own_components(probe, plugin, {FOLIA_SMOOTH, FOLIA_CONSERVED}), probe.box}};
  const StrictTile tile(probe, plugin);
  if (plugin.formulation != nullptr) {
    const View rates = outputs[0].view();
    throw_if(plugin.formulation->rates(plugin.self.get(), tile.get(), &rates));
  } else {
    for (int axis = 0; axis < 3; ++axis) {
      std::vector<Component> fluxes = own_components(probe, plugin, {FOLIA_CONSERVED});
      for (Component& flux : fluxes) {
        if (flux.carrier >= 0) flux.name.clear();
        if (!flux.name.empty()) flux.name += std::string("'s flux along ") + "xyz"[axis];
        flux.parity[axis] *= -1;
      }
      outputs.emplace_back(fluxes, probe.box, axis);
    }
    const FoliaMatterRates out{sizeof(FoliaMatterRates),
                               outputs[0].view(),
                               {outputs[1].view(), outputs[2].view(), outputs[3].view()}};
    int32_t written = 1;
    throw_if(plugin.matter->rates(plugin.self.get(), tile.get(), &out, &written));
    if (written == 0) set_to_zero(outputs);
  }
  tile.require_unchanged();
  return outputs;
}

Outputs call_stress_energy(const Probe& probe, const Instance& plugin) {
  Outputs outputs{{stress_energy_components(), probe.box}};
  const StrictTile tile(probe, plugin);
  const View out = outputs[0].view();
  int32_t written = 1;
  throw_if(plugin.matter->stress_energy(plugin.self.get(), tile.get(), &out, &written));
  if (written == 0) set_to_zero(outputs);
  tile.require_unchanged();
  return outputs;
}

Outputs call_damping(const Probe& probe) {
  Outputs outputs{{{{.name = "alpha_kappa1"}, {.name = "kappa2"}}, probe.box}};
  const std::vector<double> x = padded_positions(probe);
  // From the lapse at a puncture to that far away.
  std::vector<double> alpha(x.size());
  const double farthest = position_of(probe, trial_tile.hi[0] - 1);
  for (std::size_t i = 0; i < x.size(); ++i) alpha[i] = std::pow(x[i] / farthest, 4);
  const FoliaDamping calls = probe.subject.library().interfaces().damping.value_or(FoliaDamping{});
  for_each_first_cell(probe.box, [&](const Index& first, int cells) {
    const View out = outputs[0].values.view(first);
    const FoliaDampingRow row{
        sizeof(FoliaDampingRow),      cells, alpha.data(), x.data(),  position_of(probe, first[1]),
        position_of(probe, first[2]), 0,     out.row(0),   out.row(1)};
    throw_if(calls.damping(probe.subject.hosted->self(), &row));
  });
  return outputs;
}

std::vector<Kernel> kernels_of(const Subject& subject) {
  std::vector<Kernel> kernels;
  if (subject.library().role().kind == core::Kind::damping)
    kernels.push_back({"damping", call_damping});
  if (subject.library().role().kind == core::Kind::gauge) kernels.push_back({"gauge", call_gauge});
  const Instance* plugin = subject.instance();
  if (plugin == nullptr) return kernels;
  const auto add = [&](bool offered, const char* name, auto* call) {
    if (offered)
      kernels.push_back({name, [=](const Probe& probe) { return call(probe, *plugin); }});
  };
  const bool evolves = plugin->formulation != nullptr || plugin->matter != nullptr;
  add(plugin->initial_data != nullptr, "initial_data", call_initial_data);
  add(plugin->perturbation != nullptr, "perturb", call_initial_data);
  add(evolves, "initialise", call_initialise);
  add(evolves, "complete", call_complete);
  add(plugin->formulation != nullptr, "to_adm", call_to_adm);
  add(evolves, "rates", call_rates);
  add(plugin->matter != nullptr, "stress_energy", call_stress_energy);
  add(!plugin->derived.empty(), "derive", call_derive);
  for (const Kernel& kernel : boundary_and_source_kernels(*plugin)) kernels.push_back(kernel);
  return kernels;
}

}  // namespace folia::verify
