#include "mesh/hierarchy.hpp"

#include "base/log.hpp"
#include "mesh/load.hpp"

namespace folia::core {
namespace {

// Moving a level's data must be worth its cost.
constexpr double least_gain = 1.05;

// Only some ranks may run out of memory, and all must hear of it.
void allocate_together(int level, const std::function<void()>& allocate) {
  ranks::together([&] {
    try {
      allocate();
    } catch (const std::bad_alloc&) {
      throw std::runtime_error(fmt::format("there is not enough memory for level {}", level));
    }
  });
}

}  // namespace

Coupling::Coupling(const Domain& domain, const StoredComponents& components,
                   const Completion& completion, const Level& coarse, const Level& fine)
    : prolongation(domain, components, completion, coarse, fine,
                   refinement_ghosts(domain, fine.layout), Prolongation::snapshots_in_a_step),
      restriction(components, coarse, fine),
      refluxing(domain, components, coarse, fine) {
  if (!components.carried().empty())
    carried_return.emplace(domain, components, coarse, fine, refluxing);
  Boxes changed;
  const int refluxed_layers = components.channels({FOLIA_CONSERVED}).empty() ? 0 : 1;
  for (const Box& box : fine.layout.boxes)
    changed.push_back(box.coarsened().grown(refluxed_layers));
  changed = domain.folded(coarse.number(), changed);
  for (const std::size_t block : coarse.blocks)
    for (const Box& box : intersect(coarse.layout.interiors[block].box, changed))
      append_tiles(block, box, corrected);
}

Hierarchy::Hierarchy(const GridSpec& spec, int ghost_width, std::vector<Component> components,
                     const Completion& completion, ThreadErrors& errors)
    : domain_(spec, ghost_width),
      courant_(spec.courant),
      components_(std::move(components)),
      completion_(completion),
      errors_(errors) {}

std::vector<SavedArray> Hierarchy::fields() const {
  std::vector<SavedArray> arrays;
  for (const std::unique_ptr<Level>& each : levels_)
    for (const std::size_t block : each->blocks) {
      const Box& box = each->layout.owned[block].box;
      arrays.push_back({each->number(), SavedArray::fields, box, components_.count(),
                        each->cells()[block].view(box.lo)});
    }
  return arrays;
}

std::vector<SavedArray> Hierarchy::unfinished_steps(int last) const {
  std::vector<SavedArray> arrays;
  for (int fine = 1; fine <= last; ++fine) {
    coupling(fine).prolongation.append_snapshots(fine, arrays);
    coupling(fine).refluxing.append_registers(arrays);
  }
  return arrays;
}

std::unique_ptr<Level> Hierarchy::make_level(Layout layout) {
  std::unique_ptr<Level> made;
  const int number = layout.level;
  allocate_together(number, [&] {
    made = std::make_unique<Level>(domain_, components_, courant_, std::move(layout));
  });
  return made;
}

void Hierarchy::allocate(const std::vector<Boxes>& levels) {
  couplings_.clear();
  levels_.clear();
  for (const Boxes& boxes : levels)
    levels_.push_back(make_level({domain_, size(), boxes, ranks::count()}));
  couple();
}

void Hierarchy::allocate_stages() {
  for (const std::unique_ptr<Level>& each : levels_)
    allocate_together(each->number(), [&] { each->allocate_stages(); });
}

std::optional<Layout> Hierarchy::new_layout(int number, const Boxes& boxes) const {
  const Level* old = levels_[number].get();
  const bool shared = old != nullptr && ranks::count() > 1;
  const Boxes matter = shared ? cells_with_matter(components_, *old) : Boxes{};
  const bool stays = old != nullptr && old->layout.boxes == boxes;
  if (stays && matter.empty()) return std::nullopt;

  Layout layout(domain_, number, boxes, ranks::count(), matter);
  if (!stays) return layout;
  const double gain =
      double(old->layout.largest_load(matter)) / double(layout.largest_load(matter));
  if (gain < least_gain) return std::nullopt;
  log::info("level {} is shared out anew, to follow its matter", number);
  return layout;
}

bool Hierarchy::regrid(const std::vector<Boxes>& levels, int first) {
  bool changed = levels.size() != levels_.size();
  couplings_.resize(levels.size());
  levels_.resize(levels.size());
  for (int number = first; number < size(); ++number) {
    std::optional<Layout> layout = new_layout(number, levels[number]);
    if (!layout) continue;
    changed = true;
    couplings_[number].reset();
    if (number + 1 < size()) couplings_[number + 1].reset();
    std::unique_ptr<Level> moved = make_level(*std::move(layout));
    fill_new_level(*moved, levels_[number].get());
    levels_[number] = std::move(moved);
  }
  couple();
  return changed;
}

void Hierarchy::fill_new_level(const Level& fresh, const Level* old) {
  std::vector<Slab> uncovered;
  for (std::size_t block = 0; block < fresh.layout.interiors.size(); ++block)
    for (const Box& box :
         subtract(fresh.layout.interiors[block].box, old != nullptr ? old->layout.boxes : Boxes{}))
      uncovered.push_back({block, box, 2});
  if (!uncovered.empty()) {
    const Level& coarse = level(fresh.number() - 1);
    Prolongation prolongation(domain_, components_, completion_, coarse, fresh, uncovered, 1);
    prolongation.take_snapshot(0, coarse.cells());
    prolongation.fill(fresh.cells(), errors_);
  }
  if (old != nullptr)
    Transfer(old->layout.owned, fresh.layout.owned, {Image{}},
             components_.channels({FOLIA_SMOOTH, FOLIA_CONSERVED, FOLIA_AUXILIARY}))
        .run(old->cells(), fresh.cells());
}

void Hierarchy::correct_from_finer(int number) {
  Coupling& joint = coupling(number + 1);
  joint.restriction.run(errors_);
  if (joint.carried_return) {
    level(number).exchange_ghosts(Copy::state);
    joint.carried_return->note_ranges();
  }
  joint.refluxing.run();
  if (joint.carried_return) {
    joint.carried_return->run(completion_, errors_);
    level(number + 1).exchange_ghosts(Copy::state);
    joint.restriction.run(errors_);
  }
  parallel_for(joint.corrected.size(), errors_, [&](std::size_t n) {
    const auto& [block, box] = joint.corrected[n];
    completion_.complete_in_place(level(number).cells()[block], box, components_.count());
  });
}

void Hierarchy::couple() {
  couplings_.resize(levels_.size());
  levels_.back()->covered.clear();
  for (int fine = 1; fine < size(); ++fine) {
    if (couplings_[fine]) continue;
    Level& coarse = level(fine - 1);
    coarse.covered.clear();
    for (const Box& box : level(fine).layout.boxes) coarse.covered.push_back(box.coarsened());
    allocate_together(fine, [&] {
      couplings_[fine] =
          std::make_unique<Coupling>(domain_, components_, completion_, coarse, level(fine));
    });
  }
}

}  // namespace folia::core
