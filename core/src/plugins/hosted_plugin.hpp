// One instance of a plugin, with the FoliaHost that serves it and what it declared there.
#pragma once

#include <atomic>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "base/errors.hpp"
#include "grid/grid_spec.hpp"
#include "options/values.hpp"
#include "plugins/fields.hpp"
#include "plugins/library.hpp"
#include "plugins/physics.hpp"
#include "plugins/solution_store.hpp"

namespace folia::core {

class InitialLevels;

class HostedPlugin {
 public:
  using List = std::vector<std::shared_ptr<HostedPlugin>>;
  // An instance for the layout logs nothing, and is the only one whose needs of the grid are kept.
  enum class Purpose { run, layout };

  // Creates the instance. It keeps the `earlier` ones alive, as it may call them. Throws
  // BadSetting.
  HostedPlugin(const ChosenPlugin& chosen, std::shared_ptr<const OptionValues> values,
               const GridSpec& grid, List earlier, Purpose purpose = Purpose::run);
  HostedPlugin(const HostedPlugin&) = delete;
  HostedPlugin& operator=(const HostedPlugin&) = delete;

  const PluginLibrary& library() const { return *chosen_.library; }
  const std::string& key() const { return chosen_.key; }
  void* self() const { return self_.get(); }
  const std::vector<DeclaredField>& fields() const { return fields_; }
  const std::vector<std::string>& counters() const { return counters_; }
  // Without its initial fields, which do not outlast the start.
  const std::set<std::string>& provided() const { return provided_; }
  const std::set<std::string>& needed() const { return needed_; }
  const std::map<std::string, std::set<std::string>>& inputs() const { return inputs_; }
  const Forecast& forecast() const { return forecast_; }
  // Whether a later plugin has asked for one of its interfaces.
  bool is_used() const { return used_; }

  const InitialValues& initial_values() const { return initial_values_; }

  // See Instance::solve. The store may be null.
  void solve(SolutionStore* store);
  // Initial fields count only for a user that can start from them or perturb them.
  bool provides(const std::string& name, const HostedPlugin& user) const;
  // An error about this plugin as a whole, with its file.
  BadSetting fault(const std::string& cause) const;

 private:
  struct Services;

  void create();
  // Throws a BadSetting about the option that the plugin has blamed, or else about the plugin.
  void refuse_if(FoliaError error) const;
  void declare(const FoliaField* field);
  // Returns its number within the run.
  int declare_counter(const std::string& series);

  ChosenPlugin chosen_;
  std::shared_ptr<const OptionValues> values_;
  List earlier_;
  Purpose purpose_;
  std::shared_ptr<const InitialLevels> initial_levels_;
  std::vector<std::int32_t> symmetry_signs_;
  FoliaHost host_{};

  bool creating_ = true, solving_ = false, adopting_ = false, solved_ = false;
  std::atomic<bool> used_ = false, warned_ = false;
  std::string blamed_, refusal_;
  std::map<std::string, std::set<std::string>> inputs_;
  std::vector<DeclaredField> fields_;
  std::vector<std::string> counters_;
  std::set<std::string> provided_, needed_;
  InitialValues initial_values_;
  Forecast forecast_;
  // Last, so that the instance is destroyed while its host and library are still there.
  std::unique_ptr<void, void (*)(void*)> self_;
};

}  // namespace folia::core
