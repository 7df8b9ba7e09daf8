#include "strict_tile.hpp"

#include <memory>
#include <stdexcept>

#include "folia/error.hpp"

namespace folia::verify {

StrictTile::StrictTile(const Probe& probe, const core::Instance& plugin, bool initialising)
    : probe_(probe),
      initialising_(initialising),
      reach_(&plugin == probe.subject.instance() ? probe.subject.reach
                                                 : probe.subject.physics.ghost_width),
      adm_reach_(std::max(3, reach_)),
      stored_(excerpt(probe.state.stored, initialising ? -1 : reach_)),
      initial_(excerpt(probe.state.initial, adm_reach_)),
      adm_(excerpt(probe.state.initial_adm, -1)),
      stress_energy_(excerpt(initialising ? Block() : probe.state.stress_energy, 0)) {
  const core::GridSpec& grid = probe.subject.description.grid;
  tile_.size = sizeof(FoliaTile);
  for (int axis = 0; axis < 3; ++axis) {
    tile_.cells[axis] = probe.box.size(axis);
    tile_.first[axis] = probe.box.lo[axis];
  }
  tile_.spacing = grid.spacing;
  tile_.time_step = grid.time_step();
  tile_.own = stored_.view(probe.box.lo).from(plugin.first_stored);
  tile_.adm = [](const FoliaTile* tile, int32_t reach) { return serving(tile).adm(reach); };
  tile_.field = [](const FoliaTile* tile, const char* name) { return serving(tile).field(name); };
  tile_.stress_energy = [](const FoliaTile* tile) -> FoliaView {
    StrictTile& self = serving(tile);
    return self.stress_energy_.view(self.probe_.box.lo);
  };
  tile_.scratch = [](const FoliaTile* tile, std::size_t bytes) {
    constexpr std::size_t alignment = 64;
    std::vector<double>& scratch = serving(tile).scratch_;
    scratch.assign((bytes + 2 * alignment) / sizeof(double), Block::unset);
    void* first = scratch.data();
    std::size_t room = scratch.size() * sizeof(double);
    return std::align(alignment, bytes, first, room);
  };
  tile_.core = this;
}

void StrictTile::require_unchanged() const {
  if (!initialising_ && stored_ != excerpt(probe_.state.stored, reach_))
    throw std::runtime_error("it writes to the tile's fields, which other threads are reading");
}

StrictTile& StrictTile::serving(const FoliaTile* tile) {
  auto& self = *static_cast<StrictTile*>(tile->core);
  self.tile_.error = nullptr;
  return self;
}

// A negative reach gives no values at all.
Block StrictTile::excerpt(const Block& source, int reach) const {
  Block part(probe_.box.grown(adm_reach_ + most_slack), source.components());
  if (reach >= 0) part.copy(source, probe_.box.grown(reach + probe_.slack));
  return part;
}

FoliaView StrictTile::adm(int reach) {
  if (reach < 0 || reach > adm_reach_) {
    tile_.error = "it asks for the ADM variables beyond the reach that it declared";
    return {};
  }
  adm_.copy(initialising_ ? probe_.state.initial_adm : probe_.state.adm,
            probe_.box.grown(reach + probe_.slack));
  return adm_.view(probe_.box.lo);
}

FoliaView StrictTile::field(const char* name) {
  const core::Physics& physics = probe_.subject.physics;
  const auto& fields = initialising_ ? physics.initial_fields : physics.stored_fields;
  const View all = (initialising_ ? initial_ : stored_).view(probe_.box.lo);
  const auto found = fields.find(name);
  if (found == fields.end()) return initialising_ ? FoliaView{} : derived_field(name);
  return all ? all.from(found->second) : View();
}

FoliaView StrictTile::derived_field(const char* name) {
  const core::Physics& physics = probe_.subject.physics;
  const auto found = physics.derived_fields.find(name);
  if (found == physics.derived_fields.end()) return {};
  const core::Instance& owner = physics.instances[found->second.instance];
  const Block no_values(Box{}, static_cast<int>(owner.derived.size()));
  const auto [place, is_new] = derived_.try_emplace(found->second.instance, excerpt(no_values, -1));
  const View all = place->second.view(probe_.box.lo);
  if (is_new)
    tile_.error = detail::guarded([&] {
      if (depth_ == physics.instances.size())
        throw std::runtime_error("the derived fields of " + owner.name + " depend on themselves");
      StrictTile nested(probe_, owner);
      nested.depth_ = depth_ + 1;
      detail::throw_if(owner.deriver->derive(owner.self.get(), nested.get(), &all));
    });
  return tile_.error == nullptr ? all.from(found->second.first) : View();
}

}  // namespace folia::verify
