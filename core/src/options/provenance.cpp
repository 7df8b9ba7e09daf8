#include "options/provenance.hpp"

#include <fmt/core.h>

#include <cstdlib>

#include "options/key_path.hpp"
#include "options/words.hpp"

namespace folia::core {

const Override* Provenance::override_of(const std::string& key) const {
  for (auto change = overrides.rbegin(); change != overrides.rend(); ++change)
    if (key_covers(change->key, key)) return &*change;
  return nullptr;
}

std::filesystem::path Provenance::locate(const std::string& key, const std::string& path) const {
  namespace fs = std::filesystem;
  const Override* change = override_of(key);
  const char* home = std::getenv("HOME");
  const fs::path whole = path.starts_with("~/") && home != nullptr
                             ? fs::absolute(home + path.substr(1))
                             : fs::absolute((change != nullptr ? change->folder : folder) / path);
  // Only the file system knows where ".." leads from a linked folder. A linked file keeps its name.
  std::error_code error;
  const fs::path parent = fs::weakly_canonical(whole.parent_path(), error);
  return error ? whole : (parent / whole.filename()).lexically_normal();
}

BadInput Provenance::explain(const BadSetting& error, const Json& resolved) const {
  std::string key = error.key, value;
  const std::string parent = key.substr(0, key.rfind('.'));
  // One number may have been written for a whole vector, or one text for a list.
  if (const Json* whole = find_key(written, parent); whole != nullptr && whole->is_primitive())
    if (!whole->is_null()) key = parent;

  const Json* given = find_key(written, key);
  const Json* by_default = find_key(resolved, key);
  if (given != nullptr) {
    value = " = " + quoted_value(*given);
    const Override* change = override_of(key);
    const char* verb = change != nullptr ? "from" : "changed by";
    for (const Override& inner : overrides)
      if (change == nullptr && key_covers(key, inner.key)) change = &inner;
    if (change != nullptr) value += fmt::format(" ({} {})", verb, change->origin);
  } else if (by_default != nullptr) {
    value = fmt::format(" = {} (the default)", quoted_value(*by_default));
  }
  return BadInput(fmt::format("{}: {}{}{}{}", printable(file.string(), 4096), printable(key), value,
                              key.empty() ? "" : ": ", error.what()));
}

}  // namespace folia::core
