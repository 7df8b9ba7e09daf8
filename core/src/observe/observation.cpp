#include "observe/observation.hpp"

#include "base/stopwatch.hpp"
#include "folia/error.hpp"
#include "observe/interpolation.hpp"
#include "observe/reduction.hpp"
#include "observe/surfaces.hpp"
#include "observe/weighted_reduction.hpp"

namespace folia::core {
namespace {

Observation& observation_of(const FoliaMoment* moment) {
  return *static_cast<Observation*>(moment->core);
}

std::span<const Position> as_points(std::size_t count, const double* xyz) {
  return {reinterpret_cast<const Position*>(xyz), count};
}

std::string or_empty(const char* text) { return text != nullptr ? text : ""; }

void note_publisher(const FoliaMoment* moment, const char* name) {
  const Observation& observation = observation_of(moment);
  auto& publishers = observation.records.publishers;
  auto found = publishers.find(name);
  if (found == publishers.end()) found = publishers.try_emplace(name).first;
  found->second = observation.observer->key;
}

FoliaError serve_levels_at(const FoliaMoment* moment, std::size_t count, const double* xyz,
                           int32_t* levels) {
  const Observation& observation = observation_of(moment);
  for (const Position& point : as_points(count, xyz))
    *levels++ = level_at(observation.hierarchy, point);
  return nullptr;
}

template <bool bounded>
FoliaError serve_interpolate(const FoliaMoment* moment, std::size_t count, const double* xyz,
                             std::size_t components, const char* const* names, int32_t derivatives,
                             double* result) {
  return detail::guarded([&] {
    Observation& observation = observation_of(moment);
    const Selection selection(observation.physics, {names, names + components});
    interpolate(
        observation.hierarchy, observation.servers,
        {as_points(count, xyz), selection, derivatives, moment->level, moment->time, bounded},
        result);
  });
}

FoliaError serve_interpolate_bounded(const FoliaMoment* moment, std::size_t count,
                                     const double* xyz, std::size_t components,
                                     const char* const* names, double* result) {
  return serve_interpolate<true>(moment, count, xyz, components, names, 0, result);
}

FoliaError serve_reduce(const FoliaMoment* moment, std::size_t count,
                        const FoliaReduction* reductions, double* result) {
  return detail::guarded([&] {
    Observation& observation = observation_of(moment);
    std::vector<std::string> names;
    for (const FoliaReduction& reduction : std::span(reductions, count))
      names.emplace_back(reduction.component);
    const Selection selection(observation.physics, names);
    if (selection.has_derived()) observation.fill_ghosts_ahead();
    const Interiors interiors(observation.records.surfaces,
                              observation.hierarchy.domain().symmetries());
    std::ranges::copy(reduce(observation.hierarchy, observation.servers,
                             {{reductions, count}, selection, interiors, observation.steps}),
                      result);
  });
}

FoliaError serve_reduce_weighted(const FoliaMoment* moment, std::size_t count,
                                 const FoliaWeightedReduction* const* given, double* result) {
  return detail::guarded([&] {
    Observation& observation = observation_of(moment);
    const Domain& domain = observation.hierarchy.domain();
    const WeightedReductions reductions(observation.physics, domain, {given, count});
    if (reductions.selection().has_derived()) observation.fill_ghosts_ahead();
    const Interiors interiors(observation.records.surfaces, domain.symmetries());
    std::ranges::copy(
        reductions.run(observation.hierarchy, observation.servers, interiors, observation.steps),
        result);
  });
}

FoliaError serve_publish(const FoliaMoment* moment, const char* name, std::size_t count,
                         const double* values) {
  if (std::string_view(name).starts_with("folia/")) return "names in folia/ belong to the core";
  return detail::guarded([&] {
    note_publisher(moment, name);
    PublishedValues& published = observation_of(moment).records.published;
    if (count == 0)
      published.erase(name);
    else
      published[name] = std::vector(values, values + count);
  });
}

FoliaError serve_record(const FoliaMoment* moment, const char* series, double value) {
  if (series[0] != '/') return "the name of a series starts with a slash";
  return detail::guarded([&] {
    note_publisher(moment, series);
    observation_of(moment).records.record(series, moment->time, value);
  });
}

FoliaError serve_append_row(const FoliaMoment* moment, const FoliaTable* table, std::size_t columns,
                            const double* row) {
  return detail::guarded([&] {
    observation_of(moment).records.append_row({or_empty(table->file), or_empty(table->dataset)},
                                              or_empty(table->header), {row, columns});
  });
}

std::size_t serve_lookup(const FoliaMoment* moment, const char* name, const double** values) {
  const PublishedValues& published = observation_of(moment).records.published;
  const auto found = published.find(name);
  if (found == published.end()) return 0;
  *values = found->second.data();
  return found->second.size();
}

FoliaError serve_publish_surface(const FoliaMoment* moment, const char* name,
                                 const FoliaSurface* surface) {
  return detail::guarded([&] {
    note_publisher(moment, name);
    publish_surface(observation_of(moment).records.surfaces, name, surface);
  });
}

}  // namespace

void Observation::run(double time, bool row_due) {
  const FoliaMoment moment{.size = sizeof(FoliaMoment),
                           .time = time,
                           .iteration = steps.iteration,
                           .level = steps.level(),
                           .series_due = row_due && steps.level() == 0 ? 1 : 0,
                           .levels_at = serve_levels_at,
                           .interpolate = serve_interpolate<false>,
                           .reduce = serve_reduce,
                           .record = serve_record,
                           .append_row = serve_append_row,
                           .publish = serve_publish,
                           .lookup = serve_lookup,
                           .publish_surface = serve_publish_surface,
                           .core = this,
                           .row_due = row_due ? 1 : 0,
                           .reduce_weighted = serve_reduce_weighted,
                           .interpolate_bounded = serve_interpolate_bounded};
  const std::vector<Instance>& plugins = physics.instances;
  seconds.resize(plugins.size());
  for (std::size_t n = 0; n < plugins.size(); ++n) {
    if (plugins[n].observer == nullptr) continue;
    const ScopedTimer timer(seconds[n]);
    observer = &plugins[n];
    // Observers see the same on every rank, so an error reaches all of them at once.
    plugins[n].check(plugins[n].observer->observe(plugins[n].self.get(), &moment));
  }
}

}  // namespace folia::core
