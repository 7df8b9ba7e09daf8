#include "stage/matter_rates.hpp"

namespace folia::core {

MatterRates::MatterRates(const Physics& physics) : physics_(&physics) {
  for (const Instance& plugin : physics.instances)
    if (plugin.matter != nullptr) parts_.push_back({&plugin});
}

void MatterRates::compute(TileServer& server, const Box& box) {
  box_ = box;
  for (Part& part : parts_) {
    const Instance& plugin = *part.plugin;
    // Auxiliary components after the last evolved one need no room.
    int count = plugin.stored_count;
    while (count > 0 && !physics_->stored[plugin.first_stored + count - 1].evolved()) --count;
    const RowLayout faces{{box.lo, box.grown(1).hi}, 0, count};
    double* memory = part.memory.at_least(4 * faces.size());
    part.result.size = sizeof(FoliaMatterRates);
    part.result.rates = faces.on(memory).view(box.lo);
    for (FoliaView& fluxes : part.result.fluxes)
      fluxes = faces.on(memory += faces.size()).view(box.lo);
    part.written = 1;
    plugin.check(plugin.matter->rates(plugin.self.get(), server.tile_for(plugin), &part.result,
                                      &part.written));
  }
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
