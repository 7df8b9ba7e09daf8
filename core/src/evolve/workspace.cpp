#include "evolve/workspace.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "folia/error.hpp"
#include "folia/tile.hpp"

namespace folia::core {
namespace {

// Runs a plugin's request. No exception may cross the plugin's frames, so an error goes back as a
// null result and the tile's `error`.
template <class Request>
auto serve(const FoliaTile* tile, const Request& request) noexcept {
  auto& workspace = *static_cast<Workspace*>(tile->core);
  decltype(request(workspace)) result{};
  const_cast<FoliaTile*>(tile)->error = detail::guarded([&] { result = request(workspace); });
  return result;
}

// Who hears what the plugins report of a batch.
struct Listeners {
  const Workspace::Rejection* rejection = nullptr;
  Counters* counters = nullptr;
  bool unknown_counter = false;
};

void forward_rejection(const FoliaBatch* batch, int32_t cell, const char* field,
                       const char* reason) {
  const auto* rejection = static_cast<const Listeners*>(batch->core)->rejection;
  if (rejection != nullptr && *rejection && cell < batch->cells) (*rejection)(cell, field, reason);
}

void forward_count(const FoliaBatch* batch, int32_t counter, int32_t first_cell, uint64_t cells) {
  auto& listeners = *static_cast<Listeners*>(batch->core);
  if (!listeners.counters->add(counter, first_cell, cells)) listeners.unknown_counter = true;
}

FoliaBatch batch_of(const View& stored, const Instance& plugin, int cells, Listeners& listeners) {
  return {sizeof(FoliaBatch),
          cells,
          stored.from(plugin.first_stored),
          {},
          forward_rejection,
          &listeners,
          listeners.counters != nullptr ? forward_count : nullptr};
}

void convert_to_adm(const Instance& formulation, const View& stored, int cells, const View& adm) {
  Listeners nobody;
  const FoliaBatch batch = batch_of(stored, formulation, cells, nobody);
  formulation.check(formulation.formulation->to_adm(formulation.self.get(), &batch, &adm));
}

}  // namespace

Workspace::Workspace(const Physics& physics)
    : physics_(&physics),
      formulation_(&physics.formulation()),
      derived_buffers_(physics.instances.size()) {
  for (const Instance& plugin : physics.instances) has_matter_ |= plugin.matter != nullptr;
  tile_.size = sizeof(FoliaTile);
  tile_.adm = [](const FoliaTile* tile, int32_t reach) -> FoliaView {
    return serve(tile, [&](Workspace& self) { return self.adm(reach); });
  };
  tile_.stress_energy = [](const FoliaTile* tile) -> FoliaView {
    return serve(tile, [](Workspace& self) { return self.stress_energy(); });
  };
  tile_.field = [](const FoliaTile* tile, const char* name) -> FoliaView {
    return serve(tile, [&](Workspace& self) { return self.field(name); });
  };
  tile_.scratch = [](const FoliaTile* tile, std::size_t bytes) -> void* {
    return serve(
        tile, [&](Workspace& self) { return self.scratch_.at_least(bytes / sizeof(double) + 1); });
  };
}

void Workspace::move_to(const TileSetting& setting, const Box& box) {
  setting_ = setting;
  tile_.level = setting.level;
  tile_.spacing = setting.spacing;
  tile_.time = setting.time;
  tile_.time_step = setting.time_step;
  narrow_to(box, {});
  // Matter has no state yet while initialising.
  if (setting.initial.first == nullptr) stress_energy_.reset();
}

void Workspace::narrow_to(const Box& row, const View& stress_energy) {
  box_ = row;
  for (int axis = 0; axis < 3; ++axis) {
    tile_.cells[axis] = row.size(axis);
    tile_.first[axis] = row.lo[axis];
  }
  adm_reach_ = -1;
  stress_energy_ = stress_energy;
}

const FoliaTile* Workspace::tile_for(const Instance& plugin) {
  tile_.own = stored().from(plugin.first_stored);
  tile_.core = this;
  return &tile_;
}

View Workspace::on_box(Buffer& buffer, int components) const {
  const RowLayout layout{box_, 0, components};
  return layout.on(buffer.at_least(layout.size())).view(box_.lo);
}

View Workspace::adm(int reach) {
  if (reach < 0 || reach > physics_->ghost_width)
    throw std::runtime_error("it reads the ADM variables beyond the reach that it declared");
  if (setting_.initial.first != nullptr) return setting_.initial.view(box_.lo);
  // One layout for every reach, so that widening it leaves earlier views valid.
  const RowLayout layout{box_, physics_->ghost_width, FOLIA_ADM_COMPONENTS};
  const Cells adm = layout.on(adm_buffer_.at_least(layout.size()));
  if (reach > adm_reach_) {
    const Box box = box_.grown(reach);
    for_each_row(box, [&](int j, int k) {
      const Index first{box.lo[0], j, k};
      convert_to_adm(*formulation_, setting_.stored.view(first), box.size(0), adm.view(first));
    });
    adm_reach_ = reach;
  }
  return adm.view(box_.lo);
}

View Workspace::stress_energy() {
  if (stress_energy_) return *stress_energy_;
  View total;
  stress_energy_ = total;
  const FoliaView callers_own = tile_.own;
  // The plugin that asks may be using its scratch memory.
  Buffer callers_scratch = std::exchange(scratch_, std::move(nested_scratch_));
  for (const Instance& plugin : physics_->instances) {
    if (plugin.matter == nullptr) continue;
    const View part = on_box(total ? summand_buffer_ : stress_buffer_, FOLIA_STRESS_COMPONENTS);
    int32_t written = 1;
    plugin.check(
        plugin.matter->stress_energy(plugin.self.get(), tile_for(plugin), &part, &written));
    if (written == 0) continue;
    if (total)
      Tile(tile_).for_each_pack([&](int i, int j, int k) {
        for (int c = 0; c < FOLIA_STRESS_COMPONENTS; ++c)
          total.at(i, j, k).set(c, total.at(i, j, k).get(c) + part.at(i, j, k).get(c));
      });
    else
      total = part;
  }
  nested_scratch_ = std::exchange(scratch_, std::move(callers_scratch));
  tile_.own = callers_own;
  stress_energy_ = total;
  return total;
}

View Workspace::derived(const Instance& plugin) {
  Buffer& buffer = derived_buffers_[&plugin - physics_->instances.data()];
  const View result = on_box(buffer, static_cast<int>(plugin.derived.size()));
  plugin.check(plugin.deriver->derive(plugin.self.get(), tile_for(plugin), &result));
  return result;
}

View Workspace::field(const char* name) const {
  const bool initialising = setting_.initial.first != nullptr;
  const auto& fields = initialising ? physics_->initial_fields : physics_->stored_fields;
  const auto found = fields.find(name);
  if (found == fields.end()) return {};
  return initialising ? setting_.initial.view(box_.lo).from(FOLIA_ADM_COMPONENTS + found->second)
                      : stored().from(found->second);
}

View Workspace::row_buffer(int cells) {
  const int stride = padded(cells) + 3 * FOLIA_ROW_PADDING;
  return {row_.at_least(stride * physics_->stored.size()) + FOLIA_ROW_PADDING, stride};
}

void Workspace::complete(const View& row, int cells, const Rejection& rejection,
                         Counters* counters) {
  if (cells % FOLIA_ROW_PADDING != 0)
    for (int c = 0; c < std::ssize(physics_->stored); ++c) {
      const Pack last = broadcast(row.row(c)[cells - 1]);
      for (int i = cells; i < padded(cells); i += lanes) store(row.row(c) + i, last);
    }
  Listeners listeners{&rejection, counters};
  const auto check = [&](const Instance& plugin, FoliaError error) {
    plugin.check(error);
    if (listeners.unknown_counter) plugin.check("it counts with a number that no counter has");
  };
  const FoliaBatch spacetime = batch_of(row, *formulation_, cells, listeners);
  check(*formulation_, formulation_->formulation->complete(formulation_->self.get(), &spacetime));
  if (!has_matter_) return;

  const View adm(adm_row_.at_least(padded(cells) * FOLIA_ADM_COMPONENTS), padded(cells));
  convert_to_adm(*formulation_, row, cells, adm);
  for (const Instance& plugin : physics_->instances) {
    if (plugin.matter == nullptr) continue;
    FoliaBatch batch = batch_of(row, plugin, cells, listeners);
    batch.adm = adm;
    check(plugin, plugin.matter->complete(plugin.self.get(), &batch));
  }
}

void Workspace::complete(const Cells& stored, const Box& box) {
  const int cells = box.size(0), components = static_cast<int>(physics_->stored.size());
  const View row = row_buffer(cells);
  for_each_row(box, [&](int j, int k) {
    const View place = stored.view({box.lo[0], j, k});
    copy_rows(place, row, components, cells);
    complete(row, cells);
    copy_rows(row, place, components, cells);
  });
}

}  // namespace folia::core
