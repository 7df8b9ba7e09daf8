#include "stage/tile_server.hpp"

#include <algorithm>
#include <stdexcept>

#include "folia/error.hpp"
#include "folia/tile.hpp"
#include "stage/batch_calls.hpp"

namespace folia::core {
namespace {

// Runs a plugin's request. No exception may cross the plugin's frames, so an error goes back as a
// null result and the tile's `error`.
template <class Request>
auto serve(const FoliaTile* tile, const Request& request) noexcept {
  auto& server = *static_cast<TileServer*>(tile->core);
  decltype(request(server)) result{};
  const_cast<FoliaTile*>(tile)->error = detail::guarded([&] { result = request(server); });
  return result;
}

}  // namespace

// While it lives, the tile may be lent to another plugin than the one that is waiting for an
// answer.
class TileServer::NestedCall {
 public:
  NestedCall(TileServer& server, bool& under_way)
      : server_(server), under_way_(under_way), own_(server.tile_.own), caller_(server.caller_) {
    under_way_ = true;
    ++server_.depth_;
  }
  NestedCall(const NestedCall&) = delete;
  NestedCall& operator=(const NestedCall&) = delete;
  ~NestedCall() {
    under_way_ = false;
    --server_.depth_;
    server_.tile_.own = own_;
    server_.caller_ = caller_;
  }

 private:
  TileServer& server_;
  bool& under_way_;
  FoliaView own_;
  const Instance* caller_;
};

TileServer::TileServer(const Physics& physics)
    : physics_(&physics),
      formulation_(&physics.formulation()),
      derived_(physics.instances.size()),
      // The first caller, the stress-energy, and each plugin's derived fields.
      scratch_(2 + physics.instances.size()) {
  tile_.size = sizeof(FoliaTile);
  tile_.adm = [](const FoliaTile* tile, int32_t reach) -> FoliaView {
    return serve(tile, [&](TileServer& self) { return self.adm(reach); });
  };
  tile_.stress_energy = [](const FoliaTile* tile) -> FoliaView {
    return serve(tile, [](TileServer& self) { return self.stress_energy(); });
  };
  tile_.field = [](const FoliaTile* tile, const char* name) -> FoliaView {
    return serve(tile, [&](TileServer& self) { return self.field(name); });
  };
  tile_.scratch = [](const FoliaTile* tile, std::size_t bytes) -> void* {
    return serve(tile, [&](TileServer& self) {
      return self.scratch_[self.depth_].at_least(bytes / sizeof(double) + 1);
    });
  };
}

void TileServer::move_to(const TileSetting& setting, const Box& box) {
  setting_ = setting;
  tile_.level = setting.level;
  tile_.spacing = setting.spacing;
  tile_.time = setting.time;
  tile_.time_step = setting.time_step;
  whole_ = box;
  converted_ = {};
  narrow_to(box);
  // Matter has no state yet while initialising.
  if (setting.initial.first != nullptr) stress_energy_ = View();
}

void TileServer::narrow_to(const Box& part) {
  box_ = part;
  ++box_number_;
  for (int axis = 0; axis < 3; ++axis) {
    tile_.cells[axis] = part.size(axis);
    tile_.first[axis] = part.lo[axis];
  }
  stress_energy_.reset();
}

void TileServer::narrow_to(const Box& part, const View& stress_energy) {
  narrow_to(part);
  stress_energy_ = stress_energy;
}

const FoliaTile* TileServer::tile_for(const Instance& plugin) {
  tile_.own = stored().from(plugin.first_stored);
  tile_.core = this;
  caller_ = &plugin;
  return &tile_;
}

View TileServer::on_box(Buffer& buffer, int components) const {
  const RowLayout layout{box_, 0, components};
  return layout.on(buffer.at_least(layout.size())).view(box_.lo);
}

View TileServer::adm(int reach) {
  if (reach < 0 || reach > physics_->ghost_width)
    throw std::runtime_error("it reads the ADM variables beyond the reach that it declared");
  if (setting_.initial.first != nullptr) return setting_.initial.view(box_.lo);
  // One layout for every reach, so that widening it leaves earlier views valid.
  const RowLayout layout{whole_, physics_->ghost_width, FOLIA_ADM_COMPONENTS};
  const Cells adm = layout.on(adm_buffer_.at_least(layout.size()));
  // Nothing lies beyond the layers of the outer boundary.
  const Box wanted = box_.grown(reach) & whole_.grown(physics_->ghost_width);
  if (!converted_.contains(wanted)) {
    for_each_row(wanted, [&](int j, int k) {
      if (converted_.contains(wanted.row(j, k))) return;
      const Index first{wanted.lo[0], j, k};
      convert_to_adm(*formulation_, setting_.stored.view(first), wanted.size(0), adm.view(first));
    });
    converted_ = wanted;
  }
  return adm.view(box_.lo);
}

View TileServer::stress_energy() {
  if (summing_stress_energy_ && derived_[caller_ - physics_->instances.data()].under_way)
    throw std::runtime_error("its derived fields and the stress-energy each need the other");
  if (stress_energy_) return *stress_energy_;
  View total;
  stress_energy_ = total;
  const NestedCall nested(*this, summing_stress_energy_);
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
  stress_energy_ = total;
  return total;
}

View TileServer::derived(const Instance& plugin) {
  Derived& result = derived_[&plugin - physics_->instances.data()];
  if (result.box_number == box_number_) return result.view;
  if (result.under_way)
    throw std::runtime_error("the derived fields of " + plugin.name + " depend on themselves");
  const NestedCall nested(*this, result.under_way);
  result.view = on_box(result.memory, static_cast<int>(plugin.derived.size()));
  plugin.check(plugin.deriver->derive(plugin.self.get(), tile_for(plugin), &result.view));
  result.box_number = box_number_;
  return result.view;
}

View TileServer::field(const char* name) {
  const bool initialising = setting_.initial.first != nullptr;
  const auto& fields = initialising ? physics_->initial_fields : physics_->stored_fields;
  if (const auto found = fields.find(name); found != fields.end())
    return initialising ? setting_.initial.view(box_.lo).from(FOLIA_ADM_COMPONENTS + found->second)
                        : stored().from(found->second);
  const auto found = physics_->derived_fields.find(name);
  if (initialising || found == physics_->derived_fields.end()) return {};
  // Beyond the boundary, the cells lack the neighbours that a stencil needs.
  if (caller_->boundary != nullptr)
    throw std::runtime_error("a boundary cannot read derived fields");
  return derived(physics_->instances[found->second.instance]).from(found->second.first);
}

}  // namespace folia::core
