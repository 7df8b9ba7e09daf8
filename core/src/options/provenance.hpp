// A run description as it was written, and where each part came from.
#pragma once

#include <nlohmann/json.hpp>

#include "base/errors.hpp"
#include "options/overrides.hpp"

namespace folia::core {

struct Provenance {
  std::filesystem::path file{}, folder{};
  std::vector<Override> overrides{};
  Json written = Json::object();  // with the overrides applied
  Json original = written;        // without them

  // The last override that set this key or an object around it; null if the file gave it.
  const Override* override_of(const std::string& key) const;
  // A path from the value of this key, made absolute.
  std::filesystem::path locate(const std::string& key, const std::string& path) const;
  // `resolved` supplies the value of a key that was left at its default.
  BadInput explain(const BadSetting& error, const Json& resolved) const;
};

}  // namespace folia::core
