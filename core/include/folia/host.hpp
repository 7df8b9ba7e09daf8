// What a plugin's constructor gets: its options, the run's shape, and other plugins' services.
#pragma once

#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include "folia/growth.hpp"
#include "folia/services.hpp"
#include "folia/tensor.hpp"

namespace folia {

// See FoliaField.
struct Field {
  std::string name;
  int kind = FOLIA_SMOOTH;
  int tensor = FOLIA_SCALAR_FIELD;
  int reach = 0;
  int falloff = 1;
  double asymptote = 0;
  double speed = 1;
  bool depends_on_eos = false;
  std::string carried_by{};
};

// A field of any plugin, as boundaries and sources number its components.
struct StoredField : Field {
  int first = 0;

  int components() const {
    const bool vector = tensor == FOLIA_VECTOR_FIELD || tensor == FOLIA_AXIAL_VECTOR_FIELD;
    return tensor == FOLIA_SYMMETRIC_FIELD ? 6 : vector ? 3 : 1;
  }
  bool evolved() const { return kind == FOLIA_SMOOTH || kind == FOLIA_CONSERVED; }
};

// Cheap to copy, and valid as long as the plugin's instance.
class Host {
 public:
  explicit Host(const FoliaHost& host) : host_(&host) {}

  bool has(const std::string& path) const { return find(path).has_value(); }
  double number(const std::string& path) const { return value(path).number; }
  int integer(const std::string& path) const { return static_cast<int>(number(path)); }
  bool boolean(const std::string& path) const { return number(path) != 0; }
  std::string text(const std::string& path) const { return value(path).text; }
  // The length of a list; 0 if it is absent.
  int count(const std::string& path) const {
    return static_cast<int>(find(path).value_or(FoliaValue{}).count);
  }
  std::vector<double> numbers(const std::string& path) const {
    std::vector<double> result(count(path));
    for (std::size_t n = 0; n < result.size(); ++n)
      result[n] = number(path + '.' + std::to_string(n));
    return result;
  }
  Vec<double> vector3(const std::string& path) const {
    return {number(path + ".0"), number(path + ".1"), number(path + ".2")};
  }

  double extent(int axis) const { return host_->extent[axis]; }
  double spacing(int level = 0) const { return std::ldexp(host_->spacing, -level); }
  double time_step(int level = 0) const { return std::ldexp(host_->time_step, -level); }
  int levels() const { return host_->levels; }
  bool events_by_level() const {
    return detail::member_or_zero(*host_, &FoliaHost::events_by_level) != 0;
  }
  bool periodic() const { return host_->periodic != 0; }
  // The symmetry group, identity first, as the sign that each element gives each axis.
  std::vector<Vec<int>> symmetries() const {
    std::vector<Vec<int>> group(host_->symmetry_count);
    const int32_t* sign = host_->symmetry_signs;
    for (Vec<int>& element : group)
      for (int& axis_sign : element) axis_sign = *sign++;
    return group;
  }

  // The spacing at a point at the start. A core that cannot tell gives the finest.
  double initial_spacing(const Vec<double>& point) const {
    const auto call = detail::member_or_zero(*host_, &FoliaHost::initial_level);
    return spacing(call != nullptr ? call(host_, point.data()) : levels() - 1);
  }
  // Zeros if the initial data lack the component, or are created after this plugin.
  std::vector<double> initial_values(const std::string& component,
                                     const std::vector<Vec<double>>& points) const {
    std::vector<double> values(points.size());
    if (const auto call = detail::member_or_zero(*host_, &FoliaHost::initial_values))
      detail::throw_if(call(host_, component.c_str(), points.size(),
                            reinterpret_cast<const double*>(points.data()), values.data()));
    return values;
  }

