#include "description/description.hpp"

#include "base/communicator.hpp"
#include "base/log.hpp"
#include "description/automatic_grid.hpp"
#include "description/core_options.hpp"
#include "description/plugin_choice.hpp"
#include "description/settings.hpp"
#include "options/key_path.hpp"
#include "options/provenance.hpp"
#include "options/text_file.hpp"
#include "options/words.hpp"

namespace folia::core {
namespace {

void refuse_other_documents(const Json& document) {
  if (!document.is_object())
    throw BadSetting("", "a run description is one JSON object, {...}, but this file holds " +
                             quoted_value(document));
  if (document.contains("base") && !document.contains("grid"))
    throw BadSetting("", "this is a campaign, not a run description; use `folia campaign`.");
}

Json resolve_core_keys(const Provenance& provenance, OptionValues& values) {
  Json members =
      Resolver(provenance, values)
          .members(core_options(), provenance.written, "", "A run description", role_names());
  members.erase("$schema");
  if (!values.has("name")) values.by_key["name"].text = provenance.file.stem().string();
  Json resolved = {{"name", values.text("name")}};
  resolved.update(members);
  return resolved;
}

void replace_grid_auto(Provenance& provenance, const std::shared_ptr<OptionValues>& values,
                       Json& resolved) {
  const std::vector<ChosenPlugin> plugins = resolve_roles(provenance, *values, resolved);
  for (const Override& change : automatic_grid(provenance, plugins, values)) {
    provenance.overrides.push_back(change);
    apply_override(provenance.written, change);
  }
  *values = {};
  resolved = resolve_core_keys(provenance, *values);
}

RunDescription describe_on_this_rank(const Json& document, const std::filesystem::path& file,
                                     const std::filesystem::path& folder,
                                     const std::vector<Override>& overrides) {
  const auto provenance =
      std::make_shared<Provenance>(Provenance{file, folder, overrides, document});
  const auto values = std::make_shared<OptionValues>();
  const auto resolved = std::make_shared<Json>();
  RunDescription description;
  description.file = file;
  description.provenance = provenance;
  description.values = values;
  description.resolved = resolved;
  try {
    refuse_other_documents(document);
    for (const Override& change : overrides) apply_override(provenance->written, change);
    *resolved = resolve_core_keys(*provenance, *values);
    if (values->has("grid.auto")) replace_grid_auto(*provenance, values, *resolved);
    read_settings(description);
    description.plugins = resolve_roles(*provenance, *values, *resolved);
  } catch (const BadSetting& error) {
    throw description.explain(error);
  }
  description.resolved_text = resolved->dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
  return description;
}

}  // namespace

BadInput RunDescription::explain(const BadSetting& error) const {
  return provenance->explain(error, *resolved);
}

void RunDescription::warn(const std::string& key, const std::string& reason) const {
  log::warning("{}", explain(BadSetting(key, reason)).what());
}

RunDescription load_description(const std::filesystem::path& file,
                                const std::vector<Override>& overrides) {
  // One reader, so that all ranks see the same bytes even if the file is a pipe or being edited.
  std::string bytes;
  ranks::together([&] {
    if (ranks::self() == 0) bytes = read_small_file(file);
  });
  ranks::broadcast(bytes);
  return make_description(parse_json(bytes, printable(file.string(), 4096)), file,
                          file.parent_path(), overrides);
}

RunDescription make_description(const Json& document, const std::filesystem::path& file,
                                const std::filesystem::path& folder,
                                const std::vector<Override>& overrides) {
  RunDescription description;
  ranks::together([&] { description = describe_on_this_rank(document, file, folder, overrides); });
  return description;
}

}  // namespace folia::core
