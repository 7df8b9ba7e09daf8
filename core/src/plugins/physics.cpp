#include "plugins/physics.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>
#include <string_view>

namespace folia::core {
namespace {

std::vector<std::string_view> suffixes_of(int tensor) {
  if (tensor == FOLIA_VECTOR_FIELD || tensor == FOLIA_AXIAL_VECTOR_FIELD) return {"x", "y", "z"};
  if (tensor == FOLIA_SYMMETRIC_FIELD) return {"xx", "xy", "xz", "yy", "yz", "zz"};
  return {""};
}

template <class Interface>
const Instance& offering(const std::vector<Instance>& instances, Interface Instance::*interface) {
  const auto found = std::ranges::find_if(
      instances, [&](const Instance& instance) { return instance.*interface != nullptr; });
  if (found == instances.end()) throw std::logic_error("a run lacks a plugin that it must have");
  return *found;
}

}  // namespace

std::vector<Component> components_of(const FoliaField& field) {
  std::vector<Component> components;
  for (const std::string_view suffix : suffixes_of(field.tensor)) {
    const bool off_diagonal = suffix.size() == 2 && suffix[0] != suffix[1];
    Component component{.name = field.name,
                        .kind = field.kind,
                        .falloff = field.falloff,
                        .asymptote = off_diagonal ? 0 : field.asymptote,
                        .speed = field.speed,
                        .depends_on_eos = field.depends_on_eos != 0};
    if (!suffix.empty()) component.name.append("_").append(suffix);
    if (field.tensor == FOLIA_AXIAL_VECTOR_FIELD || field.tensor == FOLIA_PSEUDOSCALAR_FIELD)
      component.parity = {-1, -1, -1};
    for (const char axis : suffix) component.parity.at(axis - 'x') *= -1;
    components.push_back(component);
  }
  return components;
}

const std::vector<Component>& adm_components() {
  static const std::vector<Component> all = [] {
    std::vector<Component> components;
    for (const auto& [name, tensor] : {std::pair{"alpha", FOLIA_SCALAR_FIELD},
                                       {"beta", FOLIA_VECTOR_FIELD},
                                       {"gamma", FOLIA_SYMMETRIC_FIELD},
                                       {"K", FOLIA_SYMMETRIC_FIELD},
                                       {"sqrt_gamma", FOLIA_SCALAR_FIELD}})
      for (const Component& component :
           components_of({sizeof(FoliaField), name, FOLIA_DERIVED, tensor, 0, 0, 0, 0, 0, nullptr}))
        components.push_back(component);
    return components;
  }();
  return all;
}

void Instance::check(FoliaError error) const {
  if (error != nullptr)
    throw std::runtime_error(fmt::format("plugin {} ({}): {}", name, file, error));
}

const Instance& Physics::formulation() const { return offering(instances, &Instance::formulation); }
const Instance& Physics::initial_data() const {
  return offering(instances, &Instance::initial_data);
}

InitialValues Physics::initial_values() const {
  InitialValues all;
  for (const Instance& plugin : instances)
    if (plugin.initial_values != nullptr)
      for (const auto& [name, numbers] : *plugin.initial_values) all[name] = numbers;
  return all;
}

}  // namespace folia::core
