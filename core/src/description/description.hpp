// A validated run description, in code units.
#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "base/errors.hpp"
#include "grid/grid_spec.hpp"
#include "options/overrides.hpp"
#include "options/values.hpp"
#include "plugins/library.hpp"

namespace folia::core {

struct Provenance;

struct TimeSettings {
  double end = 0;
  std::optional<double> wall_limit{};  // seconds
};

enum class FieldShape { xy, xz, yz, volume };

struct FieldOutput {
  std::vector<std::string> names;  // of fields or components; not yet checked against the plugins
  double every = 0;                // 0 is every step of level 0
  FieldShape shape = FieldShape::xy;
};

struct OutputSettings {
  double series_every = 0;  // 0 is every step of level 0
  std::vector<FieldOutput> fields{};
};

struct CheckpointSettings {
  bool enabled = true;
  std::optional<double> every{};
  double wall_every = 0;  // seconds
};

struct RunDescription {
  std::string name;  // safe as a folder's name
  std::filesystem::path file;
  GridSpec grid;
  TimeSettings time;
  OutputSettings output;
  CheckpointSettings checkpoint;
  std::vector<ChosenPlugin> plugins;  // in order of creation

  // Every default filled in, quantities as numbers, paths absolute. The text is run.json.
  std::shared_ptr<const Json> resolved;
  std::string resolved_text;
  std::shared_ptr<const OptionValues> values;
  std::shared_ptr<const Provenance> provenance;

  // The same complaint with the file, the key's path and the value as the user wrote it.
  BadInput explain(const BadSetting& error) const;
  // Logs a warning in that form.
  void warn(const std::string& key, const std::string& reason) const;
};

// Both check every key against the core's and the plugins' declarations, but do not check the grid
// as a whole, and create plugins only to ask them for grid.auto. Collective. They throw BadInput.
RunDescription load_description(const std::filesystem::path& file,
                                const std::vector<Override>& overrides = {});
// Relative paths in `document` start at `folder`. `file` is for messages and the default name.
RunDescription make_description(const Json& document, const std::filesystem::path& file,
                                const std::filesystem::path& folder,
                                const std::vector<Override>& overrides = {});

}  // namespace folia::core
