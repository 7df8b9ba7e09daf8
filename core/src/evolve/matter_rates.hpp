// The matter plugins' share of a stage, on one thread's box.
#pragma once

#include <span>
#include <vector>

#include "evolve/refluxing.hpp"

namespace folia::core {

class MatterRates {
 public:
  explicit MatterRates(const Physics& physics);

  bool empty() const { return parts_.empty(); }
  // For the box that the workspace is on.
  void compute(Workspace& workspace, const Box& box);
  void add_to(const Outflow& outflow, double duration) const;
  // Sources less the divergence of the fluxes, for row (j, k) of the box.
  void write_row(int j, int k, double spacing, const View& rates) const;

 private:
  struct Part {
    const Instance* plugin;
    Buffer memory{};
    FoliaMatterRates result{};
    int32_t written = 0;
  };

  const Physics* physics_;
  std::vector<Part> parts_;
  Box box_;
};

}  // namespace folia::core
