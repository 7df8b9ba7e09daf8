#include "stage/initial_data.hpp"

#include <fmt/format.h>

#include <climits>
#include <random>

#include "base/errors.hpp"
#include "plugins/initial_rows.hpp"
#include "stage/batch_calls.hpp"
#include "stage/tile_server.hpp"

namespace folia::core {
namespace {

// See evaluate_initial_row.
void evaluate_row(const Physics& physics, double spacing, const Index& first, int cells,
                  const View& result, const Instance* last = nullptr) {
  std::vector<double> x(padded(cells));
  for (int i = 0; i < padded(cells); ++i)
    x[i] = (first[0] + std::min(i, cells - 1) + 0.5) * spacing;
  evaluate_initial_row(physics,
                       {cells, x.data(), (first[1] + 0.5) * spacing, (first[2] + 0.5) * spacing},
                       result, last);
}

void require_finite(const Level& level, const std::vector<Component>& components, const View& row,
                    const Index& first, int cells, double time) {
  for (int c = 0; c < std::ssize(components); ++c)
    for (int i = 0; i < cells; ++i)
      if (!std::isfinite(row.row(c)[i]))
        throw std::runtime_error("the initial " + components[c].name + " is not finite" +
                                 level.where({first[0] + i, first[1], first[2]}, time));
}

void complete_row(const Physics& physics, const Level& level, const View& evolved, const Box& row,
                  const TileSetting& setting, ThreadErrors& errors) {
  const int components = static_cast<int>(physics.stored.size());
  const View buffer = row_buffer(row.size(0), components);
  copy_rows(evolved, buffer, components, row.size(0));
  const auto reject = [&](int cell, const char* field, const char* reason) {
    const Index index{row.lo[0] + cell, row.lo[1], row.lo[2]};
    if (contains(level.layout.boxes, index) && !contains(level.covered, index))
      errors.note(fmt::format("the initial {} is not allowed ({}){}", field, reason,
                              level.where(index, setting.time)));
  };
  PluginCompletion(physics).complete_and_report(buffer, row.size(0), reject, nullptr);
  require_finite(level, physics.stored, buffer, row.lo, row.size(0), setting.time);
  copy_rows(buffer, setting.stored.view(row.lo), components, row.size(0));
}

// The evolved components of all plugins on the server's box, in scratch memory.
Cells initialise_box(const Physics& physics, TileServer& server, const Box& box) {
  const RowLayout layout{box, 0, static_cast<int>(physics.stored.size())};
  const Cells evolved = layout.on(scratch_memory(layout.size()));
  for (const Instance& plugin : physics.instances) {
    const View own = evolved.view(box.lo).from(plugin.first_stored);
    const auto initialise = plugin.formulation != nullptr ? plugin.formulation->initialise
                            : plugin.matter != nullptr    ? plugin.matter->initialise
                                                          : nullptr;
    if (initialise != nullptr)
      plugin.check(initialise(plugin.self.get(), server.tile_for(plugin), &own));
  }
  return evolved;
}

// For a carried D Y, a plugin gives Y alone.
void weigh_carried(const Physics& physics, const View& row, int cells) {
  for (int c = 0; c < std::ssize(physics.stored); ++c)
    if (const int carrier = physics.stored[c].carrier; carrier >= 0)
      for (int i = 0; i < cells; ++i) row.row(c)[i] *= row.row(carrier)[i];
}

template <class Body>
void for_each_part(const Box& box, const Index& largest, ThreadErrors& errors, const Body& body) {
  const Boxes parts = split(box, largest);
  parallel_for(parts.size(), errors, [&](std::size_t n) { body(parts[n]); });
}

// Cells spread over all levels, the same on every rank.
std::vector<std::pair<int, Index>> sample_cells(const std::vector<Boxes>& levels) {
  constexpr int samples_per_box = 64;
  std::minstd_rand random;
  std::vector<std::pair<int, Index>> cells;
  for (int level = 0; level < std::ssize(levels); ++level)
    for (const Box& box : levels[level])
      for (int n = 0; n < samples_per_box; ++n) {
        Index cell = box.lo;
        for (int axis = 0; axis < 3; ++axis) cell[axis] += int(random() % box.size(axis));
        cells.emplace_back(level, cell);
      }
  return cells;
}

// Of what the plugins up to `last` add to the data that those up to `before` give, if any.
void check_symmetry_of(const std::string& sources, const Instance* before, const Instance* last,
                       const Physics& physics, const Domain& domain,
                       const std::vector<Boxes>& levels) {
  // Numerical data, such as a spectral solver's, are symmetric only to their own accuracy.
  constexpr double relative_tolerance = 1e-3, round_off = 1e-12;
  const std::vector<Component> components = initial_components(physics);
  const Buffer memory(2 * components.size() * FOLIA_ROW_PADDING);
  const View values(memory.data(), FOLIA_ROW_PADDING);
  const View background = values.from(static_cast<int>(components.size()));

  // For each component: its largest size, and its largest asymmetry.
  std::vector<double> scale(components.size()), mismatch(components.size());
  std::vector<Position> worst(components.size());
  std::vector<double> original(components.size());
  for (const auto& [level, cell] : sample_cells(levels))
    for (const Signs& signs : domain.symmetries()) {
      const Box image = Image{signs}.of({cell, {cell[0] + 1, cell[1] + 1, cell[2] + 1}});
      evaluate_row(physics, domain.spacing(level), image.lo, 1, values, last);
      if (before != nullptr)
        evaluate_row(physics, domain.spacing(level), image.lo, 1, background, before);
      for (int c = 0; c < std::ssize(components); ++c) {
        const double added = *values.row(c) - (before != nullptr ? *background.row(c) : 0);
        const double value = sign_under(signs, components[c].parity) * added;
        if (image.lo == cell) original[c] = value;
        scale[c] = std::max(scale[c], std::abs(value));
        if (std::abs(value - original[c]) <= mismatch[c]) continue;
        mismatch[c] = std::abs(value - original[c]);
        FOLIA_FOR(axis) worst[c][axis] = (cell[axis] + 0.5) * domain.spacing(level);
      }
    }
  for (std::size_t c = 0; c < components.size(); ++c)
    if (mismatch[c] > relative_tolerance * scale[c] + round_off)
      throw BadSetting("grid.symmetry",
                       fmt::format("the initial data of {} break this symmetry: {} differs by "
                                   "{:.2g} between ({:g}, {:g}, {:g}) and its mirror image",
                                   sources, components[c].name, mismatch[c], worst[c][0],
                                   worst[c][1], worst[c][2]));
}

}  // namespace

void set_initial_data(const Physics& physics, const Level& level, ThreadErrors& errors) {
  const std::vector<Component> components = initial_components(physics);
  const auto evaluate = [&](std::size_t, const Box& evaluated, const Cells& data) {
    for_each_part(evaluated, {INT_MAX, 1, 1}, errors, [&](const Box& row) {
      const View values = data.view(row.lo);
      evaluate_row(physics, level.spacing, row.lo, row.size(0), values);
      require_finite(level, components, values, row.lo, row.size(0), 0);
    });
  };
  initialise_level(physics, level, 0, evaluate, {}, errors);
}

void initialise_level(const Physics& physics, const Level& level, double time,
                      const InitialFill& fill, const std::vector<int>& kept, ThreadErrors& errors) {
  const int components = FOLIA_ADM_COMPONENTS + static_cast<int>(physics.initial.size());
  PerThread<TileServer> servers(physics);
  for (const std::size_t block : level.blocks) {
    const Box& owned = level.layout.owned[block].box;
    const Box evaluated = owned.grown(physics.ghost_width);
    const Array data({evaluated, 0, components});
    fill(block, evaluated, data.cells());
    TileSetting setting = tile_setting(level, block, time);
    setting.initial = data.cells();
    for_each_part(owned, {80, 12, 12}, errors, [&](const Box& box) {
      servers.mine().move_to(setting, box);
      const Cells evolved = initialise_box(physics, servers.mine(), box);
      for_each_row(box, [&](int j, int k) {
        const Box row = box.row(j, k);
        weigh_carried(physics, evolved.view(row.lo), row.size(0));
        for (const int c : kept)
          std::copy_n(setting.stored.view(row.lo).row(c), row.size(0), evolved.view(row.lo).row(c));
        complete_row(physics, level, evolved.view(row.lo), row, setting, errors);
      });
    });
  }
}

void check_initial_symmetry(const Physics& physics, const Domain& domain,
                            const std::vector<Boxes>& levels) {
  if (domain.symmetries().size() == 1) return;
  const Instance& background = physics.initial_data();
  check_symmetry_of(background.name, nullptr, &background, physics, domain, levels);
  // Together, as one may be another's mirror image. Without the background, whose tolerance would
  // hide a small one.
  std::set<std::string> names;
  for (const Instance& plugin : physics.instances)
    if (plugin.perturbation != nullptr) names.insert(plugin.name);
  if (!names.empty())
    check_symmetry_of(fmt::format("{}", fmt::join(names, " and ")), &background, nullptr, physics,
                      domain, levels);
}

}  // namespace folia::core
