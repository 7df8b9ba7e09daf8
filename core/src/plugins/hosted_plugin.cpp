#include "plugins/hosted_plugin.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>
#include <mutex>

#include "base/communicator.hpp"
#include "base/log.hpp"
#include "base/parallel.hpp"
#include "folia/error.hpp"
#include "plugins/layout_needs.hpp"
#include "plugins/preview.hpp"

namespace folia::core {

// The functions of FoliaHost.
struct HostedPlugin::Services {
  static HostedPlugin& of(const FoliaHost* host) { return *static_cast<HostedPlugin*>(host->core); }

  static std::int32_t option(const FoliaHost* host, const char* path, FoliaValue* value) {
    const auto& values = of(host).values_->by_key;
    const auto found = values.find(of(host).chosen_.key + '.' + path);
    if (found == values.end()) return 0;
    *value = {found->second.number, found->second.text.c_str(), found->second.count};
    return 1;
  }
  static void blame(const FoliaHost* host, const char* path) {
    if (of(host).creating_ || of(host).solving_) of(host).blamed_ = path;
  }
  // A refusal fails the run even if the plugin ignores it.
  template <class Declare>
  static FoliaError declaring(const FoliaHost* host, const Declare& declare) {
    if (!of(host).creating_) return "fields and counters can be declared during create only";
    try {
      declare(of(host));
      return nullptr;
    } catch (const BadInput& error) {
      return (of(host).refusal_ = error.what()).c_str();
    }
  }
  static FoliaError declare_field(const FoliaHost* host, const FoliaField* field) {
    return declaring(host, [&](HostedPlugin& plugin) { plugin.declare(field); });
  }
  static FoliaError declare_counter(const FoliaHost* host, const char* series,
                                    std::int32_t* counter) {
    return declaring(host,
                     [&](HostedPlugin& plugin) { *counter = plugin.declare_counter(series); });
  }
  static void provide(const FoliaHost* host, const char* name) {
    if (of(host).creating_) of(host).provided_.insert(name);
  }
  static void note_input(const FoliaHost* host, const char* path, const char* file) {
    if (of(host).creating_) of(host).inputs_[of(host).key() + '.' + path].insert(file);
  }
  static void need(const FoliaHost* host, const char* name) {
    if (of(host).creating_) of(host).needed_.insert(name);
  }
  static std::int32_t is_provided(const FoliaHost* host, const char* name) {
    const auto provides = [&](const auto& other) { return other->provides(name, of(host)); };
    return is_adm_name(name) || std::ranges::any_of(of(host).earlier_, provides) ? 1 : 0;
  }
  static FoliaError apply_gauges(const void* user, const FoliaGaugeRow* row) {
    for (const auto& other : static_cast<const HostedPlugin*>(user)->earlier_)
      if (const std::optional<FoliaGauge>& calls = other->library().interfaces().gauge)
        if (const FoliaError error = calls->gauge(other->self(), row)) return error;
    return nullptr;
  }
  static const void* find_gauges(const HostedPlugin& user, const void** self) {
    static constexpr FoliaGauge in_turn{sizeof in_turn, apply_gauges};
    const void* table = nullptr;
    for (const auto& other : user.earlier_)
      if (other->library().interfaces().gauge) {
        other->used_ = true;
        *self = &user;
        table = &in_turn;
      }
    return table;
  }
  static std::int32_t stored_field(const FoliaHost* host, std::int32_t n, FoliaField* out) {
    int first = 0;
    for (const auto& other : of(host).earlier_)
      for (const DeclaredField& field : other->fields_) {
        if (!field.stored()) continue;
        if (n-- == 0) {
          const Component& component = field.components.front();
          const FoliaField whole{out->size,
                                 field.name.c_str(),
                                 field.kind,
                                 field.tensor,
                                 field.reach,
                                 component.falloff,
                                 component.asymptote,
                                 component.speed,
                                 component.depends_on_eos ? 1 : 0,
                                 field.carried_by.empty() ? nullptr : field.carried_by.c_str()};
          std::memcpy(out, &whole, std::min(whole.size, sizeof whole));
          return first;
        }
        first += static_cast<int>(field.components.size());
      }
    return -1;
  }
  static const void* find_interface(const FoliaHost* host, const char* id, const void** self) {
    if (std::string_view(id) == FOLIA_GAUGE_1) return find_gauges(of(host), self);
    for (const auto& other : of(host).earlier_)
      if (const void* table = other->library().plugin().find_interface(id)) {
        other->used_ = true;
        *self = other->self();
        return table;
      }
    return nullptr;
  }
  static std::int32_t initial_level(const FoliaHost* host, const double* xyz) {
    return of(host).initial_levels_->at({xyz[0], xyz[1], xyz[2]});
  }
  static FoliaError initial_values(const FoliaHost* host, const char* component, std::size_t count,
                                   const double* xyz, double* values) {
    return detail::guarded([&] {
      std::fill_n(values, count, 0.0);
      sample_initial_data(of(host).earlier_, component,
                          {reinterpret_cast<const Position*>(xyz), count}, values);
    });
  }
  static void declare_range(const FoliaHost* host, const char* name, double lowest,
                            double highest) {
    if (of(host).creating_) of(host).forecast_.ranges[name] = {lowest, highest};
  }
  static void declare_memory(const FoliaHost* host, double bytes, double bytes_per_step) {
    if (!of(host).creating_) return;
    of(host).forecast_.bytes += bytes;
    of(host).forecast_.bytes_per_step += bytes_per_step;
  }
  static void write_log(const FoliaHost* host, std::int32_t severity, const char* message) {
    if (of(host).purpose_ == Purpose::layout) return;
    if (severity >= FOLIA_LOG_WARNING) of(host).warned_ = true;
    log::write(severity >= FOLIA_LOG_WARNING ? log::Severity::warning : log::Severity::info,
               fmt::format("{}: {}", of(host).library().name(), message));
  }
  static FoliaError publish_initial(const FoliaHost* host, const char* name, std::size_t count,
                                    const double* values) {
    HostedPlugin& plugin = of(host);
    if (!plugin.creating_ && !plugin.adopting_)
      return "initial values can be published during create and adopt_solution only";
    if (std::string_view(name).starts_with("folia/")) return "names in folia/ belong to the core";
    if (count == 0 || (name[0] == '/' && count != 1))
      return "an initial value needs a number, and a series takes just one";
    if (plugin.purpose_ == Purpose::run && std::string_view(name).starts_with(layout_prefix))
      return nullptr;
    if (name[0] == '/') provide(host, name);
    plugin.initial_values_[name].assign(values, values + count);
    return nullptr;
  }
  static std::size_t lookup_initial(const FoliaHost* host, const char* name,
                                    const double** values) {
    std::size_t count = 0;
    for (const auto& other : of(host).earlier_)
      if (other->initial_values_.contains(name)) {
        *values = other->initial_values_[name].data();
        count = other->initial_values_[name].size();
      }
    return count;
  }
  // Of several errors it gives that of the lowest n, whatever the threads.
  static FoliaError parallel_for(const FoliaHost* /*host*/, std::size_t count,
                                 FoliaError (*body)(const void*, std::size_t),
                                 const void* argument) {
    std::mutex mutex;
    std::map<std::size_t, std::string> errors;
    core::parallel_for(count, [&](std::size_t n) {
      if (const FoliaError error = body(argument, n)) {
        const std::lock_guard lock(mutex);
        errors[n] = error;
      }
    });
    return errors.empty() ? nullptr : detail::keep_message(errors.begin()->second.c_str());
  }
};

HostedPlugin::HostedPlugin(const ChosenPlugin& chosen, std::shared_ptr<const OptionValues> values,
                           const GridSpec& grid, List earlier, Purpose purpose)
    : chosen_(chosen),
      values_(std::move(values)),
      earlier_(std::move(earlier)),
      purpose_(purpose),
      initial_levels_(earlier_.empty() ? std::make_shared<InitialLevels>(grid)
                                       : earlier_.front()->initial_levels_),
      self_(nullptr, chosen.library->plugin().destroy) {
  for (const auto& signs : grid.symmetry_group())
    for (const int sign : signs) symmetry_signs_.push_back(sign);
  host_ = {.size = sizeof(FoliaHost),
           .extent = {grid.extent[0], grid.extent[1], grid.extent[2]},
           .spacing = grid.spacing,
           .time_step = grid.time_step(),
           .levels = grid.levels(),
           .periodic = grid.periodic ? 1 : 0,
           .symmetry_count = static_cast<std::int32_t>(symmetry_signs_.size() / 3),
           .symmetry_signs = symmetry_signs_.data(),
           .option = Services::option,
           .blame = Services::blame,
           .declare_field = Services::declare_field,
           .provide = Services::provide,
           .need = Services::need,
           .is_provided = Services::is_provided,
           .find_interface = Services::find_interface,
           .log = Services::write_log,
           .core = this,
           .declare_counter = Services::declare_counter,
           .events_by_level = grid.events_by_level ? 1 : 0,
           .publish_initial = Services::publish_initial,
           .lookup_initial = Services::lookup_initial,
           .parallel_for = Services::parallel_for,
           .note_input = Services::note_input,
           .initial_level = Services::initial_level,
           .initial_values = Services::initial_values,
           .declare_range = Services::declare_range,
           .declare_memory = Services::declare_memory,
           .stored_field = Services::stored_field};
  create();
}

void HostedPlugin::create() {
  void* created = nullptr;
  const FoliaError error = library().plugin().create(&host_, &created);
  creating_ = false;
  refuse_if(error);
  self_.reset(created);
  if (!refusal_.empty()) throw fault(refusal_);
  if (std::ranges::count(fields_, FOLIA_DERIVED, &DeclaredField::kind) > 0 &&
      !library().interfaces().deriver)
    throw fault("it declares derived fields, but does not offer the interface " FOLIA_DERIVER_1);
}

void HostedPlugin::refuse_if(FoliaError error) const {
  if (error == nullptr) return;
  if (blamed_.empty()) throw fault(error);
  throw BadSetting(chosen_.key + '.' + blamed_, error);
}

void HostedPlugin::solve(SolutionStore* store) {
  const std::optional<FoliaSolver>& solver = library().interfaces().solver;
  if (!solver || solved_) return;
  solving_ = true;
  std::string bytes;
  bool is_new = false;
  ranks::together([&] {
    if (ranks::self() != 0) return;
    if (std::optional<std::string> kept = store != nullptr ? store->find() : std::nullopt) {
      bytes = std::move(*kept);
      return;
    }
    is_new = true;
    warned_ = false;
    std::size_t count = 0;
    const double* numbers = nullptr;
    refuse_if(solver->solve(self(), &host_, &count, &numbers));
    if (count > 0) bytes.assign(reinterpret_cast<const char*>(numbers), count * sizeof(double));
  });
  // A later run would miss the warnings of a solve.
  const bool worth_keeping = !warned_;
  ranks::broadcast(bytes);
  std::vector<double> solution(bytes.size() / sizeof(double));
  if (!bytes.empty()) std::memcpy(solution.data(), bytes.data(), bytes.size());
  adopting_ = true;
  ranks::together(
      [&] { refuse_if(solver->adopt_solution(self(), &host_, solution.size(), solution.data())); });
  if (is_new && store != nullptr) store->keep(worth_keeping ? std::move(bytes) : "");
  solving_ = adopting_ = false;
  solved_ = true;
}

void HostedPlugin::declare(const FoliaField* field) {
  DeclaredField declared = checked_field(field, library().role());
  const bool initial = declared.kind == FOLIA_INITIAL;
  const std::vector<std::string> names = declared.names();
  // An initial field may share its name with the stored one that starts from it.
  const auto refuse_clash = [&](const HostedPlugin& owner) {
    for (const DeclaredField& other : owner.fields_)
      for (const std::string& name : other.names())
        if ((other.kind == FOLIA_INITIAL) == initial && std::ranges::count(names, name) > 0)
          throw BadInput(fmt::format("the field \"{}\" is already declared by {} ({})", name,
                                     owner.library().name(), owner.chosen_.key));
  };
  for (const auto& other : earlier_) refuse_clash(*other);
  refuse_clash(*this);
  const auto has_carrier = [&](const HostedPlugin* owner) {
    return std::ranges::any_of(owner->fields_, [&](const DeclaredField& other) {
      return other.name == declared.carried_by && other.kind == FOLIA_CONSERVED &&
             other.tensor == FOLIA_SCALAR_FIELD && other.carried_by.empty();
    });
  };
  if (!declared.carried_by.empty() && !has_carrier(this) &&
      std::ranges::none_of(earlier_, [&](const auto& other) { return has_carrier(&*other); }))
    throw BadInput(fmt::format(
        "the field \"{}\" is carried by \"{}\", but no earlier field of this name is a conserved "
        "density with a flux of its own; a fluid needs \"hydro\"",
        declared.name, declared.carried_by));
  if (!initial) provided_.insert(names.begin(), names.end());
  fields_.push_back(std::move(declared));
}

int HostedPlugin::declare_counter(const std::string& series) {
  if (!library().role().evolves_fields())
    throw BadInput("only " + roles_where(&Role::evolves_fields) + " plugins have counters");
  if (!series.starts_with('/'))
    throw BadInput(
        fmt::format("the counter \"{}\" is a series, so its name starts with a slash", series));
  if (std::ranges::count(counters_, series) == 0) counters_.push_back(series);
  provided_.insert(series);
  std::size_t number = std::ranges::find(counters_, series) - counters_.begin();
  for (const auto& other : earlier_) number += other->counters_.size();
  return static_cast<int>(number);
}

bool HostedPlugin::provides(const std::string& name, const HostedPlugin& user) const {
  if (provided_.contains(name)) return true;
  const Role& role = user.library().role();
  const Interfaces& offered = user.library().interfaces();
  return (role.evolves_fields() || offered.boundary || offered.source ||
          (role.kind == Kind::perturbation && &user != this)) &&
         std::ranges::any_of(fields_, [&](const DeclaredField& field) {
           return std::ranges::count(field.names(), name) > 0;
         });
}

BadSetting HostedPlugin::fault(const std::string& cause) const {
  return {chosen_.key + ".plugin", fmt::format("{} (plugin {})", cause, library().file().string())};
}

}  // namespace folia::core
