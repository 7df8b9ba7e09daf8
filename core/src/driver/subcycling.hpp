// Berger-Oliger time stepping: two steps of each level for one of the level below.
#pragma once

#include <cstdint>
#include <functional>

#include "mesh/hierarchy.hpp"
#include "stage/stage.hpp"

namespace folia::core {

struct SubcyclingSeconds {
  double stages = 0, ghosts = 0, prolongation = 0, restriction = 0;
};

// All members are collective.
class Subcycling {
 public:
  // Called when `level` and those above it agree in time, midway through a step of the one below.
  using Midway = std::function<void(int level, double time)>;

  Subcycling(Hierarchy& hierarchy, StageRunner& stages, ThreadErrors& errors, Midway midway);

  // Fills every ghost from the owned cells alone, so that a restart finds the same values.
  void synchronise();
  // Takes the step of level 0 with this number, from and to a synchronised state.
  void step(std::int64_t iteration);

  const SubcyclingSeconds& seconds() const { return seconds_; }

 private:
  void advance(int number, std::int64_t step);
  void take_stages(int number, std::int64_t step);
  void refresh(int number, double theta);
  void fill_ghosts(int number, Copy copy, const rk4::Blend& blend);
  void take_snapshot(int number, int snapshot, Copy copy);

  Hierarchy& hierarchy_;
  StageRunner& stages_;
  ThreadErrors& errors_;
  Midway midway_;
  SubcyclingSeconds seconds_;
};

}  // namespace folia::core
