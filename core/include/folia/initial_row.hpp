// The row of points that a perturbation changes. See FoliaInitialRow.
#pragma once

#include "folia/view.hpp"

namespace folia {

class InitialRow {
 public:
  // Not explicit, so that `perturb` can take an InitialRow.
  InitialRow(const FoliaInitialRow& row) : row_(&row) {}

  int cells() const { return row_->cells; }
  // Of the Pack of points that starts at i.
  Vec<Pack> position(int i) const {
    return {load(row_->x + i), broadcast(row_->y), broadcast(row_->z)};
  }
  View adm() const { return row_->adm; }
  View own() const { return row_->own; }
  // An initial field of an earlier plugin, which may be changed. False if there is none.
  View field(const char* name) const { return row_->field(row_, name); }

 private:
  const FoliaInitialRow* row_;
};

}  // namespace folia
