// The levels and the plans that join them.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "mesh/carried_return.hpp"
#include "mesh/prolongation.hpp"
#include "mesh/refluxing.hpp"
#include "mesh/restriction.hpp"

namespace folia::core {

// Joins a level to the next coarser one.
struct Coupling {
  Coupling(const Domain& domain, const StoredComponents& components, const Completion& completion,
           const Level& coarse, const Level& fine);

  Prolongation prolongation;
  Restriction restriction;
  Refluxing refluxing;
  std::optional<CarriedReturn> carried_return;  // if anything is carried
  std::vector<BlockPart> corrected;             // the coarse cells that the last two may change
};

class Hierarchy {
 public:
  // Keeps references to the last two. Errors in completing cells go to `errors`.
  Hierarchy(const GridSpec& spec, int ghost_width, std::vector<Component> components,
            const Completion& completion, ThreadErrors& errors);
  Hierarchy(const Hierarchy&) = delete;
  Hierarchy& operator=(const Hierarchy&) = delete;

  const Domain& domain() const { return domain_; }
  const StoredComponents& components() const { return components_; }
  int size() const { return static_cast<int>(levels_.size()); }
  Level& level(int number) const { return *levels_[number]; }
  // Between `fine` and the level below it.
  Coupling& coupling(int fine) const { return *couplings_[fine]; }

  // This rank's owned cells of all levels.
  std::vector<SavedArray> fields() const;
  // What the levels up to this one keep of the unfinished steps of their parents.
  std::vector<SavedArray> unfinished_steps(int last) const;

  // These are collective. The first leaves the cells unset.
  void allocate(const std::vector<Boxes>& levels);
  // Keeps the data where a level stays and prolongs them where it is new. A level whose matter has
  // moved may go to other ranks. Levels below `first` are left alone, and may be ahead in time.
  // Returns whether anything changed; the ghosts from `first` on are then unset.
  bool regrid(const std::vector<Boxes>& levels, int first = 0);
  // Due after either, before a step.
  void allocate_stages();
  // Restricts the next finer level to this one, refluxes, and completes the cells that changed.
  // Both must be at one time, and the finer one must have its ghosts.
  void correct_from_finer(int number);

 private:
  std::unique_ptr<Level> make_level(Layout layout);
  // Nothing, if the level may stay as it is.
  std::optional<Layout> new_layout(int number, const Boxes& boxes) const;
  void fill_new_level(const Level& level, const Level* old);
  void couple();

  Domain domain_;
  double courant_;
  StoredComponents components_;
  const Completion& completion_;
  ThreadErrors& errors_;
  std::vector<std::unique_ptr<Level>> levels_;
  std::vector<std::unique_ptr<Coupling>> couplings_;
};

}  // namespace folia::core
