// Checks what was written against option declarations, the core's and the plugins' alike.
#pragma once

#include "folia/options.hpp"
#include "options/json_file.hpp"
#include "options/values.hpp"

namespace folia::core {

struct Provenance;

// Its results have defaults filled in, quantities as numbers, paths absolute and words as declared.
// It also enters each in `values`. Throws BadSetting.
class Resolver {
 public:
  Resolver(const Provenance& provenance, OptionValues& values)
      : provenance_(provenance), values_(values) {}

  // `owner` says in a message whose keys these are. The caller sees to those in `other_keys`.
  Json members(const Options& options, const Json& object, const std::string& key,
               const std::string& owner, const std::vector<std::string>& other_keys = {}) const;
  Json value(const Option& option, const Json& given, const std::string& key) const;

 private:
  Json entry(const Option& option, const Json& given, const std::string& key) const;
  Json vector(const Option& option, const Json& given, const std::string& key) const;
  std::string text(const Option& option, const Json& given, const std::string& key) const;

  const Provenance& provenance_;
  OptionValues& values_;
};

// Resolves a value that the declaration itself gives, such as its default. Throws BadInput, with
// the reason alone, if that breaks the declaration's rules.
Json resolve_declared(const Option& option, const std::string& json);

}  // namespace folia::core
