#include "plugins/fields.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/errors.hpp"
#include "options/words.hpp"
#include "plugins/struct_sizes.hpp"

namespace folia::core {

std::vector<std::string> DeclaredField::names() const {
  std::vector<std::string> all{name};
  for (const Component& component : components)
    if (component.name != name) all.push_back(component.name);
  return all;
}

bool is_adm_name(const std::string& name) {
  return name == "beta" || name == "gamma" || name == "K" ||
         std::ranges::count(adm_components(), name, &Component::name) > 0;
}

DeclaredField checked_field(const FoliaField* given, const Role& role) {
  constexpr int widest_reach = 8;
  const FoliaField field = zero_extended(given).value_or(FoliaField{});
  if (field.name == nullptr) throw BadInput("a field has too small a size or no name");
  const auto require = [&](bool holds, const std::string& rule) {
    if (!holds) throw BadInput(fmt::format("field \"{}\": {}", printable(field.name), rule));
  };
  require(is_identifier(field.name), "a name has only letters, digits and _");
  require(field.kind >= FOLIA_SMOOTH && field.kind <= FOLIA_INITIAL, "its kind is unknown");
  require(field.tensor >= FOLIA_SCALAR_FIELD && field.tensor <= FOLIA_PSEUDOSCALAR_FIELD,
          "its tensor character is unknown");
  require(field.reach >= 0 && field.reach <= widest_reach,
          fmt::format("its reach is {}, but must be 0 to {}", field.reach, widest_reach));
  require(std::isfinite(field.asymptote) && std::isfinite(field.speed) && field.speed >= 0 &&
              field.falloff >= 0,
          "its asymptote and speed must be finite, and its speed and falloff not negative");

  DeclaredField declared{field.name,   field.kind,
                         field.reach,  components_of(field),
                         field.tensor, field.carried_by != nullptr ? field.carried_by : ""};
  require(field.carried_by == nullptr ||
              (field.kind == FOLIA_CONSERVED && field.tensor == FOLIA_SCALAR_FIELD),
          "only a conserved scalar can be carried");
  const auto reserve_for = [&](bool (Role::*may)() const, const char* what) {
    require((role.*may)(), fmt::format("only {} plugins {} fields", roles_where(may), what));
  };
  if (declared.stored()) reserve_for(&Role::evolves_fields, "store");
  if (field.kind == FOLIA_CONSERVED) reserve_for(&Role::has_conserved_fields, "have conserved");
  if (field.kind == FOLIA_INITIAL) reserve_for(&Role::has_initial_fields, "have initial");
  require((role.kind == Kind::formulation && declared.stored()) ||
              std::ranges::none_of(declared.names(), is_adm_name),
          "this name is an ADM variable's, which only a formulation may store");
  return declared;
}

void add_fields(const std::vector<DeclaredField>& fields, Instance& instance, Physics& physics) {
  instance.first_stored = static_cast<int>(physics.stored.size());
  instance.first_initial = static_cast<int>(physics.initial.size());
  for (const DeclaredField& field : fields) {
    const bool initial = field.kind == FOLIA_INITIAL;
    std::vector<Component>& list = field.stored() ? physics.stored
                                   : initial      ? physics.initial
                                                  : instance.derived;
    if (field.stored()) physics.stored_fields[field.name] = static_cast<int>(list.size());
    if (initial) physics.initial_fields[field.name] = static_cast<int>(list.size());
    if (field.kind == FOLIA_DERIVED)
      physics.derived_fields[field.name] = {physics.instances.size(),
                                            static_cast<int>(list.size())};
    list.insert(list.end(), field.components.begin(), field.components.end());
    if (!field.carried_by.empty()) list.back().carrier = physics.stored_fields.at(field.carried_by);
    physics.ghost_width = std::max(physics.ghost_width, field.reach);
  }
  instance.stored_count = static_cast<int>(physics.stored.size()) - instance.first_stored;
  instance.initial_count = static_cast<int>(physics.initial.size()) - instance.first_initial;
}

}  // namespace folia::core
