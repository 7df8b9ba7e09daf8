#include "stage/matter_rates.hpp"

#include "stage/stage.hpp"

namespace folia::core {

MatterRates::MatterRates(const Physics& physics) : physics_(&physics) {
  for (const Instance& plugin : physics.instances)
    if (plugin.matter != nullptr) parts_.push_back({&plugin});
  for (const Carried& pair : carried_among(physics.stored)) carried_.push_back({pair});
}

void MatterRates::compute(TileServer& server, const Box& box) {
  box_ = box;
  for (Part& part : parts_) {
    const Instance& plugin = *part.plugin;
    // Auxiliary components after the last evolved one need no room.
    int count = plugin.stored_count;
    while (count > 0 && !physics_->stored[plugin.first_stored + count - 1].evolved()) --count;
    const RowLayout faces{{box.lo, box.grown(1).hi}, 0, count};
    part.doubles = 4 * faces.size();
    double* memory = part.memory.at_least(part.doubles);
    part.result.size = sizeof(FoliaMatterRates);
    part.result.rates = faces.on(memory).view(box.lo);
    for (FoliaView& fluxes : part.result.fluxes)
      fluxes = faces.on(memory += faces.size()).view(box.lo);
    part.written = 1;
    plugin.check(plugin.matter->rates(plugin.self.get(), server.tile_for(plugin), &part.result,
                                      &part.written));
  }
  if (!carried_.empty()) add_carried(server);
}

MatterRates::Part& MatterRates::part_of(int component) {
  return *std::ranges::find_if(parts_, [&](const Part& part) {
    return component < part.plugin->first_stored + part.plugin->stored_count;
  });
}

void MatterRates::add_carried(TileServer& server) {
  const auto clear = [](Part& part) {
    if (part.written == 0) std::fill_n(part.memory.data(), part.doubles, 0.0);
    part.written = 1;
  };
  const auto rates_of = [](const Part& part, int component) {
    const int own = component - part.plugin->first_stored;
    ComponentRates rates{View(part.result.rates).from(own), {}};
    FOLIA_FOR(axis) rates.fluxes[axis] = View(part.result.fluxes[axis]).from(own);
    return rates;
  };
  // One scalar may wake a plugin that holds another.
  for (bool woke = true; std::exchange(woke, false);)
    for (const Transport& each : carried_) {
      Part &carrier = part_of(each.pair.carrier), &scalar = part_of(each.pair.scalar);
      if ((carrier.written == 0) == (scalar.written == 0)) continue;
      clear(carrier);
      clear(scalar);
      woke = true;
    }
  for (Transport& each : carried_) {
    const Part& carrier = part_of(each.pair.carrier);
    each.moving = carrier.written != 0;
    if (!each.moving) continue;
    each.carrier = rates_of(carrier, each.pair.carrier);
    each.scalar = rates_of(part_of(each.pair.scalar), each.pair.scalar);
    const FoliaTile& tile = *server.tile_for(*carrier.plugin);
    carry(server.stored(), box_, each.pair, tile.time_step / tile.spacing, each.carrier,
          each.scalar);
  }
}

// It judges the update by the fluxes alone, so that sources may take Y anywhere. Only the last
// stage's correction changes the integral, since the sum over the stages inherits no other.
void MatterRates::bound_row(const Level& level, std::size_t block, int stage, const Box& row,
                            const View& next) const {
  const bool last = stage + 1 == rk4::stages;
  const auto view = [&](Copy copy) { return level.cells(copy)[block].view(row.lo); };
  const View base = view(last ? Copy::sum : Copy::state), input = view(stage_inputs[stage]);
  const View halfway = view(stage_outputs[0]);
  const double duration = (last ? rk4::weights[stage] : rk4::nodes[stage + 1]) * level.time_step;
  const double inverse_spacing = 1 / level.spacing;
  const int j = row.lo[1] - box_.lo[1], k = row.lo[2] - box_.lo[2];
  for (const Transport& each : carried_)
    for_each_exactly(0, 0, row.size(0), [&]<class T>(int i, T) {
      const auto moved = [&](int c, const ComponentRates& rates) {
        const T outflow = each.moving ? rates.net_outflow<T>(i, j, k) : T{};
        return base.at(i).get<T>(c) - duration * (inverse_spacing * outflow);
      };
      const T D = moved(each.pair.carrier, each.carrier);
      if (!any(D > 0.0)) return;
      CarriedRange<T> range;
      range.include_around(input.at(i), each.pair);
      if (last)
        range.include_around(halfway.at(i), each.pair);
      else
        range.include(base.at(i), each.pair);
      double* D_Y = next.row(each.pair.scalar) + i;
      const T correction = range.correction(D, moved(each.pair.scalar, each.scalar));
      store(D_Y, select(D > 0.0, load<T>(D_Y) + correction, load<T>(D_Y)));
    });
}

void MatterRates::add_to(const FluxRegister& flux_register, double duration) const {
  if ((flux_register.box & box_).empty()) return;
  int conserved = 0;
  for (const Part& part : parts_)
    for (int c = 0; c < part.plugin->stored_count; ++c) {
      if (physics_->stored[part.plugin->first_stored + c].kind != FOLIA_CONSERVED) continue;
      if (part.written != 0)
        flux_register.add(box_, View(part.result.fluxes[flux_register.axis]).from(c), conserved,
                          duration);
      ++conserved;
    }
}

void MatterRates::write_row(int j, int k, double spacing, const View& rates) const {
  const double inverse_spacing = 1 / spacing;
  const int cells = box_.size(0);
  for (const Part& part : parts_) {
    const auto row_of = [&](const View& view) {
      return view.at(0, j - box_.lo[1], k - box_.lo[2]);
    };
    const View sources = row_of(part.result.rates);
    const Vec<View> fluxes{row_of(part.result.fluxes[0]), row_of(part.result.fluxes[1]),
                           row_of(part.result.fluxes[2])};
    for (int c = 0; c < part.plugin->stored_count; ++c) {
      const Component& component = physics_->stored[part.plugin->first_stored + c];
      if (!component.evolved()) continue;
      double* result = rates.row(part.plugin->first_stored + c);
      for (int i = 0; i < cells; i += lanes) {
        Pack rate = part.written != 0 ? sources.at(i).get(c) : Pack{};
        if (part.written != 0 && component.kind == FOLIA_CONSERVED) {
          Pack net_outflow{};
          FOLIA_FOR(axis) {
            const double* lower = fluxes[axis].at(i).row(c);
            net_outflow += load(lower + fluxes[axis].stride(axis)) - load(lower);
          }
          rate -= inverse_spacing * net_outflow;
        }
        store(result + i, rate);
      }
    }
  }
}

}  // namespace folia::core
