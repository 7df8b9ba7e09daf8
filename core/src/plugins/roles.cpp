#include "plugins/roles.hpp"

#include "options/words.hpp"

namespace folia::core {

const Role* find_role(std::string_view name) {
  for (const Role& role : roles)
    if (name == role.name) return &role;
  return nullptr;
}

std::vector<std::string> role_names() {
  std::vector<std::string> names;
  names.reserve(roles.size());
  for (const Role& role : roles) names.emplace_back(role.name);
  return names;
}

std::string roles_where(bool (Role::*holds)() const) {
  std::vector<std::string> names;
  for (const Role& role : roles)
    if ((role.*holds)()) names.emplace_back(role.name);
  return listed(names, "and");
}

}  // namespace folia::core