  void declare(const Field& field) const {
    const bool carried = !field.carried_by.empty();
    if (carried && detail::member_or_zero(*host_, &FoliaHost::stored_field) == nullptr)
      throw std::runtime_error("a carried field needs a newer Folia");
    const FoliaField raw{sizeof(FoliaField),   field.name.c_str(),
                         field.kind,           field.tensor,
                         field.reach,          field.falloff,
                         field.asymptote,      field.speed,
                         field.depends_on_eos, carried ? field.carried_by.c_str() : nullptr};
    detail::throw_if(host_->declare_field(host_, &raw));
  }
  // Those of the plugins created earlier.
  std::vector<StoredField> stored_fields() const {
    std::vector<StoredField> fields;
    const auto call = detail::member_or_zero(*host_, &FoliaHost::stored_field);
    for (int n = 0; call != nullptr; ++n) {
      FoliaField raw{};
      raw.size = sizeof raw;
      const int first = call(host_, n, &raw);
      if (first < 0) break;
      fields.push_back(
          {{raw.name, raw.kind, raw.tensor, raw.reach, raw.falloff, raw.asymptote, raw.speed,
            raw.depends_on_eos != 0, raw.carried_by != nullptr ? raw.carried_by : ""},
           first});
    }
    return fields;
  }
  // The first component of a stored field. Refuses the run if there is no such field.
  int stored_component(const std::string& name) const {
    for (const StoredField& field : stored_fields())
      if (field.name == name) return field.first;
    throw std::runtime_error("it needs the field \"" + name +
                             "\", which no plugin of this run stores; add one that does");
  }
  // A number for Batch::count. The total is recorded as the series of this name.
  int counter(const std::string& series) const {
    std::int32_t number = 0;
    if (const auto call = detail::member_or_zero(*host_, &FoliaHost::declare_counter))
      detail::throw_if(call(host_, series.c_str(), &number));
    return number;
  }
  // For an option that names a folder, or one file of several: each file that is read.
  void note_input(const std::string& path, const std::string& file) const {
    if (const auto call = detail::member_or_zero(*host_, &FoliaHost::note_input))
      call(host_, path.c_str(), file.c_str());
  }
  void declare_range(const std::string& name, double lowest, double highest) const {
    if (const auto call = detail::member_or_zero(*host_, &FoliaHost::declare_range))
      call(host_, name.c_str(), lowest, highest);
  }
  void declare_memory(double bytes, double bytes_per_step = 0) const {
    if (const auto call = detail::member_or_zero(*host_, &FoliaHost::declare_memory))
      call(host_, bytes, bytes_per_step);
  }
  void provide(const std::string& name) const { host_->provide(host_, name.c_str()); }
  void need(const std::string& name) const { host_->need(host_, name.c_str()); }
  bool is_provided(const std::string& name) const {
    return host_->is_provided(host_, name.c_str()) != 0;
  }
  // Numbers that hold at t = 0, such as a point that regions follow from the start.
  void publish_initial(const std::string& name, std::span<const double> values) const {
    if (const auto call = detail::member_or_zero(*host_, &FoliaHost::publish_initial))
      detail::throw_if(call(host_, name.c_str(), values.size(), values.data()));
  }
  // Empty unless a plugin created earlier has published the name for t = 0.
  std::vector<double> lookup_initial(const std::string& name) const {
    const double* values = nullptr;
    const auto call = detail::member_or_zero(*host_, &FoliaHost::lookup_initial);
    const std::size_t count = call != nullptr ? call(host_, name.c_str(), &values) : 0;
    return {values, values + count};
  }
  // The row at t = 0 of a series such as "/initial_data/adm_mass".
  void record_initial(const std::string& series, double value) const {
    publish_initial(series, {&value, 1});
  }
  // Calls body(n) for each n below `count`, on all threads.
  template <class Body>
  void parallel_for(std::size_t count, const Body& body) const {
    const auto each = [](const void* argument, std::size_t n) {
      return detail::guarded([&] { (*static_cast<const Body*>(argument))(n); });
    };
    if (const auto call = detail::member_or_zero(*host_, &FoliaHost::parallel_for))
      return detail::throw_if(call(host_, count, each, &body));
    for (std::size_t n = 0; n < count; ++n) body(n);
  }
  EosService eos() const { return service<EosService, FoliaEos>(FOLIA_EOS_1); }
  DampingService damping() const { return service<DampingService, FoliaDamping>(FOLIA_DAMPING_1); }
  HotEosService hot_eos() const { return service<HotEosService, FoliaHotEos>(FOLIA_EOS_2); }
  GaugeService gauge() const { return service<GaugeService, FoliaGauge>(FOLIA_GAUGE_1); }

  void info(const std::string& text) const { host_->log(host_, FOLIA_LOG_INFO, text.c_str()); }
  void warn(const std::string& text) const { host_->log(host_, FOLIA_LOG_WARNING, text.c_str()); }

 private:
  std::optional<FoliaValue> find(const std::string& path) const {
    FoliaValue found{};
    if (host_->option(host_, path.c_str(), &found) == 0) return std::nullopt;
    return found;
  }
  FoliaValue value(const std::string& path) const {
    if (const auto found = find(path)) return *found;
    throw OptionError(path, "this option is needed here");
  }
  template <class Service, class Interface>
  Service service(const char* id) const {
    const void* self = nullptr;
    const void* calls = host_->find_interface(host_, id, &self);
    return {static_cast<const Interface*>(calls), self};
  }

  const FoliaHost* host_;
};

}  // namespace folia
