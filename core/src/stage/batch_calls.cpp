#include "stage/batch_calls.hpp"

namespace folia::core {
namespace {

// Who hears what the plugins report of a batch.
struct Listeners {
  const Rejection* rejection = nullptr;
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

}  // namespace

void convert_to_adm(const Instance& formulation, const View& stored, int cells, const View& adm) {
  Listeners nobody;
  const FoliaBatch batch = batch_of(stored, formulation, cells, nobody);
  formulation.check(formulation.formulation->to_adm(formulation.self.get(), &batch, &adm));
}

PluginCompletion::PluginCompletion(const Physics& physics)
    : components_(static_cast<int>(physics.stored.size())),
      formulation_(physics.formulation()),
      carried_(carried_among(physics.stored)) {
  for (const Instance& plugin : physics.instances) {
    if (plugin.matter == nullptr) continue;
    matter_.push_back(&plugin);
    zero_is_vacuum_ = zero_is_vacuum_ && plugin.matter->zero_is_vacuum != 0;
    for (int c = plugin.first_stored; c < plugin.first_stored + plugin.stored_count; ++c)
      if (physics.stored[c].evolved()) evolved_matter_.push_back(c);
  }
}

bool PluginCompletion::clear_if_vacuum(const View& row, int cells) const {
  if (!zero_is_vacuum_) return false;
  const int length = padded(cells);
  for (const int c : evolved_matter_) {
    Mask filled{};
    for (int i = 0; i < length; i += lanes) filled |= row.at(i).get(c) != 0.0;
    if (any(filled)) return false;
  }
  // Hidden from the compiler, which would call memset for each short row.
  const volatile double nothing = 0;
  const Pack zero = broadcast(nothing);
  for (const Instance* plugin : matter_)
    for (int c = plugin->first_stored, end = c + plugin->stored_count; c < end; ++c)
      for (int i = 0; i < length; i += lanes) row.at(i).set(c, zero);
  return true;
}

void PluginCompletion::note_carried(const View& row, int cells, const View& before) const {
  for (int n = 0; const Carried& pair : carried_)
    for (const int c : {pair.carrier, pair.scalar})
      std::copy_n(row.row(c), padded(cells), before.row(n++));
}

void PluginCompletion::follow_carriers(const View& row, int cells, const View& before) const {
  for (int n = 0; n < std::ssize(carried_); ++n)
    for (int i = 0; i < padded(cells); i += lanes) {
      const Pack D_before = before.at(i).get(2 * n), D_Y_before = before.at(i).get(2 * n + 1);
      const Pack D = row.at(i).get(carried_[n].carrier), D_Y = row.at(i).get(carried_[n].scalar);
      const Mask left_behind = (D != D_before) & (D_before != 0.0) & (D_Y == D_Y_before);
      if (any(left_behind))
        row.at(i).set(carried_[n].scalar, select(left_behind, D * (D_Y / D_before), D_Y));
    }
}

void PluginCompletion::complete_and_report(const View& row, int cells, const Rejection& rejection,
                                           Counters* counters) const {
  if (cells % FOLIA_ROW_PADDING != 0)
    for (int c = 0, all = components_; c < all; ++c) {
      const Pack last = broadcast(row.row(c)[cells - 1]);
      for (int i = cells; i < padded(cells); i += lanes) store(row.row(c) + i, last);
    }
  Listeners listeners{&rejection, counters};
  const auto check = [&](const Instance& plugin, FoliaError error) {
    plugin.check(error);
    if (listeners.unknown_counter) plugin.check("it counts with a number that no counter has");
  };
  const FoliaBatch spacetime = batch_of(row, formulation_, cells, listeners);
  check(formulation_, formulation_.formulation->complete(formulation_.self.get(), &spacetime));
  if (clear_if_vacuum(row, cells)) return;

  thread_local Buffer adm_row;
  const View adm(adm_row.at_least(padded(cells) * (FOLIA_ADM_COMPONENTS + 2 * carried_.size())),
                 padded(cells));
  const View before = adm.from(FOLIA_ADM_COMPONENTS);
  convert_to_adm(formulation_, row, cells, adm);
  for (const Instance* plugin : matter_) {
    FoliaBatch batch = batch_of(row, *plugin, cells, listeners);
    batch.adm = adm;
    note_carried(row, cells, before);
    check(*plugin, plugin->matter->complete(plugin->self.get(), &batch));
    follow_carriers(row, cells, before);
  }
}

}  // namespace folia::core
