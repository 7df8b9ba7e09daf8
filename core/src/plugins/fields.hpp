// The rules for the fields that plugins declare, and the place of each in Physics.
#pragma once

#include <string>
#include <vector>

#include "plugins/physics.hpp"
#include "plugins/roles.hpp"

namespace folia::core {

struct DeclaredField {
  std::string name;
  int kind = FOLIA_SMOOTH, reach = 0;
  std::vector<Component> components;
  int tensor = FOLIA_SCALAR_FIELD;
  std::string carried_by{};

  bool stored() const { return kind != FOLIA_DERIVED && kind != FOLIA_INITIAL; }
  // Its own name and those of its components.
  std::vector<std::string> names() const;
};

// Throws BadInput, with the cause alone, if a plugin in this role may not declare the field.
DeclaredField checked_field(const FoliaField* given, const Role& role);

// Whether this is the name of an ADM variable, or of a component of one.
bool is_adm_name(const std::string& name);

// Gives the fields of the next instance their place, before it joins the others.
void add_fields(const std::vector<DeclaredField>& fields, Instance& instance, Physics& physics);

}  // namespace folia::core
